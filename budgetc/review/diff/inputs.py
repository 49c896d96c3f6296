"""The facts of one point: its measurands, constants, components and specification.

They are what the file states, with defaults filled in; what follows from them is left to the results.
"""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from decimal import Decimal

from budgetc.engine.evaluator import name_from
from budgetc.review.diff.facts import Amount, Fact, Facts, Series, Word, percentage, prose
from budgetc.review.diff.side import Side
from budgetc.source import nodes
from budgetc.spec import amounts, series
from budgetc.spec.budget import Component, Measurand, Measurement
from budgetc.spec.fields import Fields
from budgetc.spec.quantities import parse_confidence, parse_dof, parse_quantity, parse_reliability
from budgetc.spec.schema import uncertainty_keys
from budgetc.spec.units import ONE, Unit, exact

_VALUES = ("value", "mean", "nominal", "lower", "upper", "observed", "reference", "at")
_LISTS = ("readings", "limits", "responses", "values")
_SAMPLES = ("pooled", "samples")
_PROSE = ("title", "description", "name", "specification", "certificate")


def plain(node: nodes.Node, text: bool = False) -> Fact | Facts:
    """For where no unit and no default is known."""
    if isinstance(node, nodes.Mapping):
        return {key: plain(child, text or key in _PROSE) for key, child in node.entries.items()}
    if isinstance(node, nodes.Sequence):
        return {str(number): plain(item, text) for number, item in enumerate(node.items, 1)}
    assert isinstance(node, nodes.Scalar)
    if not text:
        with suppress(ValueError):
            number, unit = parse_quantity(node.text)
            return Amount(number, unit, on_scale=True) if unit else Amount(number)
    return Word(node.text.strip(), text)


class Reader:
    """Reads the keys of a component, a sample or a check, whose bare numbers are in `unit`."""

    def __init__(self, side: Side, point: Measurement, unit: Unit, valued: bool = False) -> None:
        """`valued` is whether it has a value of its own for a percentage to be taken of."""
        self.side, self.point, self.unit, self.valued = side, point, unit, valued

    def all(self, fields: Fields, but: Collection[str] = ()) -> Facts:
        return {key: self.one(fields, key) for key in fields if key not in but}

    def one(self, fields: Fields, key: str) -> Fact | Facts:
        node = fields.node(key)
        if key in uncertainty_keys():
            return self._uncertainty(fields, key)
        if key in _LISTS:
            convert = amounts.difference if key == "values" else amounts.value
            return Series(series.numbers(node, self.unit, self.side.data, convert), self.unit, key != "values")
        if key in _SAMPLES:
            return {str(number): self.sample(item) for number, item in enumerate(fields.items(key), 1)}
        if key == "duplicates":
            return self._duplicates(fields)
        if isinstance(node, nodes.Mapping):
            return self.sample(node)
        if key in _VALUES:
            return Amount(amounts.value_of(node, self.unit), self.unit, on_scale=True)
        if key in ("confidence", "reliability"):
            return percentage((parse_confidence if key == "confidence" else parse_reliability)(fields.text(key)))
        return Amount(parse_dof(fields.text(key))) if key == "dof" else plain(node)

    def sample(self, node: nodes.Node) -> Fact | Facts:
        if isinstance(node, nodes.Scalar):
            return Word(node.text.strip())
        fields = Fields(node, "", node.at)
        valued = self.valued or any(key in fields for key in ("value", "mean", "readings"))
        facts = Reader(self.side, self.point, self.unit, valued).all(fields)
        n = fields.integer("n")
        if isinstance(readings := facts.get("readings"), Series):
            n = None if "s" in fields else len(readings.numbers)
            facts.pop("n", None)
        if n and "pooled" not in fields:
            facts.setdefault("dof", Amount(n - 1))
        return facts

    def _uncertainty(self, fields: Fields, key: str) -> Amount:
        absolute = Decimal(0)
        relative: dict[str, Decimal] = {}
        for term in amounts.terms(fields.node(key)):
            if term.unit and amounts.is_relative(term, self.unit):
                base = self._base(term.of)
                relative[base] = relative.get(base, Decimal(0)) + exact(term.number) * term.unit.factor
            else:
                absolute += exact(term.number) * (amounts.factor(term.unit, self.unit, fields.at) if term.unit else 1)
        written = " ".join(fields.text(key).split()) if relative else ""
        return Amount(float(absolute), self.unit, relative=tuple(sorted(relative.items())), written=written)

    def _base(self, name: str | None) -> str:
        """One name for `0.01 %` and `0.01 % of reading`, where they mean the same."""
        declared = (self.point.constants, self.point.components)
        if name and any(name in names for names in declared):
            return name
        return "reading" if not self.valued and any("reading" in names for names in declared) else ""

    def _duplicates(self, fields: Fields) -> Facts:
        node, data = fields.node("duplicates"), self.side.data
        if isinstance(node, nodes.Mapping):
            columns = [
                series.converted(*column, self.unit, node.at) for column in data.pair(fields.child("duplicates"))
            ]
        else:
            pairs = [series.numbers(pair, self.unit, data) for pair in fields.items("duplicates")]
            columns = list(zip(*pairs, strict=True))
        return {"first": Series(columns[0], self.unit), "second": Series(columns[1], self.unit)}


def point_facts(side: Side, point: Measurement, top: Fields, by_tolerance: bool) -> Facts:
    """`by_tolerance` is false where the other side gives limits, so that a tolerance must be read as its limits."""
    several = len(point.measurands) > 1
    measurands: Facts = {measurand.symbol: _measurand(measurand) for measurand in point.measurands}
    facts: Facts = {
        "measurand": measurands if several else _measurand(point.measurands[0]),
        "constants": {name: Amount(one.value, one.unit, on_scale=True) for name, one in point.constants.items()},
        "components": {
            name: _component(side, point, component, top.child("components").child(name), not point.model, False)
            for name, component in point.components.items()
        },
        **prose(standards=", ".join(point.standards)),
    }
    if "cmc" in top:
        facts["cmc"] = Reader(side, point, point.measurands[0].unit).one(top, "cmc")
    for measurand in point.measurands:
        if measurand.conformity:
            judged: Facts = {"measurand": Word(measurand.symbol)} if several else {}
            facts["conformity"] = judged | _conformity(side, point, measurand, top.child("conformity"), by_tolerance)
    return facts


def _measurand(measurand: Measurand) -> Facts:
    facts = prose(name=measurand.name, symbol=measurand.symbol)
    if measurand.unit:
        facts["unit"] = Word(measurand.unit.text, meaning=measurand.unit)
    if measurand.uncertainty_unit != measurand.unit:
        facts["uncertainty_unit"] = Word(measurand.uncertainty_unit.text, meaning=measurand.uncertainty_unit)
    if measurand.stated and measurand.value is not None:
        facts["value"] = Amount(measurand.value, measurand.unit, on_scale=True)
    return facts


def _conformity(side: Side, point: Measurement, measurand: Measurand, fields: Fields, by_tolerance: bool) -> Facts:
    conformity, unit = measurand.conformity, measurand.unit
    assert conformity
    facts: Facts = {"rule": Word(conformity.rule), **prose(specification=conformity.specification)}
    if conformity.rule in ("guard-band", "non-binary"):
        facts["guard_band"] = Amount(conformity.guard_band)
    if by_tolerance:
        reader = Reader(side, point, unit, "nominal" in fields)
        stated = {key: reader.one(fields, key) for key in ("nominal", "tolerance") if key in fields}
        return facts | {"nominal": Amount(0.0, unit, on_scale=True)} | stated
    limits = {"lower": conformity.lower, "upper": conformity.upper}
    return facts | {key: Amount(limit, unit, on_scale=True) for key, limit in limits.items() if limit is not None}


def _component(
    side: Side, point: Measurement, component: Component, fields: Fields, summed: bool, in_valued: bool
) -> Facts:
    """`summed` is whether it enters a sum rather than a model, and `in_valued` whether its parent has a value."""
    valued = in_valued or component.value is not None
    apart = ("description", "unit", "type", "sensitivity", "components", "fit", "at", "responses")
    facts = Reader(side, point, component.unit, valued).all(fields, but=(*apart, "from", "measurand", "point", "group"))
    facts |= prose(description=component.description, type=component.type)
    if summed:
        number, per = amounts.quantity(fields.node("sensitivity")) if "sensitivity" in fields else (1.0, None)
        facts["sensitivity"] = Amount(number, per or ONE)
    if statement := component.statement:
        facts["distribution"] = Word(statement.distribution)
        if "reliability" not in fields:
            facts["dof"] = Amount(statement.dof)
        if statement.n is not None:
            facts["n"] = Amount(statement.n)
        if component.way in ("limits", "counts") or "readings" in fields:
            facts.pop("value", None)
    elif component.parts:
        sources = fields.child("components")
        facts["components"] = {
            part.name: _component(side, point, part, sources.child(part.name), True, valued) for part in component.parts
        }
    elif prediction := component.prediction:
        key, unit = ("at", prediction.fit.x_unit) if "at" in fields else ("responses", prediction.fit.y_unit)
        facts |= {"fit": Word(prediction.fit.name), key: Reader(side, point, unit).one(fields, key)}
        facts.pop("value", None)
    elif origin := component.origin:
        facts["from"] = Word(name_from(side.budget, origin.budget))
        if origin.measurement.title:
            facts["point"] = Word(origin.measurement.title)
        if len(origin.measurement.measurands) > 1:
            facts["measurand"] = Word(origin.measurand.symbol)
    if _unit_stands_alone(component):
        facts["unit"] = Word(component.unit.text, meaning=component.unit)
    return facts


def _unit_stands_alone(component: Component) -> bool:
    """Whether it gives meaning to numbers that are compared without it: counts, and a line that has no units."""
    fit = component.prediction.fit if component.prediction else None
    return bool(component.unit) and (component.way == "counts" or bool(fit and not (fit.x_unit and fit.y_unit)))
