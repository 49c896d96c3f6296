"""Pairs of files to a Report: loading both sides, whether or not they exist and are valid."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from pathlib import Path

from budgetc.diagnostics import BudgetError, Diagnostic
from budgetc.engine.evaluator import Evaluator, Progress
from budgetc.review.diff.compare import Change, Report, compare, one_sided
from budgetc.review.diff.edits import Edit, edits
from budgetc.review.diff.inputs import plain
from budgetc.review.diff.overridden import changed_numbers, unshown
from budgetc.review.diff.side import Side
from budgetc.source.files import Files, is_fragment, relative_name
from budgetc.spec.loader import Loader


def _errors(error: BudgetError) -> Sequence[Diagnostic]:
    return [found for found in error.diagnostics if found.severity == "error"]


def name_of(path: Path) -> str:
    """From the current folder, unless that is the longer way."""
    return min(relative_name(path, Path.cwd()), path.as_posix(), key=len)


class Pairs:
    def __init__(self, old: Files, new: Files, draft: bool, progress: Progress | None = None) -> None:
        self.old, self.new = Loader(old), Loader(new)
        self._draft = draft
        self._evaluator = Evaluator(progress=progress)
        self._compared: set[Path] = set()
        self._ancestors: dict[Path, Path] = {}

    def compare(
        self, old: Path | None, new: Path | None, *, renamed: bool = False, found: bool = True
    ) -> Change | None:
        """None where they mean the same. `found` is for files that the user did not name, as in Loader.load."""
        path = new or old
        assert path
        if is_fragment(path):
            return self.fragments(old, new, renamed=renamed, found=found)
        change = _begun(old, new, renamed)
        before = after = None
        try:
            if new:
                self._compared.add(self.new.files.real(new))
                evaluation = self._evaluator.evaluate(self.new.load(new, confined=found), draft=self._draft)
                after = Side(new, self.new, evaluation)
        except BudgetError as error:
            change.status, change.errors = "invalid", _errors(error)
            return change
        try:
            if old:
                budget = self.old.load(old, confined=found)
                if after and budget.fingerprint == after.budget.fingerprint:
                    return change if renamed else None
                # What stopped the old certificate does not stop its numbers from being compared.
                before = Side(old, self.old, self._evaluator.evaluate(budget, draft=True))
        except BudgetError as error:
            change.status, change.old_errors = "repaired" if new else "removed", _errors(error)
        if not (before and after):
            one_sided(change, before.evaluation if before else None, after.evaluation if after else None)
            return change
        self._note_ancestors(before, after)
        return change if compare(change, before, after, self._evaluator) or renamed else None

    def fragments(self, old: Path | None, new: Path | None, *, renamed: bool, found: bool = True) -> Change | None:
        """They cannot be evaluated, so only their edits are listed."""
        change = _begun(old, new, renamed)
        change.fragment = True
        try:
            after = plain(self.new.tree(new, confined=found)[0]) if new else None
        except BudgetError as error:
            change.status, change.errors = "invalid", _errors(error)
            return change
        try:
            before = plain(self.old.tree(old, confined=found)[0]) if old else None
        except BudgetError as error:
            change.status, change.old_errors = "repaired" if new else "removed", _errors(error)
            return change
        if old and new:
            change.edits += edits(before, after)
        return change if change.edits or change.status != "changed" else None

    def overridden(self, old: Path, new: Path, shown: Collection[Edit]) -> Change | None:
        """Of a sound fragment, the changed numbers that are not among the edits of the budgets that extend it."""
        change = _begun(old, new, renamed=False)
        change.fragment = True
        change.edits += unshown(changed_numbers(self.old.tree(old)[0], self.new.tree(new)[0]), shown)
        return change if change.edits else None

    def _note_ancestors(self, old: Side, new: Side) -> None:
        for name in old.ancestors.keys() & new.ancestors.keys():
            before, after = old.ancestors[name], new.ancestors[name]
            if before.fingerprint != after.fingerprint and before.at.file.path and after.at.file.path:
                self._ancestors[after.at.file.path] = before.at.file.path

    def report(self, changes: Sequence[Change | None], notes: Sequence[str] = ()) -> Report:
        """With the budgets that these draw on, asked for or not: they hold the edits behind a moved result."""
        found = [change for change in changes if change]
        for new, old in sorted(self._ancestors.items()):
            change = None if new in self._compared else self.compare(old, new)
            if change and (change.results or change.checks or not all(edit.prose for edit in change.edits)):
                found.append(change)
        return Report(sorted(found, key=lambda change: (bool(change.through), change.file)), list(notes))


def _begun(old: Path | None, new: Path | None, renamed: bool) -> Change:
    if old and new:
        former = name_of(old) if old != new else None
        return Change(name_of(new), "renamed" if renamed else "changed", former)
    return Change(name_of(new or old or Path()), "added" if new else "removed")
