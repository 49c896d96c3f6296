"""The few kinds of element from which a Digital Calibration Certificate is built."""

from __future__ import annotations

from decimal import Decimal
from xml.etree.ElementTree import Element

from budgetc.report.formats.dcc import dsi
from budgetc.report.text import Words, legible
from budgetc.spec.units import Unit


def node(tag: str, *children: Element | None, **attributes: str) -> Element:
    """A tag without a prefix is the DCC's. Absent children and empty attributes are left out."""
    element = Element(tag if ":" in tag else f"dcc:{tag}", {key: text for key, text in attributes.items() if text})
    element.extend(child for child in children if child is not None)
    return element


def group(tag: str, children: list[Element]) -> Element | None:
    """The schema allows no empty list."""
    return node(tag, *children) if children else None


def leaf(tag: str, words: Words, **attributes: str) -> Element | None:
    """None for a blank text. The characters that XML cannot hold are dropped."""
    element = node(tag, **attributes)
    element.text = legible(str(words)).strip()
    return element if element.text else None


def text(tag: str, *paragraphs: Words) -> Element | None:
    content = leaf("content", "\n".join(str(words).strip() for words in paragraphs if words), lang="en")
    return None if content is None else node(tag, content)


def real(value: Decimal, unit: Unit, uncertainty: Element | None = None) -> Element:
    stated = None if uncertainty is None else node("si:measurementUncertaintyUnivariate", uncertainty)
    return node("si:real", leaf("si:value", f"{value:f}"), leaf("si:unit", dsi.spelt(unit)), stated)


def quantity(name: Words, value: Decimal, unit: Unit, description: Words = "", ref: str = "") -> Element:
    return node("quantity", text("name", name), text("description", description), real(value, unit), refType=ref)
