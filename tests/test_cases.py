"""The budgets of tests/cases, each against the answer in its own comments."""

import json
import re

import pytest
from budgets import CASES, conforming, sample_cases
from support import run

REVIEWERS = {"identical-readings", "low-dof", "dominant-component", "dominant-rectangular", "below-resolution"}


def claims(text):
    """Each as its kind, its words, and its line where it follows YAML."""
    for number, line in enumerate(text.splitlines(), 1):
        before, _, comment = line.rpartition("# ")
        if found := re.fullmatch(r"(expect|exit|error|warning|or-error|quiet)(?:: (.*))?", comment.strip()):
            yield found[1], found[2], number if before.strip() else None


def says(data, severity, words, line):
    return any(
        word in found["message"].lower()
        for found in data["diagnostics"]
        if found["severity"] == severity and line in (None, found["line"])
        for word in words.lower().split("|")
    )


def check_expectation(data, claim):
    place, _, answer = claim.partition(" = ")
    answer, _, margin = answer.partition(" +- ")
    for key in place.split("."):
        data = data[int(key) if isinstance(data, list) else key]
    wanted = json.loads(answer)
    if type(wanted) in (int, float):
        wanted = pytest.approx(wanted, rel=0 if margin else 1e-7, abs=float(margin or 0))
    assert data == wanted, place


@pytest.mark.parametrize("path", sample_cases(), ids=lambda path: path.relative_to(CASES).as_posix())
def test_case(path, monkeypatch):
    monkeypatch.chdir(path.parent)
    text = path.read_text(encoding="utf-8")
    done = run("eval", path.name, "--json")
    data = conforming(json.loads(done.stdout))
    made = list(claims(text))
    if any(kind == "or-error" and says(data, "error", words, line) for kind, words, line in made):
        made = [("exit", "2", None)]
    statuses = [2 if kind == "error" else int(words) for kind, words, _ in made if kind in ("error", "exit")]
    assert done.exit_code == max(statuses, default=0), data["diagnostics"]
    for kind, words, line in made:
        if kind == "expect":
            check_expectation(data, words)
        elif kind == "quiet":
            assert data["diagnostics"] == []
        elif kind in ("error", "warning"):
            assert says(data, kind, words, line), data["diagnostics"]
    # JCGM 101 9.2.4 is there to show what a dominant rectangular input does to a t-based interval.
    if re.search(r"^# source", text, re.MULTILINE) and path.stem != "jcgm101-9-2-dominant":
        assert not REVIEWERS & {found["code"] for found in data["diagnostics"]}, "a published budget stays quiet"
