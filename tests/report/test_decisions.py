"""A statement of conformity must agree with the figures that stand beside it. U is 0.10 mg throughout."""

import re

import pytest
from documents import BUDGET, rendered, text_of


@pytest.mark.parametrize(
    ("value", "conformity", "said"),
    [
        (1.226, "upper: 1.228, rule: simple", "Value before rounding 1.226 mg Decision Pass"),
        (1.2304, "upper: 1.23, rule: simple", "Value before rounding 1.2304 mg Decision Fail"),
        (1.229, "lower: 1.13, rule: guard-band", "Value before rounding 1.229 mg Decision Fail"),
        (1.234, "upper: 1.13, rule: non-binary", "Value before rounding 1.234 mg Decision Fail"),
        (1.229, "upper: 1.23, rule: simple", None),
        (1.234, "upper: 2, rule: simple", None),
    ],
)
def test_more_digits_where_the_rounded_value_would_decide_otherwise(value, conformity, said):
    budget = BUDGET.replace("1.234", str(value)) + f"conformity: {{{conformity}}}\n"
    assert said in text_of(budget) if said else "Value before rounding" not in text_of(budget)
    assert (f"Value before rounding p: {value} mg" in text_of(budget + "points: [{label: p}]")) == bool(said)


def test_guard_bands_that_overlap_leave_no_acceptance_limits():
    budget = BUDGET + "conformity: {tolerance: 0.05, rule: guard-band}\n"
    assert "Acceptance limits none, since the guard bands overlap" in text_of(budget)
    assert "p none" in text_of(budget + "points: [{label: p}]")


def test_an_interval_that_the_cmc_widened_is_said_to_be_so():
    budget = BUDGET.replace("{k: 2}", "{method: monte-carlo}") + "monte_carlo: {trials: 10000}\n"
    assert "widened" not in text_of(budget)
    assert "is widened equally at both ends, k remains that of the evaluated U" in text_of(budget + "cmc: 0.5")


def test_points_of_very_unlike_limits_are_plotted_against_their_own():
    points = "".join(
        f"- {{label: p{limit}, measurand: {{value: {limit * share}}}, conformity: {{tolerance: {limit}}}}}\n"
        for limit, share in ((1, 1.5), (30, 0), (1000, -1.5))
    )
    page = rendered(BUDGET + f"conformity: {{rule: simple}}\npoints:\n{points}")
    chart = page[page.index("Share of the tolerance") :].partition("</svg>")[0]
    high, middle, low = map(float, re.findall(r'<circle cx="[\d.]+" cy="([\d.]+)"', chart))
    assert middle - high == pytest.approx(low - middle, abs=0.2) and middle - high > 80
