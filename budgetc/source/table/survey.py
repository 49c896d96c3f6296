"""What calamine does not tell about a workbook, read from its XML beforehand.

calamine hands over error cells and uncomputed formulas as empty, and aborts the whole process when a sheet
does not fit into memory.
"""

from __future__ import annotations

import posixpath
import re
import zipfile
from collections.abc import Callable
from functools import lru_cache
from xml.parsers import expat

from budgetc import limits
from budgetc.source.table.sheet import Uncomputed

MOST_CELLS = limits.DATA_BYTES // 20
_LAST_ROW = 1_048_576
_PERCENT_FORMATS = ("9", "10")
# Not after a comma, which shows thousands.
_WORD_AFTER = re.compile(r'(?:General|[^"]*?[0#])((?:"[^"]*"|\\.| )+)')
_SUMMARY = re.compile(
    r"\b(?:AVERAGE|SUM|SUBTOTAL|AGGREGATE|MEDIAN|MIN|MAX|COUNT|STDEV|VAR)[A-Z.]*\((?:\d+,)*\$?([A-Z]+)\$?\d+:\$?\1\$?\d"
)
Place = tuple[int, int]
Attributes = dict[str, str]


class TooLarge(Exception):
    """Its text says which limit was passed."""


def _refuse_doctype(*_: object) -> None:
    raise ValueError("a workbook has no document type")


def _parse(
    archive: zipfile.ZipFile,
    part: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str, str], None] | None = None,
) -> None:
    """`end` is given each element's name and its text."""
    name = next((name for name in archive.namelist() if name.replace("\\", "/").lower() == part.lower()), None)
    if name is None:
        return
    text: list[str] = []

    def opened(tag: str, attributes: Attributes) -> None:
        text.clear()
        start(tag.rpartition(":")[2], attributes)

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = opened
    if end:
        parser.CharacterDataHandler = text.append
        parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2], "".join(text))
    with archive.open(name) as stream:
        while chunk := stream.read(1 << 20):
            parser.Parse(chunk)
        parser.Parse(b"", True)


def _elements(archive: zipfile.ZipFile, part: str, *tags: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    _parse(archive, part, lambda tag, attributes: found.append((tag, attributes)) if tag in tags else None)
    return found


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each worksheet's name, and where its XML lies."""
    targets = {
        link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
        for _, link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
        if link["Type"].endswith("/worksheet")
    }
    return {
        sheet["name"]: targets[link]
        for _, sheet in _elements(archive, "xl/workbook.xml", "sheet")
        for key, link in sheet.items()
        if key.endswith(":id") and link in targets
    }


def suffixes(archive: zipfile.ZipFile) -> dict[str, str]:
    """What each style shows after a number: `%` for a hundred times the stored one, or a word such as a unit."""
    formats, used, in_cells = dict.fromkeys(_PERCENT_FORMATS, "%"), [], False
    for tag, attributes in _elements(archive, "xl/styles.xml", "numFmt", "cellXfs", "cellStyleXfs", "xf"):
        if tag == "numFmt":
            code = attributes.get("formatCode", "")[:300]
            if "%" in re.sub(r'"[^"]*"|[\\_*].', "", code):
                formats[attributes["numFmtId"]] = "%"
            elif word := _WORD_AFTER.fullmatch(code.partition(";")[0]):
                formats[attributes["numFmtId"]] = " " + re.sub(r'["\\]', "", word[1]).strip()
        elif tag != "xf":
            in_cells = tag == "cellXfs"
        elif in_cells:
            used.append(attributes.get("numFmtId", ""))
    return {str(style): formats[number] for style, number in enumerate(used) if number in formats}


def shared_lengths(archive: zipfile.ZipFile) -> list[int]:
    """The length of each shared text; calamine makes a copy for every cell that shows it."""
    lengths: list[int] = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "si":
            lengths.append(0)
        if max(len(lengths), int(attributes.get("uniqueCount", 0))) > MOST_CELLS:
            raise TooLarge(f"holds more than the limit of {MOST_CELLS} texts")

    def end(tag: str, text: str) -> None:
        if tag == "t":
            lengths[-1] += len(text)

    _parse(archive, "xl/sharedStrings.xml", start, end)
    return lengths


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("not a cell's address")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters)))


class Survey:
    """One sheet's extent and unusual cells. Rows and columns count from 1."""

    def __init__(self, archive: zipfile.ZipFile, part: str, styles: dict[str, str], lengths: list[int]) -> None:
        self.broken: dict[Place, str] = {}
        self.suffixes: dict[Place, str] = {}
        self.summaries: set[Place] = set()
        self.height = self.width = 0
        self._styles, self._lengths = styles, lengths
        self._row = self._column = self._characters = 0
        self._cell: Attributes = {}
        self._content: dict[str, str] = {}
        _parse(archive, part, self._start, self._end)

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._cell, self._content = attributes, {}
            self._column += 1
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self._row, self._column = int(address[len(letters) :]), _column_number(letters.upper())
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0

    def _end(self, tag: str, text: str) -> None:
        if tag in ("v", "f", "is"):
            self._content[tag] = text
        elif tag == "c" and self._content:
            self._measure()
            self._classify()

    def _measure(self) -> None:
        self.height, self.width = max(self.height, self._row), max(self.width, self._column)
        if self.height * self.width > MOST_CELLS or self.height > _LAST_ROW:
            raise TooLarge(
                f"reaches to row {self.height} and column {self.width}, over the limit of {MOST_CELLS} cells; "
                "delete any stray cell far from the data"
            )
        if self._cell.get("t") == "s" and self._content.get("v"):
            self._characters += self._lengths[int(self._content["v"])]
            if self._characters > limits.DATA_BYTES:
                raise TooLarge(f"holds more text than the limit of {limits.DATA_BYTES // 10**6} MB")

    def _classify(self) -> None:
        place, kind = (self._row, self._column), self._cell.get("t")
        value, formula = self._content.get("v"), self._content.get("f")
        if kind == "e":
            self.broken[place] = value or "#N/A"
        elif formula is not None:
            # Only a formula that gives text may rightly have an empty result.
            if not value and "is" not in self._content and (value is None or kind != "str"):
                self.broken[place] = Uncomputed(f"={formula}")
            elif any(_column_number(letters) == self._column for letters in _SUMMARY.findall(formula)):
                self.summaries.add(place)
        if suffix := self._styles.get(self._cell.get("s", "")):
            self.suffixes[place] = suffix
