"""The mark by which a document names the budgetc version and the input that made it."""

from __future__ import annotations

import io
import re
from typing import NamedTuple

from budgetc import limits
from budgetc.version import __version__

_IN_WORDS = re.compile(rb"budgetc ([\w.+!-]{1,40}), input fingerprint ([0-9a-f]{64})")
_IN_JSON = re.compile(rb'"budgetc":\s*"([\w.+!-]{1,40})",\s*"fingerprint":\s*"([0-9a-f]{64})"')


class Imprint(NamedTuple):
    version: str
    fingerprint: str

    def __str__(self) -> str:
        return f"budgetc {self.version}, input fingerprint {self.fingerprint}"


def imprint_for(fingerprint: str) -> Imprint:
    return Imprint(__version__, fingerprint)


def imprint_in(content: bytes) -> Imprint | None:
    """The last, since a remark may quote that of another certificate."""
    if content.startswith(b"PK"):
        content = _workbook_text(content)
    found = (_IN_JSON if content.lstrip().startswith(b"{") else _IN_WORDS).findall(content)
    return Imprint(*(part.decode() for part in found[-1])) if found else None


def _workbook_text(content: bytes) -> bytes:
    import zipfile
    import zlib

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, archive.open("xl/sharedStrings.xml") as strings:
            return strings.read(limits.DATA_BYTES)
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError, ValueError):
        return b""
