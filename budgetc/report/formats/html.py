"""HTML: one file, with no script and nothing fetched."""

from __future__ import annotations

import base64
import re
from functools import lru_cache
from html import escape
from pathlib import Path

from markupsafe import Markup

from budgetc.report.blocks import Block, Column, Equation, Fields, Figure, Paragraph, Section, Table
from budgetc.report.document import Document
from budgetc.report.formula import Formula
from budgetc.report.templating import Templates, cached
from budgetc.report.text import Text, Words, legible, typeset

_TAGS = {"row": "mrow", "fraction": "mfrac", "power": "msup", "root": "msqrt", "number": "mn", "operator": "mo"}
_FENCES = {"brackets": "()", "bars": "||"}


def write(document: Document, folder: Path | None) -> str:
    logo = document.logo
    return templates(folder).document(
        document,
        "html",
        logo=f"data:{logo.media_type};base64,{base64.b64encode(logo.content).decode()}" if logo else "",
        css_running_head=_css_string(document.running_head),
    )


def templates(folder: Path | None) -> Templates:
    return cached(folder, _finalize, html=True)


def _finalize(value: object) -> object:
    """What `{{ value }}` gives."""
    if isinstance(value, Text):
        return Markup(_words(value))
    if isinstance(value, Block):
        return Markup(_block(value, 2))
    return legible(value) if type(value) is str else value


def _css_string(text: str) -> Markup:
    line = " ".join(legible(text).split())
    line = line if len(line) <= 90 else f"{line[:89]}…"
    return Markup('"' + re.sub(r"[^\w .,/-]", lambda found: f"\\{ord(found[0]):06x} ", line) + '"')


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    return escape(legible(text)).replace("\n", "<br>")


@lru_cache(maxsize=4096)
def _symbol(name: str) -> str:
    letters, subscript = typeset(name) or ("", "")
    if not letters or letters == name:
        return f"<var>{_plain(name)}</var>" if letters else _plain(name)
    return f'<var title="{_plain(name)}">{letters}{f"<sub>{subscript}</sub>" if subscript else ""}</var>'


def _words(words: Words) -> str:
    if isinstance(words, str):
        return _plain(words.strip())
    return "".join([_symbol(text) if symbol else _plain(text) for text, symbol in words.spans])


def _block(block: Block, level: int) -> str:
    match block:
        case Paragraph(text, role):
            return f'<p class="{role}">{_words(text)}</p>'
        case Fields(rows):
            entries = "".join(f"<div><dt>{_words(label)}</dt> <dd>{_words(text)}</dd></div>\n" for label, text in rows)
            return f"<dl>\n{entries}</dl>"
        case Table():
            return _table(block)
        case Figure(caption):
            return f"<figure>{block.svg}\n<figcaption>{_words(caption)}</figcaption></figure>"
        case Equation(text, terms):
            shown = " ".join(f'<math displaystyle="true">{_mathml(term)}</math>' for term in terms)
            return f'<p class="equation" title="{escape(text)}">{shown or f"<code>{escape(text)}</code>"}</p>'
        case Section(title, blocks):
            heading = [f"<h{level}>{_words(title)}</h{level}>"] if title and blocks else []
            return "\n".join([*heading, *(_block(inner, level + 1) for inner in blocks)])


def _cells(column: Column) -> list[str]:
    start = f'<td class="{column.kind}"'
    # The padding is drawn by the stylesheet, so that it is not copied with the number.
    return [
        f'{start} data-pad="{pad}">{_words(cell)}</td>' if pad else f"{start}>{_words(cell)}</td>"
        for cell, pad in zip(column.cells, map(escape, column.pads), strict=True)
    ]


def _table(table: Table) -> str:
    headings = " ".join(
        f'<th class="{column.kind}" scope="col">{_words(column.heading)}'
        + (f" <span>{_plain(column.unit)}</span></th>" if column.unit else "</th>")
        for column in table.columns
    )
    cells = zip(*map(_cells, table.columns), strict=True)
    rows = "".join(
        (f'<tr class="{role}">' if role else "<tr>") + f"{' '.join(row)}</tr>\n"
        for role, row in zip(table.roles, cells, strict=True)
    )
    # In the head, which unlike a <caption> is repeated on each printed page.
    title = f'<tr class="caption"><td colspan="{len(table.columns)}">{_words(table.caption)}</td></tr>\n'
    size = f' style="font-size: {scale}em"' if (scale := table.scale) < 1 else ""
    return (
        f'<div class="table{" short" * table.is_short}"><table{size}>\n'
        f"<thead>{title if table.caption else ''}<tr>{headings}</tr></thead>\n<tbody>\n{rows}</tbody></table></div>"
    )


def _mathml(formula: Formula) -> str:
    kind, text, subscript, parts = formula
    inside = escape(text) + "".join(map(_mathml, parts))
    if kind in _FENCES:
        # Stretching needs a mathematics font, which not every reader has; around one line it gains nothing.
        fence = "<mo>" if _is_tall(formula) else '<mo stretchy="false">'
        return f"<mrow>{fence}{_FENCES[kind][0]}</mo>{inside}{fence}{_FENCES[kind][1]}</mo></mrow>"
    if kind == "symbol":
        letters = f'<mi mathvariant="normal" class="symbol">{inside}</mi>'
        return f"<msub>{letters}<mtext>{escape(subscript)}</mtext></msub>" if subscript else letters
    if kind == "blank":
        return "<mi></mi>"
    if kind == "word":
        return f'<mi mathvariant="normal">{inside}</mi>'
    return f"<{_TAGS[kind]}>{inside}</{_TAGS[kind]}>"


def _is_tall(formula: Formula) -> bool:
    return formula.kind == "fraction" or any(map(_is_tall, formula.parts))
