"""Two sets of files: which are budgets, which were renamed, and which can have changed at all."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from budgetc.diagnostics import BudgetError, listed
from budgetc.review.diff.compare import Change, Report
from budgetc.review.diff.pairs import Pairs, name_of
from budgetc.review.diff.uses import Uses
from budgetc.source.files import is_fragment
from budgetc.spec.loader import Loader

_MOST_CANDIDATES = 250_000
"""Pairs of a deleted and a new file that are tried as a rename with edits."""


@dataclass
class Survey:
    pairs: Pairs
    old: Mapping[Path, Path]
    new: Mapping[Path, Path]
    """The YAML files of each side, under a key that is the same on both."""
    same: Callable[[Path], bool] | None = None
    """Whether a real path surely holds the same on both sides; None where nothing is known."""
    chosen: Callable[[Path], bool] = lambda _: True
    """Whether the user asked about a file."""
    named: Collection[Path] = ()
    """Files that count as budgets whatever they hold."""
    _used: set[Path] = field(default_factory=set, init=False)
    _used_by: dict[str, set[Path]] = field(default_factory=dict, init=False)
    _extended: list[tuple[Path, Path]] = field(default_factory=list, init=False)
    _passed_over: list[str] = field(default_factory=list, init=False)

    @cached_property
    def _uses(self) -> tuple[Uses, Uses]:
        return Uses(self.pairs.old), Uses(self.pairs.new)

    def report(self) -> Report:
        suspects = []
        for old, new, renamed in self._matched():
            through = self._touched(old, new)
            if through is not None:
                suspects.append((old, new, renamed, through))
        changes = [self._compared(*suspect) for suspect in suspects if self._is_budget(*suspect[:2])]
        for old, new in self._extended:
            users = (change for change in changes if change and new in self._used_by.get(change.file, ()))
            shown = [user for user in users if not user.fragment]
            if not any(user.status in ("invalid", "repaired") for user in shown):
                changes.append(self.pairs.overridden(old, new, [edit for user in shown for edit in user.edits]))
        notes = [f"Passed over as not budgets: {listed(self._passed_over)}."] if self._passed_over else []
        return self.pairs.report(changes, notes)

    def _matched(self) -> Iterator[tuple[Path | None, Path | None, bool]]:
        gone = {path: self._uses[0].content(path) for key, path in sorted(self.old.items()) if key not in self.new}
        came = {path: self._uses[1].content(path) for key, path in sorted(self.new.items()) if key not in self.old}
        former: dict[Path, Path] = {}
        # A budget whose lines went into a fragment is gone, not renamed.
        for kind in (False, True):
            old, new = ({path: side[path] for path in side if is_fragment(path) == kind} for side in (gone, came))
            former |= _renames(old, new)
        for key, path in sorted(self.new.items()):
            yield self.old.get(key) or former.get(path), path, path in former
        renamed = set(former.values())
        yield from ((path, None, False) for path in gone if path not in renamed)

    def _touched(self, old: Path | None, new: Path | None) -> list[Path] | None:
        """The other files that it uses and that changed; None where it needs no comparing."""
        before, after = self._uses
        used = after.of(new) if new else set()
        if self.same and old == new and all(map(self.same, used)):
            self._used |= used - {new}
            return None
        used |= before.of(old) if old else set()
        used -= {old, new}
        self._used |= used
        if new:
            self._used_by[name_of(new)] = used
        changed = sorted(path for path in used if not (self.same and self.same(path)))
        # A fragment or a data file has no result of its own, so whoever asks about it means its users.
        shared = [path for path in changed if is_fragment(path) or (path not in self.new and path not in self.old)]
        if not any(self.chosen(path) for path in (old, new, *shared) if path):
            return None
        return changed if self.same else []

    def _is_budget(self, old: Path | None, new: Path | None) -> bool:
        sides = [(uses, path) for uses, path in zip(self._uses, (old, new), strict=True) if path]
        if any(path in self.named or uses.is_budget(path) for uses, path in sides):
            return True
        contents = [uses.content(path).replace(b"\r\n", b"\n") for uses, path in sides]
        if (len(sides) == 1 or contents[0] != contents[1]) and not self._used.intersection((old, new)):
            self._passed_over.append(name_of(sides[-1][1]))
        return False

    def _compared(self, old: Path | None, new: Path | None, renamed: bool, through: list[Path]) -> Change | None:
        change = self.pairs.compare(old, new, renamed=renamed, found=not {old, new}.intersection(self.named))
        if change is None:
            return None
        extended = any(path in uses.extended for uses, path in zip(self._uses, (old, new), strict=True))
        if extended and not change.fragment and _partial(self.pairs.old, old) and _partial(self.pairs.new, new):
            change = self.pairs.fragments(old, new, renamed=renamed)
        if change is None:
            return None
        # What a fragment's edits mean shows in the budgets that extend it.
        if change.fragment and extended and not change.errors:
            if old and new and change.edits:
                self._extended.append((old, new))
            return None
        change.through = [name_of(path) for path in through]
        return change


def _partial(loader: Loader, path: Path | None) -> bool:
    """Whether it is no budget on this side: absent, or lacking what those that extend it may supply."""
    try:
        if path:
            loader.load(path, confined=True)
    except BudgetError as error:
        return all(found.code == "missing-key" for found in error.diagnostics if found.severity == "error")
    return path is None


def _renames(gone: Mapping[Path, bytes], came: Mapping[Path, bytes]) -> dict[Path, Path]:
    """From a new path to the old: first of equal files, then of those that share at least half of their lines."""
    lines = [
        {path: frozenset(map(bytes.strip, text.splitlines())) for path, text in side.items()} for side in (gone, came)
    ]
    by_lines: dict[frozenset[bytes], list[Path]] = {}
    for path, held in lines[0].items():
        by_lines.setdefault(held, []).append(path)
    former = {}
    for path, held in lines[1].items():
        if twins := by_lines.get(held):
            former[path] = next((twin for twin in twins if twin.name == path.name), twins[0])
            twins.remove(former[path])
    left = [path for twins in by_lines.values() for path in twins]
    new = [path for path in came if path not in former]
    if len(left) * len(new) <= _MOST_CANDIDATES:
        scores = ((_likeness(lines[0][old], lines[1][path]), old, path) for old in left for path in new)
        free = set(left)
        for _, old, path in sorted((-score, old, path) for score, old, path in scores if score >= 0.5):
            if old in free and path not in former:
                former[path] = old
                free.remove(old)
    return former


def _likeness(old: frozenset[bytes], new: frozenset[bytes]) -> float:
    return len(old & new) / max(len(old), len(new), 1)
