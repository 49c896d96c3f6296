"""Correlations, gathered into ties: groups of components with one matrix each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from budgetc import limits
from budgetc.diagnostics import AlreadyReported, Log, listed, quoted, suggestion
from budgetc.source.nodes import Node
from budgetc.spec.budget import Component, Tie
from budgetc.spec.fields import Fields
from budgetc.stats.groups import connected

_NOISE = 1e-12


@dataclass(frozen=True)
class _Entry:
    fields: Fields
    members: Sequence[Component]
    r: float | NDArray[np.float64] | None
    ties: bool


def read_ties(items: Sequence[Node], components: Mapping[str, Component | None], log: Log) -> tuple[Tie, ...]:
    entries = []
    for item in items:
        with log.catching():
            entries.append(_entry(Fields(item, "this correlation", item.at), components))
    groups = connected(entry.members for entry in entries if entry.ties)
    touching: list[dict[int, _Entry]] = [{} for _ in groups]
    group_of = {member: index for index, group in enumerate(groups) for member in group}
    for number, entry in enumerate(entries):
        for member in entry.members:
            if member in group_of:
                touching[group_of[member]][number] = entry
    ties = []
    for group, found in zip(groups, touching, strict=True):
        with log.catching():
            ties.append(_tie(group, list(found.values())))
    return tuple(ties)


def _entry(fields: Fields, components: Mapping[str, Component | None]) -> _Entry:
    fields.node("between")
    members: dict[Component, None] = {}
    for scalar in fields.scalars("between"):
        name = scalar.text
        if name not in components:
            raise scalar.at.error("unknown-name", f"there is no component {quoted(name)}{suggestion(name, components)}")
        if (component := components[name]) is None:
            raise AlreadyReported
        if component in members:
            raise scalar.at.error("correlation", f"{quoted(name)} is named twice")
        if any(part.origin or part.prediction for part in component.family()):
            raise scalar.at.error(
                "correlation",
                f"the correlations of {quoted(name)} follow from its own budget or fit and cannot be stated; "
                "give a common source a budget of its own, and draw on it with `from`",
            )
        members[component] = None
    shared = fields.text("shared_s") == "true"
    if "r" not in fields and not shared:
        raise fields.lacks("needs `r` (a number, or `readings`) or `shared_s: true`")
    if fields.text("r") == "readings":
        return _Entry(fields, list(members), _from_readings(fields, list(members)), True)
    r = fields.number("r") if "r" in fields else None
    return _Entry(fields, list(members), r, shared or bool(r))


def _refuse_too_many(fields: Fields, count: int) -> None:
    if count > limits.CORRELATED:
        raise fields.at.error("limit", f"more than the limit of {limits.CORRELATED:,} components are correlated")


def _from_readings(fields: Fields, members: Sequence[Component]) -> NDArray[np.float64]:
    _refuse_too_many(fields, len(members))
    sizes = {(len(member.readings), member.statement.n if member.statement else None) for member in members}
    if len(sizes) > 1 or min(len(member.readings) for member in members) < 2:
        counts = listed(f"{quoted(member.name)} has {len(member.readings)}" for member in members)
        message = f"`r: readings` needs paired readings: the same number of each, at least two, and one `n`; {counts}"
        raise fields.place("r").error("correlation", message)
    deviations = np.array([member.readings for member in members], dtype=float)
    deviations -= deviations[:, :1].copy()
    deviations -= deviations.mean(axis=1, keepdims=True)
    # Twice, so that nothing is squared before it is scaled.
    for order in (np.inf, 2):
        size = np.linalg.norm(deviations, order, axis=1, keepdims=True)
        deviations /= np.where(size > 0, size, 1)
    return np.asarray(np.clip(deviations @ deviations.T, -1, 1))


def _tie(members: Sequence[Component], entries: Sequence[_Entry]) -> Tie:
    at = entries[0].fields.at
    if not any(entry.r is not None and np.any(entry.r) for entry in entries):
        return Tie(tuple(members), at, None, None)
    _refuse_too_many(entries[0].fields, len(members))
    index = {member: number for number, member in enumerate(members)}
    r = np.full((len(members), len(members)), np.nan)
    for entry in entries:
        if entry.r is not None:
            inside = [index[member] for member in entry.members if member in index]
            block = np.ix_(inside, inside)
            clashes = np.argwhere(np.abs(r[block] - entry.r) > _NOISE)
            if len(clashes):
                pair = listed(quoted(members[inside[number]].name) for number in clashes[0])
                raise entry.fields.at.error("correlation", f"{pair} have been given another r above; keep one")
            r[block] = entry.r
            r[inside, inside] = np.nan
    r = np.nan_to_num(r)
    np.fill_diagonal(r, 1)
    values, vectors = np.linalg.eigh(r)
    if values[0] < -_NOISE * len(members):
        names = listed(
            quoted(member.name) for member, part in zip(members, vectors[:, 0], strict=True) if abs(part) > 1e-9
        )
        raise at.error(
            "correlation",
            f"the correlations between {names} are impossible together: their matrix is not positive semi-definite "
            "(a pair that is not listed has r = 0)",
        )
    roots = np.sqrt(np.where(values > 1e-14 * len(members), values, 0))
    return Tie(tuple(members), at, r, (vectors * roots) @ vectors.T)
