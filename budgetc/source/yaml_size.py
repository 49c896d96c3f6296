"""The limits on a YAML file's size, found before the time to build its tree is spent."""

from __future__ import annotations

from typing import Any

import yaml

from budgetc import limits
from budgetc.diagnostics import BudgetError, Location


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
    """Counting nodes is several times faster than building them. Files that cannot have too many are spared it."""
    if len(text) < limits.NODES:
        return
    brackets, colons = text.count("[") + text.count("{"), text.count(":") + text.count("?")
    if brackets + text.count(",") + colons + text.count("\n") < limits.NODES:
        return
    # libyaml counts without leaving C, but slows down with depth. A list or mapping gives two events.
    if brackets + colons < limits.DEPTH and hasattr(loader, "raw_parse"):
        nested = text.count("- -") + text.count("-\n")
        if loader(text).raw_parse() - 2 * (limits.DEPTH + nested) > limits.NODES:
            raise too_many_nodes(at)
    nodes = depth = 0
    for kind in map(type, iter(loader(text).get_event, None)):
        if kind is yaml.ScalarEvent:
            nodes += 1
        elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
            nodes, depth = nodes + 1, depth + 1
        elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
            depth -= 1
        if nodes > limits.NODES or depth > limits.DEPTH:
            refuse_beyond_limits(at, nodes, depth)
