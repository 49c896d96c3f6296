"""The first pass over a component: its unit, value and sensitivity. Percentages of values come after it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from budgetc.diagnostics import AlreadyReported, quoted
from budgetc.source import nodes
from budgetc.spec import amounts, clues, fits, origins, series, ways
from budgetc.spec.budget import Origin, Prediction
from budgetc.spec.fields import Fields
from budgetc.spec.quantities import Term
from budgetc.spec.scope import Scope
from budgetc.spec.units import ONE, Unit, exact, ratio


@dataclass
class Estimate:
    name: str
    fields: Fields
    way: str
    unit: Unit = ONE
    unit_known: bool = True
    """False where only the base of a percentage can tell."""
    unit_borrowed: bool = False
    """Whether the unit is that in which the uncertainty is written."""
    value: float | None = None
    on_scale: bool = False
    coefficient: Decimal = Decimal(1)
    pure: float | None = 1.0
    """The sensitivity as written, where that is a bare number."""
    readings: Sequence[float] = ()
    label: Unit | None = None
    """The ratio, such as %RH, that its bare numbers are in though it has no unit: a term of a model without units."""
    parts: list[Estimate] = field(default_factory=list)
    prediction: Prediction | None = None
    origin: Origin | None = None


def estimate(name: str, fields: Fields, scope: Scope, within: Unit | None) -> Estimate:
    """`within` is the unit of the sum that it enters: a flat budget's or its parent's."""
    found = Estimate(name, fields, ways.way_of(fields))
    drawn = None
    if found.way == "from":
        drawn = origins.choose(fields, scope.sources.budget(fields.scalar("from")))
    elif found.way == "fit":
        drawn = fits.predict(fields, scope, within)
    _settle_unit(found, drawn.unit if drawn else None, within)
    _refuse_other_scale(found, scope)
    if drawn:
        _take(found, drawn, scope)
    else:
        _settle_value(found, scope)
    if found.way == "components" and found.unit_known:
        settle_parts(found, scope)
    if "sensitivity" in fields and scope.flat_unit is None:
        raise fields.conflict("sensitivity", "the model gives the sensitivity; delete this key")
    if within is not None and found.unit_known:
        settle_sensitivity(found, within)
    return found


def _settle_unit(found: Estimate, drawn: Unit | None, within: Unit | None) -> None:
    fields = found.fields
    for unit in (fields.unit("unit"), amounts.own_unit(fields.mapping)):
        if unit is not None:
            found.unit = unit
            return
    sensitivity = amounts.quantity(fields.node("sensitivity")).unit if "sensitivity" in fields else None
    if drawn is not None:
        found.unit = drawn
        if within and ratio(drawn, within) not in (None, 1) and found.way == "from" and clues.has_bare_numbers(fields):
            if sensitivity:
                raise fields.conflict("value", f"this bare `value` could be in {drawn} or in {within}; write its unit")
            found.unit = within
        return
    if found.way == "counts" and sensitivity and within and ratio(sensitivity, within) is not None:
        return
    written = list(clues.spelt_units(fields, sensitivity is not None and not clues.has_value(fields)))
    # µV/V beside volts is relative, like ppm.
    shares = within if within and not sensitivity else next((unit for unit in written if unit.dimension), None)
    spelt = next((unit for unit in written if not (shares and amounts.is_relative(Term(1, unit, None), shares))), None)
    if within is not None and (spelt is None or (not sensitivity and ratio(spelt, within) is not None)):
        found.unit = within
    elif spelt is not None and not clues.has_bare_numbers(fields):
        found.unit, found.unit_borrowed = spelt, True
    elif spelt is not None and within is not None:
        raise fields.lacks(f"has numbers in {spelt} and bare ones, which would be in {within.words}; add `unit`")
    if spelt is None and (within is None or sensitivity) and not clues.has_bare_numbers(fields):
        found.unit_known = next(clues.relative_terms(fields), None) is None or clues.parts_tell_the_unit(fields)


def _take(found: Estimate, drawn: origins.Drawn, scope: Scope) -> None:
    fields, at = found.fields, found.fields.place(found.way)
    scale = float(amounts.factor(drawn.unit, found.unit, at))
    found.origin, found.prediction = drawn.scaled(scale)
    if "value" in fields and found.way == "from":
        found.value = _converter(scope)(*amounts.quantity(fields.node("value")), found.unit, fields.place("value"))
        spelt = any(unit.is_scale for unit in amounts.written_units(fields.node("value")))
        # A bare number is of the kind that it replaces: a temperature, or a difference.
        point = spelt or drawn.on_scale or (drawn.value is None and found.value != 0)
        found.on_scale = found.unit.is_scale and point
    elif drawn.value is not None:
        if drawn.on_scale and found.unit != drawn.unit:
            source = "that budget's `unit`" if found.origin else "the line's `x_unit` or `y_unit`"
            message = f"this value in {drawn.unit} could be a temperature or a difference; for a difference"
            raise at.error("temperature", f"{message}, make {source} K; for a temperature, keep it in {drawn.unit}")
        convert = _converter(scope) if drawn.on_scale or not drawn.unit.is_scale else amounts.difference
        _give_value(found, convert(drawn.value, drawn.unit, found.unit, at), "the line gives")
        found.on_scale = drawn.on_scale


def _settle_value(found: Estimate, scope: Scope) -> None:
    fields = found.fields
    if "readings" in fields:
        found.readings = series.numbers(fields.node("readings"), found.unit, scope.sources, _converter(scope))
        hint = " (to take only their scatter, write `pooled: [{readings: …}]`)"
        _give_value(found, series.mean_of(found.readings, scope.sources), f"the mean of the readings{hint} is")
    elif found.way == "limits":
        _give_value(found, ways.limits_of(fields, found.unit, scope.sources)[0], "the midpoint of the limits is")
    elif found.way == "counts":
        _give_value(found, fields.number("counts"), "the count is")
    elif "value" in fields:
        found.value = amounts.value_of(fields.node("value"), found.unit)
    # In `{value: 0, half_width: 0.5 °C}` only the uncertainty is in °C; the value is no correction, not the ice point.
    borrowed = found.value == 0 and found.unit.is_scale and found.unit_borrowed
    found.on_scale = found.unit.is_scale and found.value is not None and not borrowed


def _converter(scope: Scope) -> series.Converter:
    """In a flat budget in °C a value in K is a difference. In a model it would be a temperature."""
    return amounts.point if scope.flat_unit is None else amounts.value


def _refuse_other_scale(found: Estimate, scope: Scope) -> None:
    for key in ("value", "limits") if found.unit.is_scale and found.way != "fit" else ():
        for unit in amounts.written_units(found.fields.entries.get(key)):
            _converter(scope)(0, unit, found.unit, found.fields.place(key))


def _give_value(found: Estimate, value: float, source: str) -> None:
    found.value = amounts.finite(value, found.fields.at)
    if "value" in found.fields:
        stated = amounts.value_of(found.fields.node("value"), found.unit)
        if not math.isclose(stated, value, rel_tol=1e-13):
            raise found.fields.conflict("value", f"`value` is {stated:.12g}, but {source} {value:.12g}; delete `value`")


def settle_parts(found: Estimate, scope: Scope) -> None:
    sources = found.fields.child("components")
    if not sources.entries:
        raise found.fields.lacks("has no sources left under `components`")
    known = stated = bool(found.unit) or found.value is not None or scope.flat_unit is not None
    for name in sources:
        with scope.sources.log.catching():
            fields = sources.child(name, f"component {quoted(f'{found.name}.{name}')}")
            part = estimate(name, fields, scope, found.unit if known else None)
            if not known:
                found.unit, known = part.unit, True
                settle_sensitivity(part, found.unit)
            if found.value is not None and "value" in fields and part.value:
                raise fields.conflict("value", f"{quoted(found.name)} states its value already; keep one of the two")
            if found.value is not None and part.way == "limits" and not _centred(part, found.value):
                message = f"the value of {quoted(found.name)} leaves out the midpoint of these limits"
                raise fields.conflict("limits", f"{message}; correct that value for it, and give the `half_width`")
            found.parts.append(part)
    if len(found.parts) < len(sources.entries):
        raise AlreadyReported
    if not stated and clues.has_bare_numbers(found.fields):
        for other in (*(part.unit for part in found.parts), *clues.spelt_units(found.fields, False)):
            if ratio(other, found.unit) not in (None, 1):
                raise found.fields.lacks(f"has sources in {found.unit} and in {other}, and bare numbers; add `unit`")
    if found.value is None:
        found.value, found.on_scale = total(found.parts, found.unit)


def _centred(part: Estimate, value: float) -> bool:
    return not part.value or math.isclose(part.value * float(part.coefficient), value, rel_tol=1e-13)


def settle_sensitivity(found: Estimate, within: Unit) -> None:
    fields = found.fields
    number, unit = amounts.quantity(fields.node("sensitivity")) if "sensitivity" in fields else (1.0, None)
    factor = ratio(found.unit * (unit or ONE), within)
    if factor is None:
        if unit:
            raise fields.conflict(
                "sensitivity",
                f"a sensitivity in {unit} times {found.unit.words} does not convert to {within.words}; "
                "check the component's `unit`",
            )
        fix = "state the measurand's `unit`, or that of the component which it is part of"
        if found.unit.text.startswith(("% ", "ppm ")):
            fix = "write a relative term as in `0.01 % of reading` or `0.01 % of range`"
        elif within:
            fix = f"give a `sensitivity` in {within.per(found.unit)}"
        key = next(key for key in ("unit", "value", found.way) if key in fields)
        items = node.items if isinstance(node := fields.entries[key], nodes.Sequence) else []
        at = next((item.at for item in items if found.unit in amounts.written_units(item)), fields.place(key))
        message = f"{fields.name} is in {found.unit.words}, which does not convert to {within.words}; {fix}"
        raise at.error("unit", message)
    found.coefficient, found.pure = exact(number) * factor, None if unit else number
    amounts.finite(float(found.coefficient), fields.place("sensitivity"))


def refuse_other_scales(terms: Sequence[Estimate], unit: Unit) -> None:
    """Beside °C, a value in °F or of over 100 K would need an offset."""
    for term in terms if unit.is_scale else ():
        if term.value is not None and term.pure is not None and (term.on_scale or not term.unit.is_scale):
            amounts.value(term.value, term.unit, unit, term.fields.place("value"))


def total(terms: Sequence[Estimate], unit: Unit) -> tuple[float | None, bool]:
    """The sum of sensitivity × value, in decimal so that 150.10 − 150.00 is 0.1; and whether it lies on a scale."""
    valued = [term for term in terms if term.value is not None]
    points = [term for term in valued if term.on_scale]
    # One temperature less another is a difference, which converts like any other quantity.
    net = sum(term.pure or 0 for term in points)
    for term in valued:
        at = term.fields.place("value")
        if term.on_scale and (term.pure not in (1, -1) or term.unit != (unit if net else points[0].unit)):
            raise at.error(
                "temperature",
                f"{term.fields.name}: a value in {term.unit} is a point on a scale, and cannot be multiplied or "
                f"converted into this sum; write it as a difference in K, such as its departure from 20 °C",
            )
    refuse_other_scales(valued, unit)
    if not valued:
        return None, False
    value = float(sum(exact(term.value or 0) * term.coefficient for term in valued))
    return amounts.finite(value + 0.0, valued[0].fields.at), bool(net)
