"""From u_c to what is stated: k, rounding, the CMC and conformity."""

from math import exp, log, sqrt

import pytest
from budgets import flat, refusal, result, warnings
from pytest import approx
from scipy import stats


@pytest.mark.parametrize(
    ("components", "coverage", "dof"),
    [
        ("a: {u: 1, dof: 4.9}", "{}", 4),
        ("a: {u: 1, dof: 4.9}", "{dof: fractional}", 4.9),
        ("a: {u: 1, dof: 0.8}", "{}", 0.8),
        ("a: &a {u: 0.7, dof: 5}, b: *a, c: *a", "{}", 15),
    ],
)
def test_students_k(components, coverage, dof):
    found = result(flat(components, rest=f"coverage: {coverage}"))
    assert (found["k"], found["confidence"]) == (approx(stats.t.ppf(0.97725, dof)), 0.9545)


@pytest.mark.parametrize(("dof", "warned"), [(18, True), (20, False)])
def test_a_fixed_k_states_what_it_covers(dof, warned):
    budget = flat(f"a: {{u: 1, dof: {dof}}}", rest="coverage: {k: 2}")
    assert result(budget)["confidence"] == approx(2 * stats.t.cdf(2, dof) - 1)
    assert warnings(budget) == ["low-coverage"] * warned


@pytest.mark.parametrize("narrow", [1, 0.5, 0.01])
def test_the_trapezoidal_interval_is_that_of_two_rectangles(narrow):
    found = result(flat(f"a: {{resolution: 2}}, b: {{half_width: {narrow}}}", rest="coverage: {method: trapezoidal}"))
    corner = narrow / (1 + narrow)
    assert found["U"] == approx(stats.trapezoid(corner, 1 - corner, -1 - narrow, 2 + 2 * narrow).ppf(0.97725))


def test_the_rectangular_method_needs_dominance():
    def budget(rest):
        return flat(f"a: {{u: 1, distribution: rectangular}}, b: {{u: {rest}}}", rest="coverage: {method: rectangular}")

    assert result(budget(0.3))["k"] == approx(0.9545 * sqrt(3))
    assert (warnings(budget(0.3)), warnings(budget(0.5))) == ([], ["weak-dominance"])
    assert refusal(budget(0.51)) == (
        "3:1 coverage: the rectangular method needs one rectangular contribution to dominate, "
        "but the rest are 0.51 of `a` (at most 0.5); use the method `t` or `monte-carlo`"
    )


def stated(value, U, rest=""):
    return result(flat(f"a: {{value: {value}, U: {U}, k: 2}}", rest=f"coverage: {{k: 2}}\n{rest}"))


@pytest.mark.parametrize(
    ("value", "U", "rest", "wanted"),
    [
        (0.99627, 0.0996, "", "1.00 0.10"),
        (1.005, 0.145, "", "1.01 0.15"),
        (-1.005, 0.145, "rounding: {rule: half-even}", "-1.00 0.14"),
        (1.001, 0.14, "rounding: {rule: up}", "1.00 0.14"),
        (1.001, 0.1401, "rounding: {rule: up}", "1.00 0.15"),
        (1.26, 0.149, "rounding: {digits: 1}", "1.3 0.2"),
        (1.26, 0.104, "rounding: {digits: 1}", "1.3 0.1"),
        (1.26, 0.96, "rounding: {digits: 1}", "1 1"),
        (-0.004, 0.12, "", "0.00 0.12"),
        (123456, 1250, "", "123500 1300"),
        (1e-9, 2e-11, "", "0.000000001000 0.000000000020"),
        (9192631770.1234, 0.01, "", "9192631770.123 0.010"),
        (5, 0, "", "5 0"),
        (1.23456, 0.002, "cmc: 0.0991", "1.23 0.10"),
        (100, 0.0124, "cmc: 122 ppm", "100.000 0.013"),
        (1.23456, 0.5, "cmc: 0.1", "1.23 0.50"),
    ],
)
def test_rounding(value, U, rest, wanted):
    found = stated(value, U, rest)
    assert " ".join(found["reported"].values()) == wanted
    assert found["U"] == approx(U)


@pytest.mark.parametrize(
    ("rule", "decisions"),
    [
        ("simple", "pass pass pass fail fail fail"),
        ("guard-band", "pass fail fail fail fail fail"),
        ("guard-band, guard_band: 0.5", "pass pass fail fail fail fail"),
        ("non-binary", "pass conditional-pass conditional-pass conditional-fail conditional-fail fail"),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_decisions_on_and_beside_the_limits(rule, decisions, sign):
    rest = f"conformity: {{tolerance: 0.3, rule: {rule}}}"
    values = (0.2, 0.201, 0.3, 0.301, 0.4, 0.401)
    assert [stated(sign * value, 0.1, rest)["conformity"]["decision"] for value in values] == decisions.split()


def test_float_noise_decides_nothing():
    budget = "model: a - b\ncomponents: {a: {value: 100000.3, u: 0.01}, b: {value: 100000, u: 0}}\n"
    assert result(budget + "conformity: {upper: 0.3, rule: simple}")["conformity"]["decision"] == "pass"


@pytest.mark.parametrize("tur", [2, 5])
def test_method_6(tur):
    found = stated(0, 1, f"conformity: {{tolerance: {tur}, rule: z540-method-6}}")["conformity"]
    assert (found["tur"], found["acceptance"]["upper"]) == approx(
        (tur, tur - max(0, 1.04 - exp(0.38 * log(tur) - 0.54)))
    )


def test_the_guard_band_is_the_stated_u():
    found = stated(10, 0.001, "cmc: 0.05\nconformity: {nominal: 10, tolerance: 2 %, rule: guard-band}")["conformity"]
    assert (found["acceptance"], found["tur"]) == ({"lower": 9.85, "upper": 10.15}, 4)


def test_the_probability_rests_on_students_t():
    found = result(flat("a: {value: 1, u: 0.5, dof: 4.5}", rest="conformity: {lower: 0.2, rule: simple}"))["conformity"]
    assert (found["probability"], found["tur"]) == (approx(stats.t.cdf(1.6, 4.5)), None)
