"""Summaries of many draws that need no second array of their size."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
_PIECE = 2**16
_BINS = 60


def pieces(draws: Array) -> Iterator[Array]:
    return (draws[start : start + _PIECE] for start in range(0, len(draws), _PIECE))


def mean_and_deviation(draws: Array) -> tuple[float, float]:
    """Each piece about its own mean and in units of its own size, so that any magnitude works."""
    found = []
    for piece in pieces(draws):
        size = math.ldexp(0.5, math.frexp(max(piece.max(), -piece.min(), 1e-300))[1])
        scaled = piece * (1 / size)
        centre = float(scaled.mean())
        scaled -= centre
        scaled *= scaled
        found.append((len(piece) / len(draws), centre * size, math.sqrt(scaled.sum() / (len(draws) - 1)) * size))
    mean = math.fsum(weight * centre for weight, centre, _ in found)
    correction = len(draws) / (len(draws) - 1)
    between = (math.sqrt(weight * correction) * (centre - mean) for weight, centre, _ in found)
    return mean, math.hypot(*between, *(within for _, _, within in found))


def coverage_interval(draws: Array, probability: float, *, shortest: bool) -> tuple[float, float]:
    """JCGM 101 7.7. The draws are reordered; only the two tails are ever sorted."""
    inside = min(int(probability * len(draws) + 0.5), len(draws) - 1)
    outside = len(draws) - inside
    if not shortest:
        low = (outside + 1) // 2 - 1
        draws.partition(low)
        above = draws[low + 1 :]
        above.partition(inside - 1)
        return float(draws[low]), float(above[inside - 1])
    draws.partition(outside - 1)
    draws[outside:].partition(max(inside - outside, 0))
    lows, highs = draws[:outside], draws[inside:]
    lows.sort()
    highs.sort()
    candidates = []
    for low_ends, high_ends in zip(pieces(lows), pieces(highs), strict=True):
        best = int(np.argmin(high_ends - low_ends))
        candidates.append((float(low_ends[best]), float(high_ends[best])))
    return min(candidates, key=lambda ends: ends[1] - ends[0])


def share_within(draws: Array, low: float, high: float) -> float:
    return sum(int(np.count_nonzero((piece >= low) & (piece <= high))) for piece in pieces(draws)) / len(draws)


def thinned(draws: Array) -> Array:
    """Enough of them for a histogram, taken evenly."""
    return draws[:: max(len(draws) // 100_000, 1)].copy()


def histogram(draws: Array, low: float, high: float) -> tuple[list[float], list[int]]:
    """Edges and counts over an interval and its surroundings, so that long tails do not squeeze it."""
    margin = (high - low) * 0.4
    start, stop = max(low - margin, float(draws.min())), min(high + margin, float(draws.max()))
    if not stop - start > 1e-12 * max(abs(start), abs(stop), 1e-280):
        return [], []
    counts, edges = np.histogram(draws, _BINS, (start, stop))
    return edges.tolist(), counts.tolist()


def variances_of_rounds(draws: Array, inner: int, unit: float) -> Array:
    """The variance of each run of `inner` draws, in units of `unit` squared."""
    rounds = draws.reshape(-1, inner)
    if inner > _PIECE:
        return np.array([(mean_and_deviation(row)[1] / unit) ** 2 for row in rounds])
    step = _PIECE // inner
    blocks = (rounds[start : start + step] / unit for start in range(0, len(rounds), step))
    return np.concatenate([block.var(axis=1, ddof=1) for block in blocks])
