"""Budgets as they were stored in each released format, with the results that every later release must reproduce."""

import json
from pathlib import Path

import pytest
from budgets import valid

HERE = Path(__file__).parent
STORED = sorted(HERE.glob("format-*/**/[!_]*.yaml"))


def leaves(value, path=()):
    if isinstance(value, dict | list) and value:
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, (*path, key))
    else:
        yield path, value


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.relative_to(HERE).as_posix())
def test_it_opens_and_gives_its_result(path):
    stored = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    found = valid(path)
    assert len(found["results"]) == len(stored["results"])
    # A later release may add keys and warnings, and has another version.
    del stored["budgetc"], stored["diagnostics"]
    now = dict(leaves(found))
    for place, value in leaves(stored):
        assert now[place] == (pytest.approx(value, rel=1e-9, abs=1e-30) if isinstance(value, float) else value), place


def test_none_is_lost():
    assert len([path for path in STORED if "format-1" in path.parts]) == 16
