"""The ways in which a component states its uncertainty: one function each."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from budgetc.diagnostics import listed, quoted
from budgetc.source import nodes
from budgetc.spec import amounts, series
from budgetc.spec.amounts import BaseFinder
from budgetc.spec.budget import Statement
from budgetc.spec.fields import Fields, sound
from budgetc.spec.quantities import parse_confidence, parse_dof, parse_reliability
from budgetc.spec.units import Unit, exact
from budgetc.stats.distributions import coverage_factor
from budgetc.stats.samples import Sample, from_duplicates, pool

DIVISORS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}
TYPE_A = ("readings", "s", "pooled", "duplicates", "ranges", "counts", "fit")
_EARLIER_S = ("s", "pooled", "duplicates", "ranges")
_SHAPE = ("distribution", "beta", "limit_uncertainty")
_COMMON = ("description", "value", "unit", "dof", "reliability", "type", "sensitivity")
# Each way with the further keys that it takes.
WAYS = {
    "u": _SHAPE,
    "U": ("k", "confidence", *_SHAPE),
    "half_width": _SHAPE,
    "limits": _SHAPE,
    "resolution": ("distribution",),
    "readings": ("n", "distribution"),
    **dict.fromkeys(_EARLIER_S, ("n", "readings", "distribution")),
    "counts": (),
    "components": (),
    "fit": ("at", "responses"),
    "from": ("measurand", "point", "group"),
}


def way_of(fields: Fields) -> str:
    found = [key for key in fields if key in WAYS]
    if "readings" in found and any(key in _EARLIER_S for key in found):
        found.remove("readings")
    if not found:
        raise fields.lacks(f"states no uncertainty; give one of {listed(WAYS, 'or')} (an exact term has `u: 0`)")
    if len(found) > 1:
        raise fields.conflict(
            found[1],
            f"{listed(map(quoted, found))} each state an uncertainty; keep one (`null` removes an inherited key), "
            "or make each a source of its own under `components`",
        )
    way = found[0]
    for key in fields:
        if key != way and key not in _COMMON and key not in WAYS[way]:
            takers = listed((quoted(other) for other, keys in WAYS.items() if key in keys), "or")
            raise fields.conflict(key, f"{quoted(key)} has no meaning beside {quoted(way)}; it goes with {takers}")
    if way == "U" and "k" not in fields and "confidence" not in fields:
        raise fields.lacks("gives `U` without its coverage factor; add `k: 2`, or the `confidence` that was stated")
    return way


def stated_dof(fields: Fields) -> float | None:
    if "reliability" in fields:
        if "dof" in fields:
            raise fields.conflict("reliability", "give `dof` or `reliability`, not both")
        return float(1 / (2 * exact(parse_reliability(fields.text("reliability"))) ** 2))
    return parse_dof(fields.text("dof")) if "dof" in fields else None


@dataclass
class Stated:
    """What a way has to work with."""

    fields: Fields
    unit: Unit
    value: float | None
    readings: Sequence[float]
    dof: float | None
    find_base: BaseFinder
    declared: amounts.Declared
    data: series.Data

    def amount(self, key: str) -> float:
        return amounts.uncertainty(self.fields.node(key), self.unit, self.find_base)

    def only(self, distribution: str) -> str:
        if self.fields.text("distribution", distribution) != distribution:
            raise self.fields.conflict("distribution", f"stated in this way, its distribution is {distribution}")
        return distribution


def _shape(given: Stated, default: str) -> tuple[str, float]:
    """The distribution, with its β or the doubt about its limits."""
    fields = given.fields
    distribution = fields.text("distribution", default)
    for key, owner in (("beta", "trapezoidal"), ("limit_uncertainty", "curvilinear")):
        if key in fields and distribution != owner:
            raise fields.conflict(key, f"{quoted(key)} goes with `distribution: {owner}` only")
    if distribution == "trapezoidal":
        return distribution, fields.number("beta")
    return distribution, given.amount("limit_uncertainty") if distribution == "curvilinear" else 0.0


def divisor(distribution: str, shape: float) -> float:
    """Half-width over standard uncertainty."""
    if distribution == "trapezoidal":
        return math.sqrt(6 / (1 + shape**2))
    return 1 / math.sqrt(1 / 3 + shape**2 / 9) if distribution == "curvilinear" else DIVISORS[distribution]


def _doubt(given: Stated, doubt: float, half_width: float) -> float:
    if doubt > half_width * (1 + 1e-12):
        raise given.fields.conflict("limit_uncertainty", "`limit_uncertainty` cannot exceed the half-width")
    return doubt and doubt / half_width


def _from_u(given: Stated, u: float, stated: float) -> Statement:
    distribution, shape = _shape(given, "normal")
    if distribution == "curvilinear":
        shape = _doubt(given, shape, math.sqrt(3 * max(u - shape / 3, 0)) * math.sqrt(u + shape / 3))
    return Statement(u, stated, distribution=distribution, shape=shape)


def _standard(given: Stated) -> Statement:
    u = given.amount("u")
    return _from_u(given, u, u)


def _expanded(given: Stated) -> Statement:
    fields = given.fields
    if "k" in fields and "confidence" in fields:
        raise fields.conflict("confidence", "give the coverage factor `k` or the `confidence`, not both")
    if "confidence" in fields:
        given.only("normal")
        k = coverage_factor(parse_confidence(fields.text("confidence")), given.dof or math.inf)
    else:
        k = fields.number("k")
    U = given.amount("U")
    return _from_u(given, U / k, U)


def _bounded(given: Stated, half_width: float) -> Statement:
    distribution, shape = _shape(given, "rectangular")
    if distribution == "normal":
        message = "a normal distribution has no limits; state `U` with its coverage factor `k` or its `confidence`"
        raise given.fields.conflict("distribution", message)
    if distribution == "curvilinear":
        shape = _doubt(given, shape, half_width)
    return Statement(half_width / divisor(distribution, shape), half_width, distribution=distribution, shape=shape)


def limits_of(fields: Fields, unit: Unit, data: series.Data) -> tuple[float, float]:
    """The midpoint and the half-width."""
    ends = series.numbers(fields.node("limits"), unit, data)
    if len(ends) != 2:
        raise fields.conflict("limits", f"`limits` are two numbers, but this column has {len(ends)}")
    low, high = map(exact, ends)
    if low > high:
        raise fields.conflict("limits", "the lower limit lies above the upper; write `limits: [low, high]`")
    return float((low + high) / 2), float((high - low) / 2)


def _resolution(given: Stated) -> Statement:
    step = given.amount("resolution")
    return Statement(step / math.sqrt(12), step, distribution=given.only("rectangular"))


def _averaged(given: Stated, scatter: Sample, pooled: tuple[Sample, ...] = ()) -> Statement:
    n = given.fields.integer("n") or len(given.readings) or 1
    sample = Sample(scatter.s, given.dof or scatter.dof, given.value, n)
    return Statement(scatter.s / math.sqrt(n), scatter.s, sample.dof, given.only("normal"), 0.0, n, sample, pooled)


def _s(given: Stated) -> Statement:
    s, n = given.amount("s"), given.fields.integer("n") or 1
    if given.dof is None and len(given.readings):
        raise given.fields.lacks("needs the degrees of freedom of the earlier `s`; add `dof`")
    if given.dof is None and n < 2:
        raise given.fields.lacks("needs the degrees of freedom of its `s`; add `dof`, or an `n` of at least 2")
    return _averaged(given, Sample(s, n - 1.0))


def _pooled(given: Stated) -> Statement:
    samples = series.SampleReader(given.unit, given.data, given.find_base, given.declared).pooled(given.fields)
    return _averaged(given, pool(samples), samples)


def _duplicates(given: Stated) -> Statement:
    node = given.fields.node("duplicates")
    pairs: Sequence[Sequence[float]]
    if isinstance(node, nodes.Mapping):
        columns = given.data.pair(given.fields.child("duplicates"))
        for _, heading in columns:
            series.note_heading(heading, given.unit, given.data, node.at)
        pairs = list(zip(*(series.converted(*column, given.unit, node.at) for column in columns), strict=True))
    else:
        pairs = [series.numbers(pair, given.unit, given.data) for pair in sound(node, nodes.Sequence).items]
    return _averaged(given, from_duplicates(pairs))


def _ranges(given: Stated) -> Statement:
    from budgetc.stats.ranges import from_ranges

    ranges = given.fields.child("ranges")
    values = series.numbers(ranges.node("values"), given.unit, given.data, amounts.difference)
    return _averaged(given, from_ranges(values, int(ranges.number("size"))))


def _counts(given: Stated) -> Statement:
    counts = given.fields.number("counts")
    if not counts:
        message = "√N gives no uncertainty for 0 counts, though one exists; state it as `u`"
        given.data.log.warn(given.fields.place("counts"), "zero-counts", message)
    return Statement(math.sqrt(counts), math.sqrt(counts))


_STATEMENTS: dict[str, Callable[[Stated], Statement]] = {
    "u": _standard,
    "U": _expanded,
    "half_width": lambda given: _bounded(given, given.amount("half_width")),
    "limits": lambda given: _bounded(given, limits_of(given.fields, given.unit, given.data)[1]),
    "resolution": _resolution,
    "readings": lambda given: _averaged(
        given, series.scatter(given.readings, given.fields.place("readings"), given.data)
    ),
    "s": _s,
    "pooled": _pooled,
    "duplicates": _duplicates,
    "ranges": _ranges,
    "counts": _counts,
}


def statement(way: str, given: Stated) -> Statement | None:
    """None for the ways that draw their uncertainty from elsewhere."""
    if way not in _STATEMENTS:
        return None
    try:
        found = _STATEMENTS[way](given)
    except ValueError as error:
        raise given.fields.place(way).error("bad-value", f"{given.fields.name}: {error}") from None
    amounts.finite(found.u, given.fields.place(way))
    return found if given.dof is None else replace(found, dof=given.dof)
