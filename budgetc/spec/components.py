"""The second pass over a component: its uncertainty, now that every value is known."""

from __future__ import annotations

from budgetc.diagnostics import AlreadyReported, Location
from budgetc.spec import amounts, ways
from budgetc.spec.bases import Bases
from budgetc.spec.budget import Base, Component
from budgetc.spec.estimates import Estimate, settle_sensitivity
from budgetc.spec.scope import Scope
from budgetc.spec.units import Unit, ratio


def complete(found: Estimate, scope: Scope, bases: Bases, within: Unit | None, parent: Base | None = None) -> Component:
    fields = found.fields
    own = None if found.value is None else Base("value", found.value, found.unit)
    if parent and ratio(parent.unit, found.unit) is not None:
        own = parent
    used: dict[Base, None] = {}

    def find_base(name: str | None, at: Location) -> Base:
        base = bases.find(name, at, own)
        used[base] = None
        return base

    if not found.unit_known:
        node = fields.node(found.way)
        found.unit = next(find_base(term.of, node.at) for term in amounts.terms(node) if term.of).unit
        if within is not None:
            settle_sensitivity(found, within)
    parts = []
    for part in found.parts:
        with scope.sources.log.catching():
            parts.append(complete(part, scope, bases, found.unit, own))
    if len(parts) < len(found.parts):
        raise AlreadyReported
    dof = ways.stated_dof(fields)
    given = ways.Stated(fields, found.unit, found.value, found.readings, dof, find_base, scope.sources)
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
