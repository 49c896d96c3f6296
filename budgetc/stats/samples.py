"""Standard deviations and their degrees of freedom. Nothing is squared unscaled, so any magnitude works."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from budgetc.stats.numerics import finite, require_dof, snapped

# Below this many readings, importing NumPy costs more than it saves.
_LONG = 50_000
_NOT_FINITE = "every reading must be a finite number"


@dataclass(frozen=True)
class Sample:
    s: float
    dof: float
    mean: float | None = None
    n: int | None = None


def _exponent(low: float, high: float) -> int:
    """Scaling by a power of two changes no digit."""
    return math.frexp(max(-low, high))[1]


def _moments_of_few(readings: Sequence[float]) -> tuple[float, float, int]:
    if not all(map(math.isfinite, readings)):
        raise ValueError(_NOT_FINITE)
    n, exponent = len(readings), _exponent(min(readings), max(readings))
    scaled = [math.ldexp(reading, -exponent) for reading in readings]
    centre = math.fsum(scaled) / n
    centre += math.fsum(itertools.chain(scaled, itertools.repeat(-centre, n))) / n
    deviations = [reading - centre for reading in scaled]
    return centre, math.fsum(d * d for d in deviations) - math.fsum(deviations) ** 2 / n, exponent


def _moments_of_many(readings: Sequence[float]) -> tuple[float, float, int]:
    import numpy as np

    values = np.asarray(readings, dtype=float)
    low, high = float(values.min()), float(values.max())
    if not (math.isfinite(low) and math.isfinite(high)):
        raise ValueError(_NOT_FINITE)
    if low == high:
        return low, 0.0, 0
    exponent = _exponent(low, high)
    deviations = np.ldexp(values, -exponent)
    centre = float(deviations.mean())
    deviations -= centre
    offset = float(deviations.mean())
    deviations -= offset
    return centre + offset, float(np.square(deviations, out=deviations).sum()), exponent


def _moments(readings: Sequence[float]) -> tuple[float, float, int]:
    """The mean and the sum of squares about it, of the readings divided by 2 to the power given last."""
    return _moments_of_many(readings) if len(readings) > _LONG else _moments_of_few(readings)


def mean(readings: Sequence[float]) -> float:
    if len(readings) == 0:
        raise ValueError("a mean needs at least one reading")
    centre, _, exponent = _moments(readings)
    return math.ldexp(centre, exponent)


def describe(readings: Sequence[float]) -> Sample:
    n = len(readings)
    if n < 2:
        raise ValueError(f"a standard deviation needs at least two readings, not {n}")
    centre, squares, exponent = _moments(readings)
    try:
        s = math.ldexp(math.sqrt(max(squares, 0.0) / (n - 1)), exponent)
    except OverflowError:
        raise ValueError("the standard deviation is too large to compute") from None
    return Sample(s, float(n - 1), math.ldexp(centre, exponent), n)


def require_s(sample: Sample) -> None:
    if not 0 <= sample.s < math.inf:
        raise ValueError("a standard deviation must be finite and cannot be negative")
    require_dof(sample.dof)


def pool(samples: Iterable[Sample]) -> Sample:
    """Variances weighted by their dof. Samples with infinite dof outweigh all others."""
    every = list(samples)
    if not every:
        raise ValueError("pooling needs at least one sample")
    for sample in every:
        require_s(sample)
    most = max(sample.dof for sample in every)
    weighted = [(one.s, 1.0 if one.dof == most else one.dof / most) for one in every]
    largest = max(s for s, weight in weighted if weight) or 1.0
    squares = math.fsum(weight * (s / largest) ** 2 for s, weight in weighted if weight)
    s = largest * math.sqrt(squares / math.fsum(weight for _, weight in weighted))
    return Sample(s, snapped(float(sum(sample.dof for sample in every))))


def from_duplicates(pairs: Iterable[Sequence[float]]) -> Sample:
    every = list(pairs)
    if not every or any(len(pair) != 2 for pair in every):
        raise ValueError("duplicates need at least one pair, and two readings in each")
    if not all(math.isfinite(reading) for pair in every for reading in pair):
        raise ValueError(_NOT_FINITE)
    s = math.hypot(*(first - second for first, second in every)) / math.sqrt(2 * len(every))
    return Sample(finite(s, "the standard deviation"), float(len(every)))


def welch_satterthwaite(terms: Iterable[tuple[float, float]]) -> float:
    """The effective degrees of freedom of independent contributions, each given as (u, dof) (GUM G.4.1)."""
    every = list(terms)
    for u, dof in every:
        finite(u, "an uncertainty")
        require_dof(dof)
    largest = max((abs(u) for u, _ in every), default=0.0)
    if largest == 0:
        return math.inf
    variances = [((u / largest) ** 2, dof) for u, dof in every]
    denominator = math.fsum(variance**2 / dof for variance, dof in variances)
    if denominator == 0:
        return math.inf
    return snapped(math.fsum(variance for variance, _ in variances) ** 2 / denominator)
