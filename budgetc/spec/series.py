"""Lists of numbers, written out or named as a column of a data file, and the samples made of them."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

from budgetc.diagnostics import Location, Log, quoted
from budgetc.source import nodes
from budgetc.source.nodes import Node, Scalar
from budgetc.spec import amounts, headings
from budgetc.spec.amounts import BaseFinder
from budgetc.spec.budget import Base
from budgetc.spec.fields import Fields, sound
from budgetc.spec.quantities import parse_dof
from budgetc.spec.units import Unit
from budgetc.stats import samples as statistics
from budgetc.stats.hartley import f_max_exceeded
from budgetc.stats.samples import Sample, describe, pool
from budgetc.stats.significance import f_max

_Result = TypeVar("_Result")
Converter = Callable[[float, Unit | None, Unit, Location], float]


class Data(Protocol):
    """The data files of one budget."""

    log: Log
    unapplied: dict[Unit, Location]
    """The units in the headings of columns that were read as bare numbers."""

    def once(self, key: Hashable, compute: Callable[[], _Result]) -> _Result:
        """What every point inherits is worked out for the first only."""

    def column(self, request: Fields) -> tuple[Sequence[float], str | None]:
        """The numbers, and any unit in their heading."""

    def pair(self, request: Fields) -> list[tuple[Sequence[float], str | None]]:
        """Two columns whose rows belong together."""


def numbers(node: Node, unit: Unit, data: Data, convert: Converter = amounts.value) -> Sequence[float]:
    if isinstance(node, nodes.Mapping):
        request = Fields(node, "a list from a file", node.at)
        values, heading = data.column(request)
        if heading is None:
            headings.warn_of_loose_unit(request.text("column"), unit, node.at, data.log)
        note_heading(heading, unit, data, node.at)
        return data.once((node, unit, convert), lambda: converted(values, heading, unit, node.at, convert))
    return data.once((node, unit, convert), lambda: _listed(node, unit, convert))


def _listed(node: Node, unit: Unit, convert: Converter) -> list[float]:
    items = sound(node, nodes.Sequence).items
    written = [amounts.quantity(item) for item in items]
    units = {quantity.unit for quantity in written if quantity.number}
    if None in units and units - {None, unit}:
        raise node.at.error("unit", f"bare numbers here are in {unit.words}, yet others are not; give each its unit")
    return [convert(*quantity, unit, item.at) for quantity, item in zip(written, items, strict=True)]


def converted(
    values: Sequence[float], heading: str | None, unit: Unit, at: Location, convert: Converter = amounts.value
) -> Sequence[float]:
    """A column in the wanted unit, where its heading names another."""
    stated = headings.stated_unit(heading, unit, at) if unit else None
    return values if stated in (None, unit) else [convert(number, stated, unit, at) for number in values]


def note_heading(heading: str | None, unit: Unit, data: Data, at: Location) -> None:
    if not unit and (stated := headings.heading_unit(heading)):
        data.unapplied.setdefault(stated, at)


def mean_of(readings: Sequence[float], data: Data) -> float:
    # The readings are kept with the result, so that their id stays theirs.
    return data.once(("mean", id(readings)), lambda: (statistics.mean(readings), readings))[0]


def scatter(readings: Sequence[float], at: Location, data: Data) -> Sample:
    if len(readings) < 2:
        raise at.error("bad-value", "a standard deviation needs at least two readings; with one, give an earlier `s`")
    try:
        return data.once(("scatter", id(readings)), lambda: (describe(readings), readings))[0]
    except ValueError as error:
        raise at.error("bad-value", str(error)) from None


@dataclass
class SampleReader:
    """Reads samples in one unit."""

    unit: Unit
    data: Data
    find_base: BaseFinder
    """For a sample without a mean."""
    declared: amounts.Declared
    named: Callable[[Scalar], tuple[Sample, Sequence[float]]] | None = None
    """Gives the sample and readings of a Type A component."""

    def read(self, node: Node) -> tuple[Sample, Sequence[float]]:
        """The sample, with NaN for dof that are not known, and its readings."""
        if isinstance(node, Scalar):
            if self.named is None:
                raise node.at.error(
                    "wrong-type", f"write this sample out, as in `{{s: 0.02, n: 5}}`, not {quoted(node.text)}"
                )
            return self.named(sound(node, Scalar))
        fields = Fields(node, "this sample", node.at)
        for key in ("value", "U"):
            if key in fields:
                raise fields.conflict(key, f"{quoted(key)} does not belong to a sample, which has `mean` and `s`")
        readings = numbers(fields.node("readings"), self.unit, self.data) if "readings" in fields else ()
        mean, n = self._mean(fields, readings), fields.integer("n") or len(readings) or None
        if len(readings) not in (0, n):
            raise fields.conflict("n", f"`n` is the sample's size, and it has {len(readings)} readings")
        if "s" in fields and "pooled" in fields:
            raise fields.conflict("pooled", "give `s` or `pooled`, not both")
        if "pooled" in fields:
            earlier = pool(self.pooled(fields))
            s, dof = earlier.s, earlier.dof
        elif "s" in fields:
            own = amounts.own_base(Base("mean", mean, self.unit), self.declared) if mean else self.find_base
            s = amounts.uncertainty(fields.node("s"), self.unit, own)
            dof = n - 1 if n and n > 1 and not len(readings) else math.nan
        elif len(readings):
            s, dof = scatter(readings, fields.place("readings"), self.data).s, len(readings) - 1
        else:
            raise fields.lacks("needs `s`, `readings` or `pooled`")
        return Sample(s, parse_dof(fields.text("dof")) if "dof" in fields else dof, mean, n), readings

    def with_dof(self, node: Node) -> Sample:
        sample, _ = self.read(node)
        if math.isnan(sample.dof):
            raise Fields(node, "this sample", node.at).lacks(
                "needs `dof`, or an `n` of at least 2, for its degrees of freedom"
            )
        return sample

    def pooled(self, fields: Fields) -> tuple[Sample, ...]:
        """The samples under `pooled`, with a warning where Hartley's test says that they differ."""
        samples = tuple(self.with_dof(item) for item in fields.items("pooled"))
        if message := _objection_to_pooling(samples):
            self.data.log.warn(fields.place("pooled"), "not-poolable", message)
        return samples

    def _mean(self, fields: Fields, readings: Sequence[float]) -> float | None:
        if "mean" in fields and len(readings):
            raise fields.conflict("mean", "`readings` give the mean already; keep one of the two")
        if "mean" in fields:
            return amounts.value_of(fields.node("mean"), self.unit)
        return mean_of(readings, self.data) if len(readings) else None


def _objection_to_pooling(samples: Sequence[Sample]) -> str | None:
    low, high = min(sample.s for sample in samples), max(sample.s for sample in samples)
    if low == high:
        return None
    advice = "so these samples should not be pooled; find out why they differ"
    dof = sum(sample.dof for sample in samples) / len(samples)
    try:
        if low and math.isfinite(dof) and not f_max_exceeded(high / low * high / low, 0.05, len(samples), dof):
            return None
        outcome = f_max(samples, 0.95)
    except ValueError as error:
        return f"the F-max test cannot tell whether these samples may be pooled: {error}"
    unequal = " (at their mean dof)" if any(sample.dof != dof for sample in samples) else ""
    return f"F-max is {outcome.statistic:.3g}, above its 95 % limit of {outcome.limit:.3g}{unequal}, {advice}"
