"""What programs may rely on. public.json lists the released names; a later release may only add to them."""

import inspect
import json
import re
from dataclasses import fields
from pathlib import Path

import click
import pytest
from support import ROOT, run

import budgetc
from budgetc.cli.app import COMMANDS
from budgetc.cli.app import budgetc as application
from budgetc.report.document import compose
from budgetc.report.templating import context_of

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "public.json").read_text(encoding="utf-8"))
MASS = HERE / "format-1/mass.yaml"


def python():
    yield from budgetc.__all__
    for function in (budgetc.load, budgetc.loads, budgetc.evaluate, budgetc.render):
        for position, one in enumerate(inspect.signature(function).parameters.values()):
            place = "" if one.kind is one.KEYWORD_ONLY else f"{position}: "
            yield f"{function.__name__}({place}{one.replace(annotation=one.empty)})"
    evaluation = budgetc.evaluate(budgetc.load(MASS))
    result, fault = evaluation.results[0], budgetc.Diagnostic("", 1, 1, "error", "", "")
    records = evaluation, result, result.reported, result.components["u_s"], evaluation.checks["process"], fault
    for record in (*records, budgetc.BudgetError([])):
        yield from (f"{type(record).__name__}.{name}" for name in dir(record) if not name.startswith("_"))


def commands():
    for name in COMMANDS:
        yield name
        for one in application.get_command(None, name).params:
            yield from (f"{name} {word}" for word in one.opts if isinstance(one, click.Option))
            yield from (f"{name} {one.opts[0]} {word}" for word in getattr(one.type, "choices", ()))


def declared(part, path=""):
    """The keys and chosen words of a schema."""
    yield from (f"{path}={word}" for word in part.get("enum", ()) if word)
    for key, inner in part.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from declared(inner, f"{path}.{key}")
    for key, inner in part.get("$defs", {}).items():
        yield from declared(inner, key)
    for inner in (part.get("items"), part.get("additionalProperties")):
        yield from declared(inner, path) if isinstance(inner, dict) else ()


def schema(name):
    return declared(json.loads(run("schema", name).stdout))


def keys(value, path=""):
    for key, inner in value.items() if isinstance(value, dict) else ():
        yield f"{path}.{key}"
        yield from keys(inner[0] if isinstance(inner, list) and inner else inner, f"{path}.{key}")


def printed(*arguments, **options):
    return keys(json.loads(run(*arguments, "--json", **options).stdout))


def templates():
    document = compose(budgetc.evaluate(budgetc.load(MASS)))
    yield from context_of(document)
    yield from keys({"details": document.details, "sections": document.sections})
    for record in (document.stated[0], document.laboratory):
        yield from (f"{type(record).__name__}.{field.name}" for field in fields(record))
    for path in (ROOT / "templates").glob("*.[hm]*"):
        yield from (f"{path.name} {name}" for name in re.findall(r"{% block (\w+)", path.read_text(encoding="utf-8")))


def codes():
    """The page is held to the source by another test."""
    return re.findall(r"^(?:###|\|) `([a-z-]+)`", (ROOT / "docs/diagnostics.md").read_text("utf-8"), re.MULTILINE)


CURRENT = {
    "python": python,
    "commands": commands,
    "budget": lambda: schema("budget"),
    "result": lambda: schema("result"),
    "diff": lambda: schema("diff"),
    "stats": lambda: printed("stats", input="1\n2\n4\n"),
    "selftest": lambda: (key for key in printed("selftest") if not key.startswith(".versions.")),
    "templates": templates,
    "codes": codes,
}


@pytest.mark.parametrize("kind", CURRENT)
def test_no_released_name_is_gone(kind):
    assert RELEASED[kind]
    assert set(RELEASED[kind]) - set(CURRENT[kind]()) == set()


def test_exit_statuses(folder):
    text = MASS.read_text(encoding="utf-8")
    (folder / "failed.yaml").write_text(text.replace("observed: 0.231", "observed: 0.331"), encoding="utf-8")
    (folder / "invalid.yaml").write_text(text.replace("dof: 120", "dofs: 120"), encoding="utf-8")
    for command in (["validate"], ["eval"], ["build"], ["diff", MASS]):
        assert [run(*command, file).exit_code for file in (MASS, "failed.yaml", "invalid.yaml")] == [0, 1, 2]
    assert run("eval").exit_code == 2
