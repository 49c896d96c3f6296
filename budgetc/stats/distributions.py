"""The normal, t, χ², F and Poisson distributions, for any positive or infinite degrees of freedom.

SciPy is imported only when needed: it takes longer than all the rest of a small budget.
"""

import math
from functools import lru_cache
from statistics import NormalDist

from budgetc.stats.numerics import finite, require_dof, require_probability

MANY_DOF = 1e5
"""From here on, expansions in 1/ν give nine digits or more at any usual confidence, and spare us SciPy."""
_SMALLEST = 1e-290


def normal_cdf(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


def normal_upper(alpha: float) -> float:
    require_probability(alpha, "a probability")
    return 0.0 - NormalDist().inv_cdf(alpha)


def _odds(a: float, b: float, alpha: float, name: str) -> float:
    """(1 − x)/x for the x with I_x(a, b) = alpha, taken from whichever end keeps its digits."""
    from scipy.special import betaincinv

    x = float(betaincinv(a, b, alpha))
    if not x > _SMALLEST:
        raise ValueError(f"{name} is too large to compute: there are too few degrees of freedom")
    if x < 0.999:
        return (1 - x) / x
    rest = float(betaincinv(b, a, 1 - alpha))
    return finite(rest / (1 - rest), name)


@lru_cache(maxsize=4096)
def coverage_factor(confidence: float, dof: float) -> float:
    """The k for which ±k holds that share of Student's t."""
    require_probability(confidence)
    require_dof(dof)
    if dof < MANY_DOF:
        return math.sqrt(dof * _odds(dof / 2, 0.5, 1 - confidence, "the coverage factor"))
    z = normal_upper((1 - confidence) / 2)
    return z + ((z**3 + z) / 4 + (5 * z**5 + 16 * z**3 + 3 * z) / 96 / dof) / dof


@lru_cache(maxsize=4096)
def t_cdf(x: float, dof: float) -> float:
    require_dof(dof)
    if math.isnan(x):
        raise ValueError("a probability needs a number")
    if dof > 1e15 or math.isinf(x):
        return normal_cdf(x)
    from scipy.special import betaln, stdtr

    if abs(x) > 1e100:
        # x² would overflow, and below 1 dof the tail out there still counts.
        tail = math.exp(dof * (math.log(dof) / 2 - math.log(abs(x))) - math.log(dof) - betaln(dof / 2, 0.5))
        return tail if x < 0 else 1 - tail
    return float(stdtr(dof, x))


def coverage_probability(k: float, dof: float) -> float:
    """The share of Student's t within ±k."""
    if not k >= 0:
        raise ValueError("a coverage factor cannot be negative")
    return 1 - 2 * t_cdf(-k, dof)


@lru_cache(maxsize=4096)
def variance_ratio(alpha: float, dof: float, *, upper: bool) -> float:
    """The upper or lower alpha point of χ²/ν, which is that of s²/σ²."""
    require_probability(alpha, "a probability")
    require_dof(dof)
    if dof >= MANY_DOF:
        # Wilson and Hilferty's cube root.
        spread = math.sqrt(2 / 9 / dof)
        return (1 - spread**2 + (spread if upper else -spread) * normal_upper(alpha)) ** 3
    from scipy.special import gammainccinv, gammaincinv

    ratio = float((gammainccinv if upper else gammaincinv)(dof / 2, alpha)) / (dof / 2)
    if not ratio > _SMALLEST:
        raise ValueError("the limit cannot be computed: there are too few degrees of freedom")
    return ratio


@lru_cache(maxsize=4096)
def f_upper(alpha: float, dof1: float, dof2: float) -> float:
    """The value that F exceeds with probability alpha; `dof1` belongs to the numerator."""
    require_probability(alpha, "a probability")
    require_dof(dof1)
    require_dof(dof2)
    if min(dof1, dof2) > 1e6:
        # Fisher's z, with its term for skewness.
        z = normal_upper(alpha)
        return math.exp(z * math.sqrt(2 / dof1 + 2 / dof2) - (1 / dof1 - 1 / dof2) * (z * z + 2) / 3)
    if dof2 > 1e11:
        return variance_ratio(alpha, dof1, upper=True)
    if dof1 > 1e11:
        return 1 / variance_ratio(alpha, dof2, upper=False)
    return finite(_odds(dof2 / 2, dof1 / 2, alpha, "the limit of F") * dof2 / dof1, "the limit of F")


def _require_poisson(events: int, mean: float) -> None:
    if not (0 <= events <= 1e9 and 0 < mean <= 1e9):
        raise ValueError("a Poisson probability needs a mean above 0 and a count from 0, neither over 10^9")


def poisson(events: int, mean: float) -> float:
    """The probability of exactly that many events."""
    _require_poisson(events, mean)
    if events < 1000:
        return math.exp(events * math.log(mean) - mean - math.lgamma(events + 1))
    # Stirling's series, since the terms above would cancel.
    excess = (mean - events) / events
    deviance = events * (excess - (math.log1p(excess) if excess > -0.5 else math.log(mean) - math.log(events)))
    return math.exp(-deviance - 1 / (12 * events)) / math.sqrt(2 * math.pi * events)
