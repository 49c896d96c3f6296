"""What a document is made of. Each format knows how to set these few kinds of block, and nothing of budgets."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from budgetc.report.formula import Formula
from budgetc.report.numbers import unit_text
from budgetc.report.text import Words

_WHOLE_PART = re.compile("[−±<>∞\\d\u202f\u00a0]*")
_PAGE_CHARACTERS = 120
_WRAPPED_CHARACTERS = 20
_SHORT_ROWS = 10


@dataclass(frozen=True)
class Paragraph:
    text: Words
    role: Literal["body", "note", "result", "alert"] = "body"


@dataclass(frozen=True)
class Fields:
    rows: tuple[tuple[Words, Words], ...]


@dataclass(frozen=True)
class Column:
    heading: Words
    cells: tuple[Words, ...]
    kind: Literal["words", "remarks", "number", "unit"] = "words"
    unit: str = ""
    """Where all its numbers have the same one."""
    aligned: bool = False
    """On the decimal point."""

    @cached_property
    def pads(self) -> list[str]:
        """For each number, unseen text whose width puts its decimal point under the others."""
        if not self.aligned:
            return [""] * len(self.cells)
        tails = [_WHOLE_PART.sub("", str(cell), count=1) for cell in self.cells]
        longest = max(tails, key=len, default="")
        return [longest[len(tail) :] if cell else "" for cell, tail in zip(self.cells, tails, strict=True)]


@dataclass(frozen=True)
class Table:
    columns: tuple[Column, ...]
    roles: tuple[str, ...]
    """For each row: empty, `part`, `total` or `fail`."""
    caption: Words = ""

    @property
    def rows(self) -> Iterator[tuple[Words, ...]]:
        return zip(*(column.cells for column in self.columns), strict=True)

    @property
    def is_short(self) -> bool:
        """Whether to keep it on one page."""
        return len(self.roles) <= _SHORT_ROWS

    @property
    def scale(self) -> float:
        """The share of the usual type size at which it fits a page."""
        width = 0
        for column in self.columns:
            longest = max(len(str(cell)) for cell in (*column.cells, *str(column.heading).split(), column.unit))
            width += 3 + (longest if column.kind in ("number", "unit") else min(longest, _WRAPPED_CHARACTERS))
        return round(min(1, _PAGE_CHARACTERS / width), 2)


@dataclass(frozen=True)
class Figure:
    caption: Words
    _draw: Callable[[], str]

    @cached_property
    def svg(self) -> str:
        """Drawn only for the formats that show it."""
        return self._draw()


@dataclass(frozen=True)
class Equation:
    text: str
    terms: tuple[Formula, ...]
    """A line may break between them. Empty for an equation that is too intricate to typeset."""


@dataclass(frozen=True)
class Section:
    title: Words
    blocks: tuple[Block, ...]

    def __bool__(self) -> bool:
        return bool(self.blocks)


Block = Paragraph | Fields | Table | Figure | Equation | Section


def section(title: Words, blocks: Iterable[Block | None]) -> Section:
    """Without its empty parts."""
    return Section(title, tuple(block for block in blocks if block))


def paragraph(text: Words, role: Literal["body", "note", "result", "alert"] = "body") -> Paragraph | None:
    return Paragraph(text, role) if text else None


def fields(*rows: tuple[Words, Words]) -> Fields | None:
    given = tuple(row for row in rows if row[1])
    return Fields(given) if given else None


def words(heading: Words, cells: Iterable[Words], kind: Literal["words", "remarks"] = "words") -> list[Column]:
    return [Column(heading, tuple(cells), kind)]


def figures(heading: Words, cells: Iterable[str], units: Iterable[str] | str = "", alike: bool = True) -> list[Column]:
    """Numbers with their unit in the heading, or else beside each; then they are aligned only if `alike` in kind."""
    numbers = tuple(cells)
    if isinstance(units, str):
        return [Column(heading, numbers, "number", unit_text(units), True)]
    beside = tuple(unit_text(unit) if number else "" for number, unit in zip(numbers, units, strict=True))
    distinct = {unit for number, unit in zip(numbers, beside, strict=True) if number}
    if len(distinct) <= 1:
        return [Column(heading, numbers, "number", next(iter(distinct), ""), True)]
    return [Column(heading, numbers, "number", "", alike), Column("", beside, "unit")]


def table(*groups: list[Column], roles: Sequence[str] = (), caption: Words = "") -> Table | None:
    """Empty columns are left out, and neighbours with the same units share one column of them."""
    kept: list[Column] = []
    for group in groups:
        if not group or not any(group[0].cells):
            continue
        if len(group) == 2 and kept and kept[-1].kind == "unit" and kept[-1].cells == group[1].cells:
            kept[-1:] = [group[0], replace(group[1], heading="Unit")]
        else:
            kept += group
    return Table(tuple(kept), tuple(roles) or ("",) * len(kept[0].cells), caption) if kept else None
