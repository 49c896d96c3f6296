"""The figures of a result before and after, with the digits that it takes to tell them apart."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from budgetc.engine.evaluation import Result
from budgetc.engine.rounding import significant, to_place
from budgetc.report import numbers
from budgetc.review.diff.facts import typed
from budgetc.review.diff.results import SIMULATED, ResultChange, differ

ABSENT = "-"
FIGURES = ("value", "u_c", "v_eff", "k", "U")
_MOST_DIGITS = 7


def sized(number: float, digits: int = 3) -> str:
    return numbers.for_typing(numbers.to_digits(number, digits))


def signed(number: float) -> str:
    return ("+" if number > 0 else "") + sized(number)


def with_unit(number: str, unit: str) -> str:
    return numbers.for_typing(numbers.with_unit(number, unit)) if number != ABSENT else number


def apart(old: float | None, new: float | None, least: int = 3) -> list[str]:
    digits = least
    if old is not None and new is not None and differ(old, new):
        telling = (count for count in range(least, _MOST_DIGITS) if sized(old, count) != sized(new, count))
        digits = next(telling, _MOST_DIGITS)
    return [ABSENT if number is None else sized(number, digits) for number in (old, new)]


def percent(part: float, whole: float) -> str:
    """Of a change; empty where there is none, or nothing to take it of."""
    if not (part and whole):
        return ""
    share = 100 * part / whole
    return f"{share:+.1f} %" if 0.1 <= abs(share) < 1e5 else f"{share:+.2g} %"


def dof(number: float | None) -> str:
    return ABSENT if number is None else numbers.for_typing(numbers.dof(number))


def figures(change: ResultChange) -> dict[str, list[str]]:
    """For each of FIGURES: before, after and, where it tells something, the change."""
    sides = (change.old, change.new)
    found = {"value": _values(change)}
    for key in FIGURES[1:]:
        old, new = (getattr(result, key) if result else None for result in sides)
        scale = 1.0 if key == "k" else change.scale
        if key == "v_eff":
            found[key] = [dof(old), dof(new), ""]
        elif old is not None and new is not None and scale and differ(old * scale, new):
            found[key] = [*apart(old, new, 4), percent(new - old * scale, old * scale)]
        else:
            found[key] = [*apart(old, new, 4), ""]
    return found


def _values(change: ResultChange) -> list[str]:
    sides = (change.old, change.new)
    shown = [_value(result) for result in sides]
    old, new = (result.value if result else None for result in sides)
    if old is None or new is None or not change.value_moved:
        return [*shown, ""]
    if shown[0] == shown[1]:
        place = significant(new - old, 2)
        shown = [_plain(to_place(number, place)) if new != old else typed(number) for number in (old, new)]
    # Between two scales of temperature there is an offset as well as a factor.
    units = {result.measurand.unit for result in sides if result}
    comparable = change.scale and (len(units) == 1 or not any(unit.is_scale for unit in units))
    return [*shown, signed(new - old * change.scale) if change.scale and comparable else ""]


def simulated(change: ResultChange) -> Iterator[list[str]]:
    """The rows of a Monte Carlo run that moved."""
    for key in SIMULATED if change.simulation_moved else ():
        cells = []
        for result in (change.old, change.new):
            run = result and result.monte_carlo
            if result and run:
                number = to_place(getattr(run, key), significant(run.half_length, 4))
                cells.append(with_unit(_plain(number), result.measurand.unit.text))
            else:
                cells.append(ABSENT)
        yield [f"Monte Carlo {key}", *cells, ""]


def _value(result: Result | None) -> str:
    if result is None or result.value is None:
        return ABSENT
    return typed(result.value) if result.measurand.stated else _plain(numbers.estimate(result.value, result.u_c))


def _plain(number: Decimal) -> str:
    return numbers.for_typing(numbers.shown(number))


def stated(result: Result | None) -> str:
    """As a certificate gives it."""
    if result is None:
        return ABSENT
    reported = result.reported
    text = f"± {_plain(reported.U)}"
    if reported.value is not None:
        text = f"{_plain(reported.value)} {text}"
    if reported.low is not None and reported.high is not None:
        text += f" [{_plain(reported.low)}, {_plain(reported.high)}]"
    return with_unit(text, result.measurand.unit.text) + (" (CMC)" if reported.floored else "")
