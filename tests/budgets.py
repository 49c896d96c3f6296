"""Evaluating budgets in tests. Every result that passes through here is held to the result schema."""

import json
import re
import textwrap
from functools import cache
from pathlib import Path

from jsonschema import Draft202012Validator

import budgetc
from budgetc.engine.result_json import error_object

CASES = Path(__file__).parent / "cases"


@cache
def _validator():
    schema = json.loads((CASES.parent.parent / "schemas" / "result.schema.json").read_text(encoding="utf-8"))
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


def conforming(data):
    """The result, as it comes back from strict JSON."""
    data = json.loads(json.dumps(data, allow_nan=False, ensure_ascii=False).encode())
    _validator().validate(data)
    return data


def outcome(budget, **options):
    """The result or error object of a budget's text, or of its path."""
    try:
        if isinstance(budget, Path):
            loaded = budgetc.load(budget)
        else:
            loaded = budgetc.loads(textwrap.dedent(budget).lstrip("\n"))
        return conforming(budgetc.evaluate(loaded, **options).to_dict())
    except budgetc.BudgetError as error:
        return conforming(error_object(error.diagnostics))


def valid(budget, **options):
    found = outcome(budget, **options)
    assert found["status"] != "error", found["diagnostics"]
    return found


def result(budget, **options):
    (only,) = valid(budget, **options)["results"]
    return only


def errors(budget):
    """Each as `line:column code: message`, after its file's name where it has one."""
    return [
        f"{found['file']}:{found['line']}:{found['column']} {found['code']}: {found['message']}".removeprefix("<text>:")
        for found in outcome(budget)["diagnostics"]
        if found["severity"] == "error"
    ]


def refusal(budget):
    (only,) = errors(budget)
    return only


def warnings(budget):
    return [found["code"] for found in valid(budget)["diagnostics"]]


def flat(components, unit="mg", rest=""):
    """A flat budget with its components, in flow style, on line 2."""
    return f"measurand: {{unit: '{unit}'}}\ncomponents: {{{components}}}\n{rest}"


def modelled(model, components, unit="", rest=""):
    """A budget with its model on line 3."""
    return flat(components, unit, f"model: {model}\n{rest}")


def sample_cases():
    """The files that carry their own right answer; the others are their fragments."""
    marked = re.compile(r"# (expect|exit|error|warning|or-error|quiet)\b")
    return [path for path in sorted(CASES.rglob("*.yaml")) if marked.search(path.read_text(encoding="utf-8"))]
