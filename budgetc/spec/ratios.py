"""Beside a result in %, ppm or the like, the numbers that may be meant in another way than they are read."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from budgetc.diagnostics import Log, quoted
from budgetc.source.merge import descend
from budgetc.source.nodes import Node, Scalar
from budgetc.spec import amounts
from budgetc.spec.budget import Base, Measurand
from budgetc.spec.estimates import Estimate
from budgetc.spec.fields import Fields
from budgetc.spec.model.resolve import Outline
from budgetc.spec.model.tree import Name
from budgetc.spec.quantities import as_number
from budgetc.spec.schema import uncertainty_keys

_SMALLEST_TYPED = 0.001
"""Smaller numbers are fractions; nobody types them in % or ppm."""
_SMALLEST_RELATIVE = 0.1
"""In percent. Less may well be an absolute amount in ppm."""


def settle_terms(
    plan: Outline, inputs: Mapping[str, Base | Estimate | None], measurands: Sequence[Measurand], log: Log
) -> None:
    """Of the components without a unit that a model adds up to give a ratio."""
    has_units = any(found and found.unit for found in map(inputs.get, plan.used.values()))
    for symbol, measurand in zip(plan.symbols, measurands, strict=True):
        for term in plan.terms(symbol) if measurand.unit.is_ratio else ():
            found = inputs.get(plan.used.get(term.name, "")) if isinstance(term, Name) else None
            if not isinstance(found, Estimate) or found.unit:
                continue
            if not has_units:
                found.label = measurand.unit
            elif any(_size(node) >= _SMALLEST_TYPED for node in amounts.bare_numbers(found.fields.mapping)):
                message = f"{quoted(found.name)} has no unit, so its numbers are fractions and not in {measurand.unit}"
                log.warn(found.fields.at, "bare-number", f"{message}; if they are, give it that `unit`")


def _size(node: Node) -> float:
    return abs(as_number(node.text) or 0) if isinstance(node, Scalar) else 0


def query_percentages(top: Fields, estimates: Iterable[Estimate], measurands: Sequence[Measurand], log: Log) -> None:
    """In the unit ppm, `2 %` is 20 000 ppm."""
    stated: list[Node | None] = []
    if any(measurand.unit.symbol == "ppm" for measurand in measurands):
        stated += [top.entries.get("cmc"), descend(top.mapping, "conformity", "tolerance")]
    family = list(estimates)
    for found in family:
        family += found.parts
        if found.unit.symbol == "ppm":
            stated += (node for key, node in found.fields.entries.items() if key in uncertainty_keys())
    for node in stated:
        for number, unit, of in amounts.terms(node) if isinstance(node, Scalar) else ():
            if node and unit and unit.symbol == "%" and not of and number >= _SMALLEST_RELATIVE:
                message = f"in the unit ppm, {number:g} % is absolute, and means {number * 1e4:g} ppm"
                log.warn(node.at, "bare-number", f"{message}; if it is relative, write `{number:g} % of value`")
