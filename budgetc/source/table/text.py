"""Rows from CSV, TSV and plain text."""

from __future__ import annotations

import csv
import itertools
import re
from collections.abc import Iterator, Sequence

from budgetc.diagnostics import Location, SourceFile, quoted
from budgetc.source.decoding import decode
from budgetc.source.table.header import folded, split_unit
from budgetc.source.table.numbers import is_number, quantity
from budgetc.source.table.sheet import HEAD_ROWS, Row, Sheet

_DECLARED = re.compile(r'"?sep=([^"\w\n])"?[,;\t ]*(?=\n)', re.IGNORECASE)
_LONGEST_LINE = 100_000
# The separator of a file that has none: no decoded text holds a lone surrogate.
_NONE = "\udfff"


def _split(line: str, separator: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]


def _separator(lines: list[str]) -> str:
    """A comma may also be a decimal mark, so any other separator that parts numbers comes first."""
    parted = {mark: [cells for line in lines if len(cells := _split(line, mark)) > 1] for mark in "\t;|,"}
    score = {mark: sum(any(map(quantity, cells)) for cells in rows) for mark, rows in parted.items()}
    if not any(score.values()):
        if any(is_number(_split(line, _NONE)[0]) for line in lines):
            return ""
        score = {mark: len(rows) for mark, rows in parted.items()}
    other = max("\t;|", key=score.__getitem__)
    if score[other] and 2 * score[other] >= score[","]:
        return other
    return "," if score[","] else ""


def _commas_are_decimal(sheet: Sheet, head: list[Row], wanted: Sequence[str]) -> bool:
    """Whether lines such as `18,12` are one column; the heading above them tells."""
    whole = [row for row in head if is_number(row.cells[0])]
    parted = [row for row in whole if "," in row.cells[0]]
    if not parted:
        return False
    heading = next((row.cells[0] for row in reversed(head) if row.line < whole[0].line), None)
    all_whole = all(is_number(row.cells[0]) for row in head if row.line > whole[0].line)
    if heading is None:
        if 2 * len(parted) < len(head):
            return 2 * len(whole) > len(head)
    elif {folded(heading), folded(split_unit(heading)[0])} & {folded(name) for name in wanted if "," in name}:
        return True
    elif len(_split(heading, ",")) == 1:
        counted = [row.cells[0].split(",")[0] for row in parted] == [str(run + 1) for run in range(len(whole))]
        if not counted or len(whole) < 3:
            return True
    elif not (all_whole and re.search(r", [^\s,]{1,5}$", heading)):
        return False
    raise sheet.fault(
        parted[0],
        0,
        f"{quoted(parted[0].cells[0])} could be one number with a decimal comma, or two columns; "
        "put a heading such as `Reading` above it for the first, or `Run,Reading` for the second",
    )


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether two stray quotation marks, such as ditto marks, have made one cell of the rows between them."""
    inner = (line.split(separator) for cell in cells for line in cell.split("\n")[1:])
    return any(len(parts) >= len(cells) and any(is_number(part.strip()) for part in parts) for parts in inner)


def _sheet(file: SourceFile, text: str, separator: str, declared: bool = False) -> Sheet:
    mark = separator or _NONE
    padding = re.compile(f'" +(?={re.escape(mark)}|$)')

    def rows() -> Iterator[Row]:
        lines = (found[0] for found in re.finditer(".*\n|.+", text))
        unpadded = (padding.sub('"', line) if '" ' in line else line for line in lines)
        reader = csv.reader(unpadded, delimiter=mark, skipinitialspace=True, strict=True)
        line = 1
        try:
            for cells in reader:
                if reader.line_num > line and _swallows_rows(cells, mark):
                    raise csv.Error
                if any(stripped := [cell.strip() for cell in cells]):
                    yield Row(line, stripped)
                line = reader.line_num + 1
        except csv.Error:
            message = "a quotation mark here is not closed at the end of its cell, or the cell is too long"
            raise sheet.fault(Row(line, []), 0, message, "data-file") from None

    sheet = Sheet(file, file.name, rows, separator, text, declared)
    return sheet


def read_text(data: bytes, file: SourceFile, wanted: Sequence[str]) -> Sheet:
    text = decode(data, Location(file))
    if declared := _DECLARED.match(text):
        return _sheet(file, text[declared.end() :], declared[1], True)
    head: list[Row] = []
    line, start = 1, 0
    for found in itertools.islice(re.finditer(".+", text), HEAD_ROWS):
        line, start = line + text.count("\n", start, found.start()), found.start()
        if len(found[0]) > _LONGEST_LINE:
            message = f"{file.name}, row {line}: this is longer than the limit of {_LONGEST_LINE} characters"
            raise Location(file, line).error("limit", message)
        if found[0].strip(", \t"):
            head.append(Row(line, [found[0].strip(" ")]))
    separator = _separator([row.cells[0] for row in head])
    if separator == "," and _commas_are_decimal(_sheet(file, text, ""), head, wanted):
        separator = ""
    return _sheet(file, text, separator)
