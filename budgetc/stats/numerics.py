"""Argument checks and the little numerical work that several statistics share."""

import math
from collections.abc import Callable


def require_probability(probability: float, name: str = "a confidence") -> None:
    if not 0 < probability < 1:
        raise ValueError(f"{name} must lie between 0 and 100 %, both excluded")


def require_dof(dof: float) -> None:
    if not dof > 0:
        raise ValueError("degrees of freedom must be above 0")


def finite(value: float, name: str) -> float:
    if not math.isfinite(value):
        raise ValueError(f"{name} is too large to compute")
    return float(value)


def snapped(dof: float) -> float:
    """Without float noise, which would cost a whole degree of freedom once truncated."""
    if math.isfinite(dof) and abs(dof - round(dof)) <= 1e-11 * dof:
        return float(round(dof))
    return dof


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a monotonic function crosses zero between two bounds: the Illinois method, kept safe by bisection."""
    at_low, at_high = function(low), function(high)
    if at_low == 0 or at_high == 0:
        return low if at_low == 0 else high
    if (at_low > 0) == (at_high > 0):
        raise ValueError("this value lies beyond the range in which it can be computed")
    moved = 0
    for step in range(200):
        x = low + (high - low) * at_low / (at_low - at_high)
        if step % 4 == 3 or not low < x < high:
            x = (low + high) / 2
        value = function(x)
        if abs(value) < 1e-14 or high - low <= 1e-14 * abs(x):
            break
        if (value > 0) == (at_low > 0):
            low, at_low = x, value
            at_high /= 2 if moved < 0 else 1
            moved = -1
        else:
            high, at_high = x, value
            at_low /= 2 if moved > 0 else 1
            moved = 1
    return x
