"""Merging that knows about units: a layer must not change what an inherited number means."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from budgetc.diagnostics import Log, quoted
from budgetc.source.merge import children, descend, merge
from budgetc.source.nodes import Mapping, Node, Scalar, Sequence
from budgetc.spec import amounts
from budgetc.spec.quantities import parse_uncertainty
from budgetc.spec.units import Unit, parse_unit, ratio

_MODEL_INPUTS = ("components", "constants", "fits")


def overlay(under: Mapping | None, over: Mapping, log: Log, *, fragment: bool = False) -> Mapping:
    """A fragment is checked alone, so its `null` may remove what only its users inherit."""
    merged = merge(under, over, None if fragment else log)
    if under is not None:
        _inherit_units(under, over, merged, log)
        for before, after, old, new, place in _unit_changes(under, over, merged):
            _refuse_inherited_bare(before, after, old, new, place, log)
    return merged


def _unit_at(tree: Node | None, *keys: str) -> Unit | None:
    node = descend(tree, *keys)
    return parse_unit(node.text) if isinstance(node, Scalar) else None


def _default_unit(tree: Mapping) -> Unit | None:
    return None if "model" in tree.entries else amounts.own_unit(tree.entries.get("measurand"))


def _inherit_units(under: Mapping, over: Mapping, merged: Mapping, log: Log) -> None:
    """A bare 10 that replaces `1 V` is 10 V. The mappings changed here were made by this merge."""
    places: list[tuple[str, ...]] = [("constants", name) for name, _ in children(over.entries.get("constants"))]
    for name, component in children(over.entries.get("components")):
        if descend(component, "value") and not descend(merged, "components", name, "unit"):
            places.append(("components", name, "value"))
    if descend(over, "measurand", "value") and not descend(merged, "measurand", "unit"):
        places.append(("measurand", "value"))
    default = _default_unit(merged)
    for *path, key in places:
        old, new, owner = descend(under, *path, key), descend(merged, *path, key), descend(merged, *path)
        if not (isinstance(old, Scalar) and isinstance(new, Scalar) and isinstance(owner, Mapping)):
            continue
        unit, (number, stated) = amounts.quantity(old).unit, amounts.quantity(new)
        if unit and not stated:
            if number and default and unit != default and ratio(unit, default) is not None:
                message = f"this bare number could be in {unit}, like the one it replaces, or in {default}"
                log.error(new.at, "unit-changed", f"{message}; write its unit")
            owner.entries[key] = replace(new, text=f"{number!r} {unit}")


_Change = tuple[Iterable[Node], Iterable[Node], Unit | None, Unit | None, Node]


def _unit_changes(under: Mapping, over: Mapping, merged: Mapping) -> Iterator[_Change]:
    """For each section: its bare numbers and their unit, before and after, and the node that may have changed it."""
    bare = amounts.bare_numbers
    old, new = (amounts.own_unit(tree.entries.get("measurand")) for tree in (under, merged))
    cause = descend(over, "measurand", "unit") or over.entries.get("measurand") or over
    if isinstance(under.entries.get("measurand"), Sequence) or isinstance(cause, Sequence):
        old, new = _changed_among(under, merged)
    if old != new:
        for key in ("measurand", "conformity", "cmc"):
            yield bare(under.entries.get(key)), bare(merged.entries.get(key)), old, new, cause
        if "points" not in over.entries:
            yield _bare_in_points(under), _bare_in_points(merged), old, new, cause
        if "model" in merged.entries and not any(map(_spells_unit, map(merged.entries.get, _MODEL_INPUTS))):
            # The unit is then a label, which says what the model's bare numbers are.
            yield _bare_inputs(under), _bare_inputs(merged), old, new, cause
    for name, check in children(under.entries.get("checks")):
        after = descend(merged, "checks", name)
        yield bare(check), bare(after), _unit_at(check, "unit") or old, _unit_at(after, "unit") or new, cause
    old, new = _default_unit(under), _default_unit(merged)
    if old != new and "model" not in merged.entries:
        for name, constant in children(under.entries.get("constants")):
            yield bare(constant), bare(descend(merged, "constants", name)), old, new, cause
    yield from _component_changes(under, over, merged, old, new, cause, _inherited_fits(under, over))
    for name, fit in children(over.entries.get("fits")):
        for axis in ("x", "y"):
            before, after = (descend(tree, "fits", name) for tree in (under, merged))
            units = _unit_at(before, f"{axis}_unit"), _unit_at(after, f"{axis}_unit")
            yield bare(descend(before, axis)), bare(descend(after, axis)), *units, fit
            key = "at" if axis == "x" else "responses"
            yield _bare_at(under, name, key), _bare_at(merged, name, key), *units, fit


def _inherited_fits(under: Mapping, over: Mapping) -> Mapping:
    kept = {name: fit for name, fit in children(under.entries.get("fits")) if not descend(over, "fits", name)}
    return Mapping(kept, {}, under.at)


def _changed_among(under: Mapping, merged: Mapping) -> tuple[Unit | None, Unit | None]:
    """Of lists of measurands: the units of the first symbol whose unit changes, or else of the first of each."""
    before, after = _measurand_units(under), _measurand_units(merged)
    changed = ((unit, after[symbol]) for symbol, unit in before.items() if after.get(symbol, unit) != unit)
    return next(changed, (next(iter(before.values())), next(iter(after.values()))))


def _measurand_units(tree: Mapping) -> dict[str, Unit | None]:
    measurand = tree.entries.get("measurand")
    items = measurand.items if isinstance(measurand, Sequence) else [measurand]
    symbols = (descend(item, "symbol") for item in items)
    return {
        s.text if isinstance(s, Scalar) else "y": amounts.own_unit(item) for s, item in zip(symbols, items, strict=True)
    }


def _spells_unit(node: Node | None) -> bool:
    if isinstance(node, Scalar):
        try:
            return any(term.unit and not term.unit.is_percentage for term in parse_uncertainty(node.text.lstrip("-−")))
        except ValueError:
            return False
    if isinstance(node, Sequence):
        return any(map(_spells_unit, node.items))
    keyed = ((key, child) for key, child in children(node) if key not in ("description", "file", "column", "sheet"))
    return any(key in ("unit", "x_unit", "y_unit", "from") or _spells_unit(child) for key, child in keyed)


def _bare_inputs(tree: Mapping) -> Iterator[Node]:
    for section in ("components", "constants"):
        for _, node in children(tree.entries.get(section)):
            yield from amounts.bare_numbers(node)


def _bare_at(owner: Node, fit: str, key: str) -> Iterator[Node]:
    for _, component in children(descend(owner, "components")):
        if isinstance(name := descend(component, "fit"), Scalar) and name.text == fit:
            yield from amounts.bare_numbers(descend(component, key))
        yield from _bare_at(component, fit, key)


def _bare_in_points(tree: Mapping) -> Iterator[Node]:
    points = tree.entries.get("points")
    for point in points.items if isinstance(points, Sequence) else [points]:
        yield from amounts.bare_numbers(point)
        for key in ("measurand", "conformity", "cmc"):
            yield from amounts.bare_numbers(descend(point, key))


def _component_changes(
    under: Node | None,
    over: Node | None,
    merged: Node | None,
    old: Unit | None,
    new: Unit | None,
    cause: Node,
    fits: Node | None,
) -> Iterator[_Change]:
    for name, _ in children(descend(over if old == new else merged, "components")):
        before, change, after = (descend(tree, "components", name) for tree in (under, over, merged))
        own = amounts.own_unit(after)
        units = amounts.own_unit(before) or old, own or new
        place = descend(change, "unit") or (change if own else None) or cause
        yield amounts.bare_numbers(before), amounts.bare_numbers(after), *units, place
        yield _bare_in_line(before, fits), _bare_in_line(after, fits), *units, place
        yield from _component_changes(before, change, after, *units, place, fits)


def _bare_in_line(component: Node | None, fits: Node | None) -> Iterator[Node]:
    """An axis without a unit gives its predictions in the component's."""
    if isinstance(name := descend(component, "fit"), Scalar):
        axis = "y" if descend(component, "at") else "x"
        if not descend(fits, name.text, f"{axis}_unit"):
            yield from amounts.bare_numbers(descend(fits, name.text, axis))


def _refuse_inherited_bare(
    before: Iterable[Node], after: Iterable[Node], old: Unit | None, new: Unit | None, cause: Node, log: Log
) -> None:
    if not old or old == new or (new and ratio(old, new) == 1 and old.is_scale == new.is_scale):
        return
    inherited = set(before)
    if node := next((node for node in after if node in inherited), None):
        assert isinstance(node, Scalar)
        where = f"line {node.at.line} of {node.at.file.path.name}" if node.at.file.path else f"line {node.at.line}"
        log.error(
            cause.at,
            "unit-changed",
            f"this changes the unit from {old} to {new or 'none'} over inherited bare numbers, "
            f"such as {quoted(node.text)} on {where}; write their unit beside them, or keep {old}",
        )
