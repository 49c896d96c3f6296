"""Checks as a budget states them, against SciPy."""

from math import hypot, sqrt

import pytest
from budgets import flat, refusal, valid
from pytest import approx
from scipy import stats

A, B = [10.1, 10.4, 9.9, 10.3, 10.0], [10.9, 10.2, 11.5, 10.6]
COMPONENTS = f"a: {{readings: {A}, n: 1}}, b: {{readings: {B}}}, p: {{s: 200 µg, dof: 12, n: 4}}, r: {{u: 0.1}}"


def check(keys):
    return valid(flat(COMPONENTS, rest=f"checks: {{c: {{{keys}}}}}"))["checks"]["c"]


WELCH = stats.ttest_ind(A, B, equal_var=False)
RATIO = stats.tvar(B) / stats.tvar(A)


@pytest.mark.parametrize(
    ("keys", "statistic", "limit"),
    [
        ("test: F, observed: {s: 0.4, n: 3}, accepted: p", 4, stats.f.ppf(0.95, 2, 12)),
        ("test: f, observed: {s: 0.1, n: 3}, accepted: p, confidence: 99 %", 0.25, stats.f.ppf(0.99, 2, 12)),
        ("test: F-two-sample, samples: [a, b]", RATIO, stats.f.ppf(0.975, 3, 4)),
        ("test: F-max, samples: [{s: 1, n: 5}, {s: 4, n: 5}, {s: 2, n: 5}]", 16, 15.4577),
        ("test: t, observed: 9500 µg, accepted: {mean: 10, s: 0.4}", -1.25, 3),
        ("test: t, observed: 20.3 °C, accepted: {mean: 20 °C, s: 200 mK}", 1.5, 3),
        ("test: t, observed: 101 K, accepted: {s: 2 %, mean: 100 K}", 0.5, 3),
        ("test: t-one-sample, sample: a, reference: 10", stats.ttest_1samp(A, 10)[0], stats.t.ppf(0.975, 4)),
        ("test: t-one-sample, sample: {mean: 9, s: 1, n: 4, dof: 30}, reference: 10", -2, stats.t.ppf(0.975, 30)),
        ("test: t-two-sample, samples: [a, b]", WELCH.statistic, stats.t.ppf(0.975, WELCH.df)),
        ("test: t-two-sample, samples: [a, b], variances: equal", WELCH.statistic, stats.t.ppf(0.975, 7)),
        ("test: t-two-sample, samples: [a, b], variances: auto", WELCH.statistic, stats.t.ppf(0.975, 7)),
        ("test: t-two-sample, samples: [a, b], variances: pooled", stats.ttest_ind(A, B)[0], stats.t.ppf(0.975, 7)),
        ("test: anova, samples: [a, b]", stats.f_oneway(A, B).statistic, stats.f.ppf(0.95, 1, 7)),
        ("test: En, observed: {value: 1, U: 3}, reference: {value: 5, U: 4}", 0.8, 1),
        (
            "test: En, observed: {mean: 1, s: 0.2, n: 4}, components: [r], reference: {value: 2, U: 0.3}",
            1 / hypot(0.3, stats.t.ppf(0.97725, 12) * sqrt(0.02)),
            1,
        ),
    ],
)
def test_statistic_and_limit(keys, statistic, limit):
    found = check(keys)
    assert (found["statistic"], found["limit"]) == (approx(statistic), approx(limit, rel=1e-5))
    assert found["status"] == ("pass" if abs(statistic) < limit else "fail")


@pytest.mark.parametrize(
    ("observed", "status"), [(0.299, "pass"), (0.3, "warning"), (-0.2, "warning"), (0.401, "fail")]
)
def test_warning_and_action_limits(observed, status):
    assert check(f"test: t, observed: {observed}, accepted: {{mean: 0.1, s: 0.1}}")["status"] == status


POINTS = "points: [{label: p, group: found}, {label: p, group: left, components: {a: {s: 0.1}}}]\n"


def test_the_worst_point_counts():
    rest = POINTS + "checks: {c: {test: F, observed: {s: 1, n: 5}, accepted: a}}"
    found = valid(flat("a: {s: 1, dof: 9}", rest=rest))
    assert (found["status"], found["checks"]["c"]["statistic"]) == ("fail", approx(100))


def test_a_result_is_chosen_by_point_and_group():
    rest = POINTS + "coverage: {k: 2}\nchecks: {c: {test: En, observed: result, reference: {value: 1, U: 0}, point: p"
    budget = flat("a: {value: 2, s: 1, dof: 99}", rest=rest)
    assert refusal(budget + "}}").endswith("compares one result; add `group:` `found` or `left`")
    assert valid(budget + ", group: left}}")["checks"]["c"]["statistic"] == approx(5)


def test_equal_variances_take_their_dof_from_the_sizes():
    samples = "[{mean: 0, s: 1, n: 3, dof: 30}, {mean: 2, s: 1, n: 3, dof: 30}]"
    budget = flat("a: {u: 1}", rest=f"checks: {{c: {{test: t-two-sample, variances: equal, samples: {samples}}}}}")
    found = valid(budget)["checks"]["c"]
    assert (found["dof"], round(found["limit"], 3), found["status"]) == (4, 2.776, "pass")
    assert "use `unequal`" in refusal(budget.replace("n: 3", "n: 1"))
