"""What a series of readings says of its mean, its σ and the population behind it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from budgetc.stats.distributions import coverage_factor, variance_ratio
from budgetc.stats.numerics import finite, require_probability
from budgetc.stats.samples import describe
from budgetc.stats.tolerance import tolerance_factor


@dataclass(frozen=True)
class Interval:
    factor: float
    half_width: float
    low: float
    high: float


@dataclass(frozen=True)
class Summary:
    n: int
    mean: float
    s: float
    confidence: float
    proportion: float
    sigma: float | None
    """A σ known beforehand. Only the interval for the mean uses it."""
    mean_interval: Interval
    sigma_interval: tuple[float, float]
    tolerance_interval: Interval
    items_interval: Interval


def sigma_factors(confidence: float, dof: float) -> tuple[float, float]:
    """The multiples of s that bound σ, with equal tails of χ²."""
    require_probability(confidence)
    alpha = (1 - confidence) / 2
    return variance_ratio(alpha, dof, upper=True) ** -0.5, variance_ratio(alpha, dof, upper=False) ** -0.5


def _about(mean: float, factor: float, u: float) -> Interval:
    half_width = factor * u
    finite(abs(mean) + half_width, "the interval")
    return Interval(factor, half_width, mean - half_width, mean + half_width)


def summarise(readings: Sequence[float], confidence: float, proportion: float, sigma: float | None = None) -> Summary:
    if sigma is not None and not 0 < sigma < math.inf:
        raise ValueError("a known σ must be above 0")
    sample, n = describe(readings), len(readings)
    assert sample.mean is not None
    t = coverage_factor(confidence, sample.dof)
    factor, scatter = (t, sample.s) if sigma is None else (coverage_factor(confidence, math.inf), sigma)
    low, high = sigma_factors(confidence, sample.dof)
    return Summary(
        n,
        sample.mean,
        sample.s,
        confidence,
        proportion,
        sigma,
        mean_interval=_about(sample.mean, factor, scatter / math.sqrt(n)),
        sigma_interval=(low * sample.s, finite(high * sample.s, "the interval")),
        tolerance_interval=_about(sample.mean, tolerance_factor(n, confidence, proportion), sample.s),
        items_interval=_about(sample.mean, t, sample.s),
    )
