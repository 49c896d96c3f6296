"""The model's grammar, names, dimensions and temperatures."""

import math

import pytest
from budgets import errors, modelled, refusal, result, warnings
from pytest import approx

PLAIN = "a: {value: 2, u: 0.001}, b: {value: 3, u: 0.001}"


@pytest.mark.parametrize(
    ("model", "value"),
    [
        ("-a^2 + b", -1),
        ("a^b^2", 512),
        ("a**-b", 1 / 8),
        ("a / b * a", 4 / 3),
        ("a - b - 1", -2),
        ("a² × b³ ÷ 4 − 1", 26),
        ("a¹² + b", 4099),
        ("a²³", 2**23),
        ("b * a⁻¹", 1.5),
        ("max(a, b, 1) - min(a, b)", 1),
        ("atan2(a, b) * pi", math.atan2(2, 3) * math.pi),
        ("|\n  y = q + 1  # used before it is defined\n  q = (a\n    * b)\n    - a", 5),
    ],
)
def test_grammar(model, value):
    assert result(modelled(model, PLAIN))["value"] == approx(value)


def test_names_that_only_look_alike_stay_apart():
    components = "θ: {value: 5, u: 1}, ϑ: {value: 3, u: 1}, x1: {value: 10, u: 1}, x₁: {value: 1, u: 1}"
    assert result(modelled("θ - ϑ + x1 - x₁", components))["value"] == 11
    assert result(modelled("x⁴ + x4", "x: {value: 2, u: 0.01}, x4: {value: 1, u: 1}"))["value"] == 17


def test_both_mu_signs_are_one_name():
    assert result(modelled("\u03bc", "\u00b5: {value: 5, u: 1}"))["value"] == 5


T = "t: {value: 25 °C, u: 0.1}, s: {value: 68 °F, u: 0.18}, d: {value: 500 mK, u: 0}"


@pytest.mark.parametrize(
    ("model", "components", "unit", "value"),
    [
        ("t - s", T, "°C", 5),
        ("t - s", T, "°F", 9),
        ("t + d", T, "°C", 25.5),
        ("t + d", T, "°F", 77.9),
        ("t + d", T, "K", 298.65),
        ("kelvin(s)", T, "K", 293.15),
        ("s + (t - s) / 2", T, "°C", 22.5),
        ("max(t, s) - min(t, s)", T, "mK", 5000),
        ("a * b", PLAIN, "furlongs per fortnight", 6),
        ("a / b", "a: {value: 1 mm, u: 0.1}, b: {value: 2 m, u: 0}", "%", 0.05),
        ("sqrt(a * b)", "a: {value: 1 mm, u: 0.01}, b: {value: 4 m, u: 0}", "cm", math.sqrt(40)),
        ("asin(a / b)", "a: {value: 1 m, u: 0.01}, b: {value: 2 m, u: 0}", "deg", 30),
        ("2 * pi * f", "f: {value: 60 rpm, u: 1}", "rad/s", 2 * math.pi),
    ],
)
def test_units(model, components, unit, value):
    assert result(modelled(model, components, unit))["value"] == approx(value)


@pytest.mark.parametrize(
    ("model", "components", "unit", "code"),
    [
        ("t + s", T, "°C", "temperature"),
        ("(t - s) * t", T, "K^2", "temperature"),
        ("kelvin(d)", T, "K", "temperature"),
        ("kelvin(t)", T, "°C", "temperature"),
        ("t - kelvin(s)", T, "K", "temperature"),
        ("f", "f: {value: 60 rpm, u: 1}", "rad/s", "dimension"),
        ("w + 1", "w: {value: 30 deg, u: 1}", "deg", "dimension"),
        ("exp(x)", "x: {value: 1 m, u: 1}", "", "dimension"),
        ("x^a", "x: {value: 1 m, u: 1}, a: {value: 2, u: 1}", "m^2", "dimension"),
        ("((x^1e300)^1e300)", "x: {value: 1 m, u: 1}", "m", "dimension"),
        ("a²^3", PLAIN, "", "model"),
        ("a / (0.3 - 0.1 - 0.2)", PLAIN, "", "domain"),
        ("sqrt(a - 2)", PLAIN, "", "domain"),
    ],
)
def test_refusals(model, components, unit, code):
    assert refusal(modelled(model, components, unit)).split()[1] == f"{code}:"


def test_each_line_of_a_block_is_reported_at_its_place():
    assert errors(modelled("|\n  p = a +* b\n\n  q = log(a)\n  y = p $ q", PLAIN)) == [
        "4:10 model: expected a number, a name or a bracket in the model, but found `*`",
        "6:7 model: `log` is ambiguous; write `ln` or `log10`",
        "7:9 model: unexpected `$` in the model",
    ]


def test_faults_at_the_estimates_are_reported_beside_a_faulty_component():
    model = "|\n  p = m + l\n  q = 1 / (m - m)\n  r = sqrt(-m)\n  s = exp(1000 * m / m)\n  y = p * q * r * s * c"
    assert errors(modelled(model, "m: {value: 1 g, u: 1}, l: {value: 1 m, u: 1}, c: {u: 1, n: 2}")) == [
        "2:70 conflict: component `c`: `n` has no meaning beside `u`; it goes with `readings`, `s`, `pooled`, "
        "`duplicates` or `ranges`",
        "4:9 dimension: cannot add or subtract kg and m: their dimensions differ",
        "5:9 domain: at the estimates, the model meets division by zero",
        "6:7 domain: at the estimates, the model meets the square root of a negative number",
        "7:7 domain: at the estimates, the model overflows here: the value is too large",
    ]


@pytest.mark.parametrize(
    ("model", "place"),
    [
        ("a * bb", "3:12"),
        ("'a * bb'", "3:13"),
        ('"a *\n   bb"', "4:4"),
        ("a *\n   bb", "4:4"),
        (">-  # b * b\n  a *\n   bb", "5:4"),
        ("|\n  # bb is wrong\n  y = b * a * bb", "5:15"),
        ("&m a * bb", "3:15"),
    ],
)
def test_a_name_is_found_in_every_style_of_scalar(model, place):
    wanted = f"{place} unknown-name: the model uses `bb`, which is not declared; did you mean `b`?"
    assert refusal(modelled(model, PLAIN)) == wanted


def test_a_comment_cannot_swallow_the_next_line():
    wanted = "4:6 model: YAML joins the next line to this comment; write the model as `model: |`"
    assert refusal(modelled(">\n  a  # the reading\n  + b", PLAIN)) == wanted


def test_a_cycle_of_equations():
    assert refusal(modelled("|\n  y = p + a\n  p = q\n  q = p * b", PLAIN)).endswith("a cycle: p -> q -> p")


def test_a_conversion_by_hand_is_queried():
    assert warnings(modelled("sin(w * pi / 180)", "w: {value: 30 deg, u: 1}")) == ["double-conversion"]


def test_an_angle_in_degrees_does_not_become_a_bare_number_of_radians():
    angles = "a: {value: 30 deg, u: 0.1}, b: {value: 10 deg, u: 0.1}"
    assert "as an angle; state the measurand's `unit`" in refusal(modelled("a - b", angles))
    assert result(modelled("a - b", angles, "deg"))["value"] == approx(20)
    assert result(modelled("a / b", angles))["value"] == approx(3)


@pytest.mark.parametrize("model", ["x - (s - e)", "(x - s) + e", "x - s + e", "|\n  r = s - e\n  y = x - r"])
def test_an_error_of_indication_never_gains_the_ice_point(model):
    inputs = ", ".join(f"{name}: {{value: {t} °C, u: 0.01}}" for name, t in (("x", 100.3), ("s", 100.1), ("e", 0.02)))
    assert result(modelled(model, inputs, "°C"))["value"] == approx(0.22)
    for unit in ("K", "°F"):
        assert "could be a temperature or a difference" in refusal(modelled(model, inputs, unit))


@pytest.mark.parametrize(
    ("model", "unit", "value"),
    [
        ("t + k", "°C", 23 + 234.5),
        ("t + k", "K", None),
        ("t - k", "°C", None),
        ("k - t", "K", None),
        ("(t - t0) / (k + t - t0)", "", 23 / 257.5),
        ("0.2 * (k + (t - t0))", "°C", 51.5),
        ("0.2 * kelvin(t)", "°C", None),
    ],
)
def test_many_kelvins_beside_celsius(model, unit, value):
    budget = modelled(model, "t: {value: 23 °C, u: 0.1}", unit, "constants: {k: 234.5 K, t0: 0 °C}")
    assert result(budget)["value"] == approx(value) if value else " temperature: " in refusal(budget)
