"""The edits that lead from one set of facts to another."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from budgetc.review.diff.facts import Amount, Fact, Facts, Series, Word

Action = Literal["added", "removed", "renamed", "changed"]
Place = tuple[str, ...]

_RENAMED = ("components", "checks", "fits")
_DEFAULTS = {"sensitivity": Amount(1), "dof": Amount(float("inf")), "distribution": Word("normal"), "n": Amount(1)}
_MOST_SINGLY = 10


@dataclass(frozen=True)
class Edit:
    place: Place
    """The keys that lead to it, under their new names."""
    action: Action
    old: str | None
    new: str | None
    prose: bool = False
    points: tuple[str, ...] = ()
    """Where it holds, unless at every point."""


def edits(old: Fact | Facts | None, new: Fact | Facts | None, place: Place = ()) -> Iterator[Edit]:
    if isinstance(old, dict) and isinstance(new, dict):
        yield from _in_mapping(old, new, place)
    elif isinstance(old, Series) and isinstance(new, Series):
        yield from _in_series(old, new, place)
    elif isinstance(old or new, dict) and (old is None or new is None) and _is_prose(old or new):
        yield from _in_mapping(old if isinstance(old, dict) else {}, new if isinstance(new, dict) else {}, place)
    elif old is None or new is None or isinstance(old, dict) or isinstance(new, dict) or not old.same(new):
        yield from _whole(old, new, place)


def _whole(old: Fact | Facts | None, new: Fact | Facts | None, place: Place) -> Iterator[Edit]:
    before, after = summary(old), summary(new)
    if before or after:
        action: Action = "changed" if before and after else "added" if after else "removed"
        yield Edit(place, action, before or None, after or None, _is_prose(old) and _is_prose(new))


def _is_prose(facts: Fact | Facts | None) -> bool:
    if isinstance(facts, dict):
        return all(map(_is_prose, facts.values()))
    return facts is None or (isinstance(facts, Word) and facts.prose)


def summary(facts: Fact | Facts | None) -> str:
    """On one line, without what goes without saying."""
    if not isinstance(facts, dict):
        return facts.shown if facts else ""
    kept = {key: fact for key, fact in facts.items() if fact != _DEFAULTS.get(key) and key != "type"} or facts
    return ", ".join(
        f"{key}: {{{summary(fact)}}}" if isinstance(fact, dict) else f"{key}: {fact.shown}"
        for key, fact in kept.items()
    )


def _in_mapping(old: Facts, new: Facts, place: Place) -> Iterator[Edit]:
    former = renames(old, new) if place and place[-1] in _RENAMED else {}
    for key, fact in new.items():
        if key in former:
            yield Edit((*place, key), "renamed", former[key], key)
        yield from edits(old.get(former.get(key, key)), fact, (*place, key))
    renamed = set(former.values())
    for key, fact in old.items():
        if key not in new and key not in renamed:
            yield from edits(fact, None, (*place, key))


def renames(old: Facts, new: Facts) -> dict[str, str]:
    """From a new name to the old: of those that came and went, the ones that state the same, or are described alike."""
    found: dict[str, str] = {}
    gone = {name: facts for name, facts in old.items() if name not in new}
    came = {name: facts for name, facts in new.items() if name not in old}
    for matches in (_identical, _described_alike, _stated_alike):
        for name in [name for name in came if name not in found]:
            if (former := next((other for other in gone if matches(gone[other], came[name])), None)) is not None:
                found[name] = former
                del gone[former]
    return found


def _identical(old: Fact | Facts, new: Fact | Facts) -> bool:
    return next(edits(old, new), None) is None


def _stated_alike(old: Fact | Facts, new: Fact | Facts) -> bool:
    """Two that are described differently are two sources, even where their sizes happen to agree."""
    return all(edit.prose and edit.action != "changed" for edit in edits(old, new))


def _described_alike(old: Fact | Facts, new: Fact | Facts) -> bool:
    descriptions = [facts.get("description") if isinstance(facts, dict) else None for facts in (old, new)]
    return isinstance(descriptions[0], Word) and descriptions[0] == descriptions[1]


def _in_series(old: Series, new: Series, place: Place) -> Iterator[Edit]:
    """A few changed numbers one by one; otherwise the stretch from the first difference to the last."""
    if old.same(new):
        return
    before, after = len(old.numbers), len(new.numbers)
    shared = min(before, after)
    differing = [index for index in range(shared) if not old.same_at(index, new, index)]
    if before == after and len(differing) <= _MOST_SINGLY:
        for index in differing:
            yield from _whole(old.part(index, index + 1), new.part(index, index + 1), (*place, str(index + 1)))
        return
    start, tail = differing[0] if differing else shared, 0
    while start + tail < shared and old.same_at(before - 1 - tail, new, after - 1 - tail):
        tail += 1
    last = max(before, after) - tail
    stretch = f"{start + 1}-{last}" if last > start + 1 else str(last)
    yield from _whole(old.part(start, before - tail), new.part(start, after - tail), (*place, stretch))
