"""Units as the Digital SI (D-SI) spells them."""

from __future__ import annotations

from budgetc.report.numbers import unit_text
from budgetc.spec.unit_symbols import ANGLE, is_label
from budgetc.spec.units import Unit

_PREFIXES = {"a": "atto", "f": "femto", "p": "pico", "n": "nano", "µ": "micro", "u": "micro", "m": "milli"}
_PREFIXES |= {"c": "centi", "d": "deci", "da": "deca", "h": "hecto", "k": "kilo", "M": "mega", "G": "giga", "T": "tera"}
_PREFIXABLE = {
    "m": "metre",
    "g": "gram",
    "s": "second",
    "A": "ampere",
    "K": "kelvin",
    "mol": "mole",
    "cd": "candela",
    "rad": "radian",
    "Hz": "hertz",
    "N": "newton",
    "Pa": "pascal",
    "J": "joule",
    "W": "watt",
    "C": "coulomb",
    "V": "volt",
    "F": "farad",
    "S": "siemens",
    "Wb": "weber",
    "T": "tesla",
    "H": "henry",
    "lm": "lumen",
    "lx": "lux",
    "Bq": "becquerel",
    "Gy": "gray",
    "Sv": "sievert",
    "kat": "katal",
    "eV": "electronvolt",
    "Ω": "ohm",
    "ohm": "ohm",
    "Ohm": "ohm",
    "L": "litre",
    "l": "litre",
    "bar": "bar",
    "Da": "dalton",
    "Nm": "newton metre",
    "VA": "volt ampere",
    "Wh": "watt hour",
    "Ah": "ampere hour",
}
_WHOLE = {
    "kg": "kilogram",
    "°C": "degreecelsius",
    "m°C": "milli+kelvin",
    "sr": "steradian",
    "t": "tonne",
    "min": "minute",
    "h": "hour",
    "d": "day",
    "°": "degree",
    "′": "arcminute",
    "″": "arcsecond",
    "mmHg": "mmHg",
    "%": "percent",
    "%RH": "percent",
    "ppm": "ppm",
    "dB": "decibel",
    "Np": "neper",
    "Ncm": "newton centi+metre",
    "Nmm": "newton milli+metre",
}
_NAMES = {
    prefix + symbol: f"{spelt}+{name}" if prefix else name
    for symbol, name in _PREFIXABLE.items()
    for prefix, spelt in (*_PREFIXES.items(), ("", ""))
} | _WHOLE
_RATES = {"rpm": "min", "rps": "s"}


def _factors(unit: Unit) -> list[tuple[str, int]] | None:
    factors = []
    for written, exponent in unit.powers:
        symbol, power = (_RATES[written], -exponent) if written in _RATES else (written, exponent)
        # pH is no picohenry.
        if symbol not in _WHOLE and (symbol not in _NAMES or is_label(symbol)):
            return None
        factors += [(name, power) for name in _NAMES[symbol].split()]
    return sorted(factors, key=lambda factor: factor[1] < 0)


def is_si(unit: Unit) -> bool:
    return _factors(unit) is not None


def spelt(unit: Unit) -> str:
    """A unit that D-SI does not have is given as it is printed, after D-SI's mark `|`."""
    factors = _factors(unit)
    if factors is None:
        return f"|{unit_text(unit.text)}"
    names = ("\\" + name.replace("+", "\\") + (f"\\tothe{{{power}}}" * (power != 1)) for name, power in factors)
    return "".join(names) or "\\one"


def definition(unit: Unit) -> str:
    """What a unit outside D-SI is."""
    text = unit_text(unit.text)
    if any(is_label(symbol) for symbol, _ in unit.powers):
        return f"{text} is the laboratory's own notation, and no conversion to SI units is stated."
    if unit.is_scale:
        return "A difference of 1 °F is 5/9 K, and the temperature 32 °F is 0 °C."
    bases = (("rad" if base == ANGLE else base) + (f"^{power}" if power != 1 else "") for base, power in unit.dimension)
    return f"1 {text} = {float(unit.factor):.12g} {' '.join(bases)}".strip()
