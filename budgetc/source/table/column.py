"""The numbers of a column. A row is either read or reported; none is passed over."""

from __future__ import annotations

import itertools
import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence

from budgetc.diagnostics import BudgetError, Diagnostic, Location, listed, quoted
from budgetc.source.table.doubts import SUMMARY_ROWS, refuse_split_decimals, refuse_unlabelled_summary
from budgetc.source.table.fast import read_regular
from budgetc.source.table.header import require_sure_heading
from budgetc.source.table.numbers import Convention, is_number
from budgetc.source.table.sheet import HEAD_ROWS, Row, Sheet, Summarising

MOST_FAULTS = 20
_SUMMARY = re.compile(
    r"(?:(?:grand|sub|overall|sample|arithmetic)\W?)?(?:mean|average|avg|median|totals?|sum|variance|st(?:an)?d?\W*dev\w*"
    r"|standard deviation|mittelwert|summe|gesamt|standardabweichung|moyenne|[eé]cart.type|promedio|x̄)"
    r"(?:\W?(?:value|reading|[sp]))?\W*(?:[(\[].*)?",
    re.IGNORECASE,
)
# These also label ordinary rows, so they count only where other rows have a number.
_SHORT_SUMMARY = re.compile(r"(?:min(?:imum)?|max(?:imum)?|range|count|n|s|sd|std|σ|u|rsd|cv|media)\W*", re.IGNORECASE)
_INTEGER = re.compile(r"[-+−]?\d+")
_DECIMALS = re.compile(r"\d+(?:[eE][-+]?\d+)?(?: ?[^\W\d].*| ?%)?")


def body(sheet: Sheet, header: Row | None) -> Iterator[Row]:
    return itertools.dropwhile(lambda row: header is not None and row.line <= header.line, sheet.rows())


def _split_number(row: Row, index: int) -> bool:
    return bool(_INTEGER.fullmatch(row.cell(index)) and _DECIMALS.fullmatch(row.cell(index + 1)))


def require_aligned(sheet: Sheet, header: Row | None, row: Row) -> None:
    """Refuse a row whose cells may not stand under their headings."""
    if header is None or (len(row.cells) <= len(header.cells) and header.cells[-1]):
        return
    width = len(header.cells)
    named = max(index for index, heading in enumerate(header.cells) if heading) + 1
    split = sheet.separator == "," and any(_split_number(row, index) for index in range(named))
    pointed = any("." in cell and is_number(cell) for cell in row.cells)
    if any(row.cells[width:]) or (split and not pointed and (len(row.cells) > width or row.cell(named))):
        text = quoted(sheet.separator.join(row.cells))
        hint = "; if a comma in it is a decimal comma, separate the columns with semicolons" if split else ""
        raise sheet.fault(row, named, f"{text} has {len(row.cells)} cells, but the header names {named}{hint}")


def only_column(sheet: Sheet, header: Row | None, at: Location) -> int:
    """The column to read where none was named."""
    head = list(itertools.islice(body(sheet, header), HEAD_ROWS))
    if header and len(header.filled) > 1:
        known = listed(map(quoted, header.filled), "or")
        raise at.error("data-column", f"{sheet.name} has several columns; name the column to read: {known}")
    if not header and len(head[0].filled) > 1:
        raise at.error("data-column", f"{sheet.name} has several columns and no header; add one, and name the column")
    first = header or head[0]
    index = first.cells.index(first.filled[0])
    if header:
        require_sure_heading(sheet, header)
    # What stands above several columns of data is a title, not the heading of the first.
    if head and all(len(row.filled) > 1 for row in head):
        raise at.error("data-column", f"{sheet.name} has several columns, and not each has a heading; add them")
    return index


def _may_be_summary(label: str) -> bool:
    return bool(_SUMMARY.fullmatch(label[:60]) or _SHORT_SUMMARY.fullmatch(label))


def _require_reading(sheet: Sheet, header: Row | None, first: Row, row: Row, index: int) -> None:
    text = row.cells[index]
    if isinstance(text, Summarising):
        raise ValueError(f"{quoted(text)} is a formula that sums up this column, not a reading; move it elsewhere")
    if sheet.text is not None and not sheet.separator and re.search(r"^[^.,]*\d \d", text) and is_number(text):
        raise ValueError(f"{quoted(text)} could be one number or two; part columns by commas, semicolons or tabs")
    if len(row.cells) == 1:
        return
    if header is None and len(row.filled) > 1:
        raise ValueError(f"{quoted(' '.join(row.filled))} is several cells, but the file has one column and no header")
    for place, label in enumerate(row.cells[: index + 2]):
        # A label to the right that has a number of its own belongs to a calculation beside the data.
        if place == index or not label or label.isdigit() or (place > index and is_number(row.cell(place + 1))):
            continue
        if _SUMMARY.fullmatch(label[:60]) or (_SHORT_SUMMARY.fullmatch(label) and is_number(first.cell(place))):
            raise ValueError(f"{quoted(text)} is labelled {quoted(label)}, so it is not a reading; remove the row")


def _read_rows(
    sheet: Sheet, header: Row | None, rows: Callable[[], Iterator[Row]], indices: Sequence[int]
) -> list[list[float]]:
    conventions = [
        Convention(sheet.separator, (row.cell(index) for row in rows()), lambda: (c for r in rows() for c in r.cells))
        for index in indices
    ]
    columns: list[list[float]] = [[] for _ in indices]
    faults: list[Diagnostic] = []
    gaps: list[Row] = []
    first = None
    head: list[Row] = []
    tail: deque[Row] = deque(maxlen=SUMMARY_ROWS + 1)

    def empty(row: Row, index: int) -> tuple[Diagnostic, ...]:
        under = f" under {quoted(header.cells[index])}" if header else ""
        return sheet.fault(row, index, f"the cell{under} is empty; fill it in, or remove the row").diagnostics

    for row in rows():
        first = first or row
        if len(faults) > MOST_FAULTS:
            break
        try:
            require_aligned(sheet, header, row)
        except BudgetError as error:
            faults += error.diagnostics
            continue
        if not any(map(row.cell, indices)):
            # No fault if the column has simply ended.
            if len(gaps) <= MOST_FAULTS:
                gaps.append(row)
            continue
        tail.append(row)
        if len(head) < HEAD_ROWS:
            head.append(row)
        while gaps:
            faults += empty(gaps.pop(), indices[0])
        for index, convention, values in zip(indices, conventions, columns, strict=True):
            if not row.cell(index):
                faults += empty(row, index)
                continue
            try:
                _require_reading(sheet, header, first, row, index)
                values.append(convention.value(row.cells[index]))
            except ValueError as error:
                faults += sheet.fault(row, index, str(error)).diagnostics
    if faults:
        raise BudgetError(sorted(faults, key=lambda fault: fault.line)[:MOST_FAULTS])
    for index, values in zip(indices, columns, strict=True):
        refuse_unlabelled_summary(sheet, head, tail, index, values)
    return columns


def read_columns(sheet: Sheet, header: Row | None, indices: Sequence[int], at: Location) -> Sequence[Sequence[float]]:
    """The columns, row for row."""
    head = list(itertools.islice(body(sheet, header), HEAD_ROWS))
    refuse_split_decimals(sheet, header, head)
    if len(head) == HEAD_ROWS and len(indices) == 1 and head[0].cell(indices[0]):
        width = len(header.filled) if header and all(header.cells) else 1
        try:
            _read_rows(sheet, header, lambda: iter(head), indices)
        except BudgetError:
            pass  # Later rows may settle what these leave open.
        else:
            values = read_regular(sheet, head, indices[0], _may_be_summary) if len(head[0].cells) == width else None
            if values is not None:
                return [values]
    columns = _read_rows(sheet, header, lambda: body(sheet, header), indices)
    if not columns[0]:
        under = f" under {quoted(header.cells[indices[0]])}" if header else ""
        raise at.error("data-column", f"{sheet.name} has no numbers{under}")
    return columns
