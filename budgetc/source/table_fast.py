"""A long column in one step, where the file is so regular that no row needs a look of its own."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from typing import cast

from budgetc.source.table_numbers import OVERLOAD
from budgetc.source.table_sheet import Row, Sheet

_SHORT = 200_000
# Numbers and time stamps. With no other letter there is no summary row, quoted cell, NaN or infinity.
_PLAIN = b"0123456789+-eE :/TZ"


def read_regular(sheet: Sheet, head: list[Row], index: int) -> Sequence[float] | None:
    """None where the rows must be read one by one. `head`, the first rows of data, must have proved sound."""
    if sheet.text is None or len(sheet.text) < _SHORT or not sheet.separator.isascii() or sheet.separator == " ":
        return None
    separator = sheet.separator.encode()
    body = sheet.text.split("\n", head[0].line - 1)[-1].encode().rstrip(b"\n " + separator)
    shown = {mark for row in head for mark in ".," if mark in row.cell(index)}
    if len(shown) > 1 or (shown == {","} and (separator == b"," or b"." in body)):
        return None
    if shown == {","}:
        body = body.replace(b",", b".")
    skeleton = body.translate(None, _PLAIN + (b"." if shown or separator in (b"", b",") else b"")) + b"\n"
    one_row = separator * (len(head[0].cells) - 1) + b"\n"
    if skeleton != one_row * (len(skeleton) // len(one_row)):
        return None
    import numpy as np

    try:
        values = np.loadtxt(io.BytesIO(body), delimiter=sheet.separator or ",", usecols=index, comments=None, ndmin=1)
    except ValueError:
        return None
    sizes = np.abs(values)
    if np.isinf(sizes).any() or ((sizes > OVERLOAD[0]) & (sizes < OVERLOAD[1])).any():
        return None
    # A zero may be a number that underflowed.
    if not sizes.all() and (re.search(rb"e-\d{3}", body.lower()) or b"0" * 200 in body):
        return None
    return cast(Sequence[float], values)
