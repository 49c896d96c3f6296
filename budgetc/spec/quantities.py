"""The text of numbers, quantities and data-sheet sums. Each reader raises ValueError with the cause."""

from __future__ import annotations

import datetime
import math
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from budgetc.diagnostics import quoted
from budgetc.spec.units import ONE, Unit, exact, parse_unit

_SIGNS = str.maketrans({"−": "-", "–": "-", "‑": "-", "\u200b": None, "\ufeff": None})
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
# A 1 before a slash starts the unit 1/K, and is no last group of digits.
_NUMBER = re.compile(
    r"(?P<digits>[-+]? ?(?:(?:[0-9]{1,3}(?: [0-9]{3})+(?![0-9])|[0-9]+)(?:\.(?:{decimals})?)?|\.(?:{decimals})))"
    r"(?:[eE](?P<e>[-+]?[0-9]+)| ?[×x·*] ?10(?:\^(?P<caret>[-+]?[0-9]+)|(?P<raised>[⁻⁺]?[⁰¹²³⁴-⁹]+)))?".replace(
        "{decimals}", r"[0-9]{3}(?: [0-9]{3}(?![0-9]))*(?: (?!1 ?/)[0-9]{1,4})?(?![0-9])|[0-9]+"
    )
)
_PLAIN = re.compile(r"[-+]?[0-9]{1,20}(\.[0-9]{0,20})?([eE][-+]?[0-9]{1,2})?")
_INFINITE = re.compile(r"\+?(\.?inf|infinity|infinite|∞)", re.IGNORECASE)
_PLUS_MINUS = re.compile(r"±|\+/?-")
_PLUS = re.compile(r"(?<![0-9.][eE])(?<!\^)\+")
# What follows a number and is no unit: more arithmetic, a loose exponent, hexadecimal digits, minutes of arc.
_NO_UNIT = re.compile(
    r"[+=<>~]|\s-|(^|\s)of\b|^ ?[x×*]\s?\d|^[eE][-+]?$|^ ?[eE] ?[-+]?\d|^[xX_][\da-fA-F]+$|^ ?[°º˚′] ?\d"
)
_LARGEST = 1e300


class Quantity(NamedTuple):
    number: float
    unit: Unit | None = None
    """None for a bare number."""


class Term(NamedTuple):
    """One term of an uncertainty such as `0.01 % of reading + 1 mV`."""

    number: float
    unit: Unit | None
    of: str | None


def _tidy(text: str) -> str:
    return " ".join(text.translate(_SIGNS).split())


def _leading_number(text: str) -> tuple[float, str]:
    found = _NUMBER.match(text)
    if found is None:
        raise ValueError(f"{quoted(text)} is not a {'finite ' if _INFINITE.search(text) else ''}number")
    exponent = found["e"] or found["caret"] or (found["raised"] or "0").translate(_RAISED)
    digits = found["digits"].replace(" ", "")
    number = float(f"{digits}e{exponent}")
    if float(digits) and not 1 / _LARGEST <= abs(number) <= _LARGEST:
        raise ValueError(f"the number {quoted(text)} is too {'large' if abs(number) > 1 else 'small'} to compute with")
    return number + 0.0, text[found.end() :]


def as_number(text: str) -> float | None:
    """The text's value, where it is a number and no more."""
    if _PLAIN.fullmatch(text):
        return float(text) + 0.0
    try:
        number, rest = _leading_number(_tidy(text))
    except ValueError:
        return None
    return None if rest else number


@lru_cache(maxsize=4096)
def parse_quantity(written: str) -> Quantity:
    if _PLAIN.fullmatch(written):
        return Quantity(float(written) + 0.0)
    text = _tidy(written)
    if _PLUS_MINUS.search(text):
        raise ValueError(f"{quoted(text)} holds a ±; give the value alone, and its uncertainty as `u`, `U` or the like")
    if re.search(r"\d,\s?\d|^,\d", text):
        raise ValueError(
            f"the comma in {quoted(text)} could be a decimal mark or could group thousands; "
            "write a decimal point, and spaces or nothing between groups"
        )
    number, rest = _leading_number(text)
    if not rest:
        return Quantity(number)
    if re.match(r" ?\(\d", rest):
        raise ValueError(f"{quoted(text)} holds an uncertainty in brackets; give that separately, as `u`")
    if re.fullmatch(r"0\.000( 000)* 1/.*", text):
        raise ValueError(f"in {quoted(text)} the 1 could be a last digit or part of the unit; write it without groups")
    if _NO_UNIT.search(rest):
        raise ValueError(f"{quoted(text)} is not one number with its unit")
    try:
        return Quantity(number, parse_unit(rest.strip()) or None) if rest.strip() != "1" else _refuse_groups(text)
    except ValueError as error:
        if rest.strip()[0].isdigit() and "/" not in rest:
            _refuse_groups(text)
        raise ValueError(f"cannot read {quoted(text)} as a number and its unit: {error}") from None


def _refuse_groups(text: str) -> Quantity:
    raise ValueError(f"{quoted(text)} is not one number; digits are grouped in threes, and a list needs commas")


@lru_cache(maxsize=4096)
def parse_uncertainty(written: str) -> tuple[Term, ...]:
    text = _tidy(written)
    if sign := _PLUS_MINUS.match(text):
        text = text[sign.end() :].strip()
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1]
    if _PLUS_MINUS.search(text):
        raise ValueError(f"{quoted(text)} holds a ± after a number; give the uncertainty alone")
    terms = []
    for part in _PLUS.split(text.removeprefix("+")):
        if not part.strip():
            raise ValueError(f"a term is missing in {quoted(text)}; each starts with a number")
        amount, *base = re.split(r"(?:(?<=%) ?| )of (?:the )?", part.strip(), maxsplit=1)
        number, unit = parse_quantity(amount)
        if number < 0:
            raise ValueError(f"an uncertainty cannot be negative, but this is {quoted(part.strip())}")
        if base and (unit is None or unit.dimension):
            raise ValueError(f"{quoted(part.strip())} needs %, ppm or a ratio such as µV/V before `of`")
        terms.append(Term(number, unit, base[0] if base else None))
    return tuple(terms)


def parse_dof(text: str) -> float:
    if _INFINITE.fullmatch(text.strip()):
        return math.inf
    number = as_number(text)
    if number is None or number <= 0:
        raise ValueError(f"degrees of freedom are a positive number or `inf`, not {quoted(text)}")
    return number


def _fraction(text: str, what: str) -> float:
    number, unit = parse_quantity(text)
    if (unit or ONE).text not in ("", "%"):
        raise ValueError(f"write the {what} as a percentage or a fraction, not {quoted(text)}")
    return float(exact(number) / Decimal(100)) if unit or number > 1 else number


def parse_confidence(text: str) -> float:
    confidence = _fraction(text, "confidence")
    # Under a half is a slip: `2` meant as a coverage factor, `0.05` as a significance level, or `0.95 %`.
    if not 0.5 <= confidence <= 1 - 1e-12:
        raise ValueError(f"a confidence is at least 50 % and below 100 %, not {quoted(text)}; write it as in `95 %`")
    return confidence


def parse_reliability(text: str) -> float:
    reliability = _fraction(text, "reliability")
    if not 1e-9 <= reliability <= 1 or parse_quantity(text) == (1, None):
        raise ValueError(f"the reliability is the relative uncertainty of u, as in `25 %`, not {quoted(text)}")
    return reliability


def parse_date(written: str) -> datetime.date:
    text = written.strip()
    if not re.fullmatch(r"[0-9]{4}([-/])[0-9]{1,2}\1[0-9]{1,2}", text):
        cause = "is ambiguous" if re.fullmatch(r"\d\d?[-/.]\d\d?[-/.]\d+", text) else "cannot be read"
        raise ValueError(f"the date {quoted(text)} {cause}; write year-month-day, as in 2026-03-04")
    try:
        return datetime.date(*map(int, re.split("[-/]", text)))
    except ValueError:
        raise ValueError(f"there is no date {quoted(text)}; write year-month-day") from None
