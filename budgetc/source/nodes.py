"""The located tree. A scalar stays text until the schema says what is expected of it."""

from __future__ import annotations

import bisect
import re
from dataclasses import dataclass
from functools import lru_cache

from budgetc.diagnostics import Location

_WORD = re.compile(r"\S+")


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
        offsets, places = _words(self)
        index = bisect.bisect_right(offsets, offset) - 1
        if index < 0:
            return self.at
        line, column = places[index]
        return Location(self.at.file, line, column + offset - offsets[index])


@lru_cache(maxsize=8)
def _words(scalar: Scalar) -> tuple[list[int], list[tuple[int, int]]]:
    """The offset of each word, and its line and column. After an escape, the last word found has to do."""
    lines, block = scalar.at.file.lines, scalar.style in ("|", ">")
    number, start = (scalar.at.line, 0) if block else (scalar.at.line - 1, scalar.at.column - 1)
    offsets, places = [], []
    text, end = scalar.text, 0
    while number < len(lines) and (word := _WORD.search(text, end)):
        line = lines[number]
        if (column := line.find(word[0], start)) >= 0:
            offsets.append(word.start())
            places.append((number + 1, column + 1))
            # A whole line that stands as it is needs no entry for each of its words.
            rest = line[column:].rstrip() if block else word[0]
            length = len(rest if text.startswith(rest, word.start()) else word[0])
            start, end = column + length, word.start() + length
        elif line[start:].strip("'\" \t"):
            break
        else:
            number, start = number + 1, 0
    return offsets, places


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
