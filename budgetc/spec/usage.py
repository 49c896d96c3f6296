"""Warnings about what is declared and never used: usually it was meant to be."""

from __future__ import annotations

from collections.abc import Sequence

from budgetc.diagnostics import Log, quoted
from budgetc.spec.budget import Check, Measurement
from budgetc.spec.fields import Fields


def warn_of_unused(top: Fields, measurements: Sequence[Measurement], checks: Sequence[Check], log: Log) -> None:
    parts = (part for point in measurements for component in point.components.values() for part in component.family())
    lines = {part.prediction.fit.name for part in parts if part.prediction}
    modelled = {name for point in measurements if point.model for name in point.model.used}
    for name, at in {
        name: c.at for point in measurements if point.model for name, c in point.components.items()
    }.items():
        if name not in modelled:
            log.warn(at, "unused", f"the model never uses {quoted(name)}, so its uncertainty does not count")
    for name in top.child("fits"):
        if name not in lines:
            log.warn(top.child("fits").place(name), "unused", f"no component uses the line {quoted(name)}")
    constants = top.child("constants")
    used = modelled.union(*(point.bases for point in measurements), *(check.bases for check in checks))
    used.update(column.text for column in top.child("certificate").scalars("columns"))
    for name in constants:
        if name not in used:
            log.warn(constants.place(name), "unused", f"the constant {quoted(name)} is never used")
