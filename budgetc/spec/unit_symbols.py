"""What one unit symbol means. The SI is known here, so that Pint loads only for the rest."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

Dimension = tuple[tuple[str, Fraction], ...]
ANGLE = "angle"


class Meaning(NamedTuple):
    factor: Decimal
    """Its size in SI base units."""
    dimension: Dimension


def dimension_of(**powers: float) -> Dimension:
    return tuple(sorted((base, Fraction(power)) for base, power in powers.items() if power))


def _unit(factor: str | float = 1, **powers: float) -> Meaning:
    return Meaning(Decimal(str(factor)), dimension_of(**powers))


_PREFIXES = {"a": -18, "f": -15, "p": -12, "n": -9, "µ": -6, "u": -6, "m": -3, "c": -2, "d": -1}
_PREFIXES |= {"da": 1, "h": 2, "k": 3, "M": 6, "G": 9, "T": 12}
_PREFIXABLE = {
    "m": _unit(m=1),
    "g": _unit("0.001", kg=1),
    "s": _unit(s=1),
    "A": _unit(A=1),
    "K": _unit(K=1),
    "mol": _unit(mol=1),
    "cd": _unit(cd=1),
    "lm": _unit(cd=1, angle=2),
    "lx": _unit(cd=1, angle=2, m=-2),
    "rad": _unit(angle=1),
    "Hz": _unit(s=-1),
    "Bq": _unit(s=-1),
    "N": _unit(kg=1, m=1, s=-2),
    "Pa": _unit(kg=1, m=-1, s=-2),
    "bar": _unit(100_000, kg=1, m=-1, s=-2),
    "V": _unit(kg=1, m=2, s=-3, A=-1),
    "C": _unit(A=1, s=1),
    "F": _unit(kg=-1, m=-2, s=4, A=2),
    "S": _unit(kg=-1, m=-2, s=3, A=2),
    "H": _unit(kg=1, m=2, s=-2, A=-2),
    "T": _unit(kg=1, s=-2, A=-1),
    "Wb": _unit(kg=1, m=2, s=-2, A=-1),
    **dict.fromkeys(("J", "Nm"), _unit(kg=1, m=2, s=-2)),
    **dict.fromkeys(("W", "VA"), _unit(kg=1, m=2, s=-3)),
    **dict.fromkeys(("Ω", "ohm", "Ohm"), _unit(kg=1, m=2, s=-3, A=-2)),
    **dict.fromkeys(("L", "l"), _unit("0.001", m=3)),
    **dict.fromkeys(("Gy", "Sv"), _unit(m=2, s=-2)),
    "Ci": _unit("3.7e10", s=-1),
    "Torr": Meaning(Decimal(101_325) / 760, dimension_of(kg=1, m=-1, s=-2)),
}
RATIOS = {"%": _unit("1e-2"), "‰": _unit("1e-3"), "ppm": _unit("1e-6"), "ppb": _unit("1e-9")}
_WHOLE = {
    **RATIOS,
    "°C": _unit(K=1),
    "m°C": _unit("0.001", K=1),
    "°F": Meaning(Decimal(5) / 9, dimension_of(K=1)),
    "min": _unit(60, s=1),
    "h": _unit(3600, s=1),
    "d": _unit(86_400, s=1),
    "rpm": Meaning(Decimal(1) / 60, dimension_of(s=-1)),
    "rps": _unit(s=-1),
    "Ncm": _unit("0.01", kg=1, m=2, s=-2),
    "Nmm": _unit("0.001", kg=1, m=2, s=-2),
    "°": Meaning(Decimal(math.pi) / 180, dimension_of(angle=1)),
    "′": Meaning(Decimal(math.pi) / 10_800, dimension_of(angle=1)),
    "″": Meaning(Decimal(math.pi) / 648_000, dimension_of(angle=1)),
}
_KNOWN = {
    prefix + symbol: Meaning(meaning.factor.scaleb(power), meaning.dimension)
    for symbol, meaning in _PREFIXABLE.items()
    for prefix, power in (*_PREFIXES.items(), ("", 0))
} | _WHOLE
SPELLINGS = {
    **dict.fromkeys(("degC", "celsius", "Celsius", "degree_Celsius", "delta_degC"), "°C"),
    **dict.fromkeys(("degF", "fahrenheit", "Fahrenheit", "degree_Fahrenheit", "delta_degF"), "°F"),
    **dict.fromkeys(("deg", "degree", "degrees"), "°"),
    "arcmin": "′",
    "arcsec": "″",
    "percent": "%",
    "°K": "K",
    "mdegC": "m°C",
    "%rh": "%RH",
}
# Pint would read these as picohenry, an angle, centifermi, constants of nature, or one of several tons and gausses.
_LABELS = {"pH", "dB", "dBm", "Np", "mil", "mils", "cfm", "c", "e", "k", "R", "U", "G", "ton", "tons", "HRC", "%RH"}
_LABELS |= {"Nl", "NL"}
for _label in _LABELS:
    _KNOWN.pop(_label, None)
# With any other unit a short prefix is more likely a slip: Pint's `ma` is a milliyear.
_TAKE_PREFIXES = {"inch", "meter_Hg", "meter_H2O", "torr", "poise", "stokes", "electron_volt", "watt_hour", "molar"}
_TAKE_PREFIXES |= {"ampere_hour", "calorie", "dalton", "grade", "degree", "arcsecond", "second", "katal"}
_TAKE_PREFIXES |= {"pound_force_per_square_inch", "force_gram", "force_pound", "metric_ton", "ohm"}
_TAKE_PREFIXES |= {"pound", "galileo", "rem"}
_BASES = {"meter": "m", "kilogram": "kg", "second": "s", "ampere": "A", "kelvin": "K", "mole": "mol"}
_BASES |= {"candela": "cd", "radian": ANGLE}


@cache
def meaning(symbol: str) -> Meaning:
    """A symbol that is no known unit is a label: a dimension of its own."""
    return _KNOWN.get(symbol) or _from_pint(symbol) or Meaning(Decimal(1), ((f"[{symbol}]", Fraction(1)),))


def is_si(symbol: str) -> bool:
    """Or one of the few others that need no Pint."""
    return symbol in _KNOWN


def is_label(symbol: str) -> bool:
    return any(base.startswith("[") for base, _ in meaning(symbol).dimension)


@cache
def near_miss(symbol: str) -> tuple[str, ...]:
    """The known units that an unknown one differs from in letter case alone."""
    if symbol in _KNOWN or symbol in _LABELS:
        return ()
    # Nobody means hectovolts by HV, or decicoulombs by DC.
    usual = (known for known in _KNOWN if known[0] not in "adh" or known[1:] not in _PREFIXABLE)
    others = (*usual, "hPa", "dm", "dL", "dB", "dBm", "pH", "psi", "mmHg", "%RH")
    alike = tuple(known for known in others if known.lower() == symbol.lower() and known != symbol)
    return alike if alike and is_label(symbol) else ()


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _from_pint(symbol: str) -> Meaning | None:
    # Pint's `mt` is a millitonne, where people mean a metric ton or a millitesla.
    if symbol in (*_LABELS, "mt") or not symbol.isidentifier() or len(symbol) > 40:
        return None
    registry = _registry()
    readings = registry.parse_unit_name(symbol)
    if not readings:
        return None
    prefix, name, _ = readings[0]
    if prefix and name not in _TAKE_PREFIXES and not symbol.startswith(prefix):
        return None
    try:
        zero, one = (registry.Quantity(number, prefix + name).to_base_units() for number in (0.0, 1.0))
    except TypeError:  # a prefix on a scale with an offset
        return None
    powers = dict(one.unit_items())
    if zero.magnitude or not powers.keys() <= _BASES.keys() or any(power % 1 for power in powers.values()):
        return None
    # Fifteen digits drop Pint's float noise: its foot is 0.30479999999999996 m.
    return _unit(f"{one.magnitude:.15g}", **{_BASES[base]: power for base, power in powers.items()})
