"""A standard deviation from the ranges of small groups of readings."""

import math
from collections.abc import Sequence
from functools import lru_cache

from budgetc.stats.numerics import finite, root, snapped
from budgetc.stats.samples import Sample, mean

LARGEST_SIZE = 1000


@lru_cache(maxsize=256)
def _range_moments(size: int) -> tuple[float, float]:
    if not 2 <= size <= LARGEST_SIZE:
        raise ValueError(f"a range is taken over 2 to {LARGEST_SIZE} readings, not {size}")
    import numpy as np
    from scipy.special import ndtr

    # The integrands vanish smoothly at both ends of x, where equal steps are best; the width w needs Gauss's rule.
    step = 0.1
    x = np.arange(-90, 91) * step
    nodes, weights = np.polynomial.legendre.leggauss(10)
    w = (np.arange(28)[:, None] / 2 + (nodes + 1) / 4).reshape(-1, 1)
    below, within = ndtr(x), ndtr(x + w)
    first = float(np.sum(1 - below**size - (1 - below) ** size)) * step
    straddled = 1 - within**size - (1 - below) ** size + (within - below) ** size
    second = 2 * float(np.tile(weights / 4, 28) @ straddled.sum(axis=1)) * step
    return first, math.sqrt(second - first**2)


def d2(size: int) -> float:
    """The mean range of that many standard normal readings."""
    return _range_moments(size)[0]


def d3(size: int) -> float:
    """The standard deviation of that range."""
    return _range_moments(size)[1]


def _relative_variance(groups: int, size: int) -> float:
    if groups < 1:
        raise ValueError("at least one range is needed")
    return (d3(size) / d2(size)) ** 2 / groups


def d2_star(groups: int, size: int) -> float:
    return d2(size) * math.sqrt(1 + _relative_variance(groups, size))


def _log_bias(dof: float) -> float:
    """ln(σ/E(s)), as a series where the two gamma functions would cancel."""
    if dof > 50:
        return (1 / 4 - (1 / 24 - 1 / 20 / dof**2) / dof**2) / dof
    return math.lgamma(dof / 2) - math.lgamma((dof + 1) / 2) + math.log(dof / 2) / 2


def range_dof(groups: int, size: int) -> float:
    """The dof of an s that scatters as much as the mean of these ranges does (Patnaik)."""
    bias = math.log1p(_relative_variance(groups, size)) / 2
    return snapped(root(lambda dof: _log_bias(dof) / bias - 1, 1 / (8 * bias), 1 / (2 * bias)))


def from_ranges(values: Sequence[float], size: int) -> Sample:
    if len(values) == 0:
        raise ValueError("at least one range is needed")
    if min(values) < 0:
        raise ValueError("a range is the largest reading minus the smallest, and cannot be negative")
    s = mean(values) / d2_star(len(values), size)
    return Sample(finite(s, "the standard deviation"), range_dof(len(values), size))
