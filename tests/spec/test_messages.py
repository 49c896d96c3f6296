"""Whole messages and their places."""

import pytest
from budgets import errors, flat, refusal

ONE = "components: {a: {u: 1}}\n"
THREE = "a: {u: 1}, b: {u: 1}, c: {u: 1}"


@pytest.mark.parametrize(
    ("budget", "message"),
    [
        (flat("a: {u: 1, dofs: 3}"), "2:24 unknown-key: unknown key `dofs`; did you mean `dof`?"),
        (flat("a: {u: 1, dof: }"), "2:24 blank: `dof` is blank; give it a value, or delete it"),
        (
            flat("a: {U: 1}"),
            "2:14 missing-key: component `a` gives `U` without its coverage factor; "
            "add `k: 2`, or the `confidence` that was stated",
        ),
        (
            flat("a: {u: 1 K}"),
            "2:18 unit: component `a` is in K, which does not convert to mg; give a `sensitivity` in mg/K",
        ),
        (
            flat("a: {u: 1, distribution: triangualr}"),
            "2:38 bad-value: `distribution` cannot be `triangualr`; did you mean `triangular`?",
        ),
        (
            flat("a: {value: 123 ± 3 g, u: 1}"),
            "2:25 bad-value: `value`: `123 ± 3 g` holds a ±; give the value alone, "
            "and its uncertainty as `u`, `U` or the like",
        ),
        (
            "format: 2\nnovelty: 1",
            "1:9 newer-format: this file has format 2, and this release reads up to 1; upgrade budgetc",
        ),
        ("title: x", "1:1 missing-key: the budget needs `components`, with at least one source of uncertainty"),
        (
            flat(THREE, rest="correlations: [{between: [a, b, c], r: -0.9}]"),
            "3:16 correlation: the correlations between `a`, `b` and `c` are impossible together: "
            "their matrix is not positive semi-definite (a pair that is not listed has r = 0)",
        ),
        (
            flat(THREE, rest="correlations:\n- {between: [a, b], r: 0.5}\n- {between: [b, a], r: 0}"),
            "5:3 correlation: `b` and `a` have been given another r above; keep one",
        ),
        (
            ONE + "monte_carlo: {trials: 1000}\nconfidence: 95 %",
            "2:15 trials: a 95 % interval needs at least 2000 trials",
        ),
        (
            ONE + "coverage: {method: monte-carlo}\nmonte_carlo: {method: two-level}",
            "3:15 conflict: `monte_carlo`: a two-level interval covers less than it says, "
            "so it cannot give the stated U; use jcgm101",
        ),
        (
            ONE + "certificate: {issued: 03/04/2026}",
            "2:23 bad-value: `issued`: the date `03/04/2026` is ambiguous; write year-month-day, as in 2026-03-04",
        ),
        (
            ONE + "certificate: {calibrated: 2026-03-05, issued: 2026-03-04}",
            "2:39 date-order: the dates are out of order: issued 2026-03-04 is before calibrated 2026-03-05",
        ),
        (
            ONE + "certificate:\n  calibrated: 2026-03-05\n  standards: [{id: S1, due: 2026-03-04}]",
            "4:24 overdue-standard: the standard `S1` was overdue: due 2026-03-04, but used on 2026-03-05",
        ),
        (ONE + "waive: {low-dof: true}", "2:9 bad-value: give the reason for waiving `low-dof`, in words"),
    ],
)
def test_message(budget, message):
    assert refusal(budget) == message


def places(budget):
    return [error.split(": ")[0] for error in errors(budget)]


def test_every_fault_of_a_file_in_one_run():
    budget = """
        titel: x
        confidence: 100 %
        measurand: {unit: mg, uncertainty_unit: K}
        components:
          a: {u: -1}
          b: {u: 1, half_width: 2}
          c: {readings: [1, x, 3]}
          d: {u: 1, u: 2}
          e: {from: nowhere.yaml}
          f: {components: {p: {s: 1}, q: {s: 2}}}
        correlations: [{between: [d, z], r: 0.5}]
        checks:
          one: {test: F, observed: {s: 1}, accepted: a}
          two: {test: t, observed: 1, accepted: g}
        certificate: {issued: 2026-02-30}
    """
    assert places(budget) == [
        *("1:1 unknown-key", "2:13 bad-value", "3:23 unit", "5:10 bad-value", "6:13 conflict", "7:21 bad-value"),
        *("8:13 repeated-key", "9:13 missing-file", "10:20 missing-key", "10:31 missing-key", "11:30 unknown-name"),
        *("13:28 missing-key", "14:41 unknown-name", "15:23 bad-value"),
    ]


def test_a_faulty_measurand_does_not_hide_the_components():
    assert places(flat("a: {U: 1}", "ppt")) == ["1:19 bad-value", "2:14 missing-key"]


@pytest.mark.parametrize("typed", ["drfit", "zdrift"])
def test_a_suggestion_among_many_names(typed):
    others = "".join(f", x{number}: {{u: 1}}" for number in range(150))
    assert refusal(flat("drift: {u: 1}" + others, rest=f"model: {typed}")).endswith("did you mean `drift`?")


def test_every_missing_file_is_reported(folder):
    assert places("extends: [a.yaml, b.yaml]") == ["1:11 missing-file", "1:19 missing-file"]
    assert places(flat("a: {from: x.yaml}, b: {from: x.yaml}")) == ["2:24 missing-file", "2:43 missing-file"]
