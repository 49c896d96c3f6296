"""Readings counted into bins of equal width."""

from collections.abc import Sequence
from dataclasses import dataclass

from budgetc.stats.numerics import finite


@dataclass(frozen=True)
class Bins:
    edges: tuple[float, ...]
    counts: tuple[int, ...]
    """A bin holds its lower edge, and the last one its upper edge too."""


def bin_count(n: int) -> int:
    return int(1.87 * (n - 1) ** 0.4 + 1.5)


def count_in_bins(readings: Sequence[float], most: int = 10_000) -> Bins:
    import numpy as np

    values = np.asarray(readings, dtype=float)
    low, high = float(values.min()), float(values.max())
    span = finite(high - low, "the range of the readings")
    noise = 4 * float(np.spacing(max(-low, high)))
    count = max(1, int(min(bin_count(len(values)), most, span / noise / 100)))
    if count == 1:
        return Bins((low, high), (len(values),))
    # A reading on an edge belongs above it, whichever way its decimals were rounded to binary.
    places = ((values - low + noise) / span * count).astype(np.intp)
    counts = np.bincount(np.minimum(places, count - 1, out=places), minlength=count)
    return Bins((*(low + span * (index / count) for index in range(count)), high), tuple(counts.tolist()))
