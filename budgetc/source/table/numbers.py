"""Numbers in cells, and which of point and comma is a file's decimal mark."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

from budgetc.diagnostics import quoted
from budgetc.source.table.sheet import Stored, Uncomputed

_SPACES = " \u00a0\u2009\u202f"
_GROUP = f"[{_SPACES}'’]"
_NUMBER = re.compile(
    rf"""(?P<sign>[-+−–]?)[{_SPACES}]?
    (?: (?P<grouped>[1-9]\d{{0,2}} (?: (?:,\d{{3}})+\.\d+ | (?:\.\d{{3}})+,\d+ ))
      | (?=[.,]?\d) (?P<whole>[1-9]\d{{0,2}}(?:{_GROUP}\d{{3}})+(?!\d) | \d*)
        (?: (?P<mark>\.|,(?=\d)) (?P<fraction>(?:\d{{3}}[{_SPACES}])+\d{{1,4}}(?!\d) | \d*) )? )
    (?P<exponent>[eE][-+−–]?\d+)?""",
    re.VERBOSE | re.ASCII,
)
# Nearly every cell is like this, and is read several times faster for it.
_SIMPLE = re.compile(r"[-+]?(\d+)([.,])(\d+)", re.ASCII)
_UNIT = re.compile(r"\s*(?:(?:[^\W\d]|[%°/‰])[^\s,;|]*)?")
_NOT_DIGITS = str.maketrans({"−": "-", "–": "-", **dict.fromkeys(f"{_SPACES}'’")})
SPREADSHEET_ERROR = re.compile(r"#(?:N/[AV]|NV|[A-ZÜ¡¿_/0]{3,}[!?]|#+)|Err:\d+")
# SCPI instruments send 9.9E37 for an overload and 9.91E37 for no reading at all.
OVERLOAD = (9.89e37, 9.92e37)
_HUNDREDS = re.compile(r"[-+−]?[1-9][0-9]{2}")
_NAMES = {".": "point", ",": "comma"}


class Number(NamedTuple):
    plain: str
    """As Python writes it, taking the mark for a decimal one."""
    mark: str
    doubtful: bool
    """Whether the mark could as well be grouping thousands, as in 1,200."""
    rest: str


def _like_thousands(whole: str, fraction: str) -> bool:
    return len(fraction) == 3 and 0 < len(whole) <= 3 and whole[0] != "0"


def leading_number(text: str) -> Number | None:
    if simple := _SIMPLE.fullmatch(text):
        whole, mark, fraction = simple.groups()
        return Number(text.replace(",", "."), mark, _like_thousands(whole, fraction), "")
    found = _NUMBER.match(text)
    if not found:
        return None
    sign, grouped, whole, mark, fraction, exponent = found.groups("")
    if grouped:
        mark = max(".,", key=grouped.rfind)
        whole, fraction = (re.sub("[.,]", "", part) for part in grouped.split(mark))
    doubtful = _like_thousands(whole, fraction) and not exponent
    plain = f"{sign}{whole}{mark and '.'}{fraction}{exponent}".translate(_NOT_DIGITS)
    return Number(plain, mark, doubtful, text[found.end() :])


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def quantity(text: str) -> Number | None:
    """The number of a cell that holds one, with at most a unit after it."""
    number = leading_number(text)
    return number if number and _UNIT.fullmatch(number.rest) else None


def refuse_broken(text: str) -> None:
    if isinstance(text, Uncomputed):
        raise ValueError(f"the formula {quoted(text)} was saved without its result; recalculate and save the workbook")
    if SPREADSHEET_ERROR.fullmatch(text):
        raise ValueError(f"{quoted(text)} is a spreadsheet's error, not a number")


def _marks(cells: Iterable[str]) -> Counter[str]:
    numbers = (quantity(cell) for cell in cells if ("." in cell or "," in cell) and not isinstance(cell, Stored))
    return Counter(number.mark for number in numbers if number and number.mark and not number.doubtful)


class Convention:
    """The decimal mark of one column, settled by its own cells, else the file's, else the separator.

    Its methods raise ValueError with what is wrong with a cell.
    """

    def __init__(self, separator: str, column: Iterable[str], of_file: Callable[[], Iterable[str]]) -> None:
        self._usual = "," if separator == ";" else "."
        self._separator, self._of_file = separator, of_file
        self._hundreds = False
        self._column = _marks(map(self._noting_hundreds, column))

    def _noting_hundreds(self, cell: str) -> str:
        if len(cell) <= 4 and _HUNDREDS.fullmatch(cell):
            self._hundreds = True
        return cell

    @cached_property
    def _marks(self) -> set[str]:
        # Beside 980, 1.200 is as likely to be a thousand, whatever the separator suggests.
        usual = "" if self._hundreds and self._separator != "," else self._usual
        return set(self._column or _marks(self._of_file()) or usual)

    def require_clear(self, text: str, number: Number) -> None:
        if not number.mark or isinstance(text, Stored):
            return
        if number.doubtful:
            if self._marks != {number.mark}:
                small, large = number.plain.rstrip("0").rstrip("."), number.plain.replace(".", "")
                raise ValueError(
                    f"{quoted(text)} could be {small} or {large}; write {number.plain.replace('.', number.mark)}0 "
                    f"for the first, or {large} for the second"
                )
        elif len(self._column) > 1 and (usual := self._column.most_common(1)[0][0]) != number.mark:
            raise ValueError(
                f"{quoted(text)} has a decimal {_NAMES[number.mark]}, but others in its column have a decimal "
                f"{_NAMES[usual]}; use one of the two throughout"
            )

    def value(self, text: str) -> float:
        number = leading_number(text)
        if not number or number.rest:
            refuse_broken(text)
            hint = "; a unit belongs in the heading, as in `Reading (mg)`" if quantity(text) else ""
            raise ValueError(f"{quoted(text)} is not a number{hint}")
        self.require_clear(text, number)
        value = float(number.plain)
        if math.isinf(value) or (value == 0 and re.match("[^eE]*[1-9]", number.plain)):
            raise ValueError(f"{quoted(text)} is too {'large' if value else 'small'} to compute with")
        if OVERLOAD[0] < abs(value) < OVERLOAD[1]:
            raise ValueError(f"{quoted(text)} is an instrument's code for an overload, not a reading")
        return value
