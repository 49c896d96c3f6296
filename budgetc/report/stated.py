"""A result as the text that documents state."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from budgetc.engine import rounding
from budgetc.engine.evaluation import Result
from budgetc.report import numbers
from budgetc.report.numbers import SPACE, shown, with_unit
from budgetc.report.text import Text, Words, rich, symbol
from budgetc.spec.budget import Measurand, Rounding
from budgetc.spec.units import ratio, scaled

_DECISIONS = {
    "pass": "Pass",
    "conditional-pass": "Conditional pass",
    "conditional-fail": "Conditional fail",
    "fail": "Fail",
}
_SI = re.compile(r"[pnµumkMG]?(V|A|Ω|m|g|s|Hz|F|H|W|Pa|N|L|K)")


@dataclass(frozen=True)
class Stated:
    """All text, and empty where it does not apply."""

    symbol: str
    name: str
    point: str
    group: str
    value: str
    unit: str
    U: str
    U_unit: str
    relative: str
    relative_unit: str
    low: str
    high: str
    k: str
    confidence: str
    v_eff: str
    floored: bool
    decision: str
    statement: Text
    """Such as y = 1.23 g ± 0.04 g."""


class Line(NamedTuple):
    result: Result
    stated: Stated


def measurand_of(lines: Sequence[Line]) -> Words:
    kinds = {(line.stated.name, line.stated.symbol) for line in lines}
    if len(kinds) > 1:
        return "Value"
    name, sign = kinds.pop()
    return name or ("Value" if sign == "y" else symbol(sign))


def _to_uncertainty_unit(measurand: Measurand) -> Decimal | None:
    """None where it asks for a relative U. After 50 mg/kg, a reader takes ± 0.0004 % for a relative one."""
    relative = measurand.uncertainty_unit.is_percentage and not measurand.unit.is_percentage
    return None if relative else ratio(measurand.unit, measurand.uncertainty_unit)


def uncertainty_scale(measurand: Measurand) -> tuple[Decimal, str]:
    """The factor from the measurand's unit to the one in which uncertainties are shown, and that unit."""
    factor = _to_uncertainty_unit(measurand)
    return (Decimal(1), measurand.unit.text) if factor is None else (factor, measurand.uncertainty_unit.text)


def state(result: Result, rule: Rounding) -> Stated:
    measurand, reported = result.measurand, result.reported
    factor, U_unit = uncertainty_scale(measurand)
    unit = measurand.unit.text
    stated_U = _converted(result, factor, rule)
    power = numbers.power_for(max(abs(reported.value or Decimal(0)), reported.U))
    value, low, high = (
        "" if end is None else shown(end, power) for end in (reported.value, reported.low, reported.high)
    )
    U = shown(stated_U, power if power and factor == 1 else None)
    relative, relative_unit = _relative(result, rule)
    name = symbol(measurand.symbol)
    if low:
        interval = f"{with_unit(low, unit)} to {with_unit(high, unit)}"
        start = rich("{} = {}", name, with_unit(value, unit)) if value else name
        statement = rich("{}, coverage interval {}", start, interval)
    elif value:
        statement = rich("{} = {} ±{}", name, with_unit(value, unit), SPACE + with_unit(U, U_unit))
    else:
        statement = rich("$U$({}) = {}", name, with_unit(U, U_unit))
    return Stated(
        symbol=measurand.symbol,
        name=measurand.name,
        point=result.measurement.label or "",
        group=result.measurement.group or "",
        value=value,
        unit=numbers.unit_text(unit),
        U=U,
        U_unit=numbers.unit_text(U_unit),
        relative=relative,
        relative_unit=relative_unit,
        low=low,
        high=high,
        k=numbers.factor(result.k),
        confidence=numbers.percent(result.confidence),
        v_eff=numbers.dof(result.v_eff),
        floored=reported.floored,
        decision=_DECISIONS[result.conformity.decision] if result.conformity else "",
        statement=statement,
    )


def _converted(result: Result, factor: Decimal, rule: Rounding) -> Decimal:
    """U times a factor: the same digits for a power of ten, and otherwise rounded afresh rather than twice."""
    if factor.normalize().as_tuple().digits == (1,):
        return result.reported.U.scaleb(factor.adjusted()) if result.reported.U else Decimal(0)
    cmc = result.measurand.cmc
    return rounding.reported(None, scaled(result.U, factor), rule, cmc and scaled(cmc, factor)).U


def _relative(result: Result, rule: Rounding) -> tuple[str, str]:
    """U over the value, where the budget asks for it and the value differs from zero."""
    measurand = result.measurand
    wanted = measurand.uncertainty_unit
    if _to_uncertainty_unit(measurand) is not None or measurand.on_scale or not result.reported.value:
        return "", ""
    assert result.value
    unit = wanted.text
    if unit in ("ppm", "ppb"):
        base = _SI.fullmatch(numbers.unit_text(measurand.unit.text))
        prefix, power = ("µ", "10⁻⁶") if unit == "ppm" else ("n", "10⁻⁹")
        unit = f"{prefix}{base[1]}/{base[1]}" if base else f"×{numbers.THIN}{power}"
    return shown(_converted(result, 1 / (numbers.shed(abs(result.value)) * wanted.factor), rule)), unit
