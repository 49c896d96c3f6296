"""Components that are another budget's result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from budgetc.diagnostics import listed, quoted, suggestion
from budgetc.spec.budget import Budget, Measurand, Measurement, Origin, Prediction
from budgetc.spec.fields import Fields
from budgetc.spec.units import Unit


@dataclass(frozen=True)
class Drawn:
    """A value that comes from another budget or from a fit, in the unit that it has there."""

    value: float | None
    unit: Unit
    on_scale: bool
    source: Origin | Prediction

    def scaled(self, scale: float) -> tuple[Origin | None, Prediction | None]:
        if isinstance(self.source, Origin):
            return replace(self.source, scale=scale), None
        return None, replace(self.source, scale=scale)


def choose(fields: Fields, budget: Budget) -> Drawn:
    points = points_named(fields, budget.measurements)
    if len(points) > 1:
        raise fields.lacks(f"draws on a budget with several points; {choice_of_points(fields, points)}")
    measurand = measurand_named(fields, points[0].measurands)
    return Drawn(measurand.value, measurand.unit, measurand.on_scale, Origin(budget, points[0], measurand, 1.0))


def choice_of_points(fields: Fields, points: Sequence[Measurement]) -> str:
    key = "group" if "point" in fields else "point"
    choices = dict.fromkeys((point.group if "point" in fields else point.label) or "" for point in points)
    return f"add `{key}:` {listed(map(quoted, choices), 'or')}"


def points_named(fields: Fields, measurements: Sequence[Measurement]) -> Sequence[Measurement]:
    """Those that match any `point` and `group` among the fields."""
    for key, attribute in (("point", "label"), ("group", "group")):
        if key in fields:
            wanted, known = fields.text(key), [getattr(point, attribute) for point in measurements]
            if wanted not in known:
                hint = suggestion(wanted, dict.fromkeys(filter(None, known)))
                raise fields.place(key).error("unknown-name", f"that budget has no {key} {quoted(wanted)}{hint}")
            measurements = [point for point, name in zip(measurements, known, strict=True) if name == wanted]
    return measurements


def measurand_named(fields: Fields, measurands: Sequence[Measurand]) -> Measurand:
    by_symbol = {measurand.symbol: measurand for measurand in measurands}
    if "measurand" not in fields:
        if len(measurands) > 1:
            raise fields.lacks(f"could mean any measurand; add `measurand:` {listed(map(quoted, by_symbol), 'or')}")
        return measurands[0]
    symbol = fields.text("measurand")
    if symbol not in by_symbol:
        message = f"there is no measurand {quoted(symbol)}{suggestion(symbol, by_symbol)}"
        raise fields.place("measurand").error("unknown-name", message)
    return by_symbol[symbol]
