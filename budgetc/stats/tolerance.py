"""The exact factor of a two-sided normal tolerance interval (ISO 16269-6)."""

import math
from functools import lru_cache
from typing import Any

from budgetc.stats.distributions import MANY_DOF, coverage_factor, variance_ratio
from budgetc.stats.numerics import require_probability, root


def _half_widths(offsets: Any, proportion: float) -> Any:
    """For each offset from the true mean, the half-width in σ that holds that proportion of the population."""
    import numpy as np
    from scipy.special import ndtr

    low, high = np.zeros_like(offsets), offsets + coverage_factor(proportion, math.inf)
    for _ in range(60):
        middle = (low + high) / 2
        short = ndtr(offsets - middle) + ndtr(-offsets - middle) > 1 - proportion
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return high


@lru_cache(maxsize=256)
def tolerance_factor(n: int, confidence: float, proportion: float) -> float:
    """The k for which mean ± k·s of n readings holds at least `proportion` of the population."""
    require_probability(confidence)
    require_probability(proportion, "a proportion")
    if not 2 <= n <= 10**12:
        raise ValueError("a tolerance interval needs at least two readings, and at most 10^12")
    if min(confidence, proportion) < 1e-6:
        raise ValueError("a tolerance interval needs a confidence and a proportion of at least 0.0001 %")
    alpha = 1 - confidence
    low_s = math.sqrt(variance_ratio(alpha, n - 1, upper=False))
    if n > MANY_DOF:
        # Howe's formula, which by now agrees with the integral to seven digits.
        return coverage_factor(proportion, math.inf) * math.sqrt(1 + 1 / n) / low_s
    import numpy as np
    from scipy.special import gammainc

    # The error of the mean in its own standard deviations; the integrand is even in it.
    errors = (np.arange(180) + 0.5) * 0.05
    weights = np.exp(-(errors**2) / 2)
    weights /= weights.sum()
    needed = _half_widths(errors / math.sqrt(n), proportion)
    a = (n - 1) / 2

    def excess_risk(k: float) -> float:
        return math.log(max(float(weights @ gammainc(a, a * (needed / k) ** 2)), 1e-300) / alpha)

    return root(excess_risk, 0.999 * float(needed[0]) / low_s, 1.001 * float(needed[-1]) / low_s)
