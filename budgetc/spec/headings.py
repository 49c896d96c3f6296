"""The unit in a column's heading: applied where it is certain, and never passed over in silence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from budgetc.diagnostics import Location, Log, listed, quoted
from budgetc.spec.budget import Measurement
from budgetc.spec.unit_symbols import is_label, is_si, near_miss
from budgetc.spec.units import ONE, Unit, parse_unit, ratio

_KNOWN_LABELS = ("dB", "dBm", "pH", "%RH")
# One capital after a space more often names a run or a channel than amperes.
_LAST_WORD = re.compile(r"(?:(?:_|,\s*|\sin\s)([^\s_,]+)|\s([^\s_,]{2,}|[a-z]))$")


def _parsed(text: str | None) -> Unit | None:
    try:
        return parse_unit(text or "") or None
    except ValueError:
        return None


def heading_unit(text: str | None) -> Unit | None:
    """What stands in brackets after a heading is a unit only if it is a known one."""
    unit = _parsed(text)
    return unit if unit and all(symbol in _KNOWN_LABELS or not is_label(symbol) for symbol, _ in unit.powers) else None


def stated_unit(text: str | None, wanted: Unit, at: Location) -> Unit | None:
    """Refuses a near miss such as `(mv)`, unless it can mean the wanted unit."""
    unit = _parsed(text)
    if unit is None or unit == wanted:
        return unit
    if wanted and unit.text.lower() != wanted.text.lower():
        for symbol, _ in unit.powers:
            if meant := near_miss(symbol):
                message = f"{quoted(symbol)} in the column's heading is no known unit"
                raise at.error("unit", f"{message}; did you mean {listed(map(quoted, meant), 'or')}?")
    return heading_unit(text)


def _differ(one: Unit, other: Unit) -> bool:
    factor = ratio(one, other)
    return factor is not None and (factor != 1 or one.is_scale != other.is_scale)


def warn_of_loose_unit(heading: str, wanted: Unit, at: Location, log: Log) -> None:
    """`mass_mg` may or may not be in mg."""
    found = _LAST_WORD.search(heading[-100:])
    unit = _parsed(found[1] or found[2]) if found and wanted else None
    if unit and all(is_si(symbol) for symbol, _ in unit.powers) and _differ(unit, wanted):
        message = f"the heading {quoted(heading)} suggests {unit}, but its numbers are read as {wanted}"
        log.warn(at, "column-heading", f"{message}; write the unit in brackets, as in `Reading ({unit})`")


def refuse_unapplied(unapplied: Mapping[Unit, Location], measurements: Iterable[Measurement], log: Log) -> None:
    """Columns read as bare numbers do no harm, until the budget has the same kind of quantity in another unit."""
    units = dict.fromkeys(unapplied)
    for point in measurements if unapplied else ():
        own = [one.unit for one in point.measurands] + [one.unit for one in point.components.values()]
        units.update(dict.fromkeys(filter(None, (*own, *(one.unit for one in point.constants.values())))))
        # A model takes a bare number for a fraction or for radians, unless all is in the measurand's label.
        if point.model and (point.model.has_units or any(one.unit not in unapplied for one in point.measurands)):
            units.update(dict.fromkeys((ONE, parse_unit("rad"))))
    for unit, at in unapplied.items():
        if (other := next((other for other in units if _differ(unit, other)), None)) is not None:
            beside = f", beside others in {other}" if other and other.text != "rad" else ""
            message = f"this column is in {unit} and would be read as bare numbers{beside}"
            log.error(at, "unit", f"{message}; state its unit in the budget")
