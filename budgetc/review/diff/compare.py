"""What changed between two versions of one budget."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from budgetc.diagnostics import Diagnostic, listed
from budgetc.engine.evaluation import Evaluation
from budgetc.engine.evaluator import Evaluator
from budgetc.review.diff.edits import Edit, edits
from budgetc.review.diff.effects import Apportioner
from budgetc.review.diff.inputs import point_facts
from budgetc.review.diff.overridden import changed_numbers, unshown
from budgetc.review.diff.results import (
    NOISE,
    CheckChange,
    ResultChange,
    check_changes,
    component_changes,
    paired,
)
from budgetc.review.diff.settings import budget_facts
from budgetc.review.diff.side import Side
from budgetc.spec.budget import Measurement

Status = Literal["added", "removed", "renamed", "changed", "repaired", "invalid"]
_MOST_RELABELLED = 2500
"""Pairs of points that are tried as one point under two labels."""


@dataclass
class Change:
    """Of one file. `repaired` means that only its old side is invalid."""

    file: str
    status: Status = "changed"
    old_file: str | None = None
    through: list[str] = field(default_factory=list)
    """The other files of this budget that changed."""
    edits: list[Edit] = field(default_factory=list)
    results: list[ResultChange] = field(default_factory=list)
    checks: list[CheckChange] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)
    """Those that are new."""
    old_errors: Sequence[Diagnostic] = ()
    errors: Sequence[Diagnostic] = ()
    fragment: bool = False

    @property
    def decisions(self) -> Iterator[ResultChange]:
        """The results whose conformity decision flipped. One that comes or goes as a pass is no news."""
        for change in self.results:
            old, new = (one.conformity.decision if one and one.conformity else None for one in (change.old, change.new))
            if old != new and ((change.old and change.new) or (old or new) != "pass"):
                yield change


@dataclass
class Report:
    changes: list[Change] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def status(self) -> Literal["same", "different", "error"]:
        if any(change.errors for change in self.changes):
            return "error"
        return "different" if self.changes else "same"


def one_sided(change: Change, old: Evaluation | None, new: Evaluation | None) -> None:
    change.results += [ResultChange(result, None) for result in old.results] if old else []
    change.results += [ResultChange(None, result) for result in new.results] if new else []
    change.checks += check_changes(old, new, {})
    change.warnings += new.diagnostics if new else ()


def compare(change: Change, old: Side, new: Side, evaluator: Evaluator) -> bool:
    """Fills in the change, and tells whether there is any."""
    general = list(edits(budget_facts(old), budget_facts(new)))
    apportioner = Apportioner(old, new, evaluator)
    pairs = _points(old, new)
    found: dict[Edit, list[str]] = {}
    for before, after in pairs:
        if before and after:
            own = list(_point_edits(old, before, new, after))
            for edit in own:
                found.setdefault(edit, []).append(after.title)
            change.results += _results(apportioner, before, after, [*own, *general])
        else:
            change.results += [ResultChange(result, None) for result in old.results[before]] if before else []
            change.results += [ResultChange(None, result) for result in new.results[after]] if after else []
    kept = sum(1 for before, after in pairs if before and after)
    change.edits += [replace(edit, points=tuple(at)) if len(at) < kept else edit for edit, at in found.items()]
    change.edits += [*_edits_of_points(pairs, old), *general]
    if "points" in old.top and "points" in new.top:
        change.edits += unshown(changed_numbers(old.top.mapping, new.top.mapping), change.edits)
    change.checks += check_changes(old.evaluation, new.evaluation, _former(general, "checks"))
    known = {(one.code, one.message) for one in old.evaluation.diagnostics}
    change.warnings += [one for one in new.evaluation.diagnostics if (one.code, one.message) not in known]
    moved = any(result.moved_by_more_than_chance or not result.either.monte_carlo for result in change.results)
    return bool(change.edits or change.checks or moved)


def _former(found: Sequence[Edit], section: str) -> dict[str, str]:
    renamed = (edit for edit in found if edit.action == "renamed" and edit.place[:-1] == (section,))
    return {edit.place[1]: edit.old or "" for edit in renamed}


def _point_edits(old: Side, before: Measurement, new: Side, after: Measurement) -> Iterator[Edit]:
    trees = old.at(before), new.at(after)
    given = ["tolerance" in tree.child("conformity") for tree in trees if "conformity" in tree]
    return edits(point_facts(old, before, trees[0], all(given)), point_facts(new, after, trees[1], all(given)))


def _results(
    apportioner: Apportioner, before: Measurement, after: Measurement, found: Sequence[Edit]
) -> Iterator[ResultChange]:
    old, new = apportioner.old.results[before], apportioner.new.results[after]
    changes = [
        ResultChange(was, now, tuple(component_changes(was, now, _former(found, "components"))) if was and now else ())
        for was, now in paired(old, new)
    ]
    effects = apportioner.effects(before, after, found) if any(change.moved for change in changes) else {}
    for change in changes:
        if change.old and change.new:
            index = next(index for index, result in enumerate(old) if result is change.old)
            own = {name: sizes[index] for name, sizes in effects.items() if abs(sizes[index]) > NOISE * change.old.U}
            change = replace(change, effects=own)
        if change.moved:
            yield change


_Pair = tuple[Measurement | None, Measurement | None]


def _points(old: Side, new: Side) -> list[_Pair]:
    """By group and label; of the rest, those that state the same are one point under another label."""
    if len(old.budget.measurements) == len(new.budget.measurements) == 1:
        return [(old.budget.measurements[0], new.budget.measurements[0])]
    gone = {(point.group, point.label): point for point in old.budget.measurements}
    partners = {point: gone.pop((point.group, point.label), None) for point in new.budget.measurements}
    came = [point for point, partner in partners.items() if partner is None]
    for point in came if len(came) * len(gone) <= _MOST_RELABELLED else ():
        alike = (key for key, was in gone.items() if all(edit.prose for edit in _point_edits(old, was, new, point)))
        if key := next(alike, None):
            partners[point] = gone.pop(key)
    return [*((before, after) for after, before in partners.items()), *((point, None) for point in gone.values())]


def _edits_of_points(pairs: Sequence[_Pair], old: Side) -> Iterator[Edit]:
    for before, after in pairs:
        if before and after and (before.group, before.label) != (after.group, after.label):
            yield Edit(("points",), "renamed", before.title or "(no label)", after.title or "(no label)")
        elif not (before and after) and (point := before or after) and point.title:
            was, now = (one.title if one else None for one in (before, after))
            yield Edit(("points",), "added" if after else "removed", was, now)
    order = [before for before, after in pairs if before and after]
    kept = set(order)
    if order != (earlier := [point for point in old.budget.measurements if point in kept]):
        start = next(index for index, point in enumerate(order) if point is not earlier[index])
        was, now = (listed(point.title for point in points[start:]) for points in (earlier, order))
        yield Edit(("points", "order"), "changed", was, now, prose=True)
