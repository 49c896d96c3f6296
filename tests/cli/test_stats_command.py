import json

import pytest
from pytest import approx
from support import run, write

READINGS = "18.12\n17.95\n18.17\n18.45\n16.24\n17.82\n16.28\n16.32\n17.91\n15.98\n"


def test_terminal():
    lines = [" ".join(line.split()) for line in run("stats", "-", input=f"Mass (mg)\n{READINGS}").stdout.splitlines()]
    assert {"n 10", "mean 17.324 mg", "s 0.98194 mg", "15.98 16.39 4 ████"} <= set(lines)
    assert {"the mean 16.622 18.026 ±0.702 t = 2.262", "single items 15.10 19.55 ±2.22 t = 2.262"} <= set(lines)


@pytest.mark.parametrize("confidence", ["95", "95%", "95 %", "0.95"])
def test_json(confidence):
    result = run("stats", "--json", "--confidence", confidence, "--proportion", "99", "--sigma", "1", input=READINGS)
    found = json.loads(result.stdout)
    assert (found["n"], found["mean"], found["confidence"]) == (10, approx(17.324), 0.95)
    assert found["mean_interval"]["half_width"] == approx(1.959964 / 10**0.5)
    assert found["tolerance_interval"]["factor"] == approx(4.43691, abs=5e-6)
    assert sum(found["histogram"]["counts"]) == 10


@pytest.mark.parametrize(("text", "code"), [("1.5\nOVLD\n", "data-cell"), ("1.5\n", "data-column"), ("", "data-file")])
def test_bad_input(text, code):
    result = run("stats", "--json", input=text)
    found = json.loads(result.stdout)
    assert (result.exit_code, found["status"], found["diagnostics"][0]["code"]) == (2, "error", code)
    assert code in run("stats", input=text).stderr


@pytest.mark.parametrize("option", ["--confidence=100", "--confidence=1", "--proportion=nan", "--sigma=0", "--sheet=A"])
def test_bad_option(option):
    assert run("stats", option, input=READINGS).exit_code == 2


@pytest.mark.parametrize(
    ("text", "words"),
    [("2.5\n2.5\n", "resolution"), ("1e-200\n3e-200\n", "1.4142e-200"), ("-1e200\n1e200\n", "1.4142e+200")],
)
def test_extremes(folder, text, words):
    assert words in run("stats", "-o", "r.html", input=text).stdout


def test_report(folder):
    write(folder, {"d.csv": f"<script>\n{READINGS}", "d.html": READINGS})
    assert run("stats", "d.csv", "-o", "out/r.html").exit_code == 0
    page = (folder / "out/r.html").read_text(encoding="utf-8")
    assert all(part in page for part in ("<svg", "17.324", "&lt;script&gt;"))
    assert "<script" not in page
    assert run("stats", "d.html", "-o", "./d.html").exit_code == 2
    assert (folder / "d.html").read_text() == READINGS
    assert "gone.csv cannot be read" in run("stats", "gone.csv").stderr
