"""What a column's heading says: its role, and the unit of the numbers beneath."""

from __future__ import annotations

import re
import unicodedata

from budgetc.spec.unit_symbols import is_label, near_miss
from budgetc.spec.units import Unit, parse_unit

ROLES = (
    *("symbol", "source", "estimate", "uncertainty", "unit", "type", "distribution", "divisor"),
    *("sensitivity", "dof", "standard", "contribution", "ignore"),
)
_UNCERTAINTY = r"(?:uncert\w*|unc|\w*unsicherheit|incertitude)"
# The first that fits decides. Two are no roles yet: `value` is an estimate or an uncertainty, and `quantity` a
# symbol or a source, as the other columns show.
_PATTERNS = {
    "ignore": r"^(?:no|nr|n°|#|item no|row|line|index|ref|notes?|comments?|remarks?|bemerkung\w*|%)$|varian[cz]"
    r"|squared?|\^ ?[24]|\b(?:c?u|ui|y|xi?|ci) ?[24]\b|share|significance|percent\w* (?:of|contr)|% (?:of|contr)"
    r"|contribution %$|^index|anteil",
    "unit": r"^(?:units?|uom|einheit|unité)\b|\b(?:units?)$",
    "dof": r"degrees? of freedom|deg\w* (?:of )?free|freiheitsgrad|liberté|\b(?:d ?o ?f|d ?f)\b|^[vν] ?(?:i|eff)?\b",
    "sensitivity": r"sensitiv|sensibil|^sens\b|empfindlichkeit|^(?:c|c ?i|coeff\w*)$",
    "divisor": r"divis[oe]u?r|divider|^div\b|teiler|^coverage factor|^k(?: factor)?$",
    "distribution": r"distrib|^dist\b|verteilung|^pdf$|^prob\w* dist|^loi\b|^shape$",
    "type": r"^(?:\w+ )?type?(?: a (?:or )?b| of eval\w*)?$|^a (?:or )?b$|^evaluation$",
    "source": r"source|descri|beschreibung|quelle|^(?:\w+ )?(?:components?|contributors?)(?: of \w+| name)?$"
    r"|^(?:name|item|effect|influence\w*|factor)$",
    "contribution": r"contribution|beitrag|^u ?i? y\b|^c ?i? (?:x )?u\b|^c ?i ?u ?i\b|^u ?i? c ?i\b",
    "standard": rf"\b(?:standard|std|stand|st) ?{_UNCERTAINTY}|incertitude type|^u ?i\b|^u x ?i?\b",
    "uncertainty": rf"{_UNCERTAINTY}|half ?(?:width|range)|semi ?range|halbbreite|^limits?\b|tolerance|±|^a$",
    "estimate": r"estimate|schätzwert|^(?:nominal|measured|mean|expected)\b|^reading|^x ?i?$",
    "value": r"^(?:\w+ )?(?:value|wert|valeur|magnitude|amount)\b",
    "symbol": r"^(?:symbol\w*|sym|id|formelzeichen|variable)\b",
    "quantity": r"quantit|grösse|grandeur|^(?:input|parameter|term)s?\b",
}
_BRACKETED = re.compile(r"(\S?)(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\])")
_TRAILING = re.compile(r"(?:\s/\s?|(?<=[\w)]{3})/\s?|\sin\s|±\s?|,\s|(?<=\))\s)([^\s±]+)$|\s(%|ppm)$")
_SYMBOLS = re.compile(r"[uxycv]_?[ic]|[uxyackdvνnUbt]|X_?i?|dof|df|A/B|σ|rel|abs|ref|u\(.*")
_FULL_WIDTH = str.maketrans("（）［］", "()[]")
_SCALES = re.compile(r"dB\w*|pH|%RH|HR[A-Z]|H[VB]W?")


def words(text: str) -> str:
    """In lower case, with one space wherever punctuation stood."""
    plain = unicodedata.normalize("NFKC", text[:200]).casefold().replace("+/-", "±").replace("+-", "±")
    return " ".join(re.sub(r"[^\w±%#°^]|_", " ", plain).split())


def known_unit(text: str) -> Unit | None:
    """Brackets in a heading hold symbols and remarks as often as units, so only a known unit counts."""
    text = re.sub(r"^(?:±|\+/?-|in )\s*", "", text.strip())
    if _SYMBOLS.fullmatch(text):
        return None
    try:
        unit = parse_unit(text)
    except ValueError:
        return None
    known = all(_SCALES.fullmatch(symbol) or not is_label(symbol) or near_miss(symbol) for symbol, _ in unit.powers)
    return unit if unit and known else None


def split(heading: str) -> tuple[str, Unit | None]:
    """The heading without its unit, and that unit."""
    text = " ".join(heading[:200].translate(_FULL_WIDTH).split())
    for found in reversed(list(_BRACKETED.finditer(text))):
        inside = found[2] or found[3] or ""
        # In u(V) the V is a quantity.
        argument = found[2] and len(inside) == 1 and re.search(r"\b[uU]_?[ic]?$", text[: found.end(1)])
        if (not argument or inside == "%") and (unit := known_unit(inside)):
            return text[: found.end(1)] + text[found.end() :], unit
    if (last := _TRAILING.search(text)) and (unit := known_unit(last[1] or last[2])):
        return text[: last.start(1 if last[1] else 2)].removesuffix(" in ").rstrip(" ,/"), unit
    return text, None


def unread_unit(heading: str) -> str | None:
    """What stands where a unit would, and is neither a known one nor a symbol."""
    found = re.search(r"\s[(\[]([^\s()\[\]=±+]{1,8})[)\]]$", heading)
    return found[1] if found and not _SYMBOLS.fullmatch(found[1]) else None


def _role(name: str) -> str | None:
    if name.strip() in ("u", "U"):
        return "standard" if name.strip() == "u" else "uncertainty"
    # A remark in brackets counts only where the rest says nothing, but `Value (±)` is an uncertainty.
    bare = re.sub(r"\s[(\[][^±+]*[)\]]$", "", name)
    for text in (words(bare), words(name)):
        for role, pattern in _PATTERNS.items():
            if re.search(pattern, text):
                return role
    return None


def looks_like_heading(cell: str) -> str | None:
    """A quick guess at the role, for finding the header among other rows."""
    return _role(cell) if len(cell) < 100 else None


def classify(heading: str) -> tuple[str | None, Unit | None]:
    name, unit = split(heading)
    return _role(name), unit
