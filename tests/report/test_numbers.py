"""Typography after NIST SP 811; every expected text is written out by hand."""

from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from budgetc.report import numbers
from budgetc.report.blocks import figures
from budgetc.report.text import typeset
from budgetc.spec.units import parse_unit, ratio

UNIT_PARTS = ["m", "um", "K", "ohm", "degC", "/", "*", "(", ")", "^2", "**2", "^-1", "^(2)", ".5", "·"]


def visible(text):
    return text.replace(numbers.THIN, "_").replace(numbers.SPACE, "~")


@pytest.mark.parametrize(
    ("number", "text"),
    [
        ("1234.5678", "1234.5678"),
        ("12345.67891", "12_345.678_91"),
        ("-0.50", "−0.50"),
        ("0.0000046", "0.000_004_6"),
        ("4.6e-7", "4.6_×_10⁻⁷"),
        ("1.2e3", "1200"),
        ("6.022e23", "6.022_×_10²³"),
        ("10000000.000012", "10_000_000.000_012"),
        ("0e-12", "0_×_10⁻¹²"),
    ],
)
def test_digits_are_grouped_and_extremes_take_a_power(number, text):
    assert visible(numbers.shown(Decimal(number))) == text


@pytest.mark.parametrize(
    ("dof", "text"),
    [(float("inf"), "∞"), (12, "12"), (52.07, "52.1"), (14.96, "14.9"), (0.999, "0.9"), (1999.9, "1999")],
)
def test_dof_are_never_rounded_up_to_a_whole_number(dof, text):
    assert numbers.dof(dof).startswith(text)


@pytest.mark.parametrize(("share", "text"), [(0.9545, "95.45~%"), (0.9, "90~%"), (0.9999994, "99.9999~%")])
def test_a_probability_is_never_printed_as_certain(share, text):
    assert visible(numbers.percent(share)) == text


def test_a_statistic_is_told_apart_from_its_limit():
    assert numbers.apart(3.8861, 3.8853) == ["3.886", "3.885"]
    assert numbers.apart(-3.0004, 3, 2)[:2] == ["−3.0004", "3"]
    assert numbers.apart(3, 3) == ["3.00", "3"]


@pytest.mark.parametrize(
    ("unit", "text"),
    [
        ("°C", "1~°C"),
        ("degC", "1~°C"),
        ("deg", "1°"),
        ("arcsec", "1″"),
        ("um", "1~µm"),
        ("kohm", "1~kΩ"),
        ("mPa*s", "1~mPa·s"),
        ("kg/m^3", "1~kg/m³"),
        ("K^-1", "1~K⁻¹"),
        ("m**(-1)", "1~m⁻¹"),
        ("W/(K*m^2)", "1~W/(K·m²)"),
        ("V/Hz^0.5", "1~V/Hz^0.5"),
        ("V/Hz^(1/2)", "1~V/Hz^(1/2)"),
        ("HBW 10/3000", "1~HBW 10/3000"),
        ("units", "1~units"),
    ],
)
def test_units_are_printed_as_the_si_spells_them(unit, text):
    assert visible(numbers.with_unit("1", unit)) == text


@given(st.lists(st.sampled_from(UNIT_PARTS), max_size=9).map("".join))
@settings(max_examples=1000)
def test_a_printed_unit_means_what_was_typed(typed):
    try:
        unit = parse_unit(typed)
    except ValueError:
        return
    printed = numbers.unit_text(unit.text)
    assert printed.count("(") - printed.count(")") == typed.count("(") - typed.count(")")
    if unit.symbol != unit.text:  # no label
        assert ratio(parse_unit(printed), unit) == 1


def test_decimal_points_stand_under_each_other():
    (column,) = figures("U", ["−1.25", "10", "±0.5", ""], "V")
    assert [len(pad) for pad in column.pads] == [0, 3, 1, 0]


@pytest.mark.parametrize(
    ("name", "parts"), [("C_x", ("C", "x")), ("alpha_s", ("α", "s")), ("l1", ("l", "1")), ("air_buoyancy", None)]
)
def test_symbols_are_told_from_words(name, parts):
    assert typeset(name) == parts
