"""The budget file's text."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import yaml

from budgetc.report.text import legible
from budgetc.review.importing.cells import Figure
from budgetc.review.importing.entries import Entry
from budgetc.spec.units import Unit


@dataclass
class Draft:
    entries: Sequence[Entry]
    unit: Unit
    title: str = ""
    description: str = ""
    symbol: str = ""
    uncertainty_unit: str = ""
    value: Figure | None = None
    confidence: str = ""
    k: str = ""
    remarks: Mapping[int, Sequence[str]] = field(default_factory=dict)
    """By the sheet's row."""


def _line(text: str) -> str:
    return " ".join(legible(text).replace("\ufeff", " ").split())


def _scalar(text: str) -> str:
    """Quoted unless every YAML reader takes it for this text."""
    text = _line(text)
    plain = re.fullmatch(r"[\w°-][^:#]*", text) and not text.startswith("- ") and text != "-"
    implicit = yaml.resolver.Resolver.yaml_implicit_resolvers.get(text[:1], ())
    if plain and not any(pattern.match(text) for _, pattern in implicit):
        return text
    return json.dumps(text, ensure_ascii=False)


def _quantity(figure: Figure, unit: Unit | None) -> str:
    if not figure.unit or figure.unit == unit:
        return figure.text
    return _scalar(f"{figure.text} {figure.unit}")


def _component(entry: Entry, target: Unit) -> list[str]:
    statement, unit = entry.statement, target if entry.unit is None else entry.unit
    keys = {"description": _scalar(entry.description)} if entry.description else {}
    if unit != target or (entry.estimate and entry.estimate.unit and entry.estimate.unit != unit):
        keys["unit"] = _scalar(unit.text or "1")
    if entry.estimate:
        keys["value"] = _quantity(entry.estimate, unit)
    if entry.aside:
        keys["# estimate"] = _line(f"{entry.aside.text} {entry.aside.unit or ''}")
    amount = statement.amount
    relative = amount.unit and amount.unit.is_percentage and amount.unit != unit
    keys[statement.way] = _quantity(amount, unit) + (" of value" if relative else "")
    keys |= statement.keys
    if entry.sensitivity and (entry.sensitivity.number != 1 or entry.sensitivity.unit):
        keys["sensitivity"] = _quantity(entry.sensitivity, None)
    return [f"  {_scalar(entry.name)}:", *(f"    {key}: {value}" for key, value in keys.items())]


def write(draft: Draft) -> tuple[str, dict[int, Entry]]:
    """The text, and the entry to which each of its lines belongs."""
    own = {entry.row.line for entry in draft.entries}
    lines = [f"# Check: {_line(text)}" for row, texts in draft.remarks.items() if row not in own for text in texts]
    lines += [f"{key}: {_scalar(text)}" for key in ("title", "description") if _line(text := getattr(draft, key))]
    measurand = [
        f"  {key}: {_scalar(text)}"
        for key, text in (
            ("symbol", draft.symbol),
            ("unit", draft.unit.text),
            ("uncertainty_unit", draft.uncertainty_unit),
        )
        if text
    ]
    if draft.value:
        measurand.append(f"  value: {_quantity(draft.value, draft.unit)}")
    lines += ["measurand:", *measurand] if measurand else []
    lines += [f"confidence: {draft.confidence}"] if draft.confidence else []
    lines += [f"coverage: {{k: {draft.k}}}"] if draft.k else []
    lines.append("components:")
    owners = {}
    for entry in draft.entries:
        remarks = [f"  # Check: {_line(text)}" for text in draft.remarks.get(entry.row.line, ())]
        for line in (*remarks, *_component(entry, draft.unit)):
            lines.append(line)
            owners[len(lines)] = entry
    return "\n".join(lines) + "\n", owners
