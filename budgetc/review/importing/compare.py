"""The sheet's own arithmetic against budgetc's."""

from __future__ import annotations

import math
from collections.abc import Sequence

from budgetc.diagnostics import BudgetError, Location
from budgetc.engine.evaluation import Result
from budgetc.review.importing.cells import Figure
from budgetc.review.importing.entries import Entry
from budgetc.review.importing.grid import Grid
from budgetc.review.importing.rows import Parts
from budgetc.spec.units import Unit, ratio

_ROUGH_DOF = 0.02
"""v_eff goes with the fourth power of each rounded figure."""


def in_unit_of(figure: Figure, ours: float, unit: Unit) -> float:
    """NaN where the two units are unlike."""
    factor = ratio(unit, figure.unit) if figure.unit and unit else 1
    return math.nan if factor is None else ours * float(factor)


def _differs(grid: Grid, at: Location, what: str, figure: Figure, ours: float, unit: Unit | None) -> None:
    if unit and figure.unit and ratio(unit, figure.unit):
        ours, unit = in_unit_of(figure, ours, unit), figure.unit
    theirs, mine = f"{figure.number:.6g} {figure.unit or unit or ''}", f"{ours:.4g} {unit or ''}"
    grid.log.warn(at, "sheet-differs", f"the sheet has {what} = {theirs.strip()}, but budgetc gets {mine.strip()}")


def _column(grid: Grid, entries: Sequence[Entry], role: str) -> list[tuple[Entry, Figure]]:
    found = []
    for entry in entries:
        try:
            if figure := grid.figure(entry.row, role):
                found.append((entry, Figure(figure.text.lstrip("-"), figure.unit)))
        except BudgetError as error:
            grid.assume(entry.row, role, f"{error.diagnostics[0].message}, so it is not compared")
    return found


def compare_rows(grid: Grid, entries: Sequence[Entry], result: Result) -> None:
    def misfits(role: str, contribution: bool) -> list[tuple[Entry, Figure, float, Unit]]:
        found = []
        for entry, figure in _column(grid, entries, role):
            row = result.components[entry.name]
            ours, unit = (row.contribution, result.measurand.unit) if contribution else (row.u, row.component.unit)
            column = grid.column(role)
            if contribution and role == "standard" and column and not column.unit and figure.unit == entry.unit:
                figure = Figure(figure.text)  # the row's unit is the input's
            if not figure.agrees(in_unit_of(figure, ours, unit)):
                found.append((entry, figure, ours, unit))
        return found

    checks = [("contribution", True)]
    if grid.column("uncertainty"):
        # Many sheets say "standard uncertainty" for what already includes the sensitivity.
        after = not grid.column("contribution") and len(misfits("standard", True)) < len(misfits("standard", False))
        checks.append(("standard", after))
    for role, contribution in checks:
        for entry, figure, ours, unit in misfits(role, contribution):
            what = f"{'the contribution' if contribution else 'u'} of {entry.name}"
            _differs(grid, grid.place(entry.row, role), what, figure, ours, unit)


def compare_totals(grid: Grid, parts: Parts, entries: Sequence[Entry], result: Result) -> None:
    unit = result.measurand.unit
    agreed = []
    for name, ours in (("u_c", result.u_c), ("U", result.U), ("v_eff", result.v_eff)):
        if name not in parts.totals:
            continue
        figure, at = parts.totals[name]
        if name == "v_eff":
            # Beyond a thousand, sheets write any large number for infinity.
            same = figure.agrees(ours, _ROUGH_DOF) or min(ours, figure.number) > 1000 or figure.number == ours // 1
        else:
            same = figure.agrees(in_unit_of(figure, ours, unit))
        if same:
            agreed.append(name)
        else:
            _differs(grid, at, name, figure, ours, None if name == "v_eff" else unit)
    if agreed:
        grid.notes.append(f"To the sheet's digits, budgetc gets the same {', '.join(agreed)}.")
    if "u_c" not in parts.totals and len(entries) > 2:
        *others, last = (result.components[entry.name].contribution for entry in entries)
        if last > max(others) and math.isclose(last, math.hypot(*others), rel_tol=0.02):
            message = "this row equals the root sum of squares of those above; if it is their total, delete it"
            grid.assume(entries[-1].row, "source", message)
