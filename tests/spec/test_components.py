"""Each way of stating an uncertainty, percentages, and the sum of a flat budget."""

from math import hypot, sqrt

import pytest
from budgets import flat, modelled, refusal, result, warnings
from pytest import approx
from scipy import stats

INF = "inf"


@pytest.mark.parametrize(
    ("component", "value", "u", "dof"),
    [
        ("u: 2, distribution: Uniform", None, 2, INF),
        ("u: ±2 µg, reliability: 25 %", None, 0.002, 8),
        ("u: 2, reliability: 0.1", None, 2, 50),
        ("U: 3, k: 2, dof: 7.5", None, 1.5, 7.5),
        ("U: 3, confidence: 99", None, 3 / stats.norm.ppf(0.995), INF),
        ("U: 3, confidence: 95 %, dof: 5", None, 3 / stats.t.ppf(0.975, 5), 5),
        ("half_width: 3", None, sqrt(3), INF),
        ("half_width: 3, distribution: triangular", None, 3 / sqrt(6), INF),
        ("half_width: 3, distribution: u-SHAPED", None, 3 / sqrt(2), INF),
        ("half_width: 3, distribution: trapezoidal, beta: 0.5", None, 3 * sqrt(1.25 / 6), INF),
        ("half_width: 3, distribution: curvilinear, limit_uncertainty: 600 µg", None, sqrt(3 + 0.04), INF),
        ("limits: [9.9, 10.5]", 10.2, 0.3 / sqrt(3), INF),
        ("limits: [1 g, 1002 mg]", 1001, 1 / sqrt(3), INF),
        ("resolution: 0.1", None, 0.1 / sqrt(12), INF),
        ("readings: [1, 2, 3, 6]", 3, sqrt(14 / 3) / 2, 3),
        ("readings: [1, 2, 3, 6], n: 1", 3, sqrt(14 / 3), 3),
        ("readings: [1, 2, 3, 6], s: 5, dof: 30", 3, 2.5, 30),
        ("readings: [7], pooled: [{s: 3, dof: 1}, {s: 1, n: 4}]", 7, sqrt(3), 4),
        ("s: 6, n: 9", None, 2, 8),
        ("s: 6, dof: 20", None, 6, 20),
        ("s: 6, n: 4, dof: 20", None, 3, 20),
        ("pooled: [{readings: [1, 2, 3]}, {s: 2, n: 3}], n: 10", None, 0.5, 4),
        ("duplicates: [[1, 4], [5, 1]]", None, 2.5, 2),
        ("ranges: {values: [2], size: 2}", None, sqrt(2), 1),
        ("counts: 400", 400, 20, INF),
        ("value: 50, components: {p: {u: 6 %, dof: 9}, q: {u: 4}}", 50, 5, 625 / 9),
        ("components: {p: {value: 1, u: 3}, q: {value: 2, u: 2, sensitivity: -2}}, dof: 6", -3, 5, 6),
        ("value: -200, u: 1 % + 100 ppm + 5 µg", -200, 2.025, INF),
        ("value: 2 g, u: 1", 2000, 1000, INF),
        ("unit: K, u: 2, sensitivity: -3 µg/K", None, 0.006, INF),
        ("u: 2 %, sensitivity: 5 mg/%", None, 10, INF),
    ],
)
def test_ways(component, value, u, dof):
    found = result(flat(f"a: {{{component}}}"))
    assert found["value"] == (None if value is None else approx(value))
    assert (found["u_c"], found["v_eff"]) == approx((u, dof))


@pytest.mark.parametrize(
    ("budget", "u"),
    [
        (flat("a: {value: 10, u: 1 %}", rest="constants: {reading: 500}"), 0.1),
        (flat("a: {value: 10, u: 1 % of reading}", rest="constants: {reading: 500}"), 5),
        (flat("a: {value: 10, u: 1 % of reading}"), 0.1),
        (flat("a: {u: 1 %}", rest="constants: {reading: 2 g}"), 20),
        (flat("a: {u: 1 % of b}, b: {value: -30, u: 0}"), 0.3),
        (flat("a: {u: 1 %}, b: {value: 30, u: 0}, c: {value: 10, u: 0}"), 0.4),
        (flat("a: {u: 5 µV/V + 2 µV}", "V", "constants: {reading: 10}"), 52e-6),
        (flat("a: {value: 40, u: 0.5 %}", "%"), 0.5),
        (flat("a: {value: 40, u: 0.5 % of value}", "ppm"), 0.2),
        (flat("a: {value: 40, u: 1 %RH + 1 % of value}", "%RH"), 1.4),
        (modelled("a + b", "a: {value: 2 m, u: 0}, b: {u: 1 % of a}", "mm"), 20),
    ],
)
def test_the_base_of_a_percentage(budget, u):
    assert result(budget)["u_c"] == approx(u)


def test_a_stated_value_stands_instead_of_the_sum():
    components = "components: {a: {value: 150.10, u: 3}, b: {value: 150.00, u: 4, sensitivity: -1}, c: {u: 0}}"
    assert result(components)["value"] == 0.1
    assert result(f"measurand: {{value: 7}}\n{components}")["value"] == 7


def test_a_row_is_in_its_own_unit():
    row = result(flat("a: {value: 2 g, u: 3 mg, sensitivity: -2}, b: {u: 8}"))["components"]["a"]
    wanted = {"value": 2, "u": 0.003, "unit": "g", "dof": INF, "sensitivity": -2000, "contribution": 6, "share": 0.36}
    assert row == approx(wanted)


@pytest.mark.parametrize("size", [1e-100, 1e100, 1e-200, 1e200])
def test_extreme_magnitudes(size):
    found = result(flat(f"a: {{u: {3 * size}, dof: 9}}, b: {{u: {4 * size}}}"))
    assert (found["u_c"] / size, found["v_eff"]) == approx((5, 625 / 9))


def test_temperatures_in_a_flat_budget():
    found = result(flat("t: {value: 20.1, u: 0.072 °F}, d: {value: -30 mK, u: 30 m°C}", "°C"))
    assert (found["value"], found["u_c"]) == approx((20.07, 0.05))
    found = result(flat("x: {value: 20.3 °C, u: 0.1}, s: {value: 20 °C, u: 0.1, sensitivity: -1}", "mK"))
    assert (found["value"], found["u_c"]) == approx((300, hypot(100, 100)))


def test_a_bare_zero_is_not_the_ice_point():
    assert result(flat("t: {value: 0, u: 0.5 °C, sensitivity: 2 µm/K}", "µm"))["u_c"] == approx(1)
    found = result(modelled("t - d", "t: {value: 20 °C, u: 0}, d: {value: 0, u: 0.5 °C}", "K"))
    assert found["value"] == approx(293.15)


@pytest.mark.parametrize(
    ("budget", "code"),
    [
        (flat("t: {value: 68 °F, u: 1}", "°C"), "temperature"),
        (flat("t: {value: 293 K, u: 1}", "°C"), "temperature"),
        ("measurand: {unit: °C, value: 20}\ncomponents: {t: {value: 68 °F, u: 1}}", "temperature"),
        (flat("a: {value: 5, components: {p: {limits: [0, 1]}}}"), "conflict"),
        (flat("t: {value: 20 °C, u: 1}", "K"), "temperature"),
        (flat("t: {value: 20, u: 1, sensitivity: 2}", "°C"), "temperature"),
        (modelled("t", "t: {unit: °C, value: 77 K, u: 1}", "°C"), "temperature"),
        (modelled("t", "t: {unit: °C, readings: [77 K, 78 K]}", "°C"), "temperature"),
        (flat("a: {value: 5, u: 1 ppm}", "mg/kg"), "relative"),
        (flat("a: {value: 5, u: 1 %}", "µV/V"), "relative"),
        (flat("a: {u: 1 % of range}"), "relative"),
        (flat("a: {u: 1 %}, e: {components: {x: {value: 101, u: 1}, s: {value: -100, u: 1}}}"), "relative"),
        (modelled("a + b", "a: {value: 5, u: 1}, b: {u: 1 %}"), "relative"),
        (flat("a: {u: 1 rpm}", "rad/s"), "unit"),
        (flat("a: {u: 1 Hz}", "rad/s"), "unit"),
        (flat("a: {u: 1 dB}", "dBm"), "unit"),
        (flat("a: {readings: [1 g, 2]}, b: {readings: [1, 2 g], unit: mg}"), "unit"),
        (flat("a: {readings: [1, 2], value: 2}"), "conflict"),
        (flat("a: {u: 1, dof: 3, reliability: 10 %}"), "conflict"),
        (flat("a: {U: 1, k: 2, confidence: 95}"), "conflict"),
        (flat("a: {half_width: 1, distribution: normal}"), "conflict"),
        (flat("a: {half_width: 1, beta: 0.5}"), "conflict"),
        (flat("a: {half_width: 1, distribution: trapezoidal}"), "missing-key"),
        (flat("a: {readings: [1, 2], s: 1}"), "missing-key"),
        (modelled("a", "a: {u: 1, sensitivity: 2}"), "conflict"),
        ("measurand: {value: 1}\nmodel: a\ncomponents: {a: {u: 1}}", "conflict"),
        ("measurand: [{symbol: p}, {symbol: q}]\ncomponents: {a: {u: 1}}", "conflict"),
    ],
)
def test_what_could_be_misread_is_refused(budget, code):
    assert refusal(budget).split()[1] == f"{code}:"


def test_labels_convert_to_themselves():
    assert result(flat("a: {u: 2 HRC}", "HRC"))["u_c"] == 2
    assert warnings(flat("a: {u: 2}", "HRC")) == []
