"""The sheet's header, and which column is taken for what."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from budgetc import limits
from budgetc.diagnostics import BudgetError, Location, Log, listed, quoted
from budgetc.review.importing import cells, headings
from budgetc.review.importing.cells import Figure
from budgetc.source.table.header import folded
from budgetc.source.table.numbers import Convention
from budgetc.source.table.sheet import HEAD_ROWS, Row, Sheet
from budgetc.spec.units import Unit, parse_unit

T = TypeVar("T")
MEASURED = ("estimate", "uncertainty", "standard", "sensitivity", "contribution")
"""The roles whose numbers have units."""
_MOST_COLUMNS = 200


def letters(index: int) -> str:
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


@dataclass
class Column:
    index: int
    heading: str
    role: str | None
    unit: Unit | None
    chosen: bool = False
    """Whether the user gave its role."""
    units: Column | None = None
    """The column that holds a unit for each of its rows."""

    def __str__(self) -> str:
        return f"{letters(self.index)} ({quoted(self.heading)})" if self.heading else letters(self.index)


@dataclass
class Grid:
    sheet: Sheet
    header: Row
    columns: list[Column]
    above: list[Row]
    below: list[Row]
    log: Log
    notes: list[str] = field(default_factory=list)
    _conventions: dict[int, Convention] = field(default_factory=dict)

    def having(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    def column(self, role: str) -> Column | None:
        return next(iter(self.having(role)), None)

    def text(self, row: Row, role: str) -> str:
        column = self.column(role)
        return row.cell(column.index) if column else ""

    def place(self, row: Row, role: str) -> Location:
        column = self.column(role)
        return self.sheet.locate(row, column.index if column else 0)

    def fault(self, row: Row, role: str, message: str) -> BudgetError:
        return self.place(row, role).error("data-cell", message)

    def assume(self, row: Row, role: str, message: str) -> None:
        self.log.warn(self.place(row, role), "sheet-unclear", message)

    def read_at(self, row: Row, index: int, reader: Callable[[str, Convention], T]) -> T:
        if index not in self._conventions:
            self._conventions[index] = Convention(
                self.sheet.separator,
                (each.cell(index).lstrip("± ") if "±" in each.cell(index) else each.cell(index) for each in self.below),
                lambda: (cell for each in self.below for cell in each.cells),
            )
        try:
            return reader(row.cell(index), self._conventions[index])
        except ValueError as error:
            raise self.sheet.locate(row, index).error("data-cell", str(error)) from None

    def read(self, row: Row, role: str, reader: Callable[[str, Convention], T]) -> T | None:
        column = self.column(role)
        return (
            None if not column or cells.is_nothing(row.cell(column.index)) else self.read_at(row, column.index, reader)
        )

    def figure(self, row: Row, role: str) -> Figure | None:
        """With the unit of its own cell, else of its row, else of its heading."""
        found, column = self.read(row, role, cells.figure), self.column(role)
        if not found or not column:
            return None
        beside = row.cell(column.units.index) if column.units else ""
        if found.unit or not column.units or cells.is_nothing(beside):
            return Figure(found.text, found.unit or column.unit)
        unit = self.read_at(row, column.units.index, lambda text, _: parse_unit(text.strip("[]")))
        if column.unit and unit != column.unit:
            raise self.fault(row, role, f"the heading says {column.unit}, but the row says {unit.words}; keep one")
        return Figure(found.text, unit)


def _score(row: Row, named: Sequence[str]) -> int:
    """How many different things the row's cells name."""
    short = row.filled[:_MOST_COLUMNS]
    if any(cells.has_number(cell) and not re.search(r"[^\W\d]{3}", cell) for cell in short):
        return 0
    roles = {headings.looks_like_heading(cell) for cell in short} - {None, "ignore"}
    return len(roles) + len({folded(cell) for cell in short} & set(named))


def is_header(row: Row, header: Row) -> bool:
    return sum(bool(cell) and folded(cell) == folded(header.cell(i)) for i, cell in enumerate(row.cells)) >= 2


def _continues(header: Row, row: Row) -> bool:
    """Whether the row holds the headings' second lines, or their symbols or units."""
    first = header.cells.index(header.filled[0])
    others = [cell for index, cell in enumerate(row.cells) if cell and index != first]
    if row.line > header.line + 1 + sum(cell.count("\n") for cell in header.cells):
        return False
    if any(cells.has_number(cell) and not re.match(r"1\s?/", cell) for cell in row.filled):
        return False
    fitting = [cell for cell in others if headings.known_unit(cell.strip("()[]/")) or headings.looks_like_heading(cell)]
    return bool(fitting) and (not row.cell(first) or len(fitting) > 1)


def _joined(upper: str, lower: str) -> str:
    unit = lower.strip("()[]/ ") if lower.count("(") == lower.startswith("(") else lower
    return f"{upper} [{unit}]" if upper and headings.known_unit(unit) else f"{upper} {lower}".strip()


def find_grid(sheet: Sheet, chosen: Sequence[tuple[str, str]], log: Log) -> Grid:
    start = Location(sheet.file)
    rows = list(itertools.islice(sheet.rows(), 2 * limits.COMPONENTS + 1))
    if len(rows) > 2 * limits.COMPONENTS:
        raise start.error("limit", f"{sheet.name} has more than the limit of {2 * limits.COMPONENTS:,} rows")
    named = [folded(heading) for _, heading in chosen]
    scores = [_score(row, named) for row in rows[:HEAD_ROWS]]
    if max(scores, default=0) < 2:
        raise start.error(
            "data-column",
            f"{sheet.name} has no row of headings such as Source, Value, Distribution, Divisor; add one, "
            "or name the columns, as in `--column source=HEADING --column uncertainty=HEADING`",
        )
    first = last = scores.index(max(scores))
    if first and scores[first - 1] >= 2 and _continues(rows[first - 1], rows[first]):
        first -= 1
    while last + 1 < min(len(rows), first + 3) and _continues(rows[last], rows[last + 1]):
        last += 1
    width = max(len(row.cells) for row in rows[first:])
    if max(index for row in rows[first:] for index, cell in enumerate(row.cells) if cell) >= _MOST_COLUMNS:
        raise start.error("limit", f"{sheet.name} has more than the limit of {_MOST_COLUMNS} columns")
    columns = []
    for index in range(min(width, _MOST_COLUMNS)):
        heading = ""
        for row in rows[first : last + 1]:
            heading = _joined(heading, " ".join(row.cell(index).split()))
        columns.append(Column(index, heading, *headings.classify(heading)))
    grid = Grid(sheet, rows[first], columns, rows[:first], rows[last + 1 :], log)
    for role, heading in chosen:
        column = _named(grid, heading)
        column.role, column.chosen = role, True
    return grid


def _named(grid: Grid, name: str) -> Column:
    tests: tuple[Callable[[Column], bool], ...] = (
        lambda column: column.heading == name.strip(),
        lambda column: letters(column.index) == name,
        lambda column: folded(name) in (folded(column.heading), folded(headings.split(column.heading)[0])),
    )
    at = grid.sheet.locate(grid.header, 0)
    for test in tests:
        if len(found := list(filter(test, grid.columns))) == 1:
            return found[0]
        if found:
            raise at.error("data-column", f"{quoted(name)} fits the columns {listed(map(str, found))}; give a letter")
    known = listed(quoted(column.heading) for column in grid.columns if column.heading)
    raise at.error("data-column", f"{grid.sheet.name} has no column {quoted(name)}; it has {known}")
