"""Numbers and units as documents print them (NIST SP 811). Every format takes its digits from here."""

from __future__ import annotations

import math
import re
from decimal import ROUND_FLOOR, Decimal
from functools import lru_cache

from budgetc.engine.rounding import WIDE, significant, to_place
from budgetc.spec.unit_symbols import SPELLINGS

THIN = "\u202f"
SPACE = "\u00a0"
_DIGITS, _RAISED_DIGITS = "-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_RAISED, _LOWERED = str.maketrans(_DIGITS, _RAISED_DIGITS), str.maketrans(_RAISED_DIGITS, _DIGITS)
_WHOLE_POWER = re.compile(r"\s*\^\s*(\(\s*)?\+?(?P<power>-?\d+)(?![\d.])(?(1)\s*\))")
_TYPED_DIGITS = 10
"""A value with more digits than this was computed, not typed."""


def grouped(number: Decimal) -> str:
    """Digits in threes from the decimal point, where four stay whole, and a true minus sign."""
    whole, point, fraction = f"{number.copy_abs():f}".partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", THIN)
    if len(fraction) > 4:
        fraction = THIN.join(fraction[start : start + 3] for start in range(0, len(fraction), 3))
    return f"{'−' if number < 0 else ''}{whole}{point}{fraction}"


def power_for(number: Decimal) -> int:
    """The power of ten to take out, where a reader would otherwise have to count zeros; else 0."""
    power = number.adjusted()
    if not number:
        return power if power < -9 else 0
    padding = f"{number:f}".endswith("0" * 5) and int(number.as_tuple().exponent) >= 5
    return power if power < -6 or padding else 0


def shown(number: Decimal, power: int | None = None) -> str:
    """Every digit that the Decimal has."""
    power = power_for(number) if power is None else power
    if not power:
        return grouped(number)
    return f"{grouped(number.scaleb(-power, WIDE))}{THIN}×{THIN}10{str(power).translate(_RAISED)}"


def to_digits(number: float, digits: int = 3) -> str:
    """For a computed quantity, such as a standard uncertainty. Whole digits are kept up to a million."""
    if 10**digits <= abs(number) < 1e6:
        return grouped(Decimal(round(number)))
    return _compact(significant(number, digits))


def _compact(number: Decimal) -> str:
    return shown(number, number.adjusted() if number and not -6 < number.adjusted() < 6 else 0)


def shed(number: float) -> Decimal:
    """The shortest decimal, without binary noise."""
    return Decimal(f"{number + 0.0:.15g}")


def padded(number: Decimal, place: int) -> Decimal:
    """An exact number with zeros added, as far as that power of ten."""
    return number.quantize(Decimal(1).scaleb(min(int(number.as_tuple().exponent), place)), context=WIDE)


def trimmed(number: float, digits: int = 4) -> str:
    """For a factor or a stated figure: at most that many digits, and no zeros added."""
    return _compact(significant(number, digits).normalize())


def estimate(value: float, u: float) -> Decimal:
    """As typed; or, where it was computed, to the third digit of its u."""
    exact = shed(value)
    if len(exact.normalize().as_tuple().digits) <= _TYPED_DIGITS or not u:
        return exact
    rounded = to_place(value, significant(u, 3))
    return max(exact, rounded, key=lambda number: int(number.as_tuple().exponent))


def factor(k: float) -> str:
    """A coverage factor."""
    return trimmed(k, 6) if round(k, 3) == k else grouped(to_place(k, Decimal("0.01")))


def percentage(share: float) -> Decimal:
    """A probability in percent, with the digits that it needs to stay below 100."""
    for digits in range(4, 15):
        if (rounded := significant(100 * share, digits)) < 100:
            break
    return Decimal(f"{rounded.normalize():f}")


def percent(share: float) -> str:
    return f"{grouped(percentage(share))}{SPACE}%"


def dof(number: float) -> str:
    """Never rounded up to a whole number, since k is taken at the one below."""
    if math.isinf(number):
        return "∞"
    if number == int(number) or number >= 1000:
        return trimmed(number, 3) if number >= 1e6 else grouped(Decimal(int(number)))
    place = Decimal("0.1") if number >= 1 else significant(number, 2)
    rounded = to_place(number, place)
    return grouped(to_place(number, place, ROUND_FLOOR) if int(rounded) > number else rounded)


def apart(number: float, *limits: float) -> list[str]:
    """A statistic and its limits to two decimals, or as many as it takes to tell them apart."""
    for decimals in range(2, 10):
        place = Decimal(1).scaleb(-decimals)
        size = to_place(abs(number), place)
        if all(size != to_place(limit, place) or abs(abs(number) - limit) < 1e-9 for limit in limits):
            break
    return [
        trimmed(each) if abs(each) >= 1e6 or (index and each == int(each)) else grouped(to_place(each, place))
        for index, each in enumerate((number, *limits))
    ]


@lru_cache(maxsize=1024)
def unit_text(written: str) -> str:
    """A unit as it is printed: `um`, `degC` and `K^-1` are only how it is typed."""

    def spelt(found: re.Match[str]) -> str:
        word = re.sub(r"^([kMGmµu]?)[oO]hms?$", r"\1Ω", SPELLINGS.get(found[0], found[0]))
        return re.sub(r"^u(?=(m|g|s|A|K|V|W|F|H|L|l|N|J|T|S|Ω|Pa|Hz|rad|mol|in)$)", "µ", word)

    text = _WHOLE_POWER.sub(lambda found: found["power"].translate(_RAISED), written.replace("**", "^"))
    return re.sub(r"(?<=[\w)⁰-⁹¹²³])\s*\*\s*(?=[\w(°])", "·", re.sub(r"[^\W\d⁰-⁹¹²³]+", spelt, text))


def with_unit(number: str, unit: str) -> str:
    unit = unit_text(unit)
    if unit.startswith("1/"):
        unit = unit[1:]
    return f"{number}{'' if unit in ('', '°', '′', '″') else SPACE}{unit}"


def for_typing(text: str) -> str:
    """With numbers as one would type them: no digit groups, a hyphen for the minus sign, and 1.2e-9."""
    text = re.sub(f"{THIN}×{THIN}10([{_RAISED_DIGITS}]+)", lambda found: f"e{found[1].translate(_LOWERED)}", text)
    return text.replace(THIN, "").replace(SPACE, " ").replace("−", "-")


def axis_label(quantity: str, unit: str) -> str:
    return f"{quantity} ({unit_text(unit)})" if unit else quantity
