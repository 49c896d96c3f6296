"""PDF/A-2b through Typst. The fixed template gets the Document as JSON, so no text is ever read as markup."""

from __future__ import annotations

import datetime
import json
import re
from dataclasses import asdict
from importlib import resources, util
from pathlib import Path

from budgetc.diagnostics import quoted
from budgetc.report.blocks import Block, Column, Equation, Fields, Figure, Paragraph, Section, Table
from budgetc.report.document import DRAFT_NOTICE, Document
from budgetc.report.text import Words, legible, spans_of, typeset

INSTALL = 'PDF needs the extra budgetc[pdf]; in budgetc\'s folder, run: pip install ".[pdf]"'
_LONGEST_UNWRAPPED = 30
_UNDATED = datetime.date(2000, 1, 1)


def available() -> bool:
    try:
        return util.find_spec("typst") is not None
    except (ImportError, ValueError):
        return False


def write(document: Document, fonts: Path | None) -> bytes:
    budget = document.evaluation.budget
    try:
        import typst
    except ImportError:
        raise budget.at.error("pdf", INSTALL) from None
    inputs = {"document": json.dumps(_document(document))}
    template = resources.files("budgetc.templates").joinpath("document.typ").read_bytes()
    # Without the system's fonts, every machine gives the same bytes.
    faces = typst.Fonts(include_system_fonts=False, font_paths=[str(fonts)] if fonts else [])
    try:
        return typst.compile(template, font_paths=faces, sys_inputs=inputs, pdf_standards=["a-2b"])
    except typst.TypstError as error:
        at = budget.certificate.at if budget.certificate else budget.at
        raise at.error("pdf", _explained(error.message)) from None


def _explained(message: str) -> str:
    if missing := re.search(r'the text `?"(.*?)"`? could not be displayed', message):
        return f"no font of the PDF has {quoted(missing[1])}; name a folder with such a font with --fonts"
    return f"the PDF could not be made: {message}"


def _document(document: Document) -> dict[str, object]:
    certificate, logo = document.evaluation.budget.certificate, document.logo
    date = (certificate and certificate.issued) or _UNDATED
    letterhead = document.laboratory and {
        key: legible(text).strip() for key, text in asdict(document.laboratory).items()
    }
    return {
        **{key: legible(getattr(document, key)).strip() for key in ("heading", "title", "id", "imprint")},
        "running_head": " ".join(legible(document.running_head).split()),
        "draft": DRAFT_NOTICE if document.draft else None,
        "date": {"year": date.year, "month": date.month, "day": date.day},
        "laboratory": letterhead,
        "logo": list(logo.content) if logo else None,
        **{name: _block(document.sections[name]) for name in ("alerts", "identity", "authorisation")},
        "body": list(map(_block, document.body)),
        "annex": list(map(_block, document.annex)),
    }


def _words(words: Words) -> list[object]:
    """Strings, and a pair of letters and subscript for each symbol."""
    spans = spans_of(words.strip() if isinstance(words, str) else words)
    return [(symbol and typeset(text)) or legible(text) for text, symbol in spans if text]


def _column(column: Column) -> dict[str, object]:
    cells = list(map(_words, column.cells))
    heading = _words(column.heading)
    long = column.kind == "words" and any(len(str(cell)) > _LONGEST_UNWRAPPED for cell in column.cells)
    return {
        "heading": heading,
        "long": long,
        "unit": legible(column.unit),
        "kind": column.kind,
        "cells": cells,
        "pads": column.pads,
    }


def _block(block: Block) -> dict[str, object]:
    match block:
        case Paragraph(text, role):
            return {"kind": role, "text": _words(text)}
        case Fields(rows):
            return {"kind": "fields", "rows": [list(map(_words, row)) for row in rows]}
        case Table(columns, roles, caption):
            layout = {"scale": block.scale, "short": block.is_short, "caption": _words(caption)}
            return {"kind": "table", "columns": list(map(_column, columns)), "roles": roles, **layout}
        case Figure(caption):
            return {"kind": "figure", "svg": block.svg, "caption": _words(caption), "alt": legible(str(caption))}
        case Equation(text, terms):
            return {"kind": "equation", "text": text, "terms": terms}
        case Section(title, blocks):
            return {"kind": "section", "title": _words(title), "blocks": list(map(_block, blocks))}
