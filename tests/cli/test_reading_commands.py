"""eval, validate, init and schema."""

import json
import os
import subprocess
import sys

import pytest
from budgets import conforming
from documents import BUDGET, CERTIFICATE, FAILING
from support import COMMAND, ROOT, run, write

EXAMPLES = [path for path in sorted((ROOT / "examples").rglob("*.yaml")) if not path.name.startswith("_")]


def test_eval_prints_the_table_the_result_and_the_checks(folder):
    write(folder, {"a.yaml": BUDGET + FAILING})
    done = run("eval", "a.yaml")
    assert done.exit_code == 1
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    for line in ("a 0.0300 ∞ 1 0.0300 36.0", "m = 1.23 mg ± 0.10 mg", "drift 4.00 3 Fail"):
        assert line in lines


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_is_quiet_and_fits_80_columns(path):
    done = run("eval", path, "--root", ROOT)
    assert (done.exit_code, done.stderr) == (0, "")
    assert max(map(len, done.stdout.splitlines())) <= 80


@pytest.mark.parametrize("encoding", ["ascii", "cp437", "cp1252"])
def test_eval_on_a_console_that_is_not_utf_8(encoding):
    command = [*COMMAND, "eval", ROOT / "examples/gum/h1-end-gauge.yaml"]
    done = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": encoding}, capture_output=True, check=True)
    text = done.stdout.decode(encoding)
    assert "50.000838 mm" in text and not {"?", "\\"} & set(text)
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize("command", ["eval", "validate", "build"])
def test_control_characters_do_not_reach_the_terminal(folder, command):
    wild = "\\e[2J\\a\\r\\u202e\\x9b"
    write(folder, {"a.yaml": f'title: "{wild}"\nconstants: {{"c{wild}": 1}}\ncomponents: {{"a{wild}": {{u: 1}}}}'})
    done = run(command, "a.yaml", color=True)
    said = done.output.replace("\x1b[33m\x1b[1m", "").replace("\x1b[31m\x1b[1m", "").replace("\x1b[0m", "")
    assert "\\x1b[2J" in said and not set("\x1b\a\r\u202e\x9b") & set(said)


@pytest.mark.parametrize(
    ("budget", "flags", "status", "last"),
    [
        (CERTIFICATE, [], 0, "no errors, no warnings"),
        (BUDGET + "constants: {idle: 1}", [], 0, "no errors, 1 warning"),
        (BUDGET + "constants: {idle: 1}", ["--strict"], 2, "no errors, 1 warning"),
        (BUDGET + FAILING, [], 1, "no errors, no warnings, 1 failed check"),
        (BUDGET + "certificate: {id: A}", [], 2, "1 error, no warnings"),
        (BUDGET + "certificate: {id: A}", ["--draft"], 0, "no errors, 1 warning"),
        ("components: {a: {u: -1}, b: {u: 1, dofs: 2}}", [], 2, "2 errors, no warnings"),
    ],
)
def test_validate(folder, budget, flags, status, last):
    write(folder, {"a.yaml": budget})
    done = run("validate", "a.yaml", *flags)
    assert (done.exit_code, done.stdout) == (status, f"1 file: {last}\n")


def test_validate_reports_a_fragments_fault_once(folder):
    write(folder, {"_p.yaml": "titel: x\n", "a.yaml": "extends: _p.yaml\n" + BUDGET, "_sound.yaml": "title: x\n"})
    found = conforming(json.loads(run("validate", ".", "--json").stdout))
    assert [(one["file"], one["line"], one["code"]) for one in found["diagnostics"]] == [("_p.yaml", 1, "unknown-key")]


@pytest.mark.parametrize(("budget", "status"), [(BUDGET, "pass"), (BUDGET + FAILING, "fail")])
def test_validate_prints_a_result_object(folder, budget, status):
    write(folder, {"a.yaml": budget})
    assert conforming(json.loads(run("validate", "a.yaml", "--json").stdout))["status"] == status


def test_github_annotations(folder):
    write(folder, {"a,b.yaml": "components: {a: {u: 1, dofs%: 2}}"})
    done = run("validate", ".", env={"GITHUB_ACTIONS": "true", "GITHUB_WORKSPACE": str(folder)})
    assert done.stdout.startswith("::error file=a%2Cb.yaml,line=1,col=24,title=budgetc unknown-key::")
    assert "`dofs%25`" in done.stdout


def test_the_starter_builds_as_it_is_and_never_overwrites(folder):
    assert run("init").exit_code == 0
    assert run("validate", "--strict", ".").exit_code == 0 and run("build", "budget.yaml").exit_code == 0
    link = (folder / "budget.yaml").read_text(encoding="utf-8").splitlines()[0].partition("$schema=")[2]
    assert json.loads((folder / link).read_bytes()) == json.loads(run("schema").stdout)
    write(folder, {"budget.yaml": "mine"})
    assert run("init").exit_code == 2 and (folder / "budget.yaml").read_text() == "mine"


def test_a_stock_tool_accepts_every_example_with_our_schema():
    files = [*(ROOT / "examples").rglob("*.yaml"), ROOT / "templates/starter.yaml"]
    command = [sys.executable, "-m", "check_jsonschema", "--schemafile", ROOT / "schemas/budget.schema.json", *files]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    ("arguments", "spared"),
    [
        (["--help"], {"numpy", "yaml", "jsonschema"}),
        (["--version"], {"numpy", "yaml", "jsonschema"}),
        (["eval", ROOT / "examples/multimeter.yaml"], {"numpy", "scipy", "pint", "jinja2", "rich"}),
    ],
)
def test_start_up_loads_only_what_it_needs(arguments, spared):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "budgetc", *arguments], capture_output=True, check=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
    assert "click" in loaded and not loaded & spared
