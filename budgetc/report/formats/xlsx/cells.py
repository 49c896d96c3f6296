"""Cells that refer to each other before they have an address, and the workbook that they become."""

from __future__ import annotations

import datetime
import io
import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from budgetc.report.numbers import shed
from budgetc.report.text import legible

INFINITE = "∞"
COMPUTED = "computed by budgetc"
_MOST_REFERENCES = 400
"""Keeps a formula within the 8192 characters that Excel reads."""
_BASE = {"font_name": "Arial", "font_size": 10, "align": "left", "valign": "top"}
_NUMBER = {"align": "right", "shrink": True}  # a long one would show as ###
_STYLES: dict[str, dict[str, Any]] = {
    "text": {},
    "words": {"text_wrap": True},
    "title": {"bold": True, "font_size": 14},
    "alert": {"bold": True, "font_size": 12, "font_color": "#B00000"},
    "section": {"bold": True, "font_size": 11},
    "heading": {"bold": True, "text_wrap": True, "top": 1, "bottom": 1, "valign": "bottom"},
    "note": {"font_size": 9, "font_color": "#505050"},
    "input": {"font_color": "#0030C0", **_NUMBER},
    "live": _NUMBER,
    "computed": {"italic": True, "bg_color": "#E8E8E8", **_NUMBER},
}


@dataclass(eq=False)
class Cell:
    value: float | str
    """What budgetc has; for a formula this is saved as its result."""
    style: str = "text"
    shown: str = "General"
    formula: str = ""
    """With `{}` for each of `cells`."""
    cells: Sequence[Cell] = ()
    extra: dict[str, Any] = field(default_factory=dict)
    page: str = ""
    address: str = ""

    @property
    def number(self) -> float:
        return float(self.value)

    def follows(self, formula: str, *cells: Cell, giving: float | None = None) -> Cell:
        """Make it live, unless the formula, `giving` that number, would not give what budgetc has."""
        if len(cells) <= _MOST_REFERENCES and (giving is None or math.isclose(giving, self.number, rel_tol=1e-9)):
            self.style, self.formula, self.cells = "live", formula, cells
        return self


def digits(number: float, count: int = 4, like: float | None = None) -> str:
    """A number format that shows that many digits of the number, or ends where those of `like` do."""
    size = abs(like or number)
    if not size or math.isinf(size):
        return "General"
    decimals = count - 1 - math.floor(math.log10(size))
    if not number or 1e-4 <= abs(number) < 1e10:
        return f"0.{'0' * min(decimals, 15)}" if decimals > 0 else "0"
    return f"0.{'0' * min(max(decimals + math.floor(math.log10(abs(number))), 1), 14)}E+00"


def given(number: float) -> Cell:
    """An input, with all the digits that it has."""
    count = len(shed(number).normalize().as_tuple().digits)
    return Cell(number, "input", "General" if count < 7 else digits(number, min(count, 12)))


def computed(number: float, shown: str | None = None) -> Cell:
    return Cell(number, "computed", shown or digits(number))


def headings(*texts: str, right: Sequence[int] = ()) -> list[Cell]:
    cells = [Cell(text, "heading") for text in texts]
    for index, cell in enumerate(cells):
        cell.extra = {"align": "right"} if index in right else {"indent": 1} if cell.value == "Unit" else {}
    return cells


def unit_cell(text: str) -> Cell:
    """Set off from the number to its left."""
    return Cell(text, extra={"indent": 1})


def words(text: str, indent: int = 0) -> Cell:
    return Cell(text, "words", extra={"indent": indent})


@dataclass
class Page:
    name: str
    widths: Sequence[float]
    rows: list[Sequence[Cell | None]] = field(default_factory=list)

    def add(self, *cells: Cell | None) -> None:
        for column, cell in enumerate(cells):
            if cell:
                cell.page, cell.address = self.name, xl_rowcol_to_cell(len(self.rows), column)
        self.rows.append(cells)

    def say(self, text: str, style: str = "text") -> None:
        """A line to a row: a cell that wraps would need a height that depends on the reader's fonts."""
        width = int(sum(self.widths) * (0.55 if style in ("title", "alert") else 0.8))
        for line in text.splitlines():
            for part in textwrap.wrap(line, width):
                self.add(Cell(part, style))

    def section(self, title: str) -> None:
        self.add()
        self.add(Cell(title, "section"))


def _formula(cell: Cell) -> str:
    places = (one.address if one.page == cell.page else f"'{one.page}'!{one.address}" for one in cell.cells)
    return "=" + cell.formula.format(*places)


def _text(text: str) -> str:
    # XlsxWriter takes a text in <r>…</r> for markup of its own.
    return legible(text) + " " * legible(text).endswith("</r>")


def _height(row: Sequence[Cell | None], widths: Sequence[float]) -> float:
    """In points. Not every program fits a row to its wrapped text."""
    height = 15.5
    for cell, width in zip(row, widths, strict=False):
        if cell and isinstance(cell.value, str):
            look = {**_BASE, **_STYLES[cell.style], **cell.extra}
            room = max(int(width * 10.5 / look["font_size"] - 1.5 * look.get("indent", 0)), 4)
            lines = sum(len(textwrap.wrap(part, room)) for part in cell.value.split("\n")) if "text_wrap" in look else 1
            height = max(height, 1.25 * look["font_size"] * lines + 3)
    return min(height, 400)


def _margin(text: str) -> str:
    return " ".join(legible(text).split())[:100].replace("&", "&&")


def workbook(pages: Sequence[Page], title: str, mark: str) -> bytes:
    """`title` and `mark` head every printed page."""
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    book.set_properties({"title": legible(title)[:255], "created": datetime.datetime(2000, 1, 1)})
    formats: dict[str, Any] = {}
    for page in pages:
        sheet = book.add_worksheet(page.name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.8, 0.7)
        sheet.set_header(f"&L{_margin(title)}&R{mark}")
        sheet.set_footer("&L&A&RPage &P of &N")
        for column, width in enumerate(page.widths[: max(map(len, page.rows))]):
            sheet.set_column(column, column, width)
        for line, row in enumerate(page.rows):
            sheet.set_row(line, _height(row, page.widths))
            for column, cell in enumerate(row):
                if cell is None:
                    continue
                look = {**_BASE, "num_format": cell.shown, **_STYLES[cell.style], **cell.extra}
                if repr(look) not in formats:
                    formats[repr(look)] = book.add_format(look)
                style, value = formats[repr(look)], INFINITE if cell.value == math.inf else cell.value
                if cell.formula:
                    sheet.write_formula(line, column, _formula(cell), style, value)
                elif value == "":
                    sheet.write_blank(line, column, None, style)
                elif isinstance(value, str):
                    sheet.write_string(line, column, _text(value), style)
                else:
                    sheet.write_number(line, column, value, style)
    book.close()
    return stream.getvalue()
