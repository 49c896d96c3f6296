"""Every warning arises, can be waived, and is documented."""

import re

import pytest
from budgets import flat, modelled, valid, warnings
from support import ROOT, write

from budgetc import limits
from budgetc.codes import WARNINGS

ONE = "a: {u: 1}"
EXAMPLES = {
    "identical-readings": flat("a: {readings: [5, 5, 5]}, b: {u: 1}"),
    "low-dof": flat("a: {u: 1, dof: 2.9}"),
    "dominant-component": flat("a: {u: 1 g}, b: {u: 1}"),
    "dominant-rectangular": flat("a: {half_width: 10}, b: {u: 1}"),
    "below-resolution": flat("a: {resolution: 1}, b: {u: 0.2}"),
    "low-coverage": flat("a: {u: 1, dof: 5}", rest="coverage: {k: 2}"),
    "weak-dominance": flat("a: {half_width: 4}, b: {u: 1}", rest="coverage: {method: rectangular}"),
    "zero-uncertainty": flat("a: {u: 0}"),
    "zero-counts": flat("a: {counts: 0}, b: {u: 1}"),
    "not-poolable": flat("a: {pooled: [{s: 1, n: 10}, {s: 3, n: 10}]}"),
    "unequal-dof": flat(ONE, rest="checks: {c: {test: F-max, samples: [{s: 1, n: 5}, {s: 2, n: 6}]}}"),
    "drift": flat(ONE, rest="checks: {c: {test: t, observed: 3, accepted: {readings: [1, 2, 3.1, 4, 5]}}}"),
    "extrapolation": flat("a: {fit: f, at: 6}", rest="fits: {f: {x: [1, 2, 3, 4, 5], y: [1, 2, 4, 4, 5]}}"),
    "nonlinear": modelled("abs(a)", ONE),
    "double-conversion": modelled("100 * a / b", "a: {value: 1 g, u: 0.1}, b: {value: 2 g, u: 0}", "%"),
    "bare-number": modelled("atan(a)", "a: {value: 1, u: 0.01}", "deg"),
    "precision": flat("a: {value: 1e15, u: 0.1}"),
    "shared-points": flat("a: {from: two.yaml, point: p}, b: {from: two.yaml, point: q}"),
    "not-validated": modelled("exp(a)", ONE, rest="monte_carlo: {trials: 10000}"),
    "not-settled": flat("a: {u: 9}", rest="coverage: {method: mc}\nmonte_carlo: {trials: adaptive}"),
    "undefined-u": flat("a: {u: 1, dof: 2}, b: {u: 2}", rest="coverage: {method: mc}\nmonte_carlo: {trials: 10000}"),
    "few-inner-trials": flat("a: {u: 1, dof: 999}", rest="monte_carlo: {method: two-level, trials: 100000}"),
    "no-acceptance": flat("a: {value: 0, u: 1}", rest="conformity: {tolerance: 1, rule: guard-band}"),
    "unused": flat(ONE, rest="constants: {range: 1}"),
    "unknown-unit": flat(ONE, "Kg"),
    "similar-name": flat("drift: {u: 1}", rest="points: [{label: p, components: {drfit: {u: 1}}}]"),
    "cut-by-comment": flat(ONE, rest="title: Lot #12"),
    "column-heading": flat("a: {readings: {file: d.csv}}"),
}


@pytest.mark.parametrize("code", WARNINGS)
def test_it_arises_and_can_be_waived(folder, monkeypatch, code):
    monkeypatch.setattr(limits, "ADAPTIVE_TRIALS", 20_000)
    write(folder, {"two.yaml": flat(ONE, rest="points: [{label: p}, {label: q}]"), "d.csv": "XRNG\n1\n5\n9\n3\n"})
    assert warnings(EXAMPLES[code]) == [code]
    found = valid(f"{EXAMPLES[code]}\nwaive: {{{code}: agreed in review}}")
    assert (found["status"], found["diagnostics"], found["waived"]) == ("pass", [], {code: "agreed in review"})


@pytest.mark.parametrize(
    "budget",
    [
        flat("a: {readings: [5, 5, 5]}, d: {resolution: 0.1}, b: {u: 1}"),
        flat("a: {u: 1, dof: 3}"),
        flat("a: {u: 999}, b: {u: 1}, c: {u: 0}"),
        flat("a: {resolution: 1}", rest="coverage: {method: rectangular}"),
        modelled("abs(a)", "a: {value: 5, u: 1}"),
    ],
)
def test_near_a_warning_but_sound(budget):
    assert warnings(budget) == []


def test_every_code_is_documented():
    page = (ROOT / "docs" / "diagnostics.md").read_text(encoding="utf-8")
    source = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "budgetc").rglob("*.py"))
    argument = r"(?:[^,()\"]|\([^()]*\))+,\s*"
    patterns = [
        rf"\.(?:error|warn)\(\s*(?:{argument})?\"([a-z-]+)\",",
        r"\.diagnostic\(\s*\"\w+\",\s*\"([a-z-]+)\"",
        r"(?:ModelFault|\.fault)\(.*, \"([a-z-]+)\"\)",
        r"return \"([a-z]+-[a-z]+)\", f\"",
        r"code(?:: str = |=)\"([a-z-]+)\"",
    ]
    codes = {code for pattern in patterns for code in re.findall(pattern, source)}
    assert {"limit", "bad-value", "data-cell", "drift", "dimension"} <= codes
    assert set(re.findall(r"^### `(.+)`", page, re.MULTILINE)) >= set(WARNINGS)
    assert {code for code in codes if not re.search(rf"^(###|\|) `{code}`", page, re.MULTILINE)} == set()
