"""Rows of cells as text, whichever kind of file they came from."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from budgetc.diagnostics import BudgetError, Location, SourceFile

HEAD_ROWS = 200
"""How many rows are looked at to find the separator and the header."""


class Stored(str):
    """A workbook's own number. Its point is a decimal point, whatever the workbook's language."""

    unit: str | None = None
    """The word that its number format shows after it."""


class Summarising(Stored):
    """The result of a formula over cells of its own column."""


class Uncomputed(str):
    """A formula that was saved without its result."""


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Sheet:
    file: SourceFile
    name: str
    """What messages call it; for a workbook this names the sheet too."""
    rows: Callable[[], Iterator[Row]]
    """The rows that are not blank, their cells stripped. Each call starts afresh."""
    separator: str = ""
    """Empty for a workbook, and for text with a single column."""
    text: str | None = None
    """None for a workbook."""
    declared: bool = False
    """Whether the file names its separator."""

    def locations(self, row: Row, count: int) -> list[Location]:
        """Where the first `count` cells start. This also fills in the file's lines, for messages to show."""
        lines = self.file.lines
        if self.text is None:
            lines.extend([""] * (row.line - len(lines)))
            lines[row.line - 1] = " | ".join(row.cells).replace("\n", " ")
            starts = list(itertools.accumulate((len(cell) + 3 for cell in row.cells), initial=0))
        else:
            if len(lines) < row.line:
                # Split no further than needed: a long file's lines take several times its size.
                lines[:] = self.text.split("\n", 2 * row.line)[: 2 * row.line]
            separator = re.escape(self.separator or "\n")
            marks = re.finditer(f'"[^"]*"|({separator})', lines[row.line - 1])
            starts = [0, *(mark.end() for mark in marks if mark[1])]
        # Cells that are not on this line are put past its end, each at a place of its own.
        places = itertools.chain(starts, itertools.count(len(lines[row.line - 1]) + 1))
        return [Location(self.file, row.line, start + 1) for start in itertools.islice(places, count)]

    def locate(self, row: Row, index: int) -> Location:
        return self.locations(row, index + 1)[-1]

    def fault(self, row: Row, index: int, message: str, code: str = "data-cell") -> BudgetError:
        return self.locate(row, index).error(code, f"{self.name}, row {row.line}: {message}")
