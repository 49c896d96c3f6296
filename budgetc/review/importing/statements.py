"""How a row states its uncertainty: its value, distribution and divisor as the keys of a component."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field

from budgetc.diagnostics import quoted
from budgetc.review.importing import cells
from budgetc.review.importing.cells import Divisor, Figure
from budgetc.review.importing.grid import Grid, letters
from budgetc.source.table.sheet import Row

_SQUARES = {"rectangular": 3, "triangular": 6, "arcsine": 2}


@dataclass
class Statement:
    way: str
    amount: Figure
    keys: dict[str, str] = field(default_factory=dict)


def read_statement(grid: Grid, row: Row) -> Statement:
    divisor = grid.read(row, "divisor", cells.divisor)
    shape = grid.read(row, "distribution", lambda text, _: cells.distribution(text, divisor))
    dof = grid.read(row, "dof", cells.dof)
    kind = grid.read(row, "type", lambda text, _: _type(text))
    role = "uncertainty" if grid.column("uncertainty") else "standard"
    amount = grid.figure(row, role)
    if amount and amount.number < 0:
        raise grid.fault(row, role, f"an uncertainty cannot be negative, but this is {amount.text}")
    if amount is None:
        found = _without_amount(grid, row, role, shape)
    elif role == "standard":
        found = _standard(amount, shape)
    else:
        found = _divided(grid, row, amount, shape, divisor, kind == "A", dof)
    if dof and grid.text(row, "dof")[0] in ">≥":
        grid.assume(row, "dof", f"{quoted(grid.text(row, 'dof'))} is taken as {dof} degrees of freedom")
    if dof is None and (kind == "A" or found.way == "s"):
        grid.assume(row, "dof", "this Type A component has no degrees of freedom, so they are infinite; add `dof`")
    if found.way == "s" or dof not in (None, "inf"):
        found.keys["dof"] = dof or "inf"
    if kind and kind != ("A" if found.way == "s" else "B"):
        found.keys["type"] = kind
    return found


def _type(text: str) -> str:
    if found := re.fullmatch(r"(?i)(?:type? ?)?([AB])", text):
        return found[1].upper()
    raise ValueError(f"{quoted(text)} is neither Type A nor B; mend it, or leave the column out with `--column`")


def _standard(amount: Figure, shape: str | None) -> Statement:
    return Statement("u", amount, {"distribution": shape} if shape in _SQUARES and shape else {})


def _without_amount(grid: Grid, row: Row, role: str, shape: str | None) -> Statement:
    if role == "uncertainty" and (standard := grid.figure(row, "standard")) and standard.number:
        grid.assume(row, "standard", "the row states no other uncertainty, so this is taken as its u, unchecked")
        return _standard(standard, shape)
    contribution = grid.figure(row, "contribution")
    blank = not grid.text(row, role) and (shape or grid.text(row, "divisor") or not grid.text(row, "estimate"))
    if blank or (contribution and contribution.number):
        raise grid.fault(row, role, "the uncertainty is missing; fill it in (0 if it is negligible), or remove the row")
    grid.assume(row, role, "the row states no uncertainty, so it is written as exact, with `u: 0`")
    return Statement("u", Figure("0"))


def _divided(
    grid: Grid, row: Row, amount: Figure, shape: str | None, divisor: Divisor | None, type_a: bool, dof: str | None
) -> Statement:
    if divisor and not type_a and shape is None:
        shape = next((name for name, square in _SQUARES.items() if divisor.is_root_of(square)), None)
        if shape := "rectangular" if divisor.is_root_of(12) else shape:
            grid.assume(row, "divisor", f"no distribution is named; from the divisor it is taken as {shape}")
    if shape == "trapezoidal":
        if not divisor or not 3 <= divisor.figure.number**2 <= 6:
            raise grid.fault(row, "divisor", "a trapezoidal distribution needs a divisor between √3 and √6")
        beta = f"{math.sqrt(6 / divisor.figure.number**2 - 1):.4f}"
        grid.assume(row, "divisor", f"the trapezoid's `beta` is worked out from this divisor as {beta}")
        return Statement("half_width", amount, {"distribution": shape, "beta": beta})
    if shape and shape in _SQUARES:
        return _bounded(grid, row, amount, shape, divisor)
    return _normal(grid, row, amount, divisor, type_a, dof)


def _bounded(grid: Grid, row: Row, amount: Figure, shape: str, divisor: Divisor | None) -> Statement:
    square = _SQUARES[shape]
    keys = {"distribution": shape}
    if divisor is None or divisor.is_root_of(square):
        return Statement("half_width", amount, keys)
    if divisor.is_root_of(4 * square):
        grid.notes.append(f"Row {row.line} divides by 2√{square}, so its value is taken as a full width.")
        if shape == "rectangular":
            return Statement("resolution", amount)
        return Statement("half_width", Figure(f"{amount.number / 2:.15g}", amount.unit), keys)
    said = f"the sheet divides by {divisor.written}, but the divisor of a {shape} distribution is √{square}"
    if divisor.figure.number == 1:
        message = f"{said}; the value is taken as a standard uncertainty; if it is a limit, write `half_width`"
        found = Statement("u", amount, keys)
    else:
        message = f"{said} = {math.sqrt(square):.3f}, which the budget uses; if the sheet is right, mend the budget"
        found = Statement("half_width", amount, keys)
    grid.log.warn(grid.place(row, "divisor"), "sheet-differs", message)
    return found


def _normal(grid: Grid, row: Row, amount: Figure, divisor: Divisor | None, type_a: bool, dof: str | None) -> Statement:
    column, named = grid.column("uncertainty"), grid.text(row, "distribution")
    assert column
    k = cells.coverage_factor_in(named)
    if divisor is None:
        if k := k or cells.coverage_factor_in(column.heading):
            return _expanded(amount, k.text)
        if confidence := cells.confidence_in(named):
            return Statement("U", amount, {"confidence": confidence})
        if not amount.number:
            return Statement("u", amount)
        if standard := grid.figure(row, "standard"):
            for factor in ("1", "2", "1.96", "3"):
                if standard.unit in (None, amount.unit) and standard.agrees(amount.number / float(factor)):
                    grid.assume(row, "standard", f"no divisor is given; this standard uncertainty shows it as {factor}")
                    return _expanded(amount, factor)
        fix = f"add a divisor, or use `--column standard={letters(column.index)}` if all are standard uncertainties"
        raise grid.fault(
            row, "uncertainty", f"nothing says whether this is a standard or an expanded uncertainty; {fix}"
        )
    if k and not divisor.is_root_of(k.number**2):
        message = f"the sheet divides by {divisor.written}, but says k = {k.text}; the budget uses the divisor"
        grid.log.warn(grid.place(row, "divisor"), "sheet-differs", message)
    n = divisor.square or round(min(divisor.figure.number, 1e6) ** 2)
    whole = divisor.square is None and divisor.figure.number.is_integer()
    counted = dof is not None and float(dof) == n - 1
    if n > 1 and divisor.is_root_of(n) and not whole and (divisor.square or divisor.figure.agrees(n**0.5, 0)):
        if counted or (divisor.square and (type_a or n not in (2, 3, 6, 12))):
            return Statement("s", amount, {"n": str(n)})
        if n in (2, 3, 6, 12) and not type_a:
            message = f"the sheet divides by √{n}, which is unusual for a normal distribution; the budget keeps it as k"
            grid.log.warn(grid.place(row, "divisor"), "sheet-differs", message)
    if divisor.figure.number < 1:
        raise grid.fault(row, "divisor", f"a divisor is at least 1, but this is {divisor.written}; is it a multiplier?")
    return _expanded(amount, f"{divisor.figure.number:.10g}")


def _expanded(amount: Figure, k: str) -> Statement:
    return Statement("u", amount) if float(k) == 1 else Statement("U", amount, {"k": k})
