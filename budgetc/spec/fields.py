"""Typed access to a mapping that has been through the schema check."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeVar

from budgetc.diagnostics import AlreadyReported, BudgetError, Location, quoted
from budgetc.source.nodes import Broken, Mapping, Node, Scalar, Sequence
from budgetc.spec.quantities import as_number
from budgetc.spec.units import Unit, parse_unit

_Kind = TypeVar("_Kind", Scalar, Mapping, Sequence)


def sound(node: Node, kind: type[_Kind]) -> _Kind:
    if isinstance(node, Broken):
        raise AlreadyReported
    if isinstance(node, Scalar) and node.is_null:
        raise node.at.error("nothing-to-remove", "`null` removes an inherited key, and there is none inside a list")
    if not isinstance(node, kind):
        wanted = {Scalar: "a single value", Mapping: "a mapping such as `{key: value}`", Sequence: "a list"}[kind]
        raise node.at.error("wrong-type", f"expected {wanted} here")
    return node


class Fields:
    __slots__ = ("at", "entries", "mapping", "name")

    def __init__(self, node: Node | None, name: str, at: Location) -> None:
        """`name` is what messages call it, and `at` is the place of its own key. No node is an empty mapping."""
        self.mapping = sound(node, Mapping) if node else Mapping({}, {}, at)
        self.entries = self.mapping.entries
        self.name = name
        self.at = at

    def __contains__(self, key: str) -> bool:
        return key in self.entries

    def __iter__(self) -> Iterator[str]:
        return iter(self.entries)

    def place(self, key: str) -> Location:
        return self.mapping.keys.get(key, self.at)

    def lacks(self, message: str) -> BudgetError:
        return AlreadyReported() if self.mapping.tainted else self.at.error("missing-key", f"{self.name} {message}")

    def conflict(self, key: str, message: str) -> BudgetError:
        if isinstance(self.entries[key], Broken):
            return AlreadyReported()
        return self.place(key).error("conflict", f"{self.name}: {message}")

    def node(self, key: str) -> Node:
        if key not in self.entries:
            raise self.lacks(f"needs {quoted(key)}")
        if isinstance(self.entries[key], Broken):
            raise AlreadyReported
        return self.entries[key]

    def scalar(self, key: str) -> Scalar:
        return sound(self.node(key), Scalar)

    def child(self, key: str, name: str = "") -> Fields:
        return Fields(self.entries.get(key), name or quoted(key), self.place(key))

    def items(self, key: str) -> list[Node]:
        return sound(self.node(key), Sequence).items if key in self.entries else []

    def scalars(self, key: str) -> list[Scalar]:
        return [sound(item, Scalar) for item in self.items(key)]

    def text(self, key: str, default: str = "") -> str:
        return self.scalar(key).text.strip() if key in self.entries else default

    def number(self, key: str) -> float:
        number = as_number(self.scalar(key).text)
        assert number is not None, "the schema admits only numbers here"
        return number

    def integer(self, key: str) -> int | None:
        if key not in self.entries:
            return None
        if self.number(key) > 2**53:
            raise self.scalar(key).at.error("bad-value", f"{quoted(key)} is too large; the limit is {2**53:,}")
        return int(self.number(key))

    def unit(self, key: str) -> Unit | None:
        return parse_unit(self.scalar(key).text) if key in self.entries else None
