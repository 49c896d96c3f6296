"""Finding the header beneath title rows, and a column by its heading."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Sequence

from budgetc.diagnostics import Location, listed, quoted
from budgetc.source.table.numbers import SPREADSHEET_ERROR, is_number, leading_number
from budgetc.source.table.sheet import HEAD_ROWS, Row, Sheet, Uncomputed

_WITH_UNIT = re.compile(r"(.+?) ?(?:/ ?)?(?:\((.+)\)|\[(.+)\])|(.+?) / (.+)|([^/]{3,})/ ?(.+)")
# What instruments and people write where a reading is missing. `Error` is not here: it is a usual heading.
_NO_READING = re.compile(
    r"[-+]?\W*(?:ov(?:er)?[ ._-]?(?:ld|load|fl|flow|range|rng|r|f)?|under[ _-]?(?:load|flow|range)?|o\.?l|u\.?l|ofl?"
    r"|err(?:\W*\d+)?|error\W*\d+|nan|inf(?:inity)?|n\W?a|null|none|nil|true|false|missing|invalid|fail(?:ed)?"
    r"|open|time ?out|unstable|no (?:data|reading))\W*|[<>≤≥~≈(]\s*[-+]?[\d.,]+\)?",
    re.IGNORECASE,
)
_USUAL_HEADING = re.compile(r"(?:readings?|values?|results?|measurements?|indications?|data|wert|messwerte?)$", re.I)


def folded(heading: str) -> str:
    return "".join(unicodedata.normalize("NFKC", heading).casefold().replace("\ufeff", "").split())


def split_unit(heading: str) -> tuple[str, str | None]:
    """`Reading (mg)`, `Reading [mg]` and `Reading / mg` are each a name and a unit."""
    found = _WITH_UNIT.fullmatch(" ".join(heading.split())) if len(heading) < 200 else None
    if not found:
        return heading, None
    name, unit = (part.strip() for part in found.groups() if part is not None)
    return (heading, None) if not unit or re.match(r"#|\d(?!/)", unit) else (name, unit)


def _no_reading(cell: str) -> bool:
    return isinstance(cell, Uncomputed) or bool(SPREADSHEET_ERROR.fullmatch(cell) or _NO_READING.fullmatch(cell[:40]))


def _has_data(row: Row) -> bool:
    return any(leading_number(cell) or _no_reading(cell) for cell in row.filled)


def _by_name(head: list[Row], wanted: Sequence[str]) -> Row | None:
    """The row with most of the wanted headings. A title that repeats one gives way to a wider row beneath."""
    names = {folded(name) for name in wanted}
    best, most, data_since = None, 0, False
    for row in head:
        found = len({name for cell in row.filled for name in (folded(cell), folded(split_unit(cell)[0]))} & names)
        if found > most or (best and found == most and not data_since and len(row.filled) > len(best.filled)):
            best, most, data_since = row, found, False
        else:
            data_since |= _has_data(row)
    return best


def _by_shape(head: list[Row]) -> Row | None:
    """The row of words that stands right above data."""
    above = list(itertools.takewhile(lambda row: not all(is_number(c) or _no_reading(c) for c in row.filled), head))
    worded = [row for row in above if not _has_data(row) and any(map(str.isalpha, "".join(row.cells)))]
    fits = {
        row.line: len(row.filled) >= len(next_row.filled)
        for row, next_row in itertools.pairwise(head)
        if _has_data(next_row)
    }
    return max(worded, key=lambda row: (fits.get(row.line, False), len(row.filled), row.line in fits), default=None)


def find_header(sheet: Sheet, wanted: Sequence[str]) -> Row | None:
    """None where the file starts with its data."""
    head = list(itertools.islice(sheet.rows(), HEAD_ROWS))
    if not head:
        raise Location(sheet.file).error("data-file", f"{sheet.name} is empty")
    return _by_name(head, wanted) or _by_shape(head)


def require_sure_heading(sheet: Sheet, header: Row) -> None:
    """In a lone column, a title over a heading has the same shape as a heading over a faulty first reading."""

    def like_heading(cell: str) -> bool:
        return bool(split_unit(cell)[1] or _USUAL_HEADING.search(cell))

    lower = header.filled[0]
    if re.search(r"\d[.,]\d", lower) and not like_heading(lower):
        message = f"{quoted(lower)} could be the heading, or a faulty reading; name the column, or mend the cell"
        raise sheet.fault(header, header.cells.index(lower), message)
    above = list(itertools.takewhile(lambda row: row.line < header.line, sheet.rows()))
    if not above or above[-1].line < header.line - 1 or len(above[-1].filled) > 1 or like_heading(lower):
        return
    upper = above[-1].filled[0]
    if upper[0].isalnum() and (like_heading(upper) or len(upper.split()) == 1):
        raise sheet.fault(
            header,
            header.cells.index(lower),
            f"{quoted(lower)} could be the heading, or a faulty reading under {quoted(upper)}; name the column",
        )


def find_column(sheet: Sheet, header: Row | None, name: str, at: Location) -> int:
    if header is None:
        raise at.error("data-column", f"{sheet.name} has no header row, so it has no column {quoted(name)}")
    # From strict to lenient, so that `u` and `U` may stand side by side.
    for spell in (str.strip, folded):
        for headings in (header.cells, [split_unit(cell)[0] for cell in header.cells]):
            found = [index for index, heading in enumerate(headings) if heading and spell(heading) == spell(name)]
            if len(found) == 1:
                return found[0]
            if found:
                both = listed(f"{quoted(header.cells[index])} (column {index + 1})" for index in found)
                raise at.error("data-column", f"{quoted(name)} fits more than one heading of {sheet.name}: {both}")
    raise at.error(
        "data-column", f"{sheet.name} has no column {quoted(name)}; it has {listed(map(quoted, header.filled))}"
    )
