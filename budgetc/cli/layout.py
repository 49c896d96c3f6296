"""Tables and paragraphs as plain text of the terminal's width."""

from __future__ import annotations

import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Sequence

from budgetc.cli.console import printable

_GAP = "  "
_NARROWEST = 12


def page_width() -> int:
    return min(shutil.get_terminal_size().columns, 120) if sys.stdout.isatty() else 80


def paragraph(text: str, indent: str = "") -> str:
    return textwrap.fill(
        printable(text), page_width(), initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
    )


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def pad(text: str, width: int, side: str) -> str:
    space = " " * (width - display_width(text))
    return space + text if side == ">" else text + space


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], align: str) -> str:
    """`align` has `<` for each column of words, which may wrap, and `>` for each of numbers, which never do.

    Not rich's table: that takes a tenth of a run to import, and cuts numbers short where space is tight.
    """
    cells = [[printable(" ".join(cell.split("\n"))) for cell in row] for row in (headings, *rows)]
    widths = [max(display_width(row[index]) for row in cells) for index in range(len(align))]
    for _ in range(sum(widths) + len(_GAP) * (len(widths) - 1) - page_width()):
        wide = [index for index, side in enumerate(align) if side == "<" and widths[index] > _NARROWEST]
        if not wide:
            break
        widths[max(wide, key=widths.__getitem__)] -= 1

    def lines(row: list[str]) -> list[str]:
        parts = [
            [cell] if display_width(cell) <= width else textwrap.wrap(cell, width)
            for cell, width in zip(row, widths, strict=True)
        ]
        return [
            _GAP.join(
                pad(part[line] if line < len(part) else "", width, side)
                for part, width, side in zip(parts, widths, align, strict=True)
            ).rstrip()
            for line in range(max(map(len, parts)))
        ]

    rule = _GAP.join("-" * width for width in widths)
    return "\n".join([*lines(cells[0]), rule, *(line for row in cells[1:] for line in lines(row))])
