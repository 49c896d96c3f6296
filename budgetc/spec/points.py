"""Calibration points, from a list or a table, each as a tree to lay over the budget."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from budgetc.diagnostics import Location, Log, nearest, quoted, suggestion
from budgetc.source.merge import children, descend
from budgetc.source.nodes import Mapping, Node, Scalar, Sequence
from budgetc.spec import schema
from budgetc.spec.fields import Fields
from budgetc.spec.headings import heading_unit
from budgetc.spec.overlay import overlay
from budgetc.spec.quantities import as_number, parse_uncertainty
from budgetc.spec.size import refuse_too_many_points

if TYPE_CHECKING:
    from budgetc.source.table import Table

_OWN = ("label", "group", "standards")
_SECTIONS = ("measurand", "constants", "components", "conformity", "cmc")
_HEADING = re.compile(r"(?P<path>.*?)\s*(?:\((?P<round>.+)\)|\[(?P<square>.+)\]|\s/\s(?P<over>.+))?", re.DOTALL)
_TEXT_KEYS = (*_OWN, "description", "name", "specification", "from", "point")
_LONGEST_HEADING = 200
_Path = tuple[str, ...]


def applied(base: Mapping, point: Fields, log: Log) -> Mapping:
    """The budget as it stands at that point. Checks are read from the budget itself."""
    point.scalar("label")
    declared = dict(children(base.entries.get("constants")))
    for name in point.child("constants"):
        if name not in declared:
            message = f"the budget declares no constant {quoted(name)}{suggestion(name, declared)}"
            raise point.child("constants").place(name).error("unknown-name", message)
    components = descend(base, "components")
    for name in point.child("components"):
        known = components.entries if isinstance(components, Mapping) else {}
        if name not in known and (meant := nearest(name, known)):
            message = f"{quoted(name)} adds a component at this point; did you mean to change {quoted(meant)}?"
            log.warn(point.child("components").place(name), "similar-name", message)
    if "measurand" in point and isinstance(base.entries.get("measurand"), Sequence):
        raise point.conflict("measurand", "a point cannot change a list of measurands")
    changes = {key: node for key, node in point.entries.items() if key not in _OWN}
    inherited = {key: node for key, node in base.entries.items() if key not in ("points", "checks")}
    under = Mapping(inherited, base.keys, base.at, base.tainted)
    return overlay(under, Mapping(changes, point.mapping.keys, base.at, point.mapping.tainted), log)


def from_table(table: Table, base: Mapping, at: Location, log: Log) -> list[Node]:
    refuse_too_many_points(len(table.rows), at)
    columns: dict[_Path, tuple[int, str]] = {}
    for index, heading in enumerate(table.headings):
        if heading or any(row[index].text.strip() for row in table.rows):
            with log.catching():
                path, unit = _meaning(heading, base, table.heading_at(index))
                if any(path[: len(other)] == other or other[: len(path)] == path for other in columns):
                    raise table.heading_at(index).error("data-column", f"{quoted(heading)} repeats an earlier column")
                columns[path] = index, unit
    if ("label",) not in columns:
        log.error(at, "data-column", "a table of points needs a column `label`")
    if not table.rows:
        log.error(at, "data-file", "the table holds no points")
    log.raise_if_failed()
    ordered = sorted(columns.items(), key=lambda column: int(column[0][-1]) if _is_reading(column[0]) else 0)
    points: list[Node] = []
    for row in table.rows:
        with log.catching():
            point = Mapping({}, {}, row[0].at)
            ended: set[_Path] = set()
            for path, (index, unit) in ordered:
                cell = row[index]
                text = (cell.text if path[-1] in _TEXT_KEYS else table.normalised(cell)).strip()
                if not text and (_is_reading(path) or path == ("standards",)) and path[-1] != "1":
                    ended.add(path[:-1])
                elif not text or (_is_reading(path) and path[:-1] in ended):
                    message = f"the cell {'before' if text else 'under'} {quoted(table.headings[index])} is blank"
                    raise cell.at.error("data-cell", f"{message} in row {cell.at.line}; fill it in")
                else:
                    shown = heading_unit(getattr(cell.text, "unit", None))
                    if shown and unit and shown != heading_unit(unit):
                        raise cell.at.error("unit", f"this cell is shown in {shown}, but its heading says {unit}")
                    _put(point, path, Scalar(_with_unit(text, shown.text if shown else unit, path), cell.at))
            points.append(schema.check(point, log, "point"))
    return points


def _with_unit(text: str, unit: str, path: _Path) -> str:
    """Each bare number of a cell is in its column's unit, also after a ± or in a sum."""
    if not unit or as_number(text) is not None:
        return f"{text} {unit}".rstrip()
    with suppress(ValueError):  # the schema check reports it
        terms = parse_uncertainty(text) if path[-1] in schema.uncertainty_keys() else ()
        if not all(term.unit for term in terms):
            return " + ".join(f"{number!r} {own or unit}" + (f" of {of}" if of else "") for number, own, of in terms)
    return text


def _is_reading(path: _Path) -> bool:
    return len(path) > 2 and path[-2] == "readings"


def _meaning(heading: str, base: Mapping, at: Location) -> tuple[_Path, str]:
    """The place in a point that a column fills, and any unit in its heading."""
    if len(heading) > _LONGEST_HEADING:
        raise at.error("data-column", f"the heading {quoted(heading)} is too long to name anything in the budget")
    parts = _HEADING.fullmatch(heading)
    assert parts
    unit = parts["round"] or parts["square"] or parts["over"] or ""
    first, *rest = (word.strip() for word in parts["path"].split("."))
    names = dict(_names(base))
    alike = [name for name in names if name.casefold() == first.casefold()]
    first = alike[0] if len(alike) == 1 else first
    numbered = bool(rest) and re.fullmatch("[0-9]{1,6}", rest[-1]) is not None
    if first in names:
        path = (*names[first], *rest)
    elif numbered and len(rest) == 1:
        path = ("components", first, *rest)
    else:
        message = f"the column {quoted(heading)} names nothing in the budget{suggestion(first, names)}"
        raise at.error("data-column", message)
    # Spreadsheets capitalise headings, but u and U differ, and so may two names.
    if rest and len(path[-1]) > 1 and path[-2] not in ("constants", "components"):
        path = (*path[:-1], path[-1].lower())
    if numbered and path[0] == "components":
        return (*path[: -2 if path[-2] == "readings" else -1], "readings", str(int(path[-1]))), unit
    if path == ("measurand",) or (path[0] == "components" and len(path) == 2):
        path = (*path, "value")
    return path, unit


def _names(base: Mapping) -> Iterator[tuple[str, _Path]]:
    if isinstance(symbol := descend(base, "measurand", "symbol"), Scalar):
        yield symbol.text, ("measurand",)
    for section in ("constants", "components"):
        for name, _ in children(base.entries.get(section)):
            yield name, (section, name)
    for key in (*_OWN, *_SECTIONS):
        yield key, (key,)


def _put(point: Mapping, path: _Path, cell: Scalar) -> None:
    keys = path[:-1] if _is_reading(path) else path
    owner = point
    for key in keys[:-1]:
        owner.keys.setdefault(key, cell.at)
        child = owner.entries.setdefault(key, Mapping({}, {}, cell.at))
        assert isinstance(child, Mapping)
        owner = child
    owner.keys.setdefault(keys[-1], cell.at)
    if _is_reading(path):
        readings = owner.entries.setdefault("readings", Sequence([], cell.at))
        assert isinstance(readings, Sequence)
        readings.items.append(cell)
    elif path == ("standards",):
        ids = filter(None, map(str.strip, re.split("[;,]", cell.text)))
        owner.entries["standards"] = Sequence([Scalar(name, cell.at) for name in ids], cell.at)
    else:
        owner.entries[keys[-1]] = cell
