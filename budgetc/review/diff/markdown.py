"""A Report as Markdown for a pull request."""

from __future__ import annotations

import re
from collections.abc import Sequence

from budgetc.report.markdown import escape
from budgetc.review.diff.compare import Report
from budgetc.review.diff.view import Block, Errors, Heading, Items, Line, blocks

# In a comment, a forge would notify @name, link #12 and draw :smile:. It leaves alone what a tag interrupts.
_FORGE = re.compile(r"(?<=@)(?=\w)|(?<=#)(?=\d)|(?<=:)(?=[a-z+][\w+-]*:)")


def markdown(report: Report) -> str:
    return "\n\n".join(map(_block, blocks(report)))


def _text(text: str) -> str:
    return _FORGE.sub("<!-- -->", escape(text.strip()))


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _block(block: Block) -> str:
    if isinstance(block, Errors):
        block = block.as_items
    if isinstance(block, Heading):
        return f"### {_text(block.text)}"
    if isinstance(block, Line):
        return _text(block.text)
    if isinstance(block, Items):
        title = f"**{block.title}**\n\n" if block.title else ""
        return title + "\n".join(f"- {_text(item)}" for item in block.items)
    headings, *rows = (_row([_text(cell) for cell in row]) for row in (block.headings, *block.rows))
    return "\n".join([headings, _row(["--:" if side == ">" else ":--" for side in block.align]), *rows])
