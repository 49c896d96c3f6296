"""Hartley's distribution: the largest over the smallest of several variances with the same dof.

Given the smallest variance x, another stays below r·x with probability 1 − S(r·x)/S(x), where S is the upper
tail. That is averaged over the quantiles of the smallest, at equal steps of their log-odds.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from budgetc.stats.distributions import normal_upper
from budgetc.stats.numerics import require_dof, require_probability, root

_FEWEST_DOF = 0.1
# From here on ln s² is normal to within 1e-9 of the limit.
_NORMAL_DOF = 1e6
_LOG_LARGEST = 700.0


def _require(alpha: float, groups: int, dof: float) -> None:
    require_probability(alpha, "a probability")
    require_dof(dof)
    if not 2 <= groups <= 10**9:
        raise ValueError("the F-max test needs at least two samples, and at most 10^9")
    if dof < _FEWEST_DOF:
        raise ValueError(f"the F-max test needs at least {_FEWEST_DOF} degrees of freedom in each sample")


def _log_variance(below: Any, above: Any, dof: float) -> tuple[Any, Callable[[Any], Any]]:
    """The quantiles of a variance's logarithm that have those two tails, and its upper tail as a function."""
    import numpy as np
    from scipy import special

    left = below < 0.5
    if dof > _NORMAL_DOF:
        spread = math.sqrt(2 / (dof - 1))
        z = np.where(left, 1, -1) * special.ndtri(np.minimum(below, above))
        return spread * z, lambda y: special.ndtr(-y / spread)

    # Below e^-40 the lower tail is a pure power, which holds also where the variance itself would underflow.
    a, log_gamma = dof / 2, math.lgamma(dof / 2 + 1)
    quantiles = (np.log(below) + log_gamma) / a
    ordinary = quantiles > -40
    quantiles[ordinary & left] = np.log(special.gammaincinv(a, below[ordinary & left]))
    quantiles[ordinary & ~left] = np.log(special.gammainccinv(a, above[ordinary & ~left]))

    def upper_tail(y: Any) -> Any:
        tail = -np.expm1(a * np.minimum(y, -40) - log_gamma)
        large, small = y > math.log(a + 1), (y > -40) & (y <= math.log(a + 1))
        tail[large] = special.gammaincc(a, np.exp(np.minimum(y[large], _LOG_LARGEST)))
        tail[small] = 1 - special.gammainc(a, np.exp(y[small]))
        return tail

    return quantiles, upper_tail


@lru_cache(maxsize=64)
def _exceedance(groups: int, dof: float, reach: int) -> Callable[[float], float]:
    """P(F-max > r) as a function of ln r, leaving out a probability of e^-reach."""
    import numpy as np

    step = min(0.25, dof / 5)
    odds = np.arange(-reach, 25, step)
    weights = step / (2 + 2 * np.cosh(odds))
    log_above = -np.logaddexp(0, odds) / groups
    above = np.exp(log_above)
    smallest, upper_tail = _log_variance(-np.expm1(log_above), above, dof)

    def exceedance(log_ratio: float) -> float:
        beyond = np.minimum(upper_tail(smallest + log_ratio) / above, 1 - 1e-16)
        return float(weights @ -np.expm1((groups - 1) * np.log1p(-beyond)))

    return exceedance


def _reach(alpha: float) -> int:
    if alpha < 1e-17:
        raise ValueError("the F-max limit cannot be computed for so high a confidence")
    return 25 - round(math.log(alpha))


@lru_cache(maxsize=1024)
def f_max_upper(alpha: float, groups: int, dof: float) -> float:
    """The value that F-max exceeds with probability alpha."""
    _require(alpha, groups, dof)
    if dof > 1e30:
        return 1.0
    exceedance = _exceedance(groups, dof, _reach(alpha))
    high = min(2 * normal_upper(alpha / groups**2) / math.sqrt(dof), _LOG_LARGEST)
    low = 0.0
    while exceedance(high) > alpha:
        if high == _LOG_LARGEST:
            raise ValueError("the F-max limit is too large to compute: there are too few degrees of freedom")
        low, high = high, min(2 * high, _LOG_LARGEST)
    return math.exp(root(lambda log_ratio: math.log(max(exceedance(log_ratio), 1e-300) / alpha), low, high))


@lru_cache(maxsize=1024)
def f_max_exceeded(ratio: float, alpha: float, groups: int, dof: float) -> bool:
    """Whether the ratio is above `f_max_upper`, from one integral instead of a search."""
    _require(alpha, groups, dof)
    if ratio <= 1 or dof > 1e30:
        return ratio > 1
    return _exceedance(groups, dof, _reach(alpha))(math.log(ratio)) < alpha
