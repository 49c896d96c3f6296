"""A row as a component: its name, its units, its estimate and its sensitivity."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from budgetc.diagnostics import listed
from budgetc.review.importing import cells
from budgetc.review.importing.cells import Figure
from budgetc.review.importing.grid import Grid
from budgetc.review.importing.roles import is_relative
from budgetc.review.importing.rows import Parts
from budgetc.review.importing.statements import Statement, read_statement
from budgetc.source.table.sheet import Row
from budgetc.spec.units import ONE, Unit, ratio

_SMALL_WORDS = {"of", "the", "a", "an", "to", "in", "on", "due", "for", "from", "and", "der", "des", "die"}


@dataclass
class Entry:
    row: Row
    name: str
    description: str
    statement: Statement
    estimate: Figure | None
    sensitivity: Figure | None
    unit: Unit | None = None
    """That of its bare numbers; None for the measurand's."""
    aside: Figure | None = None
    """An estimate that is kept only as a comment."""

    @property
    def is_summand(self) -> bool:
        factor = self.sensitivity
        return factor is None or (abs(factor.number) == 1 and not factor.unit)


def identifier(text: str) -> str:
    name = "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text)))[:40]
    return f"u_{name}" if name[:1].isdigit() else name


def read_entries(grid: Grid, rows: Sequence[Row]) -> list[Entry]:
    entries: dict[str, Entry] = {}
    for row in rows:
        with grid.log.catching():
            description = " ".join(grid.text(row, "source").split())
            words = [word for word in identifier(description).lower().split("_") if word not in _SMALL_WORDS]
            name = stem = identifier(grid.text(row, "symbol")) or "_".join(words[:3]) or f"row_{row.line}"
            count = 1
            while name in entries:
                count += 1
                name = f"{stem}_{count}"
            if description and any(description == other.description for other in entries.values()):
                grid.assume(row, "source", "an earlier row has the same source; both count")
            sensitivity = grid.figure(row, "sensitivity")
            statement = read_statement(grid, row)
            if grid.column("sensitivity") and sensitivity is None and statement.amount.number:
                grid.assume(row, "sensitivity", "no sensitivity is given, so it is taken as 1")
            entries[name] = Entry(row, name, description, statement, grid.figure(row, "estimate"), sensitivity)
    return list(entries.values())


def result_unit(grid: Grid, parts: Parts, entries: Sequence[Entry]) -> Unit:
    """The unit in which the sheet works, which is that of a bare sensitivity times a row's uncertainty."""
    stated = []
    for entry in entries:
        if cells.has_number(grid.text(entry.row, "contribution")) and (found := grid.figure(entry.row, "contribution")):
            stated.append(found.unit)
    stated += [parts.totals[name].figure.unit for name in ("u_c", "U") if name in parts.totals]
    if unit := next(filter(None, (*stated, parts.unit)), None):
        return unit
    units = [entry.statement.amount.unit or (entry.estimate and entry.estimate.unit) or None for entry in entries]
    direct = list(dict.fromkeys(unit for entry, unit in zip(entries, units, strict=True) if unit and entry.is_summand))
    if direct and all(ratio(unit, direct[0]) for unit in direct):
        if len(direct) > 1:
            grid.notes.append(f"The sheet names no unit for the result; {direct[0]} is used (see `--unit`).")
        return direct[0]
    if any(units):
        found_units = listed(dict.fromkeys(str(unit) for unit in units if unit))
        message = f"the rows are in {found_units}, and nothing says which unit the result has; give it with `--unit`"
        raise grid.sheet.locate(grid.header, 0).error("data-column", message)
    grid.notes.append("The sheet names no unit; give the result's with `--unit`.")
    return ONE


def settle_units(grid: Grid, entry: Entry, target: Unit) -> None:
    amount, estimate = entry.statement.amount, entry.estimate
    entry.unit = amount.unit if amount.unit is not None else estimate.unit if estimate else None
    column = grid.column("uncertainty") or grid.column("standard")
    percentage = amount.unit is not None and amount.unit.is_percentage
    if estimate and column and ((percentage and estimate.unit != amount.unit) or is_relative(column)):
        if percentage and estimate.number and not target.is_percentage:
            entry.unit = estimate.unit or target
            grid.assume(entry.row, "estimate", f"{amount.text} {amount.unit} is taken as relative to this estimate")
        elif estimate.unit or is_relative(column):
            entry.estimate, entry.aside, entry.unit = None, estimate, amount.unit
    factor = entry.sensitivity
    if factor and factor.unit:
        if entry.unit is None and ratio(factor.unit, target) is not None:
            entry.unit = ONE
    elif entry.unit is not None and entry.unit != target:
        entry.sensitivity = _between(grid, entry, entry.unit, target)


def _includes_conversion(grid: Grid, entry: Entry, factor: Figure, conversion: float, target: Unit) -> bool | None:
    """The sheet's contribution tells, since a divisor is far smaller than the step between two units."""
    contribution, amount = grid.figure(entry.row, "contribution"), entry.statement.amount.number
    if not contribution or contribution.unit not in (None, target) or not amount or 0.05 < conversion < 20:
        return None
    divided = abs(contribution.number / (factor.number * amount))
    return True if 0.1 < divided < 1.1 else False if 0.1 < divided / conversion < 1.1 else None


def _between(grid: Grid, entry: Entry, unit: Unit, target: Unit) -> Figure | None:
    """A sheet multiplies bare numbers, where budgetc converts units first."""
    row, factor, conversion = entry.row, entry.sensitivity, ratio(unit, target)
    if conversion is not None and (conversion == 1 or entry.is_summand or not (factor and factor.number)):
        return factor
    if factor is None:
        if not entry.statement.amount.number:
            entry.unit, entry.estimate, entry.aside = None, None, entry.estimate or entry.aside
            return None
        message = f"this is in {unit.words} and the result in {target.words}, so the row needs a sensitivity"
        raise grid.fault(row, "uncertainty" if grid.column("uncertainty") else "standard", message)
    per = Unit(target.per(unit), (*target.powers, *((symbol, -power) for symbol, power in unit.powers)))
    if conversion is None:
        if abs(factor.number) == 1:
            grid.assume(row, "sensitivity", f"{unit.words} is not {target.words}; this is taken as {factor.text} {per}")
    elif not math.isclose(abs(factor.number), conversion):
        if (included := _includes_conversion(grid, entry, factor, float(conversion), target)) is not None:
            return Figure(factor.text, per if included else None)
        raise grid.fault(
            row,
            "sensitivity",
            f"{factor.text} may or may not include the conversion from {unit} to {target}; "
            f"write `{factor.text} {per}` if it does, or state the row in {target}",
        )
    return Figure(factor.text, per)
