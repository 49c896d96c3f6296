"""The specification and the CMC, as numbers in the measurand's unit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from budgetc.diagnostics import Location
from budgetc.spec import amounts
from budgetc.spec.bases import Bases
from budgetc.spec.budget import Base, Conformity, Measurand
from budgetc.spec.fields import Fields
from budgetc.spec.origins import measurand_named
from budgetc.spec.series import Converter
from budgetc.spec.units import exact

_RULES = "simple, guard-band, non-binary or z540-method-6"


def with_conformity(fields: Fields, measurands: Sequence[Measurand], bases: Bases, modelled: bool) -> list[Measurand]:
    judged = measurand_named(fields, measurands)
    if "rule" not in fields:
        raise fields.lacks(f"needs the decision `rule` that was agreed: {_RULES}")
    if judged.value is None:
        raise fields.at.error("conformity", "there is no value to judge; give the measurand or its components one")
    rule = fields.text("rule")
    lower, upper = _limits(fields, judged, bases, amounts.point if modelled and judged.on_scale else amounts.value)
    if "guard_band" in fields and rule not in ("guard-band", "non-binary"):
        raise fields.conflict("guard_band", f"the rule {rule} takes no `guard_band`")
    if rule == "z540-method-6" and (lower is None or upper is None):
        raise fields.conflict("rule", "z540-method-6 rests on the TUR, which needs two limits")
    band = fields.number("guard_band") if "guard_band" in fields else 1.0
    conformity = Conformity(lower, upper, rule, band, fields.text("specification"), fields.at)
    return [replace(other, conformity=conformity) if other is judged else other for other in measurands]


def _limits(
    fields: Fields, measurand: Measurand, bases: Bases, convert: Converter
) -> tuple[float | None, float | None]:
    unit = measurand.unit

    def value(key: str) -> float | None:
        return convert(*amounts.quantity(fields.node(key)), unit, fields.node(key).at) if key in fields else None

    if "tolerance" in fields:
        for key in ("lower", "upper"):
            if key in fields:
                raise fields.conflict(key, "give `tolerance` or limits, not both")
        nominal = value("nominal")
        own = None if nominal is None else Base("nominal", nominal, unit)

        def find_base(name: str | None, at: Location) -> Base:
            # Limits about 0 that are a share of the result itself would judge nothing.
            general = own and name == "nominal" and name not in bases.constants and name not in bases.components
            return bases.find(None if general else name, at, own, result_too=False)

        tolerance = exact(amounts.uncertainty(fields.node("tolerance"), unit, find_base))
        return float(exact(nominal or 0) - tolerance), float(exact(nominal or 0) + tolerance)
    if "nominal" in fields:
        raise fields.conflict(
            "nominal", "`nominal` goes with `tolerance`; `lower` and `upper` are the limits themselves"
        )
    lower, upper = value("lower"), value("upper")
    if lower is None and upper is None:
        raise fields.lacks("needs a limit: `lower`, `upper` or `tolerance`")
    if lower is not None and upper is not None and lower >= upper:
        raise fields.conflict("lower", "the lower limit must lie below the upper")
    return lower, upper


def with_cmc(top: Fields, measurand: Measurand, bases: Bases) -> Measurand:
    def find_base(name: str | None, at: Location) -> Base:
        if name == measurand.symbol and measurand.value is not None and name not in bases.components:
            return Base(measurand.symbol, measurand.value, measurand.unit)
        return bases.find(name, at, None)

    return replace(measurand, cmc=amounts.uncertainty(top.node("cmc"), measurand.unit, find_base))
