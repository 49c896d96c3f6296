"""A certificate to vary, and the text that a reader sees in each format."""

import html
import io
import re

from markdown_it import MarkdownIt
from pypdf import PdfReader

import budgetc

DETAILS = """\
certificate:
  id: C-17
  calibrated: 2026-03-02
  issued: 2026-03-04
  laboratory: {name: The Laboratory, address: 1 Lab Road, city: Labton, country: GB}
  customer: {name: The Customer, address: 2 Client Road, city: Clienton, country: GB}
  item: {description: A weight, serial: "0012345"}
  method: Substitution
  environment: {Temperature: 20.1 °C}
  traceability: Through the reference weight
  approved_by: {name: The Signatory, role: Head of mass}
"""
# By hand: u_c = 0.05 mg, so U = 0.10 mg.
BUDGET = """\
measurand: {symbol: m, unit: mg, value: 1.234}
coverage: {k: 2}
components: {a: {u: 0.03}, b: {u: 0.04}}
"""
CERTIFICATE = BUDGET + DETAILS
FAILING = "checks: {drift: {test: t, observed: 5, accepted: {mean: 1, s: 1}}}\n"


def rendered(text, format="html", **options):
    evaluation = budgetc.evaluate(budgetc.loads(text), draft=options.get("draft", False))
    return budgetc.render(evaluation, format, **options)


def pages(pdf):
    return [spaced(page.extract_text()) for page in PdfReader(io.BytesIO(pdf)).pages]


def markdown_as_html(text):
    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(text)


def spaced(text):
    """Without digit groups, and with one plain space for any other."""
    return " ".join(re.sub(r"(?<=\d)\u202f(?=\d)", "", text).split())


def seen(document, format="html"):
    if format == "pdf":
        return " ".join(pages(document))
    markup = markdown_as_html(document) if format == "md" else document
    markup = re.sub(r"<(style|title)>.*?</\1>", "", markup, flags=re.DOTALL).replace("<br>", " ")
    return spaced(html.unescape(re.sub(r"<[^>]*>", "", markup)))


def text_of(budget, format="html", **options):
    return seen(rendered(budget, format, **options), format)
