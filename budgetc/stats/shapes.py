"""Random draws from the distributions of JCGM 101 6.4. The bounded ones have a half-width of 1."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[np.float64]
_SINE = [(-1) ** n * (math.pi / 2) ** (2 * n + 1) / math.factorial(2 * n + 1) for n in range(9)]


def student(dof: float, random: Generator, size: int) -> Array:
    """Student's t with scale 1. Bailey's transform of a radius and an angle takes half of NumPy's time."""
    if not 1 <= dof <= 1e4:  # the exponential would overflow, or lose its digits
        return random.standard_t(dof, size)
    radius = random.standard_exponential(size)
    radius *= 2 / dof
    np.exp(radius, out=radius)
    radius -= 1
    radius *= dof
    np.sqrt(radius, out=radius)
    radius *= _quarter_sine(random.uniform(-1, 1, size))
    return radius


def _quarter_sine(x: Array) -> Array:
    """sin(πx/2) for |x| ≤ 1, to 1e-13, in a quarter of the time of numpy.sin."""
    square = x * x
    total: Array = square * _SINE[-1]
    for coefficient in _SINE[-2:0:-1]:
        total += coefficient
        total *= square
    total += _SINE[0]
    total *= x
    return total


def draw(distribution: str, shape: float, random: Generator, size: int, normals: Array | None = None) -> Array:
    """Where standard `normals` are given, the draws have their ranks: a Gaussian copula."""
    if normals is not None:
        from scipy.special import erf

        return quantile(distribution, shape, erf(normals / math.sqrt(2)))
    uniform = random.uniform(-1, 1, size)
    if distribution == "curvilinear":
        return uniform * random.uniform(1 - shape, 1 + shape, size)
    return quantile(distribution, shape, uniform)


def quantile(distribution: str, shape: float, signed: Array) -> Array:
    """`signed` is twice the probability, less 1."""
    if distribution == "rectangular" or (distribution == "curvilinear" and shape < 1e-6):
        return signed
    if distribution == "arcsine":
        return np.clip(_quarter_sine(signed), -1, 1)
    central = np.abs(signed)
    if distribution == "curvilinear":
        reach = np.interp(central, *_curvilinear_table(shape))
    else:
        beta = shape if distribution == "trapezoidal" else 0.0
        flank = 1 - np.sqrt((1 - central) * (1 - beta * beta))
        reach = np.where(central <= 2 * beta / (1 + beta), central * (1 + beta) / 2, flank)
    return np.asarray(np.copysign(reach, signed))


@lru_cache(maxsize=64)
def _curvilinear_table(doubt: float) -> tuple[Array, Array]:
    """The probability within ±x, and x; its inverse has no closed form."""
    x = np.maximum(np.linspace(1 - doubt, 1 + doubt, 20_001), 1e-300)
    central = (x * np.log((1 + doubt) / x) + x - (1 - doubt)) / (2 * doubt)
    return np.concatenate(([0.0], central)), np.concatenate(([0.0], x))
