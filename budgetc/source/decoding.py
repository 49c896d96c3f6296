"""Text from the bytes that editors, spreadsheets and instruments really save."""

import codecs
import re

from budgetc.diagnostics import Location

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# No Western word has this many accented letters in a row; Cyrillic or Greek read as Windows-1252 does.
_OTHER_SCRIPT = re.compile("[À-ÿ]{4}")


def _candidates(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return ("utf-16-le" if odd > even else "utf-16-be",)
    # Reading a partly UTF-8 file as Windows-1252 would turn its µ into Âµ without a word.
    if not data.isascii() and not data.decode("utf-8", "ignore").isascii():
        return ("utf-8",)
    return ("utf-8", "cp1252")


def decode(data: bytes, at: Location, *, prose: bool = False) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with `\\n` for every line end.

    The words of `prose` get printed, so there another code page is refused rather than garbled.
    """
    line = 1
    for encoding in _candidates(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            continue
        if prose and encoding == "cp1252" and (garbled := _OTHER_SCRIPT.search(text)):
            line = text.count("\n", 0, garbled.start()) + 1
        elif "\0" not in text:
            return tidy(text)
    raise at._replace(line=line).error(
        "encoding", "this is not text in one encoding (UTF-8, UTF-16 or Windows-1252); save the file as UTF-8"
    )


def tidy(text: str) -> str:
    """Without the marks and line ends that differ between systems."""
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
