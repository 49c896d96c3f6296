"""Settling the roles that a heading alone leaves open. What stays open is refused."""

from __future__ import annotations

import math
import re
from dataclasses import replace

from budgetc.diagnostics import BudgetError, listed, quoted
from budgetc.review.importing import cells, headings
from budgetc.review.importing.grid import MEASURED, Column, Grid, letters
from budgetc.source.table.numbers import leading_number
from budgetc.source.table.sheet import Row

_USUAL_DIVISORS = (1, 1.96, 2, 2.58, 3, *map(math.sqrt, (2, 3, 6, 12)))
_MEANINGS = {
    "symbol": "the component's name",
    "source": "its description",
    "estimate": "its estimate",
    "uncertainty": "the uncertainty as stated, before any divisor",
    "type": "Type A or B",
    "distribution": "the distribution",
    "divisor": "the divisor",
    "sensitivity": "the sensitivity coefficient",
    "dof": "the degrees of freedom",
    "standard": "the standard uncertainty",
    "contribution": "the contribution, only to compare with",
}


def settle(grid: Grid) -> None:
    given = {column.role for column in grid.columns if column.chosen} - {"unit"}
    for column in grid.columns:
        if column.role in given and not column.chosen:
            column.role = "ignore"
    _labels(grid)
    _drop_derived(grid)
    _values(grid)
    for role in _MEANINGS:
        if len(found := grid.having(role)) > 1:
            message = f"the columns {listed(map(str, found))} could each be {_MEANINGS[role]}"
            raise _refusal(grid, found[1], f"{message}; choose one, as in `--column {role}={letters(found[0].index)}`")
    if not (grid.column("uncertainty") or grid.column("standard")):
        raise _refusal(
            grid,
            grid.columns[0],
            "no column holds the uncertainties; name it with `--column uncertainty=HEADING`, "
            "or with `--column standard=HEADING` if they are standard uncertainties",
        )
    _units(grid)
    for column in grid.columns:
        if column.role in MEASURED and not column.unit and (unread := headings.unread_unit(column.heading)):
            message = f"{quoted(unread)} is no known unit, so the column {letters(column.index)} is read without it"
            grid.log.warn(grid.sheet.locate(grid.header, column.index), "sheet-unclear", message)
        if column.role is None and any(cells.has_number(row.cell(column.index)) for row in _full_rows(grid)):
            message = f"the column {column} holds numbers, but is not used; if they matter, see `--column`"
            grid.log.warn(grid.sheet.locate(grid.header, column.index), "sheet-unclear", message)


def _full_rows(grid: Grid) -> list[Row]:
    role = "uncertainty" if grid.column("uncertainty") else "standard"
    return [row for row in grid.below if cells.has_number(grid.text(row, role))]


def _refusal(grid: Grid, column: Column, message: str) -> BudgetError:
    return grid.sheet.locate(grid.header, column.index).error("data-column", message)


def _filled(grid: Grid, column: Column) -> list[str]:
    return [text for row in grid.below if (text := row.cell(column.index))]


def _labels(grid: Grid) -> None:
    for column in grid.having("quantity") + grid.having("source"):
        texts = _filled(grid, column)
        if not column.chosen and texts and all(map(cells.has_number, texts)):
            counted = all(text.rstrip(".").isdigit() for text in texts)
            if counted or not any(re.search(r"[^\W\d]{4}", text) for text in texts):
                column.role = "ignore" if counted and column.index < 2 else None
    for column in grid.having("quantity"):
        brief = all(" " not in row.cell(column.index) for row in grid.below if len(row.filled) > 3)
        free = [role for role in ("symbol", "source") if not grid.column(role)]
        column.role = (free[0] if brief else free[-1]) if free else "ignore"
    sources = sorted(grid.having("source"), key=lambda column: -sum(map(len, _filled(grid, column))))
    for column in sources[1:]:
        brief = all(" " not in text for text in _filled(grid, column))
        column.role = "symbol" if brief and not grid.column("symbol") else "ignore"
    for column in grid.having("type"):
        kinds = [text for text in _filled(grid, column) if not re.fullmatch(r"(?i)(type? ?)?[AB]|\W*", text)]
        if not column.chosen and not grid.column("distribution") and 2 * len(kinds) > len(_filled(grid, column)):
            column.role = "distribution"
    if not (grid.column("source") or grid.column("symbol")):
        for column in grid.columns:
            if column.role is None and not all(map(cells.has_number, _filled(grid, column))):
                column.role = "source"
                break


def _drop_derived(grid: Grid) -> None:
    """A relative figure beside the absolute one, and a share of the total beside the contribution."""
    for role in ("standard", "contribution"):
        found = grid.having(role)
        relative = [c for c in found if is_relative(c) or (role == "contribution" and str(c.unit) == "%")]
        for column in relative if len(relative) < len(found) else ():
            column.role = "ignore"
    for column in grid.having("contribution"):
        numbers = [leading_number(row.cell(column.index)) for row in grid.below]
        total = math.fsum(float(number.plain) for number in numbers if number)
        percent = str(column.unit) == "%" or any(text.endswith("%") for text in _filled(grid, column))
        if percent and not column.chosen and min(abs(total - 100), abs(total - 200)) < 1.5:
            column.role = "ignore"
    # u(x) before the sensitivity and u(y) after it, under one heading.
    standard, sensitivity = grid.having("standard"), grid.column("sensitivity")
    both = len(standard) == 2 and sensitivity and standard[0].index < sensitivity.index < standard[1].index
    if both and not grid.column("contribution"):
        standard[1].role = "contribution"


def is_relative(column: Column) -> bool:
    return bool(re.search(r"\brel(?:ativ\w*)?\b", headings.words(column.heading)))


def _values(grid: Grid) -> None:
    """`Value` heads the uncertainty in UKAS's layout, and the estimate in EA's."""
    for column in grid.having("value"):
        if grid.column("uncertainty") and not grid.column("estimate") and len(grid.having("value")) == 1:
            column.role = "estimate"
    for column in grid.having("value"):
        if grid.column("estimate") or grid.column("divisor") or not grid.column("standard"):
            chosen = any(other.chosen for other in grid.having("uncertainty"))
            column.role = "ignore" if chosen else "uncertainty"
        else:
            column.role = _by_numbers(grid, column)
    # NIST's worksheets call the stated uncertainty an estimate.
    estimate, divisor, standard = grid.column("estimate"), grid.column("divisor"), grid.column("standard")
    if divisor and standard and not grid.column("uncertainty"):
        if estimate and not estimate.chosen and not standard.chosen:
            estimate.role = _by_numbers(grid, estimate)
        if not grid.column("uncertainty"):
            divisor.role = None  # there is nothing to divide


def _by_numbers(grid: Grid, column: Column) -> str:
    trial = replace(grid, columns=[replace(c, role="uncertainty") if c is column else c for c in grid.columns])
    divided = []
    for row in grid.below:
        if cells.has_number(row.cell(column.index)) and cells.has_number(grid.text(row, "standard")):
            value, u = trial.figure(row, "uncertainty"), trial.figure(row, "standard")
            factor = trial.figure(row, "sensitivity")
            if value and u and u.number:
                scales = (1.0, abs(factor.number)) if factor else (1.0,)
                divided.append(any(u.agrees(value.number * c / d) for d in _USUAL_DIVISORS for c in scales))
    if divided and all(divided):
        return "uncertainty"
    if not any(divided):
        return "estimate"
    letter = letters(column.index)
    raise _refusal(
        grid,
        column,
        f"the column {column} could hold estimates or uncertainties; "
        f"say which with `--column estimate={letter}` or `--column uncertainty={letter}`",
    )


def _units(grid: Grid) -> None:
    """A column of units serves the numbers to its left, and then those of the same input that have no unit."""
    measured = [column for column in grid.columns if column.role in MEASURED]
    for column in grid.columns[1:]:
        texts = [row.cell(column.index) for row in _full_rows(grid) if row.cell(column.index)]
        unnamed = not column.heading and grid.columns[column.index - 1] in measured
        if column.role is None and unnamed and texts and any(map(headings.known_unit, texts)):
            column.role = "unit"
    inputs = [column for column in measured if column.role in ("estimate", "uncertainty", "standard")]
    for units in grid.having("unit"):
        named = headings.classify(re.sub(r"(?i)\bunits?(?: of)?\b", "", units.heading))[0]
        left = [column for column in measured if column.index < units.index]
        owner = next((column for column in measured if column.role == named), left[-1] if left else inputs[0])
        # A lone column of units far to the right could be the inputs' or the result's.
        if len(grid.having("unit")) == 1 and owner not in inputs and named not in MEASURED:
            kinds = {row.cell(units.index) for row in _full_rows(grid)} - {""}
            fits = any("/" in text for text in kinds) if owner.role == "sensitivity" else len(kinds) == 1
            owner = owner if fits else inputs[0]
        if owner.units:
            message = f"the columns {owner.units} and {units} could each hold the units of {owner}"
            raise _refusal(grid, units, f"{message}; leave one out, as in `--column ignore={letters(units.index)}`")
        owner.units = units
    shared = [column.units for column in inputs if column.units]
    for column in inputs:
        if shared and not column.units and not column.unit and not is_relative(column):
            column.units = shared[-1]


def described(grid: Grid) -> list[tuple[str, str, str]]:
    """Each column's letter, its heading, and what it was taken for."""
    lines = []
    for column in grid.columns:
        meaning = _MEANINGS.get(column.role or "", "not used")
        if column.role == "unit":
            meaning = f"the units of {listed(letters(c.index) for c in grid.columns if c.units is column)}"
        elif column.role == "standard" and grid.column("uncertainty"):
            meaning += ", only to compare with"
        if column.unit and column.role in MEASURED:
            meaning += f"; in {column.unit}"
        if column.heading or column.role:
            lines.append((letters(column.index), column.heading, meaning))
    return lines
