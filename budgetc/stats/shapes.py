"""Random draws from the distributions of JCGM 101 6.4. The bounded ones have a half-width of 1."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[np.float64]


def student(dof: float, random: Generator, size: int) -> Array:
    """Student's t with scale 1."""
    return random.standard_t(dof, size)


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
        signed *= math.pi / 2
        return np.sin(signed, out=signed)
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
