"""Located quantities as numbers in a wanted unit, with the rules for temperatures and percentages."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import lru_cache

from budgetc.diagnostics import Location, quoted
from budgetc.source.merge import children
from budgetc.source.nodes import Mapping, Node, Scalar, Sequence
from budgetc.spec.budget import Base
from budgetc.spec.fields import sound
from budgetc.spec.model.dimensions import LARGEST_DIFFERENCE
from budgetc.spec.quantities import Quantity, Term, parse_quantity, parse_uncertainty
from budgetc.spec.schema import uncertainty_keys
from budgetc.spec.unit_symbols import dimension_of
from budgetc.spec.units import Unit, exact, parse_unit, ratio, scaled

_LONG = 200
BaseFinder = Callable[[str | None, Location], Base]
"""Gives the base that is named after `of`, or the one that is meant where none is."""
Declared = Callable[[str, Location], Base | None]
"""Gives the constant or component of that name, if there is one."""


def quantity(node: Node) -> Quantity:
    scalar = sound(node, Scalar)
    try:
        return parse_quantity(scalar.text)
    except ValueError as error:
        raise scalar.at.error("bad-value", str(error)) from None


def terms(node: Node) -> tuple[Term, ...]:
    return parse_uncertainty(sound(node, Scalar).text)


def written_units(node: Node | None) -> Iterator[Unit]:
    """The units that a quantity, or a list of them, spells out."""
    if isinstance(node, Sequence):
        yield from _units_of_list(node) if len(node.items) > _LONG else _units_of_list.__wrapped__(node)
    elif isinstance(node, Scalar) and (unit := quantity(node).unit):
        yield unit


@lru_cache(maxsize=16)
def _units_of_list(node: Sequence) -> tuple[Unit, ...]:
    """Kept for a long list, which every point may inherit."""
    return tuple(dict.fromkeys(unit for item in node.items for unit in written_units(item)))


def factor(source: Unit, target: Unit, at: Location) -> Decimal:
    found = ratio(source, target)
    if found is not None:
        return found
    if not target:
        raise at.error("unit", f"{source} does not convert to a pure number; state the `unit` that applies here")
    hint = "; write a relative term as in `0.01 % of reading`" if source.text.startswith(("% ", "ppm ")) else ""
    raise at.error("unit", f"{source.words} does not convert to {target}: their dimensions differ{hint}")


def finite(number: float, at: Location) -> float:
    if not abs(number) <= 1e300:
        raise at.error("bad-value", "this gives a number too large to compute with (overflow)")
    return number


def difference(number: float, source: Unit | None, target: Unit, at: Location) -> float:
    return number if source is None else finite(scaled(number, factor(source, target, at)), at)


def value(number: float, source: Unit | None, target: Unit, at: Location) -> float:
    """Like `difference`, but refuses a temperature that could need the scale's offset."""
    converted = difference(number, source, target, at)
    if source is None or source == target:
        return converted
    if source.is_scale:
        message = f"a value in {source} could be a temperature or a difference; write it in {target}"
        raise at.error("temperature", message)
    if target.is_scale and abs(scaled(number, source.factor)) > LARGEST_DIFFERENCE:
        message = f"beside {target} a value in {source} is a difference, and this is over {LARGEST_DIFFERENCE} K"
        raise at.error("temperature", f"{message}; write a temperature in {target}")
    return converted


def point(number: float, source: Unit | None, target: Unit, at: Location) -> float:
    """Like `value`, where a number in °C or °F can only be a temperature: 77 K must not become 77 °C."""
    if source and target.is_scale and source != target and ratio(source, target) is not None:
        raise at.error("temperature", f"a value in {source} would become a temperature in {target}; use one unit")
    return value(number, source, target, at)


def value_of(node: Node, unit: Unit) -> float:
    return value(*quantity(node), unit, node.at)


def is_relative(term: Term, unit: Unit) -> bool:
    if term.of or term.unit is None:
        return bool(term.of)
    if term.unit.is_percentage:
        return unit.symbol not in ("%", "ppm", term.unit.symbol)
    # µV/V of a voltage.
    if len(term.unit.powers) == 2 and unit and ratio(term.unit, unit) is None and not term.unit.dimension:
        return ratio(Unit("", ((term.unit.powers[0][0], 1),)), unit) is not None
    return False


def uncertainty(node: Node, unit: Unit, find_base: BaseFinder) -> float:
    """The sum of its terms."""
    total = Decimal(0)
    for term in terms(node):
        if not is_relative(term, unit):
            total += exact(term.number) * (factor(term.unit, unit, node.at) if term.unit else 1)
            continue
        assert term.unit
        per_kelvin = term.unit.symbol == "ppm" and unit.dimension == dimension_of(K=-1)
        if not term.of and (unit.is_ratio or per_kelvin or term.unit.symbol in dict(unit.powers)):
            raise node.at.error(
                "relative",
                f"beside the unit {unit}, a bare {term.unit} is ambiguous; "
                f"write `{term.number:g} {'ppm/K' if per_kelvin else unit}` or `{term.number:g} {term.unit} of value`",
            )
        base = find_base(term.of, node.at)
        total += exact(term.number) * term.unit.factor * exact(abs(base.value)) * factor(base.unit, unit, node.at)
    return finite(float(total), node.at)


def own_base(own: Base, declared: Declared) -> BaseFinder:
    """For a sample or a reference value: what the budget declares by that name, or else its own value."""

    def find(name: str | None, at: Location) -> Base:
        if name and (base := declared(name, at)):
            return base
        return own if own.value and name in (None, "value", "reading", own.name) else no_base(name, at)

    return find


def no_base(name: str | None, at: Location) -> Base:
    raise at.error("relative", f"there is no {quoted(name or 'value')} to be relative to here; write it with a unit")


_QUANTITY_KEYS = {"value", "limits", "readings", "mean", "pooled", "duplicates", "ranges", "values"}
_QUANTITY_KEYS |= {"lower", "upper", "nominal", "observed", "accepted", "sample", "samples", "reference"}


def bare_numbers(node: Node | None) -> Iterator[Node]:
    """Every number in a component, check or specification whose meaning rests on its unit. 0 does not."""
    if isinstance(node, Scalar):
        try:
            if any(term.number and not term.unit for term in parse_uncertainty(node.text.lstrip("-−"))):
                yield node
        except ValueError:
            return  # a name
    elif isinstance(node, Sequence):
        for item in node.items:
            yield from bare_numbers(item)
    elif isinstance(node, Mapping):
        if isinstance(file := node.entries.get("file"), Scalar):
            yield file
        for key, child in node.entries.items():
            if key in _QUANTITY_KEYS or key in uncertainty_keys():
                yield from bare_numbers(child)
        for _, part in children(node.entries.get("components")):
            if isinstance(part, Mapping) and own_unit(part) is None:
                yield from bare_numbers(part)


def own_unit(component: Node | None) -> Unit | None:
    """The unit that a component gives its bare numbers itself."""
    if not isinstance(component, Mapping):
        return None
    unit = component.entries.get("unit")
    if isinstance(unit, Scalar):
        return parse_unit(unit.text)
    spelt = (unit for key in ("value", "limits", "readings") for unit in written_units(component.entries.get(key)))
    return next(spelt, None)
