"""Markdown that reads well raw and on GitHub. It has no charts."""

from __future__ import annotations

import re
from pathlib import Path

from markupsafe import Markup

from budgetc.report.blocks import Block, Column, Equation, Fields, Figure, Paragraph, Section, Table
from budgetc.report.document import Document
from budgetc.report.markdown import escape
from budgetc.report.templating import cached
from budgetc.report.text import Text, Words

_WIDEST_PADDED = 40


def write(document: Document, folder: Path | None) -> str:
    text = cached(folder, _finalize, html=False).document(document, "md", logo="")
    return re.sub(r"\n{3,}", "\n\n", text).strip() + "\n"


def _finalize(value: object) -> object:
    """What `{{ value }}` gives: text is escaped unless marked `safe`."""
    if isinstance(value, Block):
        return _block(value, 2)
    return _words(value) if isinstance(value, Text | str) and not isinstance(value, Markup) else value


def _words(words: Words) -> str:
    return escape(str(words).strip(" \t\r\n"))


def _block(block: Block, level: int) -> str:
    match block:
        case Paragraph(text, "alert"):
            return f"> **{_words(str(text).strip())}**"
        case Paragraph(text, "result"):
            name, _, statement = str(text).rpartition("\n")
            return f"{_words(name + ':') + ' ' if name else ''}**{_words(statement.strip())}**"
        case Paragraph(text):
            return _words(text)
        case Fields(rows):
            return "\n".join(f"- **{_words(str(label).strip())}:** {_words(text)}" for label, text in rows)
        case Table(caption=caption):
            return (f"**{_words(str(caption).strip())}**\n\n" if caption else "") + _table(block)
        case Figure():
            return ""
        case Equation(text):
            return f"```text\n{text}\n```"
        case Section(title, blocks):
            parts = [text for inner in blocks if (text := _block(inner, level + 1))]
            return "\n\n".join([f"{'#' * level} {_words(title)}", *parts] if title and parts else parts)


def _column(column: Column, roles: tuple[str, ...]) -> list[str]:
    """The heading, the rule and the cells, padded to one width."""
    heading = _words(f"{column.heading} ({column.unit})" if column.unit else column.heading)
    cells = [
        (f"**{text}**" if text and role == "fail" and column.kind == "words" else text) + " " * len(pad)
        for text, pad, role in zip(map(_words, column.cells), column.pads, roles, strict=True)
    ]
    width = max(3, *map(len, (heading, *cells)))
    if column.kind == "number":
        return [heading.rjust(width), "-" * (width - 1) + ":", *(cell.rjust(width) for cell in cells)]
    return [heading.ljust(width), "-" * width, *(cell.ljust(width) for cell in cells)]


def _table(table: Table) -> str:
    """Remarks come last and unpadded, so that the numbers stay in line in the raw file."""
    ordered = sorted(table.columns, key=lambda column: column.kind == "remarks")
    columns = [_column(column, table.roles) for column in ordered]
    if len(columns[-1][0]) > _WIDEST_PADDED:
        heading, _, *cells = (cell.rstrip() for cell in columns[-1])
        columns[-1] = [heading, "-" * max(len(heading), 3), *cells]
    return "\n".join(f"| {' | '.join(row)} |" for row in zip(*columns, strict=True))
