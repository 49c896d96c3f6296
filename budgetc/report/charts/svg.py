"""The few SVG elements that the charts use. No CSS and no ids, so that any number of charts can share a page."""

import html
import unicodedata
from collections.abc import Iterable

from budgetc.report.text import on_one_line

WIDTH = 640
SIZE = 13
BLACK, DARK, GREY, LIGHT, WHITE = "#000", "#555", "#999", "#ddd", "#fff"
DASHED = "6 4"
_FONT = "Libertinus Serif, Times New Roman, Liberation Serif, serif"

Point = tuple[float, float]


def text_width(words: str) -> float:
    """A generous estimate; the reader's font is not known."""
    wide = (c in "MWm%@×−" or unicodedata.east_asian_width(c) in "WF" for c in words)
    return SIZE * sum(1 if big else 0.7 if c.isupper() else 0.5 for c, big in zip(words, wide, strict=True))


def shortened(words: str, room: float) -> str:
    """Cut in the middle, since labels often differ only at their ends."""
    words = on_one_line(words)
    if len(words) < 200 and text_width(words) <= room:
        return words
    cuts = (f"{words[: kept - kept // 3]}…{words[len(words) - kept // 3 :]}" for kept in range(int(room / 6), 0, -1))
    return next((cut for cut in cuts if text_width(cut) <= room), "…")


def _n(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _stroke(colour: str, width: float, dashes: str) -> str:
    return f'stroke="{colour}" stroke-width="{width}"' + (f' stroke-dasharray="{dashes}"' if dashes else "")


def text(x: float, y: float, words: str, anchor: str = "start", turn: int = 0) -> str:
    """`y` is the middle of the lower-case letters."""
    turned = f' transform="rotate({turn} {_n(x)} {_n(y)})"' if turn else ""
    return f'<text x="{_n(x)}" y="{_n(y + 4)}" text-anchor="{anchor}"{turned}>{html.escape(on_one_line(words))}</text>'


def lines(runs: Iterable[Iterable[Point]], colour: str = BLACK, width: float = 1, dashes: str = "") -> str:
    path = "".join("M" + "L".join(f"{_n(x)} {_n(y)}" for x, y in run) for run in runs)
    return f'<path d="{path}" fill="none" {_stroke(colour, width, dashes)}/>' if path.strip("M") else ""


def line(start: Point, end: Point, colour: str = BLACK, width: float = 1, dashes: str = "") -> str:
    return lines([(start, end)], colour, width, dashes)


def box(left: float, top: float, right: float, bottom: float, fill: str, edge: str = "none") -> str:
    size = f'width="{_n(abs(right - left))}" height="{_n(abs(bottom - top))}"'
    place = f'x="{_n(min(left, right))}" y="{_n(min(top, bottom))}"'
    return f'<rect {place} {size} fill="{fill}" stroke="{edge}" stroke-width="0.6"/>'


def dots(points: Iterable[Point]) -> str:
    every = list(points)
    radius = 2.8 if len(every) <= 100 else 1.4
    return "".join(f'<circle cx="{_n(x)}" cy="{_n(y)}" r="{radius}"/>' for x, y in every)


def diamond(x: float, y: float) -> str:
    return f'<path d="M{_n(x)} {_n(y - 7)}l7 7l-7 7l-7-7z" fill="{BLACK}" stroke="{WHITE}"/>'


def document(title: str, height: float, parts: Iterable[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {_n(height)}" role="img" '
        f'font-family="{_FONT}" font-size="{SIZE}" fill="{BLACK}">'
        f"<title>{html.escape(shortened(title, 1200))}</title>{''.join(parts)}</svg>"
    )
