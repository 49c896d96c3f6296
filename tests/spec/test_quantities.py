from math import pi

import pytest
from pytest import approx

from budgetc.spec.quantities import parse_confidence, parse_quantity, parse_uncertainty
from budgetc.spec.unit_symbols import near_miss
from budgetc.spec.units import parse_unit, ratio


@pytest.mark.parametrize(
    ("text", "number", "unit"),
    [
        ("010", 10, None),
        ("1e-6", 1e-6, None),
        (".5mg", 0.5, "mg"),
        ("−1\u00a0234.567\u20098 g", -1234.5678, "g"),
        ("1.5 × 10⁻⁶ /K", 1.5e-6, "1/K"),
        ("11.5e-6 1/K", 11.5e-6, "1/K"),
        ("0.001 1/K", 0.001, "1/K"),
        ("20 ºC", 20, "°C"),
        ("20℃", 20, "°C"),
    ],
)
def test_quantities(text, number, unit):
    found = parse_quantity(text)
    assert (found.number, found.unit and found.unit.text) == (number, unit)


@pytest.mark.parametrize(
    "text",
    [
        *("123 ± 3 g", "1,200", "1,5 g", "1.234(5)", "1 2", "12 34", "1/2", "1:30", "0x1F", "1_000", "1.2.3", "10^-6"),
        *("1e", "1e999", "1e-999", "nan", ".inf", "<5", "5 - 3", "1 ppt", "1 W/m K", "30° 15′", "", "0.000of i V"),
        *("54˚3e", "1 /" + "H" * 99),
    ],
)
def test_quantities_that_could_be_misread(text):
    with pytest.raises(ValueError, match="`"):
        parse_quantity(text)


def test_a_data_sheet_sum():
    terms = parse_uncertainty("±(0.0035% of the reading + 5e+0 ppm of range+2 µV)")
    wanted = [(0.0035, "%", "reading"), (5, "ppm", "range"), (2, "µV", None)]
    assert [(term.number, term.unit.text, term.of) for term in terms] == wanted


@pytest.mark.parametrize("text", ["95 %", "95", "0.95", "95%"])
def test_confidence(text):
    assert parse_confidence(text) == 0.95


# The factors outside the SI are those of NIST SP 811, appendix B.
@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("/K", "K^-1", 1),
        ("ppm/K", "1/°C", 1e-6),
        ("mg/dm²", "kg/m2", 1e-4),
        ("mPa*s", "N·s/m^2", 1e-3),
        ("\u03bcg", "\u00b5g", 1),
        ("ug", "mg", 1e-3),
        ("k\u2126", "ohm", 1000),
        ("Nm", "N·m", 1),
        ("m°C", "mK", 1),
        ("°F", "K", 5 / 9),
        ("ppb", "ppm", 1e-3),
        ("rpm", "Hz", 1 / 60),
        ("deg", "mrad", 1000 * pi / 180),
        ("arcsec", "°", 1 / 3600),
        ("µin", "nm", 25.4),
        ("psi", "Pa", 6894.757),
        ("lbf·ft", "Nm", 1.355818),
        ("mL", "cm³", 1),
    ],
)
def test_conversions(source, target, factor):
    assert float(ratio(parse_unit(source), parse_unit(target))) == approx(factor, rel=1e-7)


@pytest.mark.parametrize(("source", "target"), [("%RH", "%"), ("pH", "nH"), ("dB", ""), ("rad", "mm/m"), ("Kg", "g")])
def test_unlike_units(source, target):
    assert ratio(parse_unit(source), parse_unit(target)) is None


def test_near_misses():
    assert (near_miss("Kg"), set(near_miss("mv")), near_miss("HRC")) == (("kg",), {"mV", "MV"}, ())
