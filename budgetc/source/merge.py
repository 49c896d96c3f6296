"""Laying one tree over another, for `extends` and for points."""

from __future__ import annotations

from collections.abc import Iterator

from budgetc.diagnostics import Log, quoted, suggestion
from budgetc.source.nodes import Mapping, Node, Scalar


def merge(under: Mapping | None, over: Mapping, log: Log | None) -> Mapping:
    """Mappings merge by key, anything else is replaced, and `null` removes a key. Neither tree is changed.

    A `null` that removes nothing is probably misspelt; it is reported where there is a log.
    """
    if under is None and not _holds_null(over):
        return over
    merged = (
        Mapping(dict(under.entries), dict(under.keys), over.at, under.tainted) if under else Mapping({}, {}, over.at)
    )
    merged.tainted |= over.tainted
    for key, value in over.entries.items():
        below = merged.entries.get(key)
        if _is_null(value):
            if below is not None:
                del merged.entries[key], merged.keys[key]
            elif log and not merged.tainted:
                hint = suggestion(key, under.entries) if under else "; delete the key"
                message = f"`null` removes an inherited key, but no {quoted(key)} is inherited{hint}"
                log.error(over.keys[key], "nothing-to-remove", message)
            continue
        if isinstance(value, Mapping):
            value = merge(below if isinstance(below, Mapping) else None, value, log)
        merged.entries[key], merged.keys[key] = value, over.keys[key]
    return merged


def _is_null(node: Node) -> bool:
    return isinstance(node, Scalar) and node.is_null


def _holds_null(mapping: Mapping) -> bool:
    return any(_holds_null(node) if isinstance(node, Mapping) else _is_null(node) for node in mapping.entries.values())


def descend(node: Node | None, *keys: str) -> Node | None:
    for key in keys:
        node = node.entries.get(key) if isinstance(node, Mapping) else None
    return node


def children(node: Node | None) -> Iterator[tuple[str, Node]]:
    if isinstance(node, Mapping):
        yield from node.entries.items()
