"""The normal, t, χ², F and Poisson distributions, for any positive or infinite degrees of freedom.

SciPy is imported only when needed: it takes longer than all the rest of a small budget.
"""

import math
from functools import lru_cache
from statistics import NormalDist

from budgetc.stats.numerics import finite, require_dof, require_probability

MANY_DOF = 1e5
"""From here on, expansions in 1/ν give nine digits or more at any usual confidence, and spare us SciPy."""
_SERIES_DOF = 2000
_HIGHEST_USUAL = 0.9999
"""Up to here the everyday k, at whole dof, has twelve digits without SciPy."""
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
    usual = 0.5 <= confidence <= _HIGHEST_USUAL
    if dof < (_SERIES_DOF if usual else MANY_DOF) and not (usual and dof == int(dof)):
        return math.sqrt(dof * _odds(dof / 2, 0.5, 1 - confidence, "the coverage factor"))
    k = _expanded(normal_upper((1 - confidence) / 2), dof)
    if dof >= _SERIES_DOF:
        return k
    # Newton's method. The expansion falls short of k and the curve is concave, so no step overshoots.
    height = 2 * math.exp(math.lgamma((dof + 1) / 2) - math.lgamma(dof / 2)) / math.sqrt(math.pi * dof)
    for _ in range(60):
        step = (confidence - _within(k, int(dof))) / height * (1 + k * k / dof) ** ((dof + 1) / 2)
        k += step
        if abs(step) < 1e-9 * k:
            break
    return k


def _expanded(z: float, dof: float) -> float:
    """Student's t from the normal quantile, in powers of 1/ν (Abramowitz and Stegun 26.7.5)."""
    terms = (
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return z + sum(term * dof**-power for power, term in enumerate(terms, 1))


def _within(k: float, dof: int) -> float:
    """The share of Student's t within ±k for whole dof, a finite sum (Abramowitz and Stegun 26.7.3 and 4)."""
    angle, odd = math.atan2(k, math.sqrt(dof)), dof % 2
    cosine_squared = dof / (dof + k * k)
    total, term = 0.0, math.sin(angle) * math.cos(angle) ** odd
    for step in range(1 + odd, dof, 2):
        total += term
        term *= cosine_squared * step / (step + 1)
    return (angle + total) * 2 / math.pi if odd else total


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
    if 1 <= dof < _SERIES_DOF and dof == int(dof) and k < 4:
        return _within(k, int(dof))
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
