"""The second pass over a component: its uncertainty, now that every value is known."""

from __future__ import annotations

from budgetc.diagnostics import AlreadyReported, Location
from budgetc.spec import ways
from budgetc.spec.bases import Bases
from budgetc.spec.budget import Base, Component
from budgetc.spec.clues import relative_terms
from budgetc.spec.estimates import Estimate, settle_parts, settle_sensitivity
from budgetc.spec.scope import Scope
from budgetc.spec.units import ONE, Unit, ratio


def complete(found: Estimate, scope: Scope, bases: Bases, within: Unit | None, parent: Base | None = None) -> Component:
    fields = found.fields
    own = None if found.value is None else Base("value", found.value, found.unit)
    if parent and ratio(parent.unit, found.unit) is not None:
        own = parent
    used: dict[Base, None] = {}

    def find_base(name: str | None, at: Location) -> Base:
        if found.label and not name:
            message = f"beside the unit {found.label}, a bare percentage is ambiguous"
            raise at.error("relative", f"{message}; write the number alone, or add `of value`")
        base = bases.find(name, at, own)
        used[base] = None
        return base

    def declared(name: str, at: Location) -> Base | None:
        return bases.named(name, at) and find_base(name, at)

    if not found.unit_known:
        term, at = next(relative_terms(fields))
        unit = find_base(term.of, at).unit
        # In the unit ppm, the bare percentage would turn absolute.
        found.unit = unit if unit.dimension or all(one.of for one, _ in relative_terms(fields)) else ONE
        if found.way == "components":
            used.clear()
            settle_parts(found, scope)
        if within is not None:
            settle_sensitivity(found, within)
    parts = []
    for part in found.parts:
        part.label = found.label
        with scope.sources.log.catching():
            parts.append(complete(part, scope, bases, found.unit, own))
    if len(parts) < len(found.parts):
        raise AlreadyReported
    dof = ways.stated_dof(fields)
    given = ways.Stated(fields, found.unit, found.value, found.readings, dof, find_base, declared, scope.sources)
    statement = ways.statement(found.way, given)
    types = {part.type for part in parts} or {"A" if found.way in ways.TYPE_A else "B"}
    return Component(
        name=found.name,
        at=fields.at,
        description=fields.text("description"),
        way=found.way,
        type=fields.text("type", ", ".join(sorted(set(", ".join(types).split(", "))))),
        unit=found.unit,
        value=found.value,
        on_scale=found.on_scale,
        sensitivity=float(found.coefficient),
        readings=found.readings,
        bases=tuple(used),
        dof=dof,
        statement=statement,
        parts=tuple(parts),
        prediction=found.prediction,
        origin=found.origin,
    )
