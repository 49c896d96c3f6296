"""A whole table or its columns, from a file whose kind is told by its content."""

from __future__ import annotations

import itertools
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from budgetc import limits
from budgetc.diagnostics import Location, Log, SourceFile, quoted
from budgetc.source.table.column import MOST_FAULTS, body, only_column, read_columns, require_aligned
from budgetc.source.table.header import find_column, find_header, split_unit
from budgetc.source.table.numbers import Convention, leading_number, refuse_broken
from budgetc.source.table.sheet import Row, Sheet
from budgetc.source.table.text import read_text

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Column:
    values: Sequence[float]
    """A list, or for a long column an array."""
    heading: str | None
    unit: str | None


class Cell(NamedTuple):
    text: str
    at: Location


@dataclass
class Table:
    file: SourceFile
    headings: list[str]
    rows: list[list[Cell]]
    _sheet: Sheet = field(repr=False)
    _header: Row = field(repr=False)
    _conventions: dict[Location, Convention] = field(default_factory=dict, repr=False)

    def heading_at(self, index: int) -> Location:
        return self._sheet.locate(self._header, index)

    def _convention(self, cell: Cell) -> Convention:
        if not self._conventions:
            texts = [each.text for row in self.rows for each in row]
            for column in zip(*self.rows, strict=True):
                convention = Convention(self._sheet.separator, (each.text for each in column), lambda: texts)
                self._conventions.update({each.at: convention for each in column if each.text})
        return self._conventions[cell.at]

    def normalised(self, cell: Cell) -> str:
        """The cell's text, a leading number written with a decimal point. Spreadsheet errors are refused."""
        digits = cell.text.lstrip("± \u00a0") if cell.text.startswith("±") else cell.text
        number = leading_number(digits)
        try:
            refuse_broken(cell.text)
            # More digits after another mark make it a date or a list.
            if not number or not number.mark or (number.rest[:1] in ".," and number.rest[1:2].isdigit()):
                return str(cell.text)
            self._convention(cell).require_clear(cell.text, number)
        except ValueError as error:
            raise cell.at.error("data-cell", f"{self._sheet.name}, row {cell.at.line}: {error}") from None
        if "," not in digits.removesuffix(number.rest):
            return str(cell.text)
        return cell.text.removesuffix(digits) + number.plain + number.rest


def open_sheet(data: bytes, name: str, sheet: str | None, wanted: Sequence[str], at: Location | None) -> Sheet:
    file = SourceFile(name)
    at = at or Location(file)
    if len(data) > limits.DATA_BYTES:
        raise at.error("limit", f"{name} is larger than the limit of {limits.DATA_BYTES // 10**6} MB for a data file")
    if data.startswith(_ZIP):
        from budgetc.source.table.workbook import read_workbook

        return read_workbook(data, file, sheet, at)
    if data.startswith(_COMPOUND_FILE):
        raise at.error("data-file", f"{name} is an old .xls workbook, or has a password; save it as plain .xlsx or CSV")
    if sheet is not None:
        raise at.error("data-column", f"{name} is not a workbook, so it has no sheet {quoted(sheet)}")
    return read_text(data, file, wanted)


def read_table(
    data: bytes, name: str, *, sheet: str | None = None, wanted: Sequence[str] = (), most: int | None = None
) -> Table:
    """The cells below the header as text, up to `most` rows. Any one of `wanted` marks the header among title rows."""
    found = open_sheet(data, name, sheet, wanted, None)
    header = find_header(found, wanted)
    if header is None:
        raise found.fault(next(found.rows()), 0, "a header row that names the columns is missing", "data-file")
    width = len(header.cells)
    rows: list[list[Cell]] = []
    log = Log()
    for row in itertools.islice(body(found, header), most):
        if (len(rows) + 1) * width > limits.NODES:
            raise found.fault(row, 0, f"the table has more than the limit of {limits.NODES} cells", "limit")
        with log.catching():
            require_aligned(found, header, row)
            rows.append([Cell(row.cell(index), at) for index, at in enumerate(found.locations(row, width))])
        if log.failed and len(log.diagnostics) == MOST_FAULTS:
            break
    log.raise_if_failed()
    return Table(found.file, [str(heading) for heading in header.cells], rows, found, header)


def read_column(data: bytes, name: str, *, column: str | None, sheet: str | None = None, at: Location) -> Column:
    """Faults of the request are located `at`; those of cells in the file itself."""
    wanted = [] if column is None else [column]
    found = open_sheet(data, name, sheet, wanted, at)
    header = find_header(found, wanted)
    index = only_column(found, header, at) if column is None else find_column(found, header, column, at)
    (values,) = read_columns(found, header, [index], at)
    return Column(values, str(header.cells[index]) if header else None, _unit(found, header, index))


def _unit(sheet: Sheet, header: Row | None, index: int) -> str | None:
    """That of the heading, or the one in which a workbook shows the cells."""
    unit = split_unit(header.cells[index])[1] if header else None
    for row in body(sheet, header) if sheet.text is None else ():
        if shown := getattr(row.cell(index), "unit", None):
            if unit and unicodedata.normalize("NFKC", shown) != unicodedata.normalize("NFKC", unit):
                raise sheet.fault(
                    row, index, f"this cell is shown in {quoted(shown)}, but the column in {quoted(unit)}"
                )
            unit = unit or shown
    return unit


def read_paired_columns(
    data: bytes, name: str, *, columns: tuple[str, str], sheet: str | None = None, at: Location
) -> tuple[Column, Column]:
    """Two columns of which each row holds both or neither."""
    found = open_sheet(data, name, sheet, columns, at)
    header = find_header(found, columns)
    indices = [find_column(found, header, column, at) for column in columns]
    assert header is not None
    headings = [str(header.cells[index]) for index in indices]
    if indices[0] == indices[1]:
        raise at.error("data-column", f"a pair needs two columns, but both of these are {quoted(headings[0])}")
    first, second = (
        Column(values, heading, _unit(found, header, index))
        for values, heading, index in zip(read_columns(found, header, indices, at), headings, indices, strict=True)
    )
    return first, second
