"""A user's text as Markdown that shows that very text."""

import re

from budgetc.report.text import legible

# An underscore between letters or digits marks nothing up, so u_s stays readable in the raw file.
_MARKS = re.compile(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])|#(?=#*\s*$)")
_ENTITY = re.compile(r"&(?=#?\w+;)")
_BLOCK_START = re.compile(r"^(?=#{1,6}(\s|$)|[-+](\s|$)|[-=][-=\s]*$)|^\d{1,9}(?=[.)](\s|$))")


def escape(text: str) -> str:
    """Safe in a paragraph, a heading, a list and a table cell. A line break becomes <br>."""
    text = _ENTITY.sub("&amp;", _MARKS.sub(r"\\\g<0>", legible(text)))
    text = text.replace("<", "&lt;").replace(">", "&gt;").replace("\n", "<br>")
    return _BLOCK_START.sub(r"\g<0>\\", text)
