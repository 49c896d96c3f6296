"""What the text of a component without a `unit` tells of the one that is meant."""

from __future__ import annotations

from collections.abc import Iterator

from budgetc.diagnostics import Location
from budgetc.source import nodes
from budgetc.spec import amounts, ways
from budgetc.spec.fields import Fields
from budgetc.spec.quantities import Term
from budgetc.spec.schema import uncertainty_keys
from budgetc.spec.units import ONE, Unit

_UNCERTAINTIES = uncertainty_keys() & ways.WAYS.keys()


def has_value(fields: Fields) -> bool:
    return any(key in fields for key in ("value", "limits", "readings", "counts"))


def _heirs(fields: Fields) -> Iterator[Fields]:
    """Its samples, and the parts whose numbers are of its own kind."""
    samples = fields.items("pooled") if "pooled" in fields else []
    for child in (*samples, *fields.child("components").entries.values()):
        if isinstance(child, nodes.Mapping) and not {"sensitivity", "unit"} & child.entries.keys():
            yield Fields(child, fields.name, child.at)


def parts_tell_the_unit(fields: Fields) -> bool:
    parts = [Fields(child, "", child.at) for child in fields.child("components").entries.values()]
    telling = ("unit", "sensitivity", "from", "fit")
    return any(has_value(part) or any(key in part for key in telling) or parts_tell_the_unit(part) for part in parts)


def relative_terms(fields: Fields) -> Iterator[tuple[Term, Location]]:
    for node in (fields.node(key) for key in fields if key in _UNCERTAINTIES):
        yield from ((term, node.at) for term in amounts.terms(node) if amounts.is_relative(term, ONE))
    for heir in _heirs(fields):
        yield from relative_terms(heir)


def spelt_units(fields: Fields, percentages_too: bool) -> Iterator[Unit]:
    """The units in which the uncertainty is written."""
    for key in fields:
        node = fields.node(key)
        if key in _UNCERTAINTIES:
            for _, unit, base in amounts.terms(node):
                if unit and not base and (percentages_too or not unit.is_percentage):
                    yield unit
        elif key in ("duplicates", "readings"):
            yield from amounts.written_units(node)
        elif key == "ranges":
            yield from amounts.written_units(fields.child(key).node("values"))
    for heir in _heirs(fields):
        yield from spelt_units(heir, percentages_too)


def has_bare_numbers(fields: Fields) -> bool:
    return next(amounts.bare_numbers(fields.mapping), None) is not None
