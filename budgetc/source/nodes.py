"""The located tree. A scalar stays text until the schema says what is expected of it."""

from __future__ import annotations

from dataclasses import dataclass

from budgetc.diagnostics import Location


@dataclass(eq=False, slots=True)
class Scalar:
    text: str
    at: Location
    style: str = ""
    """Empty for a bare word; otherwise its quote, or `|` or `>`."""
    cut: bool = False
    """Whether a comment follows that looks like more of the text, as in `Lot #12`."""

    @property
    def is_null(self) -> bool:
        return not self.style and self.text in ("null", "Null", "NULL", "~")

    @property
    def is_blank(self) -> bool:
        return not self.style and not self.text

    def place(self, offset: int) -> Location:
        """Where a character of the text stands in the file, whatever quotes and indentation came between."""
        wanted = "".join(self.text[: offset + 1].split())
        block = self.style in ("|", ">")
        start = 0 if block else self.at.column - 1
        matched = 0
        for number in range(self.at.line + block, len(self.at.file.lines) + 1):
            line = self.at.file.lines[number - 1]
            for column in range(start, len(line)):
                if wanted and line[column] == wanted[matched]:
                    matched += 1
                    if matched == len(wanted):
                        return Location(self.at.file, number, column + 1)
            start = 0
        return self.at


@dataclass(eq=False, slots=True)
class Sequence:
    items: list[Node]
    at: Location


@dataclass(eq=False, slots=True)
class Mapping:
    entries: dict[str, Node]
    keys: dict[str, Location]
    at: Location
    tainted: bool = False
    """Whether a faulty key was dropped from it, so that a missing key is no news."""


@dataclass(eq=False, slots=True)
class Broken:
    """Stands where a fault has been reported already."""

    at: Location


Node = Scalar | Sequence | Mapping | Broken
