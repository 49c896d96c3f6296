"""jsonschema's findings in a metrologist's words."""

from __future__ import annotations

import re
from typing import Any

from budgetc.diagnostics import listed, quoted, suggestion
from budgetc.source.nodes import Mapping, Node, Scalar, Sequence
from budgetc.spec.quantities import parse_quantity

# What other tools and habits call our keys.
_USUAL = {
    "dof": ("df", "nu", "v", "ν", "degf", "degrees_of_freedom"),
    "s": ("sd", "std", "stdev", "sigma", "standard_deviation"),
    "u": ("uncertainty", "standard_uncertainty", "unc"),
    "U": ("expanded", "expanded_uncertainty"),
    "k": ("coverage_factor",),
    "half_width": ("a", "tolerance", "semi_range"),
    "sensitivity": ("c", "ci", "c_i", "coefficient"),
    "distribution": ("dist", "pdf"),
    "readings": ("values", "data", "observations"),
    "value": ("mean", "estimate"),
    "description": ("name", "desc", "source"),
    "components": ("inputs",),
    "model": ("equation",),
}
_KINDS = {
    "object": "a mapping (`key: value` pairs, each on its own indented line or between braces)",
    "array": "a list (`[a, b]`, or lines that start with `- `)",
    "integer": "a whole number",
    "number": "a number",
    "boolean": "true or false",
}
_FORMATS = {"text": "text", "unit": "a unit", "date": "a date", "quantity": "a number, with or without a unit"}
_FORMATS["uncertainty"] = _FORMATS["quantity"]


def usual_key(key: str, known: list[str]) -> str | None:
    return next((ours for ours, theirs in _USUAL.items() if key.lower() in theirs and ours in known), None)


def unknown_key(key: str, meant: str | None, known: list[str], where: str) -> str:
    if meant:
        return f"unknown key {quoted(key)}{where}; did you mean {quoted(meant)}?"
    return f"unknown key {quoted(key)}{where or '; check its indentation'}. Known here: {listed(known, most=40)}"


def explain(error: Any, key: str, node: Node) -> tuple[str, str]:
    """The code and the message."""
    name, bound, schema = quoted(key), error.validator_value, error.schema
    typed = quoted(node.text) if isinstance(node, Scalar) else "a list" if isinstance(node, Sequence) else "a mapping"
    match error.validator:
        case "format":
            return "bad-value", f"{name}: {error.cause}"
        case "enum":
            words = [word for word in bound if word and word not in schema.get("x-synonyms", ())]
            return "bad-value", f"{name} cannot be {typed}{suggestion(str(error.instance), words)}"
        case "minimum" | "maximum" if "minimum" in schema and "maximum" in schema:
            return "bad-value", f"{name} must lie from {schema['minimum']} to {schema['maximum']}, not {typed}"
        case "minimum":
            rule = f"must be at least {bound}" if bound else "cannot be negative"
            return "bad-value", f"{name} {rule}, but it is {typed}"
        case "exclusiveMinimum":
            return "bad-value", f"{name} must be positive (greater than 0), but it is {typed}"
        case "minItems" | "maxItems" | "minProperties":
            count = "one entry" if bound == 1 else "two entries"
            extent = "exactly" if schema.get("maxItems") else "at least"
            return "bad-value", f"{name} needs {extent} {count}, but has {len(error.instance)}"
    return "wrong-type", f"{name} must be {_expected(schema)}, not {typed}{_hint(schema, node)}"


def _expected(schema: dict[str, Any]) -> str:
    if schema.get("format") in _FORMATS:
        return _FORMATS[schema["format"]]
    kinds = [text for kind, text in _KINDS.items() if kind in schema["type"]]
    if "pattern" in schema:
        kinds.append(quoted(schema["pattern"].strip("^$")))
    return " or ".join(kinds) or "text"


def _hint(schema: dict[str, Any], node: Node) -> str:
    if isinstance(node, Mapping | Sequence):
        if schema.get("format") == "text":
            return "; put text that holds a colon or starts with a bracket in quotes"
        named = isinstance(node, Sequence) and isinstance(schema.get("additionalProperties"), dict)
        return "; write each as `name: …`, with no dash" if named else ""
    assert isinstance(node, Scalar)
    if re.match(r"\w+:\S", node.text):
        return "; put a space after the colon"
    if "array" not in schema["type"] and re.search(r"\d,\d", node.text):
        try:
            parse_quantity(node.text)
        except ValueError as error:
            return f"; {error}"
    return "; for example `{u: 0.01}`" if "half_width" in schema.get("properties", ()) else ""
