"""The stated result. It is rounded here and nowhere else, in decimal, after binary noise is shed."""

from __future__ import annotations

from decimal import ROUND_CEILING, ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal

from budgetc.engine.evaluation import Reported
from budgetc.spec.budget import Rounding

WIDE = Context(prec=700)
"""Holds any float to any other's last digit."""
_MODES = {"half-up": ROUND_HALF_UP, "half-even": ROUND_HALF_EVEN, "up": ROUND_CEILING}


def significant(number: float, digits: int, mode: str = ROUND_HALF_UP) -> Decimal:
    if not number:
        return Decimal(0)
    shed = Decimal(f"{number:.10g}")
    rounded = shed.quantize(Decimal(1).scaleb(shed.adjusted() - digits + 1), mode, WIDE)
    # After a carry, 0.100 has a digit too many.
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - digits + 1), mode, WIDE)


def to_place(number: float, like: Decimal, mode: str = ROUND_HALF_UP) -> Decimal:
    """Ending at the last digit of `like`; beside a `like` of 0, with the digits that it has."""
    shed = Decimal(f"{number:.15g}")
    if not like:
        return shed or Decimal(0)
    last = Decimal(1).scaleb(int(like.as_tuple().exponent))
    if shed.adjusted() - last.adjusted() >= 14:
        shed = Decimal(repr(number))
    # A difference of large numbers keeps their noise, which is large beside its own fifteenth digit.
    rounded = shed.quantize(last.scaleb(-7), ROUND_HALF_EVEN, WIDE).quantize(last, mode, WIDE)
    return rounded if rounded else rounded.copy_abs()


def reported(
    value: float | None, U: float, rounding: Rounding, cmc: float | None, interval: tuple[float, float] | None = None
) -> Reported:
    stated = significant(U, rounding.digits, _MODES[rounding.rule])
    if stated < Decimal(f"{U:.10g}") * Decimal("0.95"):
        stated = significant(U, rounding.digits, ROUND_CEILING)
    floored = cmc is not None and stated < Decimal(f"{cmc:.10g}")
    if cmc and floored:
        stated = significant(cmc, rounding.digits, ROUND_CEILING)
    mode = ROUND_HALF_EVEN if rounding.rule == "half-even" else ROUND_HALF_UP
    low = high = None
    if interval:
        widening = max(float(stated) - U, 0) if floored else 0
        low, high = to_place(interval[0] - widening, stated, mode), to_place(interval[1] + widening, stated, mode)
    return Reported(None if value is None else to_place(value, stated, mode), stated, floored, low, high)
