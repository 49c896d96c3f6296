"""One thing that a budget states, in a form in which two spellings of it are equal."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from budgetc.spec.units import ONE, Unit, exact, ratio, scaled

_MOST_LISTED = 8


def typed(number: float) -> str:
    """With every digit that it has, so that two numbers never look alike."""
    if math.isinf(number):
        return "inf"
    digits = exact(number + 0.0).normalize()
    return f"{digits:f}" if -7 < digits.adjusted() < 16 else f"{digits:e}"


def alike(old: float, old_unit: Unit, new: float, new_unit: Unit, on_scale: bool = False) -> bool:
    """Exact, because a counter's sixteenth digit matters. Conversion is in decimal, and adds no noise."""
    if old_unit == new_unit:
        return old == new
    there, back = ratio(old_unit, new_unit), ratio(new_unit, old_unit)
    if there is None or back is None or (on_scale and (old_unit.is_scale or new_unit.is_scale)):
        return False
    return scaled(old, there) == new or scaled(new, back) == old


@dataclass(frozen=True)
class Word:
    """A setting, or with `prose` a text, which enters no calculation."""

    shown: str
    prose: bool = False
    meaning: object = None
    """Where several spellings have one."""

    def same(self, other: Fact) -> bool:
        if not isinstance(other, Word):
            return False
        return self.shown == other.shown if self.meaning is None else self.meaning == other.meaning


@dataclass(frozen=True)
class Amount:
    number: float
    unit: Unit = ONE
    on_scale: bool = False
    """Whether in °C it would be a temperature, and not a difference."""
    relative: tuple[tuple[str, Decimal], ...] = ()
    """Fractions of the named bases, which add to the number."""
    written: str = ""

    @property
    def shown(self) -> str:
        return self.written or f"{typed(self.number)} {self.unit}".rstrip()

    def same(self, other: Fact) -> bool:
        return (
            isinstance(other, Amount)
            and self.relative == other.relative
            and alike(self.number, self.unit, other.number, other.unit, self.on_scale)
        )


@dataclass(frozen=True)
class Series:
    numbers: Sequence[float]
    unit: Unit
    on_scale: bool = True

    @property
    def shown(self) -> str:
        words = ", ".join(map(typed, self.numbers[:_MOST_LISTED]))
        if len(self.numbers) > _MOST_LISTED:
            return f"{words}, … {self.unit}".rstrip() + f" ({len(self.numbers)} numbers)"
        return f"{words} {self.unit}".rstrip()

    def same_at(self, index: int, other: Series, other_index: int) -> bool:
        return alike(self.numbers[index], self.unit, other.numbers[other_index], other.unit, self.on_scale)

    def same(self, other: Fact) -> bool:
        if not isinstance(other, Series) or len(self.numbers) != len(other.numbers):
            return False
        if self.unit == other.unit:
            return list(self.numbers) == list(other.numbers)
        return all(self.same_at(index, other, index) for index in range(len(self.numbers)))

    def part(self, start: int, end: int) -> Series | None:
        return Series(self.numbers[start:end], self.unit) if start < end else None


Fact = Word | Amount | Series
Facts = dict[str, "Fact | Facts"]
"""Nested as in the file."""


def percentage(fraction: float) -> Amount:
    return Amount(fraction, written=f"{(exact(fraction) * 100).normalize():f} %")


def prose(**texts: str) -> Facts:
    return {key: Word(text, prose=True) for key, text in texts.items() if text}
