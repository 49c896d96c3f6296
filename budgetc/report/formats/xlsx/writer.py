"""The workbook as a whole: its summary and its sheets."""

from __future__ import annotations

import re
from collections.abc import Sequence

from budgetc.report.blocks import Paragraph
from budgetc.report.document import DRAFT_NOTICE, Document
from budgetc.report.formats.xlsx.cells import COMPUTED, Cell, Page, computed, headings, unit_cell, words, workbook
from budgetc.report.formats.xlsx.lines import WIDTHS
from budgetc.report.formats.xlsx.result import Outcome, add_result
from budgetc.report.numbers import for_typing
from budgetc.report.stated import Stated
from budgetc.report.text import legible

_SUMMARY_WIDTHS = (26, 22, 14, 9, 12, 9, 8, 12, 44, 16)
_LEGEND = f"Blue figures are inputs, and black ones are formulas. Those in italics on grey are values {COMPUTED}."


def write(document: Document) -> bytes:
    results, pages, outcomes = document.evaluation.results, [], []
    several = len({stated.symbol for stated in document.stated}) > 1
    for number, (result, stated) in enumerate(zip(results, document.stated, strict=True), 1):
        label = ", ".join(filter(None, (result.measurement.title, stated.symbol if several else "")))
        page = Page(_sheet_name(number, label) if len(results) > 1 else "Budget", WIDTHS)
        _add_head(page, document, ": ".join(filter(None, (label, stated.name))))
        outcomes.append(add_result(page, document.evaluation, result, stated))
        pages.append(page)
    if len(pages) > 1:
        pages.insert(0, _summary(document, pages, outcomes))
    _add_checks(pages[0], document)
    for page in pages:
        page.add()
        page.add(Cell(document.imprint, "note"))
    return workbook(pages, document.running_head, DRAFT_NOTICE if document.draft else "")


def _sheet_name(number: int, label: str) -> str:
    """The number keeps names apart that Excel's 31 characters cut alike."""
    allowed = re.sub(r"[\[\]:*?/\\'\U00010000-\U0010ffff]", " ", legible(label))
    return " ".join(f"{number} {allowed}".split())[:31].rstrip()


def _add_head(page: Page, document: Document, subject: str) -> None:
    page.say(document.title or "Uncertainty budget", "title")
    page.say(DRAFT_NOTICE * document.draft, "alert")
    for name in document.evaluation.failed_checks:
        page.say(f"The check {name} failed.", "alert")
    laboratory = document.laboratory
    page.say(f"{laboratory.name}: the budget of certificate {document.id}" if laboratory else "")
    page.say(subject, "section")
    page.say(_LEGEND, "note")


def _summary(document: Document, pages: Sequence[Page], outcomes: Sequence[Outcome]) -> Page:
    page = Page("Results", _SUMMARY_WIDTHS)
    _add_head(page, document, "")
    page.add()
    decided = "Decision" if any(stated.decision for stated in document.stated) else ""
    names = ("Sheet", "Quantity", "Value", "Unit", "u_c", "v_eff", "k", "U", "As stated", decided)
    page.add(*headings(*names, right=(2, 4, 5, 6, 7, 8, 9)))
    for sheet, stated, outcome in zip(pages, document.stated, outcomes, strict=True):
        value, *figures = (cell and Cell(cell.value, shown=cell.shown).follows("{}", cell) for cell in outcome)
        decision = Cell(stated.decision, "computed") if stated.decision else None
        quantity = words(stated.name or stated.symbol)
        page.add(words(sheet.name), quantity, value, unit_cell(stated.unit), *figures, _statement(stated), decision)
    if any(stated.floored for stated in document.stated):
        page.say("† The CMC is stated, since the evaluated uncertainty is below it.", "note")
    return page


def _statement(stated: Stated) -> Cell:
    return Cell(for_typing(str(stated.statement)) + " †" * stated.floored, "computed", extra={"text_wrap": True})


def _add_checks(page: Page, document: Document) -> None:
    evaluation = document.evaluation
    if evaluation.checks:
        page.section(f"Checks ({COMPUTED})")
        page.add(*headings("Check", "Test", "Statistic", "Limit", "", "Outcome", right=(2, 3, 5)))
    for name, found in evaluation.checks.items():
        figures = (computed(found.statistic, "0.000"), computed(found.limit, "0.000"))
        page.add(words(name), words(found.check.test), *figures, None, Cell(found.status, "computed"))
    if warnings := [block for block in document.sections["warnings"].blocks if isinstance(block, Paragraph)]:
        page.section("Warnings")
    for warning in warnings:
        page.say(str(warning.text))
