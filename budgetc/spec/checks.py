"""Checks, with their samples and quantities in one unit."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

from budgetc.diagnostics import AlreadyReported, Location, quoted, suggestion
from budgetc.source import nodes
from budgetc.source.nodes import Node, Scalar
from budgetc.spec import amounts
from budgetc.spec.budget import Base, Check, Component, Measurement
from budgetc.spec.fields import Fields
from budgetc.spec.origins import choice_of_points, measurand_named, points_named
from budgetc.spec.quantities import parse_confidence, parse_uncertainty
from budgetc.spec.schema import check_keys
from budgetc.spec.series import Data, SampleReader
from budgetc.spec.units import Unit, ratio
from budgetc.stats.samples import Sample

_DATA = ("observed", "accepted", "sample", "samples", "reference")


def read_check(
    name: str,
    fields: Fields,
    measurements: Sequence[Measurement],
    data: Data,
    faulty: Collection[str],
    written: Unit | None,
) -> Iterator[Check]:
    """`faulty` holds the components that are declared but unreadable; `written` is the unit beneath any points."""
    test = fields.scalar("test").text
    for key in fields:
        if key not in check_keys(test):
            raise fields.conflict(key, f"{quoted(key)} has no meaning for the test {test}")
    points = points_named(fields, measurements)
    if len(points) > 1 and _is_result(fields):
        raise fields.lacks(f"compares one result; {choice_of_points(fields, points)}")
    units = {point.measurands[0].unit for point in points} | ({written} if written else set())
    if len(units) > 1 and "unit" not in fields and _has_bare(fields):
        raise fields.lacks("has bare numbers, and a point changes the measurand's unit; add `unit`")
    for point in points:
        reader = _Reader(name, fields, point, data, faulty)
        yield _TESTS[test](reader)
        if not reader.uses_point:
            return


def _is_result(fields: Fields) -> bool:
    observed = fields.entries.get("observed")
    return fields.text("test") == "En" and isinstance(observed, Scalar) and observed.text.lower() == "result"


def _has_bare(fields: Fields) -> bool:
    return next(amounts.bare_numbers(fields.mapping), None) is not None


class _Reader:
    def __init__(self, name: str, fields: Fields, point: Measurement, data: Data, faulty: Collection[str]) -> None:
        self.fields, self.point, self.faulty = fields, point, faulty
        self.bases: set[str] = set()
        self.uses_point = needs_result = _is_result(fields) or "components" in fields
        alike = len({measurand.unit for measurand in point.measurands}) == 1
        chosen = "measurand" in fields or needs_result or (not alike and "unit" not in fields and _has_bare(fields))
        self.measurand = measurand_named(fields, point.measurands) if chosen else point.measurands[0]
        self.unit = self._unit()
        if needs_result:
            convert = amounts.value if _is_result(fields) else amounts.difference
            convert(self.measurand.value or 0, self.measurand.unit, self.unit, fields.place("unit"))
        self.samples = SampleReader(self.unit, data, self._find_base, self._declared, self._named)
        confidence = parse_confidence(fields.text("confidence", "0.95"))
        self.check = Check(name, fields.text("test"), fields.text("description"), self.unit, confidence, fields.at)

    def _unit(self) -> Unit:
        """The measurand's, unless the check is about something else, such as a temperature, and says so throughout."""
        stated, default = self.fields.unit("unit"), self.measurand.unit
        if stated is not None or _has_bare(self.fields):
            return default if stated is None else stated
        spelt = (unit for key in _DATA for unit in self._units(self.fields.entries.get(key)))
        first = next(iter(sorted(spelt, key=lambda unit: unit.is_percentage)), default)
        return default if ratio(first, default) is not None and not first.is_scale else first

    def _units(self, node: Node | None) -> Iterator[Unit]:
        if isinstance(node, nodes.Mapping | nodes.Sequence):
            for child in node.items if isinstance(node, nodes.Sequence) else node.entries.values():
                yield from self._units(child)
        elif isinstance(node, Scalar) and node.text in self.point.components:
            yield self.point.components[node.text].unit
        elif isinstance(node, Scalar):
            try:
                terms = parse_uncertainty(node.text.lstrip("-−"))
            except ValueError:
                return  # a word; its reader reports it
            for term in terms:
                base = self._declared(term.of, node.at) if term.of else None
                yield from filter(None, [base.unit if base else term.unit])

    def component(self, name: Scalar) -> Component:
        self.uses_point = True
        if name.text not in self.point.components:
            if name.text in self.faulty:
                raise AlreadyReported
            hint = suggestion(name.text, self.point.components)
            if name.text[:1].isdigit():
                hint = f"; write a sample as in `{{s: {name.text}, n: 5}}`"
            raise name.at.error("unknown-name", f"there is no component {quoted(name.text)}{hint}")
        return self.point.components[name.text]

    def _declared(self, name: str, at: Location) -> Base | None:
        base = self.point.constants.get(name)
        if name in self.faulty and name not in self.point.components:
            raise AlreadyReported
        if (component := self.point.components.get(name)) is not None:
            if component.value is None:
                raise at.error("relative", f"{quoted(name)} has no value to be relative to; give it one")
            base = Base(name, component.value, component.unit)
        if base:
            self.uses_point = True
            self.bases.add(name)
        return base

    def _find_base(self, name: str | None, at: Location) -> Base:
        return self._declared(name or "reading", at) or amounts.no_base(name, at)

    def _named(self, name: Scalar) -> tuple[Sample, Sequence[float]]:
        component = self.component(name)
        sample = component.statement.sample if component.statement else None
        if sample is None:
            message = f"{quoted(name.text)} has no standard deviation: a sample is a Type A component with `s`"
            raise name.at.error("bad-value", f"{message}, `readings`, `pooled`, `duplicates` or `ranges`")
        if ratio(component.unit, self.unit) is None:
            message = f"{quoted(name.text)} is in {component.unit.words}, which does not convert to {self.unit.words}"
            raise name.at.error("unit", f"{message}; give the check its `unit`")
        needs_mean = self.check.test not in ("F", "F-two-sample", "F-max")
        values = [sample.mean, *component.readings] if needs_mean and sample.mean is not None else []
        mean, *readings = [amounts.value(value, component.unit, self.unit, name.at) for value in values] or [math.nan]
        s = amounts.difference(sample.s, component.unit, self.unit, name.at)
        # A component's own `n` may be fewer than its readings, but their mean is that of them all.
        return replace(sample, s=s, mean=mean if values else None, n=len(readings) or sample.n), readings

    def sample(self, node: Node, *needs: str) -> Sample:
        sample = self.samples.with_dof(node) if "dof" in needs else self.samples.read(node)[0]
        for need in needs:
            if getattr(sample, need) is None:
                if isinstance(node, Scalar):
                    raise node.at.error("missing-key", f"this test needs a mean, and {quoted(node.text)} has no value")
                raise Fields(node, "this sample", node.at).lacks(f"needs {quoted(need)} for the test {self.check.test}")
        return sample

    def several(self, *needs: str) -> tuple[Sample, ...]:
        self.fields.node("samples")
        items = self.fields.items("samples")
        if self.check.test.endswith("two-sample") and len(items) != 2:
            raise self.fields.conflict("samples", f"this test takes exactly two samples, not {len(items)}")
        return tuple(self.sample(item, "dof", *needs) for item in items)

    def value(self, key: str) -> float:
        return amounts.value_of(self.fields.node(key), self.unit)

    def value_with_U(self, key: str) -> tuple[float, float]:
        if isinstance(self.fields.node(key), Scalar):
            raise self.fields.conflict(key, f"write {quoted(key)} as `{{value: …, U: …}}`")
        pair = self.fields.child(key)
        for other in pair:
            if other not in ("value", "U"):
                raise pair.conflict(other, "give `value` and `U`, or a sample, not a mixture")
        value = amounts.value_of(pair.node("value"), self.unit)
        find_base = amounts.own_base(Base("value", value, self.unit), self._declared)
        return value, amounts.uncertainty(pair.node("U"), self.unit, find_base)

    def finish(self, check: Check) -> Check:
        if not self.uses_point:
            return check
        return replace(check, measurement=self.point, measurand=self.measurand, bases=frozenset(self.bases))


def _f(read: _Reader) -> Check:
    samples = tuple(read.sample(read.fields.node(key), "dof") for key in ("observed", "accepted"))
    return read.finish(replace(read.check, samples=samples))


def _variances(read: _Reader) -> Check:
    return read.finish(replace(read.check, samples=read.several()))


def _means(read: _Reader) -> Check:
    variances = read.fields.text("variances", "unequal")
    return read.finish(replace(read.check, samples=read.several("mean", "n"), variances=variances))


def _check_standard(read: _Reader) -> Check:
    observed, node = read.value("observed"), read.fields.node("accepted")
    accepted = read.sample(node, "mean")
    if not accepted.s:
        raise node.at.error("bad-value", "the accepted standard deviation is zero, so t is undefined")
    return read.finish(replace(read.check, observed=observed, samples=(accepted,), history=read.samples.read(node)[1]))


def _one_mean(read: _Reader) -> Check:
    sample = read.sample(read.fields.node("sample"), "dof", "mean", "n")
    return read.finish(replace(read.check, samples=(sample,), reference=read.value("reference")))


def _en(read: _Reader) -> Check:
    fields, observed = read.fields, read.fields.node("observed")
    reference, reference_U = read.value_with_U("reference")
    check = replace(read.check, reference=reference, reference_U=reference_U)
    stated = isinstance(observed, nodes.Mapping) and bool({"value", "U"} & observed.entries.keys())
    if "components" in fields and (stated or _is_result(fields)):
        raise fields.conflict("components", "`components` go with an observed sample; here U is known already")
    if stated:
        value, U = read.value_with_U("observed")
        return read.finish(replace(check, observed=value, observed_U=U))
    if _is_result(fields):
        if read.measurand.value is None and not read.faulty:
            raise observed.at.error("bad-value", "the result has no value to compare; give the measurand one")
        return read.finish(check)
    names = [read.component(name).name for name in fields.scalars("components")]
    if len(set(names)) < len(names) or (isinstance(observed, Scalar) and observed.text in names):
        raise fields.conflict("components", "a component would count twice; name each once, and not the sample itself")
    return read.finish(replace(check, samples=(read.sample(observed, "dof", "mean", "n"),), components=tuple(names)))


_TESTS: dict[str, Callable[[_Reader], Check]] = {
    "F": _f,
    "F-two-sample": _variances,
    "F-max": _variances,
    "t": _check_standard,
    "t-one-sample": _one_mean,
    "t-two-sample": _means,
    "En": _en,
    "anova": _means,
}
