"""Changed numbers that nothing uses, because every point or every budget overrides them. The next one may not."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress

from budgetc.diagnostics import BudgetError
from budgetc.review.diff.edits import Edit, Place
from budgetc.review.diff.facts import alike
from budgetc.source.nodes import Mapping, Node, Scalar, Sequence
from budgetc.spec import amounts
from budgetc.spec.quantities import parse_confidence, parse_quantity, parse_reliability
from budgetc.spec.units import ONE, ratio

_FRACTIONS = {"confidence": parse_confidence, "reliability": parse_reliability}
# Lists in which a place says nothing of which entry is meant.
_UNORDERED = ("points", "correlations", "certificate")


def changed_numbers(old: Node, new: Node, place: Place = ()) -> Iterator[Edit]:
    """Only what is surely another number: with no evaluation, a bare one cannot be set against one with a unit."""
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        if _units(old) == _units(new):
            for key, node in new.entries.items():
                if key in old.entries and (place or key not in _UNORDERED):
                    yield from changed_numbers(old.entries[key], node, (*place, key))
    elif isinstance(old, Sequence) and isinstance(new, Sequence) and len(old.items) == len(new.items):
        for number, pair in enumerate(zip(old.items, new.items, strict=True), 1):
            yield from changed_numbers(pair[0], pair[1], (*place, str(number)))
    elif isinstance(old, Scalar) and isinstance(new, Scalar) and _differ(old.text, new.text, place[-1]):
        yield Edit(place, "changed", old.text, new.text)


def unshown(written: Iterable[Edit], shown: Collection[Edit]) -> list[Edit]:
    """Those in an entry, such as a component, in which no edit shows yet."""
    entries = {_entry(edit) for edit in shown if not edit.prose} | {edit.place for edit in shown if edit.prose}
    return [edit for edit in written if _entry(edit) not in entries and edit.place not in entries]


def _entry(edit: Edit) -> Place:
    return edit.place[: 2 if edit.place[0] in ("components", "constants", "checks", "fits") else 1]


def _units(mapping: Mapping) -> list[object]:
    """Whatever gives the bare numbers in it their unit."""
    units: list[object] = [getattr(mapping.entries.get(key), "text", None) for key in ("x_unit", "y_unit")]
    with suppress(BudgetError):
        units.append(amounts.own_unit(mapping))
    return units


def _differ(old: str, new: str, key: str) -> bool:
    with suppress(ValueError):
        if key in _FRACTIONS:
            return _FRACTIONS[key](old) != _FRACTIONS[key](new)
        (before, old_unit), (after, new_unit) = parse_quantity(old), parse_quantity(new)
        if old_unit == new_unit or (old_unit and new_unit and ratio(old_unit, new_unit) is not None):
            return not alike(before, old_unit or ONE, after, new_unit or ONE)
    return False
