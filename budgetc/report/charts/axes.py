"""Scales with round ticks, and the frame that carries them."""

from __future__ import annotations

import itertools
import math
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from budgetc.report import numbers
from budgetc.report.charts import svg

MOST_POINTS = 600
_LARGEST = sys.float_info.max / 4


def _labels(ticks: list[Decimal]) -> list[str]:
    power = max((tick.adjusted() for tick in ticks if tick), default=0)
    if -6 <= power <= 8:
        return [numbers.grouped(tick) for tick in ticks]
    return [numbers.shown(tick, power) if tick else "0" for tick in ticks]


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    whole: bool = False
    """Whether it counts things, and so has no fractional ticks."""

    @classmethod
    def around(cls, values: Iterable[float]) -> Scale:
        """With a margin, so that no point lies on the frame."""
        every = [max(-_LARGEST, min(_LARGEST, float(value))) for value in values if math.isfinite(value)]
        low, high = min(every, default=0.0), max(every, default=0.0)
        size = max(-low, high)
        margin = max((high - low) * 0.06, size * 4e-15, 1e-307) if high > low else max(size / 100, 1e-307)
        return cls(low - margin, high + margin) if size else cls(-1, 1)

    def share(self, value: float) -> float:
        return max(0.0, min(1.0, (float(value) - self.low) / (self.high - self.low)))

    def ticks(self, most: int) -> list[tuple[float, str]]:
        low, high = Decimal(repr(self.low)), Decimal(repr(self.high))
        least = max((high - low) / most, Decimal(self.whole))
        steps = (Decimal(digit).scaleb(least.adjusted()).normalize() for digit in (1, 2, 5, 10))
        step = next(step for step in steps if step >= least)
        ticks = [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
        return list(zip(map(float, ticks), _labels(ticks), strict=True))

    def margin(self) -> float:
        """The room that it needs as a vertical axis."""
        return 36 + max(svg.text_width(label) for _, label in self.ticks(8))


@dataclass(frozen=True)
class Frame:
    across: Scale
    up: Scale
    left: float
    right: float
    top: float
    bottom: float

    def x(self, value: float) -> float:
        return self.left + (self.right - self.left) * self.across.share(value)

    def y(self, value: float) -> float:
        return self.bottom - (self.bottom - self.top) * self.up.share(value)

    def point(self, x: float, y: float) -> svg.Point:
        return self.x(x), self.y(y)

    def level(self, value: float, colour: str = svg.BLACK, width: float = 1, dashes: str = "") -> str:
        return svg.line((self.left, self.y(value)), (self.right, self.y(value)), colour, width, dashes)

    def outline(self) -> str:
        return svg.box(self.left, self.top, self.right, self.bottom, "none", svg.BLACK)

    def vertical_axis(self, label: str, most: int = 8) -> str:
        ticks = [(self.y(value), words) for value, words in self.up.ticks(most)]
        label = svg.shortened(label, self.bottom - self.top + 16)
        return (
            self.outline()
            + svg.lines((((self.left - 4, y), (self.left, y)) for y, _ in ticks), width=0.6)
            + "".join(svg.text(self.left - 7, y, words, "end") for y, words in ticks)
            + svg.text(10, (self.top + self.bottom) / 2, label, "middle", -90)
        )

    def horizontal_axis(self, label: str) -> str:
        for most in range(10, 1, -1):
            ticks = [(self.x(value), words) for value, words in self.across.ticks(most)]
            widest = max((svg.text_width(words) for _, words in ticks), default=0)
            if all(second[0] - first[0] > widest + 10 for first, second in itertools.pairwise(ticks)):
                break
        shown = [(x, words) for x, words in ticks if x - widest / 2 >= 0 and x + widest / 2 <= svg.WIDTH]
        return (
            svg.lines((((x, self.bottom), (x, self.bottom + 4)) for x, _ in ticks), width=0.6)
            + "".join(svg.text(x, self.bottom + 14, words, "middle") for x, words in shown)
            + svg.text((self.left + self.right) / 2, self.bottom + 34, svg.shortened(label, 440), "middle")
        )


def stretches(count: int, most: int) -> list[range]:
    """The indices 0 to count − 1 in at most that many runs of neighbours."""
    length = max(1, math.ceil(count / most))
    return [range(start, min(start + length, count)) for start in range(0, count, length)]


def thinned(values: Sequence[float]) -> list[int]:
    """The indices worth drawing: of a long series, each stretch's extremes, so that no outlier is lost."""
    if len(values) <= MOST_POINTS:
        return list(range(len(values)))
    runs = stretches(len(values), MOST_POINTS // 2)
    return sorted({extreme(run, key=values.__getitem__) for run in runs for extreme in (min, max)})
