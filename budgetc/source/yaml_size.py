"""The limits on a YAML file's size, found before the time to build its tree is spent."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import yaml

from budgetc import limits
from budgetc.diagnostics import BudgetError, Location

_QUICKLY_BUILT = 100_000
"""Nodes."""
_SECTIONS = {"components": limits.COMPONENTS, "points": limits.POINTS}


def too_deep(at: Location) -> BudgetError:
    return at.error("limit", f"the nesting is deeper than the limit of {limits.DEPTH} levels")


def too_many_nodes(at: Location) -> BudgetError:
    return at.error("limit", f"with its aliases expanded, the file is over the limit of {limits.NODES:,} nodes")


def too_many(what: str, most: int, at: Location) -> BudgetError:
    return at.error("limit", f"there are more than the limit of {most:,} {what}")


def refuse_beyond_limits(at: Location, nodes: int, depth: int) -> None:
    if depth > limits.DEPTH:
        raise too_deep(at)
    if nodes > limits.NODES:
        raise too_many_nodes(at)


def refuse_huge(text: str, loader: Any, at: Location) -> None:
    """Counting nodes is several times faster than building them. Files that are quickly built are spared it."""
    if len(text) < _QUICKLY_BUILT:
        return
    brackets, colons = text.count("[") + text.count("{"), text.count(":") + text.count("?")
    marks = brackets + text.count(",") + colons + text.count("\n")
    # libyaml counts without leaving C, but slows down with depth. A list or mapping gives two events.
    if marks > limits.NODES and brackets + colons < limits.DEPTH and hasattr(loader, "raw_parse"):
        nested = text.count("- -") + text.count("-\n")
        if loader(text).raw_parse() - 2 * (limits.DEPTH + nested) > limits.NODES:
            raise too_many_nodes(at)
    if marks > _QUICKLY_BUILT:
        _count(loader(text).get_event, at)


def _count(next_event: Callable[[], Any], at: Location) -> None:
    nodes = entries = 0
    key: Any = None
    section: Any = None
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    for event in iter(next_event, None):
        kind = type(event)
        if kind is yaml.ScalarEvent:
            nodes, key = nodes + 1, event
        elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
            if len(opened) == 1:
                section, entries = key, 0
            elif len(opened) == 2 and section:
                entries += 1
                if entries > _SECTIONS.get(section.value, entries):
                    raise too_many(section.value, _SECTIONS[section.value], _place(section, at))
            opened.append((event.anchor, nodes))
            nodes += 1
        elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
            anchor, before = opened.pop()
            sizes[anchor] = nodes - before
        elif kind is yaml.AliasEvent:
            nodes += sizes.get(event.anchor, 1)
        if nodes > limits.NODES or len(opened) > limits.DEPTH:
            refuse_beyond_limits(_place(event, at), nodes, len(opened))


def _place(event: Any, at: Location) -> Location:
    return Location(at.file, event.start_mark.line + 1, event.start_mark.column + 1)
