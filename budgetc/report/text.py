"""Text with quantity symbols in it. A user's words are only ever plain spans, which each format escapes."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

# What no document can show: control characters but the line feed, and the marks that reorder text.
_UNPRINTABLE = re.compile(
    "[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_SYMBOL = re.compile(r"([^\W\d_]{1,2})(?:_(\w+)|(\d+))?")
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
)
_GREEK = {name: unicodedata.lookup(f"GREEK SMALL LETTER {name.replace('mb', 'm')}") for name in _GREEK_NAMES.split()}
_GREEK |= {name.title(): _GREEK[name].upper() for name in ("gamma", "delta", "theta", "sigma", "phi", "omega")}


class Span(NamedTuple):
    text: str
    symbol: bool = False


@dataclass(frozen=True)
class Text:
    spans: tuple[Span, ...] = ()

    def __str__(self) -> str:
        return "".join("v_eff" if span == ("ν_eff", True) else span.text for span in self.spans)

    def __bool__(self) -> bool:
        return any(span.text for span in self.spans)


Words = Text | str


def legible(text: str) -> str:
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "", text.replace("\r\n", "\n"))


def on_one_line(text: str) -> str:
    return legible(text).replace("\n", " ")


def spans_of(words: Words) -> tuple[Span, ...]:
    return words.spans if isinstance(words, Text) else (Span(words),)


def symbol(name: str) -> Text:
    return Text((Span(name, True),))


def rich(pattern: str, *fillings: Words) -> Text:
    """Our own wording: `$u_c$` is a symbol, and each `{}` takes a filling, which is never read as markup."""
    rest = iter(fillings)
    spans: list[Span] = []
    for part in _parts(pattern):
        spans += spans_of(next(rest)) if part is None else (part,)
    return Text(tuple(spans))


@lru_cache(maxsize=1024)
def _parts(pattern: str) -> tuple[Span | None, ...]:
    pieces = filter(None, re.split(r"(\{\}|\$\w+\$)", pattern))
    return tuple(None if piece == "{}" else Span(piece.strip("$"), piece[0] == "$") for piece in pieces)


def joined(separator: str, parts: Iterable[Words]) -> Text:
    """Empty parts are left out."""
    spans = [span for part in parts if part for span in (Span(separator), *spans_of(part))]
    return Text(tuple(spans[1:]))


@lru_cache(maxsize=4096)
def typeset(name: str) -> tuple[str, str] | None:
    """The italic letters and the upright subscript of a name such as `C_x` or `alpha_s`. None for a word."""
    found = _SYMBOL.fullmatch("_".join(_GREEK.get(part, part) for part in name.split("_")))
    if not found or len(found[2] or "") > 6:
        return None
    return found[1], (found[2] or found[3] or "").replace("_", ",")


def spelt(name: str) -> str:
    """With the letters that `typeset` gives it, for where there are no subscripts."""
    letters, subscript = typeset(name) or (name, "")
    return letters + "_" * ("_" in name and bool(subscript)) + subscript


def in_prose(message: str) -> str:
    """A diagnostic's message, with quotation marks for its backticks."""
    return re.sub("`([^`]*)`", r"“\1”", message)
