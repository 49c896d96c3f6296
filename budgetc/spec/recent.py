"""A memory of the latest budgets, in case a later file of the same run draws on one."""

from __future__ import annotations

from typing import Generic, TypeVar

from budgetc.spec.budget import Budget

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
_MOST_BYTES = 20_000_000


def _bytes_held(budget: Budget) -> int:
    """Roughly."""
    parts = [part for point in budget.measurements for one in point.components.values() for part in one.family()]
    numbers = sum(len(part.readings) for part in parts) + sum(len(check.history) for check in budget.checks)
    numbers += sum(3 * len(fit.x) for fit in budget.fits.values())
    logo = budget.certificate.logo if budget.certificate else None
    lines = sum(map(len, budget.at.file.lines))
    return 10_000 + 3000 * len(parts) + 32 * numbers + 10 * lines + (len(logo.content) if logo else 0)


class Recent(Generic[_Key, _Value]):
    """The oldest are forgotten, so that memory does not grow with the number of files."""

    def __init__(self) -> None:
        self._kept: dict[_Key, tuple[_Value, int]] = {}
        self._held = 0

    def keep(self, key: _Key, value: _Value, budget: Budget) -> None:
        self.take(key)
        self._kept[key] = value, _bytes_held(budget)
        self._held += self._kept[key][1]
        while self._held > _MOST_BYTES:
            self.take(next(iter(self._kept)))

    def take(self, key: _Key) -> _Value | None:
        value, held = self._kept.pop(key, (None, 0))
        self._held -= held
        return value
