"""The schema check: scalars are read by what the schema expects, and then jsonschema judges them."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from importlib import resources
from typing import Any

from jsonschema import Draft202012Validator, FormatChecker, ValidationError, validators

from budgetc.diagnostics import Location, Log, listed, nearest, quoted
from budgetc.source.nodes import Broken, Mapping, Node, Scalar, Sequence
from budgetc.spec import quantities, schema_messages
from budgetc.spec.unit_symbols import near_miss
from budgetc.spec.units import Unit, parse_unit

Schema = dict[str, Any]

_READERS: dict[str, Callable[[str], object]] = {
    "quantity": quantities.parse_quantity,
    "uncertainty": quantities.parse_uncertainty,
    "confidence": quantities.parse_confidence,
    "reliability": quantities.parse_reliability,
    "dof": quantities.parse_dof,
    "date": quantities.parse_date,
    "unit": parse_unit,
}
_BOOLEANS = dict.fromkeys(("true", "yes", "on"), True) | dict.fromkeys(("false", "no", "off"), False)
_SOUND: set[tuple[int, str]] = set()


def schema_text(name: str = "budget") -> str:
    return resources.files("budgetc.schemas").joinpath(f"{name}.schema.json").read_text(encoding="utf-8")


@cache
def _schema() -> Schema:
    """With each `$ref` replaced by its target and the annotations dropped, which makes it several times faster."""
    schema: Schema = json.loads(schema_text())
    del schema["$schema"]

    def link(part: Schema) -> Schema:
        if "$ref" in part:
            target: Schema = schema["$defs"][part["$ref"].rpartition("/")[2]]
            return target
        part.pop("description", None)
        for key in ("properties", "$defs"):
            for name, child in part.get(key, {}).items():
                part[key][name] = link(child)
        for key in ("items", "additionalProperties"):
            if isinstance(part.get(key), dict):
                part[key] = link(part[key])
        return part

    return link(schema)


@cache
def _validator(definition: str) -> Any:
    formats = FormatChecker(())
    for name, read in _READERS.items():

        def conforms(value: object, read: Callable[[str], object] = read) -> bool:
            if isinstance(value, str | int | float):
                read(str(value))
            return True

        formats.checks(name, raises=ValueError)(conforms)
    remembering = validators.extend(Draft202012Validator, {"properties": _properties})  # type: ignore[no-untyped-call]
    return remembering(_schema()["$defs"].get(definition, _schema()), format_checker=formats)


def _properties(validator: Any, properties: Schema, instance: object, _: Schema) -> Iterator[ValidationError]:
    """The keyword `properties`, remembering what was sound: the files of a batch repeat most of their values."""
    for key, value in instance.items() if isinstance(instance, dict) else ():
        if key not in properties:
            continue
        # These two may nest or be huge, and their parts come here in turn.
        seen = None if key in ("components", "points") else (id(properties[key]), repr(value))
        if seen not in _SOUND:
            errors = list(validator.descend(value, properties[key], path=key, schema_path=key))
            if seen and not errors and len(seen[1]) < 1000 and len(_SOUND) < 50_000:
                _SOUND.add(seen)
            yield from errors


def check(tree: Mapping, log: Log, definition: str = "") -> Mapping:
    """The tree with chosen words in their usual spelling, and a Broken node wherever a fault was reported."""
    validator = _validator(definition)
    checked, instance = _read(tree, _schema()["$defs"].get(definition, _schema()), log)
    assert isinstance(checked, Mapping)
    for error in list(validator.iter_errors(instance)):
        _record(checked, error, log)
    return checked


def _read(node: Node, schema: Schema, log: Log) -> tuple[Node, Any]:
    """A copy of the node, and its JSON value."""
    if isinstance(node, Mapping):
        known, other = schema.get("properties", {}), schema.get("additionalProperties") or {}
        copy, instance = Mapping({}, dict(node.keys), node.at, node.tainted), {}
        for key, child in node.entries.items():
            expected = known.get(key, other)
            if expected and _is_blank(child, expected):
                log.error(node.keys[key], "blank", f"{quoted(key)} is blank; give it a value, or delete it")
                child = Broken(child.at)
            copy.entries[key], instance[key] = _read(child, expected, log)
        return copy, instance
    if isinstance(node, Sequence):
        items = [_read(_filled(item, log), schema.get("items", {}), log) for item in node.items]
        return Sequence([item for item, _ in items], node.at), [value for _, value in items]
    if isinstance(node, Broken) or node.is_null:
        return node, None
    return _read_scalar(node, schema, log)


def _is_blank(node: Node, schema: Schema) -> bool:
    """Empty quotes are a text or a unit; nothing at all is never a value."""
    if not isinstance(node, Scalar) or node.text.strip():
        return False
    return node.is_blank or schema.get("format") not in ("text", "unit")


def _filled(item: Node, log: Log) -> Node:
    if isinstance(item, Scalar) and (item.is_blank or item.is_null):
        log.error(item.at, "blank", "this entry of the list is blank; give it a value, or delete it")
        return Broken(item.at)
    return item


def _read_scalar(node: Scalar, schema: Schema, log: Log) -> tuple[Scalar, Any]:
    kind, types = schema.get("format"), schema.get("type", ())
    if "enum" in schema:
        word = next((word for word in schema["enum"] if word and _squeezed(word) == _squeezed(node.text)), node.text)
        word = schema.get("x-synonyms", {}).get(word, word)
        return replace(node, text=word), word
    if kind == "text":
        if node.cut:
            message = f"the # starts a comment, so the text ends at {quoted(node.text)}; put it in quotes to keep all"
            log.warn(node.at, "cut-by-comment", message)
        return node, node.text
    if "boolean" in types and node.text.lower() in _BOOLEANS:
        truth = _BOOLEANS[node.text.lower()]
        return replace(node, text=str(truth).lower()), truth
    if ("number" in types or "integer" in types) and (number := quantities.as_number(node.text)) is not None:
        return node, int(number) if number.is_integer() and abs(number) < 2**53 else number
    if "pattern" in schema:
        return replace(node, text=node.text.lower()), node.text.lower()
    if kind in ("unit", "quantity", "uncertainty"):
        _warn_of_near_misses(node, kind, log)
    return node, node.text


def _squeezed(word: str) -> str:
    return re.sub(r"[-_\s]", "", word).casefold()


def _warn_of_near_misses(node: Scalar, kind: str, log: Log) -> None:
    if re.search(r"\b[wvm]/[wv]\b", node.text):  # by weight, by volume
        return
    units: list[Unit | None]
    try:
        units = [parse_unit(node.text)] if kind == "unit" else [term.unit for term in _terms(node.text)]
    except ValueError:
        return  # jsonschema reports it
    for symbol, _ in (power for unit in units if unit for power in unit.powers):
        if meant := near_miss(symbol):
            message = f"{quoted(symbol)} is no known unit, so it converts only to itself; did you mean "
            log.warn(node.at, "unknown-unit", f"{message}{listed(map(quoted, meant), 'or')}?")


def _terms(text: str) -> tuple[quantities.Term, ...]:
    return quantities.parse_uncertainty(text.lstrip("-−"))


def _record(root: Mapping, error: Any, log: Log) -> None:
    """Report one of jsonschema's errors at its place, and put a Broken node there."""
    parent: Node = root
    node: Node = root
    key: Any = ""
    name, at = "the budget", root.at
    for key in error.absolute_path:
        parent = node
        if isinstance(parent, Mapping) and key in parent.entries:
            node, name, at = parent.entries[key], key, parent.keys[key]
        elif isinstance(parent, Sequence):
            node = parent.items[key]
            at = node.at
        else:
            return
    if isinstance(node, Broken):
        return
    if isinstance(node, Mapping) and error.validator == "additionalProperties":
        for unknown in [word for word in node.entries if word not in error.schema["properties"]]:
            _drop(node, unknown, list(error.schema["properties"]), log)
    elif isinstance(node, Mapping) and "propertyNames" in error.schema_path:
        if error.instance in node.entries:
            _drop(node, error.instance, error.validator_value, log, " for this test")
    else:
        log.error(node.at if isinstance(node, Scalar) else at, *schema_messages.explain(error, name, node))
        if isinstance(parent, Mapping):
            parent.entries[key] = Broken(node.at)
        elif isinstance(parent, Sequence):
            parent.items[key] = Broken(node.at)


def _drop(mapping: Mapping, key: str, known: list[str], log: Log, where: str = "") -> None:
    at: Location = mapping.keys.pop(key)
    del mapping.entries[key]
    mapping.tainted = True
    meant = schema_messages.usual_key(key, known) or nearest(key, known)
    log.error(at, "unknown-key", schema_messages.unknown_key(key, meant, known, where))
    if meant and meant not in mapping.entries:
        mapping.entries[meant], mapping.keys[meant] = Broken(at), at


@cache
def uncertainty_keys() -> frozenset[str]:
    """Those that take an uncertainty, so that a new one is known wherever units or percentages matter."""
    parts = (_schema(), *_schema()["$defs"].values())
    keys = (pair for part in parts for pair in part.get("properties", {}).items())
    return frozenset(key for key, inner in keys if inner.get("format") == "uncertainty")


@cache
def check_keys(test: str) -> list[str]:
    """The keys of that test's branch. A check may inherit its `test`, which the schema of one file cannot see."""
    branches = _schema()["$defs"]["check"]["allOf"]
    branch = next(branch for branch in branches if branch["if"]["properties"]["test"]["const"] == test)
    return list(branch["then"]["propertyNames"]["enum"])
