import json
from importlib import resources

import numpy
import pytest
from support import run

from budgetc.engine import evaluator
from budgetc.review import selftest

ENTRIES = json.loads(selftest.published("expected.json"))


@pytest.fixture
def end_gauge(monkeypatch):
    """Only one example, as files that a test may change."""
    files = {
        "expected.json": json.dumps([entry for entry in ENTRIES if entry["budget"] == "gum-h1.yaml"]),
        "gum-h1.yaml": selftest.published("gum-h1.yaml"),
    }
    monkeypatch.setattr(selftest, "published", files.__getitem__)
    return files


def test_every_published_example_agrees(folder):
    outcome = run("selftest", "--json", "-o", "record.html")
    record, page = json.loads(outcome.stdout), (folder / "record.html").read_text("utf-8")
    assert (outcome.exit_code, record["status"]) == (0, "pass")
    assert record["versions"]["numpy"] == numpy.__version__
    for publication in ("JCGM 100", "JCGM 101", "EA-4/02", "QUAM", "M3003"):
        assert publication in page
    assert page.count("<td>agrees</td>") == sum(len(entry["figures"]) for entry in ENTRIES)


def test_every_shipped_budget_is_used_and_every_other_tolerance_explained():
    shipped = {file.name for file in resources.files("budgetc.review").joinpath("published").iterdir()}
    assert shipped == {"expected.json", *(entry["budget"] for entry in ENTRIES)}
    for entry in ENTRIES:
        assert "note" in entry or all(figure.get("tolerance", "0") == "0" for figure in entry["figures"])


def test_the_listing(end_gauge):
    lines = [line.split() for line in run("selftest").stdout.splitlines()]
    assert ["k", "2.92", "0.005", "2.9208", "ok"] in lines  # t at 99 % for 16 degrees of freedom
    assert lines[2][:3] == ["JCGM", "100:2008,", "H.1:"]


def test_a_fault_in_the_engine_is_a_mismatch(folder, end_gauge, monkeypatch):
    monkeypatch.setattr(evaluator, "factor_and_confidence", lambda *_: (2.576, 0.99))
    outcome = run("selftest", "-o", "record.html")
    assert outcome.exit_code == 1
    assert [line.split()[0] for line in outcome.stdout.splitlines() if line.endswith("MISMATCH")] == ["k", "U"]
    assert "FAIL: a mismatch in 2 of the 5 figures" in (folder / "record.html").read_text("utf-8")


def test_an_example_that_is_refused_is_a_mismatch(end_gauge):
    end_gauge["gum-h1.yaml"] += "unheard_of: 1\n"
    outcome = run("selftest", "--json")
    (example,) = json.loads(outcome.stdout)["examples"]
    assert outcome.exit_code == 1
    assert "unheard_of" in example["error"]
    assert [figure["obtained"] for figure in example["figures"]] == [None] * 5


def test_only_html_is_written(folder):
    assert run("selftest", "-o", "budget.yaml").exit_code == 2
    assert not list(folder.iterdir())
