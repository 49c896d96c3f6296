"""What people write in a budget's cells. Each reader raises ValueError with the cause."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from typing import NamedTuple

from budgetc.diagnostics import quoted
from budgetc.review.importing.headings import known_unit, words
from budgetc.source.table.numbers import Convention, leading_number, refuse_broken
from budgetc.spec.quantities import parse_quantity
from budgetc.spec.units import Unit

_ROUNDED_DIVISOR = 0.0035
"""What 1.41 for √2 does to every figure that follows from it."""
_NOTHING = re.compile(r"[-–—−]+|n\W?a\W?|none|nil|negl\w*\.?", re.IGNORECASE)
_INFINITE = re.compile(r"\+?(?:∞|inf\.?|infinit[ey]|infini|unendlich|oo)", re.IGNORECASE)
_ROOT = re.compile(r"=?(?:(\d+)[*×·x]?)?(?:√|sqrt|root|wurzel|racine)\(?(\d+)\)?|=?(\d+)\^\(?(?:0[.,]5|1/2)\)?", re.I)
_SHAPES = {
    "rectangular": r"\b(?:rect\w*|uniform\w*|rechteck\w*|gleich\w*|square)\b|^r$",
    "triangular": r"\b(?:tri|triang\w*|dreieck\w*)\b",
    "arcsine": r"\b(?:u ?shape\w*|arc ?sin\w*|u förmig|u dist\w*|u verteilung)\b|^u$",
    "trapezoidal": r"\btrapez",
    "normal": r"\b(?:norm|normale?|normalverteilung|gauss\w*|student\w*|t dist\w*)\b|^n(?: k \d.*)?$",
}


class Figure(NamedTuple):
    """A number as the sheet has it."""

    text: str
    """With a decimal point, and the digits that were written."""
    unit: Unit | None = None

    @property
    def number(self) -> float:
        return float(self.text)

    @property
    def half_digit(self) -> float:
        return 0.0 if self.text == "0" else float(Decimal(5).scaleb(int(Decimal(self.text).as_tuple().exponent) - 1))

    def agrees(self, ours: float, slack: float = _ROUNDED_DIVISOR) -> bool:
        return math.isfinite(ours) and abs(self.number - ours) <= self.half_digit * (1 + 1e-9) + slack * abs(ours)


class Divisor(NamedTuple):
    figure: Figure
    written: str
    square: int | None = None
    """n, where it is written as √n."""

    def is_root_of(self, square: float) -> bool:
        root = math.sqrt(square)
        # To its own digits, 2 would pass for √3.
        return self.figure.agrees(root, 0.0005) and abs(self.figure.number / root - 1) < 0.021


def is_nothing(text: str) -> bool:
    return not text or bool(_NOTHING.fullmatch(text))


def _unsigned(text: str) -> str:
    stripped = re.sub(r"^(?:±|\+/-|\+-)\s*", "", text)
    return text if stripped == text else stripped  # an unchanged cell keeps its kind


def has_number(text: str) -> bool:
    return leading_number(_unsigned(text)) is not None


def figure(text: str, convention: Convention) -> Figure:
    refuse_broken(text)
    text = _unsigned(text)
    number = leading_number(text)
    if number is None:
        raise ValueError(f"{quoted(text)} is not a number")
    convention.require_clear(text, number)
    value, unit = parse_quantity(number.plain + number.rest)
    unit = unit or known_unit(getattr(text, "unit", None) or "")
    if value != float(number.plain):  # a power of ten followed
        return Figure(repr(value), unit)
    digits = number.plain.removeprefix("+").removesuffix(".")
    # A workbook's 0.30000000000000004 is 0.3.
    return Figure(f"{value:.15g}" if len(digits) > 16 else re.sub(r"^(-?)\.", r"\g<1>0.", digits), unit)


def _pure(text: str, convention: Convention, what: str) -> Figure:
    refuse_broken(text)
    if not has_number(text) or (found := figure(text, convention)).unit or found.number <= 0:
        raise ValueError(f"{quoted(text)} cannot be read as {what}")
    return found


def divisor(text: str, convention: Convention) -> Divisor:
    refuse_broken(text)
    root = _ROOT.fullmatch("".join(text.split())) if len(text) < 30 else None
    if root and (square := int(root[1] or 1) ** 2 * int(root[2] or root[3])):
        return Divisor(Figure(repr(math.sqrt(square))), text, square)
    number = re.sub(r"^k\s*=\s*", "", text) if text.startswith("k") else text
    return Divisor(_pure(number, convention, "a divisor, which is a positive number or a root such as √3"), text)


def dof(text: str, convention: Convention) -> str:
    """For `>500`, the bound."""
    if _INFINITE.fullmatch(text):
        return "inf"
    bound = text[1:].strip() if text[0] in ">≥" else text
    return _pure(bound, convention, "degrees of freedom, which are a positive number, ∞ or inf").text


def distribution(text: str, divided_by: Divisor | None) -> str:
    name = words(text)
    if name == "t":
        if text == "T" and not divided_by:
            raise ValueError("`T` could be triangular or Student's t; spell it out")
        return "triangular" if text == "T" and divided_by and divided_by.is_root_of(6) else "normal"
    found = [shape for shape, pattern in _SHAPES.items() if re.search(pattern, name)]
    if len(found) != 1 or re.search(r"\b(?:log|non|not|half|curvilinear)\b", name):
        raise ValueError(
            f"{quoted(text)} is no known distribution; write normal, rectangular, triangular, U-shaped or trapezoidal"
        )
    return found[0]


def coverage_factor_in(text: str) -> Figure | None:
    """As in `Normal (k = 2)`, `U, k=2.13` or `normal 2σ`."""
    found = re.search(r"\bk\s*=\s*(\d+(?:[.,]\d+)?)|(?<![\d.,])(\d(?:[.,]\d+)?)\s*(?:σ|sigma|s\b)", text, re.IGNORECASE)
    number = (found[1] or found[2]).replace(",", ".") if found else "0"
    return Figure(number) if float(number) else None


def confidence_in(text: str) -> str | None:
    found = re.search(r"(?<![\d.,])((?:68|9\d)(?:[.,]\d+)?)\s*%", text)
    return f"{found[1].replace(',', '.')} %" if found else None
