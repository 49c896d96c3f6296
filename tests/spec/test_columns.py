"""Columns of data files in a budget, and the units in their headings."""

import pytest
from budgets import flat, modelled, refusal, result, warnings
from pytest import approx
from support import write


def column(name):
    return f"{{file: d.csv, column: {name}}}"


READINGS = f"a: {{readings: {column('Reading')}}}"


def test_a_column_stands_wherever_a_list_does(folder):
    write(folder, {"d.csv": "P,Q\n1,2\n2,3\n3,7\n"})
    shape = "a: {readings: %s}, b: {ranges: {values: %s, size: 3}}, c: {fit: f, responses: %s}, d: {duplicates: %s}"
    rest = "fits: {f: {x: %s, y: %s}}"
    p, q = column("P"), column("Q")
    filed = flat(shape % (p, q, q, "{file: d.csv, columns: [P, Q]}"), rest=rest % (p, q))
    p, q = "[1, 2, 3]", "[2, 3, 7]"
    assert result(filed) == result(flat(shape % (p, q, q, "[[1, 2], [2, 3], [3, 7]]"), rest=rest % (p, q)))


@pytest.mark.parametrize(
    ("heading", "unit", "mean"), [("g", "mg", 2000), ("raw", "mg", 2), ("mv", "mV", 2), ("g", "", 2)]
)
def test_the_unit_in_a_heading(folder, heading, unit, mean):
    write(folder, {"d.csv": f"Reading ({heading})\n1\n3\n"})
    assert result(flat(READINGS, unit))["value"] == approx(mean)


@pytest.mark.parametrize(
    ("heading", "budget", "code"),
    [
        ("Kg", flat(READINGS, "g"), "unit"),
        ("dBm", flat(READINGS, "dB"), "unit"),
        ("mg", modelled("a", READINGS, "g"), "unit"),
        ("mV", flat("a: {fit: f, at: 2}", "V", f"fits: {{f: {{x: [1, 2, 3], y: {column('Reading')}}}}}"), "unit"),
        ("K", modelled("a", f"a: {{unit: °C, readings: {column('Reading')}}}", "°C"), "temperature"),
    ],
)
def test_a_unit_in_a_heading_is_never_dropped(folder, heading, budget, code):
    write(folder, {"d.csv": f"Reading ({heading})\n1\n3\n4\n"})
    assert refusal(budget).split()[1] == f"{code}:"


@pytest.mark.parametrize(
    ("heading", "unit", "queried"),
    [("mass_mg", "g", True), ("Reading in V", "mV", True), ("mass_g", "g", False), ("Run A", "mA", False)],
)
def test_a_unit_without_brackets_is_queried(folder, heading, unit, queried):
    write(folder, {"d.csv": f"{heading}\n1\n3\n4\n7\n"})
    assert warnings(flat(f"a: {{readings: {column(heading)}}}", unit)) == ["column-heading"] * queried


@pytest.mark.parametrize(("top", "queried"), [("XRNG", True), ("Mass", False), ("M (g)", False)])
def test_a_code_atop_a_lone_column_is_queried(folder, top, queried):
    write(folder, {"d.csv": f"{top}\n1\n3\n4\n7\n"})
    assert warnings(flat("a: {readings: {file: d.csv}}")) == ["column-heading"] * queried
