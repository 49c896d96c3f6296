"""Results, checks and decisions, before and after."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from budgetc.engine.evaluation import CheckResult, Evaluation, Result, Row
from budgetc.spec.units import Unit, ratio

NOISE = 1e-10
"""Sums taken in another order differ by less than this."""
SIMULATED = ("u", "low", "high")


def differ(old: float, new: float) -> bool:
    return not math.isclose(old, new, rel_tol=NOISE)


def factor(old: Unit, new: Unit) -> float | None:
    found = 1 if old == new else ratio(old, new)
    return None if found is None else float(found)


@dataclass(frozen=True)
class ComponentChange:
    name: str
    old: Row | None
    new: Row | None


@dataclass(frozen=True)
class ResultChange:
    old: Result | None
    new: Result | None
    components: tuple[ComponentChange, ...] = ()
    """Those whose line of the budget table moved."""
    effects: Mapping[str, float] = field(default_factory=dict)
    """What each edit alone does to U."""

    @property
    def either(self) -> Result:
        result = self.new or self.old
        assert result
        return result

    @cached_property
    def scale(self) -> float | None:
        """From the old unit to the new; None where the two cannot be compared."""
        return factor(self.old.measurand.unit, self.new.measurand.unit) if self.old and self.new else None

    @property
    def change_in_U(self) -> float | None:
        if not (self.old and self.new and self.scale):
            return None
        return self.new.U - self.old.U * self.scale if differ(self.old.U * self.scale, self.new.U) else 0.0

    @property
    def remainder(self) -> float | None:
        """What the edits do only together, and the effect of any that could not be tried alone."""
        if self.change_in_U is None:
            return None
        rest = self.change_in_U - math.fsum(self.effects.values())
        return rest if abs(rest) > NOISE * self.either.U else 0.0

    @property
    def restated(self) -> bool:
        """Whether a certificate would print another result or decision."""
        if not (self.old and self.new):
            return True
        old, new = (
            (str(one.reported), one.measurand.unit, one.conformity and one.conformity.decision)
            for one in (self.old, self.new)
        )
        return old != new

    @property
    def value_moved(self) -> bool:
        if not (self.old and self.new and self.scale) or self.old.value is None or self.new.value is None:
            return (self.old and self.old.value) != (self.new and self.new.value)
        gap = abs(self.old.value * self.scale - self.new.value)
        return gap > max(NOISE * self.new.u_c, 0 if self.new.measurand.stated else math.ulp(self.new.value))

    @property
    def simulation_moved(self) -> bool:
        old, new = (result and result.monte_carlo for result in (self.old, self.new))
        if old and new:
            return any(differ(getattr(old, key), getattr(new, key)) for key in SIMULATED)
        return bool(old or new)

    @property
    def moved_by_more_than_chance(self) -> bool:
        """Components in another order draw other random numbers, which matters only where the stated result moves."""
        return self.restated or self.value_moved or bool(self.components) or self._differs("u_c", "v_eff")

    @property
    def moved(self) -> bool:
        if self.moved_by_more_than_chance or self.effects or self.simulation_moved:
            return True
        return self._differs("k", "U", "confidence")

    def _differs(self, *keys: str) -> bool:
        return any(differ(getattr(self.old, key), getattr(self.new, key)) for key in keys)


@dataclass(frozen=True)
class CheckChange:
    name: str
    old: CheckResult | None
    new: CheckResult | None

    @property
    def flipped(self) -> bool:
        """A check that comes or goes while it passes changes no outcome; a failed one that is deleted does."""
        old, new = (check.status if check else "pass" for check in (self.old, self.new))
        return old != new


def paired(old: Sequence[Result], new: Sequence[Result]) -> Iterator[tuple[Result | None, Result | None]]:
    """The measurands of one point, by symbol where there are several."""
    if len(old) == len(new) == 1:
        yield old[0], new[0]
        return
    before = {result.measurand.symbol: result for result in old}
    for result in new:
        yield before.pop(result.measurand.symbol, None), result
    yield from ((result, None) for result in before.values())


def component_changes(old: Result, new: Result, former: Mapping[str, str]) -> Iterator[ComponentChange]:
    """`former` leads from a new name to the old."""
    before = dict(old.components)
    scale = factor(old.measurand.unit, new.measurand.unit)
    for name, row in new.components.items():
        was = before.pop(former.get(name, name), None)
        if was is None or scale is None or _row_moved(was, row, scale):
            yield ComponentChange(name, was, row)
    yield from (ComponentChange(name, row, None) for name, row in before.items())


def _row_moved(old: Row, new: Row, scale: float) -> bool:
    own = factor(old.component.unit, new.component.unit)
    if own is None or differ(old.u * own, new.u) or differ(old.dof, new.dof):
        return True
    return differ(old.contribution * scale, new.contribution) or differ(old.value * own, new.value)


def check_changes(old: Evaluation | None, new: Evaluation | None, former: Mapping[str, str]) -> Iterator[CheckChange]:
    before = dict(old.checks) if old else {}
    for name, check in new.checks.items() if new else ():
        was = before.pop(former.get(name, name), None)
        if was is None or was.status != check.status or _check_moved(was, check):
            yield CheckChange(name, was, check)
    yield from (CheckChange(name, check, None) for name, check in before.items())


def _check_moved(old: CheckResult, new: CheckResult) -> bool:
    return differ(old.limit, new.limit) or abs(old.statistic - new.statistic) > 1e-7 * new.limit
