"""A straight line by ordinary least squares."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from budgetc.stats.distributions import coverage_factor
from budgetc.stats.numerics import finite
from budgetc.stats.samples import mean


@dataclass(frozen=True)
class Line:
    n: int
    x_mean: float
    y_mean: float
    slope: float
    s: float
    """The residual standard deviation."""
    root_sxx: float
    """√Σ(x − x̄)², which exists at magnitudes where the sum itself does not."""
    residuals: tuple[float, ...]

    @property
    def intercept(self) -> float:
        return self.y_mean - self.slope * self.x_mean

    @property
    def dof(self) -> float:
        return float(self.n - 2)


def _centred(values: Sequence[float], centre: float) -> tuple[list[float], float]:
    """The deviations in units of a power of two near the largest, and that unit."""
    deviations = [float(value) - centre for value in values]
    largest = finite(max(map(abs, deviations)), "the spread of the points")
    unit = math.ldexp(0.5, math.frexp(largest)[1])
    return [deviation / unit for deviation in deviations], unit


def fit_line(x: Sequence[float], y: Sequence[float]) -> Line:
    n = len(x)
    if n != len(y):
        raise ValueError(f"a line needs as many y as x, but there are {n} x and {len(y)} y")
    if n < 3:
        raise ValueError(f"a line with an uncertainty needs at least three points, not {n}")
    x_mean, y_mean = mean(x), mean(y)
    (dx, x_unit), (dy, y_unit) = _centred(x, x_mean), _centred(y, y_mean)
    sxx = math.fsum(d * d for d in dx)
    if sxx == 0:
        raise ValueError("all x are the same, so the line has no slope")
    slope = math.fsum(p * q for p, q in zip(dx, dy, strict=True)) / sxx
    residuals = tuple((q - slope * p) * y_unit for p, q in zip(dx, dy, strict=True))
    s = finite(math.hypot(*residuals) / math.sqrt(n - 2), "the residual standard deviation")
    root_sxx = finite(math.sqrt(sxx) * x_unit, "the spread of x")
    true_slope = finite(slope * y_unit / x_unit, "the slope")
    if slope and abs(true_slope) < 1e-307:
        raise ValueError("the slope is too small to compute")
    return Line(n, x_mean, y_mean, true_slope, s, root_sxx, residuals)


def drifts(readings: Sequence[float], confidence: float) -> bool:
    """Whether the slope against the run number differs significantly from 0."""
    if len(readings) < 3:
        return False
    line = fit_line(range(len(readings)), readings)
    return abs(line.slope) * line.root_sxx > coverage_factor(confidence, line.dof) * line.s
