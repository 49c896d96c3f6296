"""Units as people write them, and conversion between them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from budgetc.diagnostics import quoted
from budgetc.spec.unit_symbols import RATIOS, SPELLINGS, Dimension, is_label, meaning

Powers = tuple[tuple[str, int], ...]

_TWINS = str.maketrans({"μ": "µ", "\u2126": "Ω", "\u212a": "K", "º": "°", "˚": "°", "℃": "°C", "℉": "°F", "−": "-"})
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SYMBOL = r"(?:[^\W\d⁰¹²³⁴-⁹]|[°%‰′″])(?:[^\W⁰¹²³⁴-⁹]|[°%])*"
_TOKEN = re.compile(
    rf"\s*(?:(?:\^|\*\*)\s*(?P<power>[-+]?\d\d?|\([-+]?\d\d?\))|(?P<raised>[⁻⁺]?[⁰¹²³⁴-⁹]{{1,2}})"
    rf"|(?P<symbol>{_SYMBOL})(?P<inverse>-[1-4])?|(?P<mark>[*·⋅∙×./()1]|(?<=\w)-(?=[^\W\d])))"
)
_LENGTH_POWER = re.compile(r"([kdcmµun]?m|in|ft|s)([23])")
_MOST_CHARACTERS = 100
_MOST_POWER = 24


@dataclass(frozen=True)
class Unit:
    text: str = field(compare=False)
    powers: Powers

    def __bool__(self) -> bool:
        return bool(self.powers)

    def __str__(self) -> str:
        return self.text

    @property
    def words(self) -> str:
        """For a message."""
        return self.text or "a pure number"

    @property
    def symbol(self) -> str | None:
        """Where it is one symbol and no more."""
        return self.powers[0][0] if len(self.powers) == 1 and self.powers[0][1] == 1 else None

    @property
    def is_scale(self) -> bool:
        """Whether a value in it is a point on a temperature scale."""
        return self.symbol in ("°C", "°F")

    @property
    def is_percentage(self) -> bool:
        return self.symbol in RATIOS

    @property
    def is_ratio(self) -> bool:
        """Such as %RH, µV/V or mg/kg."""
        if self.symbol:
            return self.symbol.startswith(tuple(RATIOS)) or self.symbol.endswith("%") or "/100" in self.symbol
        return bool(self) and ((self.text.startswith(tuple(RATIOS)) and "/" not in self.text) or not self.dimension)

    @property
    def factor(self) -> Decimal:
        return _meaning(self.powers)[0]

    @property
    def dimension(self) -> Dimension:
        return _meaning(self.powers)[1]

    def __mul__(self, other: Unit) -> Unit:
        return Unit("·".join(filter(None, (self.text, other.text))), (*self.powers, *other.powers))

    def per(self, other: Unit) -> str:
        """The text of this unit over another."""
        if self == other:
            return ""
        if not other:
            return self.text
        top, bottom = (f"({unit})" if re.search("[/·* ]", unit.text) else unit.text for unit in (self, other))
        return f"{top or '1'}/{bottom}"


ONE = Unit("", ())


@lru_cache(maxsize=4096)
def parse_unit(written: str) -> Unit:
    """Raises ValueError for what could be misread. What is no product of symbols, such as `HBW 10/3000`, is a label."""
    text = " ".join(written.translate(_TWINS).split())
    text = re.sub(r"(?<![^\W\d])(°|deg ) ?([CF])\b", r"°\2", text)
    text = re.sub(r"% ?(?:RH|rh|r\.h\.)", "%RH", text)
    text = re.sub(r"\b(mm|in) Hg\b", r"\1Hg", re.sub(r"^(r|rev)/min$", "rpm", text))
    if text in ("", "1"):
        return ONE
    if len(text) + text.startswith("/") > _MOST_CHARACTERS:
        raise ValueError(f"{quoted(text)} is too long for a unit")
    if not re.match(rf"{_SYMBOL}|1 ?/|/ ?[^\d\s]|\([^\d\s]", text):
        raise ValueError(f"{quoted(text)} is not a unit")
    powers = None if " as " in text else _Parser(text).whole()
    if powers is None:
        return Unit(text, ((text, 1),))
    if any(symbol == "ppt" for symbol, _ in powers):
        raise ValueError("ppt is ambiguous (parts per thousand, or per trillion); write mg/g, ng/kg or the like")
    if sum(abs(power) for _, power in powers) > _MOST_POWER:
        raise ValueError(f"the powers in {quoted(text)} are too high for a unit")
    return Unit(f"1{text}" if text.startswith("/") else text, tuple(sorted(powers)))


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0

    def whole(self) -> list[tuple[str, int]] | None:
        powers = self._product()
        return powers if self.position == len(self.text) else None

    def _product(self) -> list[tuple[str, int]] | None:
        powers: list[tuple[str, int]] = []
        sign, divided, awaited = 1, False, False
        while (token := _TOKEN.match(self.text, self.position)) and token["mark"] != ")":
            if token["mark"] and token["mark"] not in "(1":
                if awaited:
                    return None
                self.position, awaited = token.end(), True
                sign = -1 if token["mark"] == "/" else 1
                continue
            factor = self._factor(token)
            if factor is None:
                return None
            if divided and sign == 1:
                if any(is_label(symbol) for symbol, _ in factor):  # a remark, as in `mg/L CaCO3`
                    return None
                raise ValueError(f"{quoted(self.text)} can be read in two ways; use brackets, as in W/(m·K)")
            powers += [(symbol, power * sign) for symbol, power in factor]
            sign, divided, awaited = 1, divided or sign == -1, False
        return None if awaited else powers

    def _factor(self, token: re.Match[str]) -> list[tuple[str, int]] | None:
        self.position = token.end()
        if symbol := token["symbol"]:
            power = int(token["inverse"] or 1)
            if typed := _LENGTH_POWER.fullmatch(symbol):
                symbol, power = typed[1], int(typed[2]) * power
            factor = [(SPELLINGS.get(symbol, symbol), power)]
        elif token["mark"] == "1" and self.text[self.position :].lstrip().startswith("/"):
            return []
        elif token["mark"] == "(" and (inner := self._product()) and self.text.startswith(")", self.position):
            self.position += 1
            factor = inner
        else:
            return None
        if (after := _TOKEN.match(self.text, self.position)) and (raised := after["power"] or after["raised"]):
            self.position = after.end()
            return [(symbol, power * int(raised.strip("()").translate(_SUPERSCRIPTS))) for symbol, power in factor]
        return factor


def combine(parts: Iterable[tuple[Dimension, Fraction | int]]) -> Dimension:
    """The product of dimensions, each to its power."""
    total: dict[str, Fraction] = {}
    for dimension, exponent in parts:
        for base, power in dimension:
            total[base] = total.get(base, 0) + power * exponent
    return tuple(sorted(entry for entry in total.items() if entry[1]))


@lru_cache(maxsize=4096)
def _meaning(powers: Powers) -> tuple[Decimal, Dimension]:
    factor = Decimal(1)
    for symbol, power in powers:
        factor *= meaning(symbol).factor ** power
    return factor, combine((meaning(symbol).dimension, power) for symbol, power in powers)


@lru_cache(maxsize=4096)
def ratio(source: Unit, target: Unit) -> Decimal | None:
    """What turns a difference in `source` into one in `target`; None where the two are unlike."""
    net: dict[str, int] = {}
    for symbol, power in (*source.powers, *((symbol, -power) for symbol, power in target.powers)):
        net[symbol] = net.get(symbol, 0) + power
    # Symbols that cancel are never looked up, so a budget in one unit never loads Pint.
    factor, dimension = _meaning(tuple(entry for entry in net.items() if entry[1]))
    return None if dimension else factor


def exact(number: float) -> Decimal:
    """The decimal that was typed."""
    return Decimal(repr(float(number)))


def scaled(number: float, factor: Decimal) -> float:
    """In decimal, so that 12 µg and 0.012 mg are one number."""
    return number if factor == 1 else float(exact(number) * factor)
