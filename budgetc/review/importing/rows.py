"""Telling the rows of components from titles, totals and remarks."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from budgetc.diagnostics import Location, listed, quoted
from budgetc.review.importing import cells, headings
from budgetc.review.importing.cells import Figure
from budgetc.review.importing.grid import Grid, is_header
from budgetc.source.table.column import require_aligned
from budgetc.source.table.numbers import SPREADSHEET_ERROR
from budgetc.source.table.sheet import Row, Uncomputed
from budgetc.spec.units import Unit

_TOTALS = {
    "other": r"sub ?total|min\w* (?:degrees of freedom|dof)|sum of\b.*|sum|(?:combined|total) variance"
    r"|(?:relative|rel) (?:combined|expanded).*",
    "v_eff": r"eff\w* (?:degrees? of freedom|dof|d f|freiheitsgrade?)|degrees of freedom|(?:v|ν|nu|dof) ?eff",
    "k": r"(?:coverage|expansion) factor|expansion coefficient k|erweiterungsfaktor|k(?: factor)?",
    "confidence": r"(?:level of )?confidence(?: level)?|coverage probability",
    "U": r"(?:(?:reported |combined |total )?expanded|erweiterte)(?: measurement)?(?: unc\w*| \w*unsicherheit)?|u ?95",
    "u_c": r"(?:combined|total|overall|kombinierte)(?: standard| std| measurement)*(?: unc\w*| \w*unsicherheit)?"
    r"|u ?c|rss|root sum (?:of )?squares?|gesamt",
    "value": r"(?:measurement |final )?result|ergebnis|measured value",
}
# What may follow a total's name: its symbol, a k, a confidence or a unit.
_AFTER = r"(?: (?:\w{1,2}|[\d%±]+|rss|v?eff|νeff|ppm|approx|confidence|level))*"
_INLINE = re.compile(r"(?:(?<!\bk)(?<!\bk )=|:)\s*(\d+(?:\.\d+)?)\s*([^\s\d(),.][^\s(),]*)?$")
_NAMES = {"u_c": "u_c", "U": "U", "k": "k", "v_eff": "v_eff", "confidence": "the confidence", "value": "the result"}


class Total(NamedTuple):
    figure: Figure
    at: Location


@dataclass
class Parts:
    components: list[Row] = field(default_factory=list)
    totals: dict[str, Total] = field(default_factory=dict)
    preamble: list[str] = field(default_factory=list)
    symbol: str = ""
    unit: Unit | None = None


def _stated_role(grid: Grid) -> str:
    return "uncertainty" if grid.column("uncertainty") else "standard"


def _has(grid: Grid, row: Row, *roles: str) -> bool:
    return any(not cells.is_nothing(grid.text(row, role)) for role in roles)


def _is_worked(grid: Grid, row: Row) -> bool:
    """Whether an uncertainty is stated in it and then worked on, as in no total."""
    stated = cells.has_number(grid.text(row, _stated_role(grid)))
    return stated and _has(grid, row, "divisor", "sensitivity", "distribution")


def _kind(grid: Grid, row: Row, closed: bool) -> tuple[str, int] | None:
    """The total that the row names, and the cell that names it."""
    stated, source = cells.has_number(grid.text(row, _stated_role(grid))), grid.column("source")
    labels = [(index, cell) for index, cell in enumerate(row.cells) if cell and not cells.has_number(cell)]
    if stated and source and row.cell(source.index) and not closed:
        labels = [(source.index, row.cell(source.index))]
    for index, label in sorted(labels, key=lambda entry: -len(entry[1])):
        name = headings.words(headings.split(label)[0])
        if re.match(r"U\b(?!\(?_?c)", label) and re.fullmatch(f"u{_AFTER}", name) and (closed or not stated):
            return "U", index
        for kind, pattern in _TOTALS.items():
            loosely = (closed or not stated) and len(name) > 12 and re.match(rf"(?:{pattern})\b", name)
            if (loosely or re.fullmatch(f"(?:{pattern}){_AFTER}", name)) and (closed or not stated or len(name) > 1):
                return kind, index
    return None


def _take_total(grid: Grid, row: Row, kind: str, label: int, parts: Parts) -> None:
    def keep(name: str, figure: Figure | None, index: int) -> None:
        if figure:
            parts.totals.setdefault(name, Total(figure, grid.sheet.locate(row, index)))

    numbers = [index for index, cell in enumerate(row.cells) if index > label and cells.has_number(cell)]
    for index, cell in enumerate(row.cells):
        if isinstance(cell, Uncomputed) or SPREADSHEET_ERROR.fullmatch(cell):
            message = f"{quoted(cell)} is not a number, so this total is not compared"
            grid.log.warn(grid.sheet.locate(row, index), "sheet-unclear", message)
        elif kind in ("U", "k") and index not in numbers:
            keep("k", cells.coverage_factor_in(cell), index)
            keep("confidence", Figure(p[:-2]) if (p := cells.confidence_in(cell)) else None, index)
    roles = {grid.columns[index].role: index for index in numbers}
    if kind == "U" and "divisor" in roles and len(numbers) > 1:
        keep("k", grid.read_at(row, roles["divisor"], cells.figure), roles["divisor"])
    if kind in ("u_c", "value") and len(numbers) > 1:
        for name, role in (("value", "estimate"), ("v_eff", "dof")):
            if role in roles:
                keep(name, grid.figure(row, role), roles[role])
    order = ("contribution", "standard", "uncertainty") if kind in ("u_c", "U") else ()
    place = next((roles[role] for role in order if role in roles), numbers[0] if numbers else None)
    if place is not None:
        found = grid.read_at(row, place, cells.figure)
        unit = found.unit or headings.known_unit(row.cell(place + 1))
        if kind in ("u_c", "U", "value"):
            named = None if cells.confidence_in(row.cells[label]) else headings.split(row.cells[label])[1]
            unit = unit or named or (grid.columns[place].unit if order or "estimate" in roles else None)
        keep(kind, Figure(found.text, unit), place)
    elif inline := _INLINE.search(row.cells[label]):
        keep(kind, Figure(inline[1], headings.known_unit(inline[2] or "")), label)


def _is_result_row(grid: Grid, row: Row, earlier: list[Row]) -> bool:
    """EA-4/02 ends a table with the measurand's own symbol, value and u_c, and no word that says so."""
    working = ("divisor", "sensitivity", "distribution")
    if not earlier or _has(grid, row, "uncertainty", *working) or not all(_has(grid, r, *working) for r in earlier):
        return False
    later = (other for other in grid.below if other.line > row.line)
    return _has(grid, row, "standard", "contribution") and not any(_is_worked(grid, other) for other in later)


def _read_preamble(grid: Grid, parts: Parts) -> None:
    for row in grid.above:
        text = " ".join(" ".join(row.filled).split())
        if (unit := re.fullmatch(r"(?i)(?:units?|einheit)\s*:?\s+(\S+)", text)) and headings.known_unit(unit[1]):
            parts.unit = headings.known_unit(unit[1])
            grid.notes.append(f"Row {row.line} gives the unit, {parts.unit}.")
        elif len(row.filled) in (2, 3) and cells.has_number(row.filled[1]) and (kind := _kind(grid, row, True)):
            _take_total(grid, row, *kind, parts)
        else:
            parts.preamble.append(text)


def sort_rows(grid: Grid) -> Parts:
    parts = Parts()
    _read_preamble(grid, parts)
    closed = False
    passed: list[str] = []
    data = ("estimate", "uncertainty", "standard", "distribution", "divisor", "sensitivity", "contribution", "dof")
    for row in grid.below:
        if all(map(cells.is_nothing, row.cells)):  # a rule of dashes
            continue
        with grid.log.catching():
            worked, label = _is_worked(grid, row), quoted(" ".join(row.filled[0].split()))
            kind = _kind(grid, row, closed)
            summed = kind and kind[0] in ("u_c", "other") and not _has(grid, row, "distribution")
            divided = _has(grid, row, "sensitivity") or (_has(grid, row, "divisor") and not closed)
            if worked and divided and not (summed and parts.components):
                kind = None
            if is_header(row, grid.header) or (closed and worked and not kind):
                message = "a second table seems to start here; give each budget a sheet or a file of its own"
                grid.log.error(grid.sheet.locate(row, 0), "data-file", message)
                break
            if kind and kind[0] != "other":
                _take_total(grid, row, *kind, parts)
                closed |= kind[0] in ("u_c", "U")
            elif not kind and not closed and _is_result_row(grid, row, parts.components):
                _take_total(grid, row, "u_c", -1, parts)
                parts.symbol, closed = grid.text(row, "symbol"), True
                grid.notes.append(f"Row {row.line} ({label}) is taken for the result, not for a component.")
            elif not kind and not closed and any(grid.text(row, role) for role in data):
                require_aligned(grid.sheet, grid.header, row)
                parts.components.append(row)
            elif not kind and any(map(cells.has_number, row.filled[1:])):
                grid.assume(row, "source", f"the row {label} holds a number, but is no component; it is left out")
            else:
                passed.append(f"{row.line} ({label})")
    if passed:
        grid.notes.append(f"Passed over, as no component: row{'s' * (len(passed) > 1)} {listed(passed)}.")
    if found := [f"{_NAMES[name]} (row {total.at.line})" for name, total in parts.totals.items() if name in _NAMES]:
        grid.notes.append(f"The sheet states {listed(found)}.")
    return parts
