"""A long column in one step, where the file is so regular that no row needs a look of its own."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Sequence
from typing import cast

from budgetc.source.table.doubts import SUMMARY_ROWS
from budgetc.source.table.numbers import OVERLOAD
from budgetc.source.table.sheet import Row, Sheet

_SHORT = 200_000
_DIGITS = b"0123456789+-:/"


def _is_plain(row: str, separator: str, width: int, is_summary: Callable[[str], bool]) -> bool:
    cells = row.split(separator)
    return len(cells) == width and not any(re.search('[".,]', cell) or is_summary(cell.strip()) for cell in cells)


def read_regular(
    sheet: Sheet, head: list[Row], index: int, is_summary: Callable[[str], bool]
) -> Sequence[float] | None:
    """None where the rows must be read one by one. `head`, the first rows of data, must have proved sound."""
    if sheet.text is None or len(sheet.text) < _SHORT or not sheet.separator.isascii() or sheet.separator == " ":
        return None
    separator = sheet.separator.encode()
    body = sheet.text.split("\n", head[0].line - 1)[-1].rstrip("\n " + sheet.separator).encode()
    # A row that stands apart at the end may be a sum of the others.
    ending = body[-4096:].split(b"\n")[-SUMMARY_ROWS - 1 :]
    if head[-1].line - head[0].line < len(head) and any(not line.strip() or line[:1] == separator for line in ending):
        return None
    shown = {mark for row in head for mark in ".," if mark in row.cell(index)}
    if len(shown) > 1 or (shown == {","} and (separator == b"," or b"." in body)):
        return None
    if shown == {","}:
        body = body.replace(b",", b".")
    digits = _DIGITS + (b"." if shown or separator in (b"", b",") else b"")
    skeleton = body.translate(None, digits + b"eE ") + b"\n"
    one_row = separator * (len(head[0].cells) - 1) + b"\n"
    if skeleton != one_row * (len(skeleton) // len(one_row)):
        # With the digits gone, rows that hold words are few enough to look at each.
        rows = {line.decode() for line in set(io.BytesIO(body.translate(None, digits)))}
        if not separator or not all(_is_plain(row, sheet.separator, len(head[0].cells), is_summary) for row in rows):
            return None
    import numpy as np

    try:
        values = np.loadtxt(
            io.BytesIO(body), delimiter=sheet.separator or ",", usecols=index, comments=None, encoding="utf-8", ndmin=1
        )
    except ValueError:
        return None
    sizes = np.abs(values)
    if not np.isfinite(sizes).all() or ((sizes > OVERLOAD[0]) & (sizes < OVERLOAD[1])).any():
        return None
    # A zero may be a number that underflowed.
    if not sizes.all() and (re.search(rb"e-\d{3}", body.lower()) or b"0" * 200 in body):
        return None
    return cast(Sequence[float], values)
