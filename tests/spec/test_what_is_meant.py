"""Where a number's unit or base follows from elsewhere, it is the right one or the budget is refused. All by hand."""

import itertools
import math

import pytest
from budgets import flat, modelled, refusal, result, valid, warnings
from pytest import approx
from support import write

VOLTS = "constants: {reading: 10 V, range: 20 V}\nwaive: {unused: only some rows need them}\n"


@pytest.mark.parametrize(
    ("heading", "model", "other", "unit"),
    [
        ("%", "m * p", "m: {value: 100 mg, u: 0.01}", "mg"),
        ("ppm", "m * p", "m: {value: 100, u: 0.01}", "mg"),
        ("%", "m + p", "m: {value: 1 %, u: 0.01}", "%"),
        ("deg", "m * sin(p)", "m: {value: 100, u: 0.01}", ""),
    ],
)
def test_a_ratio_or_angle_in_a_heading_is_not_dropped(folder, heading, model, other, unit):
    write(folder, {"d.csv": f"P ({heading})\n9.1\n9.2\n9.4\n9.3\n"})
    budget = modelled(model, f"{other}, p: {{readings: {{file: d.csv}}}}", unit)
    assert "would be read as bare numbers" in refusal(budget)


def test_a_heading_may_be_the_label_of_a_model_without_units(folder):
    write(folder, {"d.csv": "P (%)\n9.1\n9.2\n9.4\n9.3\n"})
    assert result(modelled("p + d", "d: {u: 0.1}, p: {readings: {file: d.csv}}", "%"))["value"] == approx(9.25)


def test_a_bare_value_beside_from_is_in_the_measurands_unit(folder):
    write(folder, {"g.yaml": flat("a: {value: 2, u: 0.003}", "g")})
    found = result(flat("p: {from: g.yaml, value: 5}, r: {u: 4}"))
    assert (found["value"], found["u_c"]) == approx((5, 5))
    assert "could be in g or in mg" in refusal(flat("p: {from: g.yaml, value: 5, sensitivity: 2 mg/g}"))


@pytest.mark.parametrize(("inputs", "unit"), [("°F", "°C"), ("°C", "°F")])
def test_three_temperatures_get_no_offset_between_scales(inputs, unit):
    values = ", ".join(f"{name}: {{value: {t} {inputs}, u: 0.1}}" for name, t in (("a", 70.1), ("b", 70), ("d", 0.05)))
    assert "could be a temperature or a difference" in refusal(modelled("a - b + d", values, unit))
    assert result(modelled("a - b + d", values, inputs))["value"] == approx(0.15)


def test_kelvins_from_another_budget_do_not_become_celsius(folder):
    write(folder, {"k.yaml": flat("a: {value: 77, u: 0.1}", "K")})
    assert "would become a temperature" in refusal(modelled("t", "t: {from: k.yaml, unit: °C}", "°C"))


@pytest.mark.parametrize("order", list(itertools.permutations(["a: {value: 100 g, u: 0}", "b: {u: 2 mg}"])))
def test_the_order_of_sources_does_not_choose_the_unit_of_bare_ones(order):
    sources = f"components: {{{', '.join(order)}, c: {{u: 0.003}}}}"
    assert "and bare numbers; add `unit`" in refusal(modelled("m", f"m: {{{sources}}}", "g"))
    assert result(modelled("m", f"m: {{unit: g, {sources}}}", "g"))["u_c"] == approx(math.sqrt(13) / 1000)


@pytest.mark.parametrize("unit", ["%RH", "%"])
def test_a_bare_percentage_of_a_term_in_a_ratio_label(unit):
    inputs = "a: {value: 45.8, u: 0}, b: {value: 45, u: 1 %}"
    assert "a bare percentage is ambiguous" in refusal(modelled("a - b", inputs, unit))
    assert result(modelled("a - b", inputs.replace("%", "% of value"), unit))["u_c"] == approx(0.45)
    assert result(modelled("45 * a / b", inputs, unit))["u_c"] == approx(0.458)


@pytest.mark.parametrize(("unit", "u"), [("ppm/K", "0.5 ppm"), ("%/K", "0.01 %"), ("g/100g", "0.1 %")])
def test_a_bare_percentage_beside_its_like(unit, u):
    assert "is ambiguous" in refusal(flat(f"a: {{value: 10, u: {u}}}", unit))


def test_a_percentage_of_an_expansion_coefficient_is_relative():
    assert result(flat("a: {value: 11.5, u: 10 %}", "ppm/K"))["u_c"] == approx(1.15)


@pytest.mark.parametrize(
    ("check", "statistic"),
    [
        ("test: t, observed: 0.003, accepted: {mean: 0.002, s: 0.01 % of reading}", 1),
        ("test: t, observed: 0.003, accepted: {mean: 0.002, s: 0.01 % of range}", 0.5),
        ("test: t, observed: 0.003, accepted: {mean: 0.002, s: 20 %}", 2.5),
        ("test: F, observed: {s: 0.01 %, n: 5}, accepted: {s: 0.01 % of range, n: 9}", 0.25),
        ("test: En, observed: {value: 1, U: 0.003}, reference: {value: 1.001, U: 0.02 % of reading + 2 mV}", 0.2),
    ],
)
def test_checks_know_the_budgets_constants(check, statistic):
    found = valid(flat("a: {u: 1}", "V", f"{VOLTS}checks: {{c: {{{check}}}}}"))
    assert found["checks"]["c"]["statistic"] == approx(statistic)


def test_a_constant_that_only_a_check_uses_is_used_and_may_differ_by_point():
    check = "checks: {c: {test: t, observed: 0.003, accepted: {mean: 0.002, s: 0.01 % of range}}}"
    points = "points: [{label: p}, {label: q, constants: {range: 4}}]"
    found = valid(flat("a: {u: 1}", "V", f"constants: {{range: 20}}\n{check}\n{points}"))
    assert (found["diagnostics"], found["checks"]["c"]["point"]) == ([], "q")
    assert found["checks"]["c"]["statistic"] == approx(2.5)


def test_a_pooled_sample_with_a_mean_knows_the_reading():
    assert result(flat("a: {pooled: [{mean: 0.1, s: 0.01 % of reading, n: 5}]}", "V", VOLTS))["u_c"] == approx(0.001)


@pytest.mark.parametrize(
    "change",
    ["extends: _f.yaml\nmeasurand: {unit: g}", "extends: _f.yaml\ncomponents: {a: {unit: g}}"],
)
def test_a_unit_cannot_change_over_a_line_without_units(folder, change):
    write(folder, {"_f.yaml": flat("a: {fit: l, at: 2}", rest="fits: {l: {x: [1, 2, 3], y: [1.1, 1.9, 3.2]}}")})
    assert "unit-changed" in refusal(change)


@pytest.mark.parametrize(
    ("stated", "u"),
    [
        ("components: {p: {u: 0.03 % of a}, q: {u: 0.04 % of a}}", 0.005),
        ("components: {p: {u: 0.03 %}, q: {u: 4 mV}}", 0.005),
        ("u: 0.01 %", 0.001),
        ("u: 10 µV/V + 2 µV", 102e-6),
        ("pooled: [{s: 0.01 % of a, n: 5}, {s: 0.01 % of a, n: 9}]", 0.001),
    ],
)
def test_a_correction_without_a_value_takes_the_unit_of_its_base(stated, u):
    found = result(modelled("a + d", f"a: {{value: 10 V, u: 0}}, d: {{{stated}}}", "V", VOLTS))
    assert (found["value"], found["u_c"]) == approx((10, u))


def test_a_constant_outside_the_model_does_not_give_it_units():
    found = result(modelled("a + b", "a: {value: 10, u: 0.1}, b: {value: 1, u: 0.1}", "%", VOLTS))
    assert found["value"] == 11


def test_a_conversion_by_hand_is_queried_wherever_it_stands():
    inputs = "a: {value: 101 g, u: 0.1}, b: {value: 100 g, u: 0}, d: {u: 0.1 %, unit: '%'}"
    assert "double-conversion" in warnings(modelled("|\n  e = 100 * (a - b) / b\n  y = e + d", inputs, "%"))
    assert warnings(modelled("sin(w * 0.0174533)", "w: {value: 30 deg, u: 0.1}")) == ["double-conversion"]
    assert warnings(modelled("atan(a) * 57.2958", "a: {value: 1, u: 0.01}", "deg")) == []


def test_counts_are_a_pure_number_beside_a_sensitivity():
    found = result(flat("n: {counts: 400, sensitivity: 0.05 Bq}", "Bq"))
    assert (found["value"], found["u_c"]) == approx((20, 1))


def test_limits_from_a_file(folder):
    write(folder, {"two.csv": "Limit\n9\n11\n", "three.csv": "Limit\n9\n10\n11\n"})
    found = result(flat("a: {limits: {file: two.csv}}"))
    assert (found["value"], found["u_c"]) == approx((10, 3**-0.5))
    assert "this column has 3" in refusal(flat("a: {limits: {file: three.csv}}"))


def test_units_and_numbers_that_are_easily_misread():
    assert result(flat("a: {u: 2 mCi}", "MBq"))["u_c"] == approx(74)
    assert "does not convert" in refusal(flat("a: {u: 10 mt}", "kg"))
    assert "not one number" in refusal("measurand: {value: 1.2 E-3 V}\ncomponents: {a: {u: 1}}")


def test_a_stray_unit_in_a_list_is_found_at_its_line():
    assert refusal("measurand: {unit: mg}\ncomponents:\n  a:\n    readings:\n    - 1.0\n    - 1.2 V").startswith("6:7")


@pytest.mark.parametrize(("unit", "u"), [("ppm", 4), ("%", 4), ("mg/kg", 4)])
def test_a_percentage_of_a_reading_that_is_a_ratio_stays_relative(unit, u):
    assert result(modelled("reading + d", "d: {u: 1 %}", unit, f"constants: {{reading: 400 {unit}}}"))["u_c"] == approx(
        u
    )


@pytest.mark.parametrize(("cell", "u"), [("2", 0.002), ("±2", 0.002), ("0.5 % + 2", 0.007), ("2 µV", 2e-6)])
def test_a_headings_unit_reaches_every_bare_number_of_a_cell(folder, cell, u):
    write(folder, {"p.csv": f"label,x.u (mV)\nA,{cell}\n"})
    assert result(flat("x: {value: 1, u: 1}", "V", "points: {file: p.csv}"))["u_c"] == approx(u)


def test_a_difference_from_another_budget_stays_one_under_a_new_value(folder):
    write(folder, {"d.yaml": modelled("a - b", "a: {value: 25.1 °C, u: 0.1}, b: {value: 25 °C, u: 0}", "°C")})
    assert result(modelled("x", "x: {from: d.yaml, value: 0.1}", "°F"))["value"] == approx(0.18)
    assert result(modelled("t + x", "t: {value: 70 °C, u: 0}, x: {from: d.yaml, value: 0}", "°F"))["value"] == approx(
        158
    )


def test_a_limit_in_kelvin_does_not_become_celsius():
    budget = modelled("a", "a: {value: -190 °C, u: 0.01}", "°C", "conformity: {upper: 80 K, rule: simple}")
    assert "would become a temperature" in refusal(budget)


@pytest.mark.parametrize(
    "budget",
    [
        flat("a: {value: 420, u: 1}", "ppm", "conformity: {nominal: 400, tolerance: 2 %, rule: simple}"),
        flat("a: {value: 420, u: 1}", "ppm", "cmc: 1 %"),
        flat("a: {value: 420, u: 1 %}", "ppm"),
        modelled("a + d", "a: {value: 30 %, u: 0}, d: {u: 0.01}", "%"),
    ],
)
def test_a_number_beside_a_ratio_that_is_likely_meant_otherwise(budget):
    assert warnings(budget) == ["bare-number"]


def test_numbers_beside_a_ratio_that_are_plain():
    assert warnings(flat("a: {value: 420, u: 0.001 %}, b: {value: 1, u: 2 % of a}", "ppm")) == []
    assert warnings(modelled("a + d", "a: {value: 30 ppm, u: 1}, d: {u: 0.5e-6}", "ppm")) == []


@pytest.mark.parametrize(
    "budget",
    [
        flat("a: {value: 11.5, u: 5 %}", "ppb"),
        flat("a: {value: 11.5e-6, half_width: 1 ppm}", "1/K"),
        modelled("r - (a + b) / 2", "r: {value: 46, u: 0}, a: {value: 45, u: 1 %}, b: {value: 45, u: 0}", "%RH"),
    ],
)
def test_further_percentages_with_two_readings(budget):
    assert "ambiguous" in refusal(budget)


@pytest.mark.parametrize(
    ("typed", "unit", "u"),
    [("1 µlb", "mg", 0.45359237), ("1 mGal", "µm/s²", 10), ("60 r/min", "Hz", 1), ("760 mm Hg", "kPa", 101.325)],
)
def test_units_of_the_trade(typed, unit, u):
    assert result(flat(f"a: {{u: {typed}}}", unit))["u_c"] == approx(u, rel=1e-6)


@pytest.mark.parametrize("unit", ["HV", "HK", "% w/w", "% (v/v)", "V DC", "mA AC", "Nl/min", "mg/L as N", "mg/L CaCO3"])
def test_usual_labels_are_quiet(unit):
    assert warnings(flat("a: {u: 1}", unit)) == []


def test_messages_name_the_cure(folder):
    write(folder, {"c.yaml": flat("a: {value: 0.1, u: 0.01}", "°C")})
    assert "make that budget's `unit` K" in refusal(modelled("c", "c: {from: c.yaml, unit: K}", "K"))
    assert "`one: 1 dB`" in refusal(modelled("log10(a / a)", "a: {value: 1 mW, u: 0.1}", "dB"))
    assert "`0.01 % of reading`" in refusal(flat("a: {u: 0.01 % rdg + 1 mV}", "V"))


def test_a_resolution_may_be_stated_by_its_half_width():
    assert warnings(flat("r: {readings: [10, 10, 10]}, resolution: {half_width: 0.005}, s: {u: 0.01}")) == []
