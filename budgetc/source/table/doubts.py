"""Columns whose every cell is a number, and which may still not hold what they seem to."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Sequence
from decimal import Decimal

from budgetc.diagnostics import quoted
from budgetc.source.table.numbers import leading_number
from budgetc.source.table.sheet import Row, Sheet

SUMMARY_ROWS = 4
"""How many rows at the end of a column may be sums of it."""
_FEWEST_READINGS = 3
_NOTE = re.compile(r"(notes?|comments?|remarks?|units?|operator|bemerkung|kommentar)", re.IGNORECASE)
_COUNTER = re.compile(r"(run|no\.?|nr\.?|#|index|number)", re.IGNORECASE)


def _last_digit(text: str) -> float:
    number = leading_number(text)
    return 10.0 ** max(min(int(Decimal(number.plain).as_tuple().exponent), 300), -300) if number else 1.0


def _statistic_shown(value: float, step: float, readings: Sequence[float]) -> str | None:
    if min(readings) == max(readings) == value or max(map(abs, readings)) > 1e150:
        return None
    total = math.fsum(readings)
    mean = total / len(readings)
    s = math.hypot(*(reading - mean for reading in readings)) / math.sqrt(len(readings) - 1)
    statistics = {"mean": mean, "sum": total, "standard deviation": s, "count": len(readings)}
    close = (name for name, exact in statistics.items() if abs(value - exact) <= step * 0.51 + abs(exact) * 1e-12)
    return next(close, None)


def refuse_unlabelled_summary(
    sheet: Sheet, head: Sequence[Row], tail: Sequence[Row], index: int, values: Sequence[float]
) -> None:
    """A last row that is set apart from those above and equals their mean, sum or s. Either alone may be chance."""
    for back in range(len(tail) - 1, 0, -1):
        count, row, before = len(values) - back, tail[-back], tail[-back - 1]
        if count < _FEWEST_READINGS:
            continue
        above = [other for other in head if other.line < row.line]
        step = _last_digit(row.cells[index])
        apart = (
            (row.line > before.line + 1 and above[-1].line - above[0].line == len(above) - 1)
            or any(not row.cell(place) and all(other.cell(place) for other in above) for place in range(index))
            or step * 500 < min(_last_digit(other.cells[index]) for other in above)
        )
        if not apart:
            continue
        last = zip(values[count:], list(tail)[-back:], strict=True)
        name, *others = (_statistic_shown(value, _last_digit(one.cells[index]), values[:count]) for value, one in last)
        if name not in (None, "count") and all(others) and len({name, *others}) == back:
            message = f"{quoted(row.cells[index])} stands apart and is the {name} of the numbers above it"
            raise sheet.fault(row, index, f"{message}; remove the row, or if it is a reading, write it like the others")


def refuse_split_decimals(sheet: Sheet, header: Row | None, head: Sequence[Row]) -> None:
    """Rows such as `18,05` under two headings, where something speaks against their being two numbers."""
    if sheet.separator != "," or sheet.declared or header is None or len(header.cells) != 2 or not head:
        return
    if not all(re.fullmatch(r"-?[0-9]{1,15},[0-9]+", ",".join(row.cells)) for row in head):
        return
    wholes = [int(row.cells[0]) for row in head]
    rising = all(a < b for a, b in itertools.pairwise(wholes))
    counted = min(wholes) in (0, 1) or wholes == sorted(wholes) or len(set(wholes)) == len(wholes)
    if (
        _NOTE.fullmatch(header.cells[1])
        or (_COUNTER.fullmatch(header.cells[0]) and not counted)
        or (not rising and any(row.cells[0] == "-0" or re.match("0.", row.cells[1]) for row in head))
    ):
        raise sheet.fault(
            head[0],
            0,
            f"{quoted(','.join(head[0].cells))} could be one number with a decimal comma, or two columns; "
            "separate the columns with semicolons",
        )
