"""Writing to a terminal or a pipe, whatever its encoding, with no control character of a user's."""

from __future__ import annotations

import codecs
import io
import json
import re
import sys
import unicodedata
from collections.abc import Iterable
from typing import Any, TextIO

import click

from budgetc.diagnostics import Diagnostic

FAILED = 1
INVALID = 2
INTERRUPTED = 130

# C0 and C1 but for the line feed, and the marks that reorder text.
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_SPELLINGS = {
    "±": "+/-",
    "−": "-",
    "–": "-",
    "×": "x",
    "·": "*",
    "∞": "inf",
    "√": "sqrt",
    "°": "deg",
    "→": "->",
    "µ": "u",
    "μ": "u",
    "Ω": "ohm",
    "ν": "v",
    "†": "+",
    "≤": "<=",
    "≥": ">=",
    "█": "#",
    "²": "^2",
    "³": "^3",
    "⁻": "^-",
    "─": "-",
    "…": "...",
    "′": "'",
    "″": '"',
}
_SHOWN_COLUMNS = 100


def _spell(character: str) -> str:
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")):
        plain = greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    return _SPELLINGS.get(character) or plain or character.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spell, error.object[error.start : error.end])), error.end


codecs.register_error("budgetc", _spell_out)


def status_of(statuses: Iterable[str]) -> int:
    """The exit status after several budgets."""
    return max(({"error": INVALID, "fail": FAILED}.get(status, 0) for status in statuses), default=0)


def prepare_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="budgetc")


def printable(text: str, stream: TextIO | None = None) -> str:
    """The text as that stream will show it. Call it before measuring a width."""
    text = _CONTROL.sub(lambda found: " " if found[0] == "\t" else ascii(found[0])[1:-1], text)
    encoding = getattr(stream or sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, "budgetc").decode(encoding)


def say(text: str = "") -> None:
    click.echo(printable(text))


def say_json(data: Any) -> None:
    """Strict JSON, in ASCII so that no console's encoding can change it."""
    click.echo(json.dumps(data, indent=2, allow_nan=False))


def remark(text: str) -> None:
    """A line on standard error."""
    click.echo(printable(text, sys.stderr), err=True)


def complain(text: str) -> None:
    remark(f"budgetc: {text}")


def report(diagnostics: Iterable[Diagnostic]) -> None:
    """Each as `file:line:column`, with the line shown and its place marked."""
    for found in diagnostics:
        place, message = (
            printable(text.replace("\n", " "), sys.stderr)
            for text in (f"{found.file}:{found.line}:{found.column}:", f"{found.message} [{found.code}]")
        )
        severity = click.style(f"{found.severity}:", fg="red" if found.severity == "error" else "yellow", bold=True)
        click.echo(f"{place} {severity} {message}", err=True)
        if found.source.strip():
            start = max(0, found.column - _SHOWN_COLUMNS * 3 // 4)
            before = printable(found.source[start : found.column - 1], sys.stderr)
            remark(f"{found.line:>5} | {found.source[start : start + _SHOWN_COLUMNS]}")
            remark(f"      | {' ' * len(before)}^")
