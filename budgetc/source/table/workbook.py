"""Rows from an .xlsx workbook."""

from __future__ import annotations

import io
import zipfile
from decimal import Decimal

from python_calamine import CalamineWorkbook

from budgetc import limits
from budgetc.diagnostics import BudgetError, Location, SourceFile, listed, quoted
from budgetc.source.table.header import folded
from budgetc.source.table.sheet import Row, Sheet, Stored, Summarising
from budgetc.source.table.survey import Place, Survey, TooLarge, shared_lengths, sheet_parts, suffixes


def _text(value: object, place: Place, survey: Survey) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, int | float):
        return str(value).strip()
    digits = repr(value).removesuffix(".0")
    suffix = survey.suffixes.get(place, "")
    if suffix == "%":
        return Stored(f"{Decimal(digits).scaleb(2):f} %")
    stored = Summarising(digits) if place in survey.summaries else Stored(digits)
    if suffix.strip():
        stored.unit = suffix.strip()
    return stored


def _rows(data: bytes, name: str, survey: Survey) -> list[Row]:
    found = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name)
    top, left = found.start or (0, 0)
    rows: dict[int, list[str]] = {}
    for line, values in enumerate(found.to_python(), top + 1):
        cells = [_text(value, (line, column), survey) for column, value in enumerate(values, left + 1)]
        if any(cells):
            rows[line] = [""] * left + cells + [""] * (survey.width - left - len(cells))
    for (line, column), text in survey.broken.items():
        rows.setdefault(line, [""] * survey.width)[column - 1] = text
    return [Row(line, rows[line]) for line in sorted(rows)]


def _read(data: bytes, file: SourceFile, sheet: str | None, at: Location) -> Sheet:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > limits.DATA_BYTES:
        raise TooLarge(f"unpacks to more than the limit of {limits.DATA_BYTES // 10**6} MB")
    parts = sheet_parts(archive)
    if not parts:
        raise at.error("data-file", f"{file.name} is not an .xlsx workbook; save it as .xlsx or as CSV")
    names = list(parts)
    if sheet is not None:
        names = [sheet] if sheet in parts else [name for name in parts if folded(name) == folded(sheet)]
        if not names:
            known = listed(map(quoted, parts))
            raise at.error("data-column", f"{file.name} has no sheet {quoted(sheet)}; it has {known}")
    styles, lengths = suffixes(archive), shared_lengths(archive)
    surveys = {name: Survey(archive, parts[name], styles, lengths) for name in names}
    filled = [name for name in names if surveys[name].height] or names[:1]
    if len(filled) > 1:
        known = listed(map(quoted, filled), "or")
        raise at.error("data-column", f"{file.name} has several sheets; name the sheet to read: {known}")
    rows = _rows(data, filled[0], surveys[filled[0]])
    return Sheet(file, f"{file.name}, sheet {quoted(filled[0])}", lambda: iter(rows))


def read_workbook(data: bytes, file: SourceFile, sheet: str | None, at: Location) -> Sheet:
    try:
        return _read(data, file, sheet, at)
    except TooLarge as error:
        raise at.error("limit", f"{file.name} {error}") from None
    except (BudgetError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in calamine is no Exception, and damage has as many types as there are parsers.
        raise at.error("data-file", f"{file.name} is damaged, or is not an .xlsx workbook; save it afresh") from None
