"""Whether a document is what a budget gives. It is made again and compared, so no edit can hide."""

from __future__ import annotations

import difflib
import html
import re
from dataclasses import dataclass, replace
from pathlib import Path

from budgetc.diagnostics import BudgetError, Location, SourceFile, listed
from budgetc.engine.evaluation import Evaluation
from budgetc.report.imprint import Imprint, imprint_for, imprint_in
from budgetc.report.rendering import EXTENSIONS, Options, render_all

_BINARY = ("pdf", "xlsx")
_MOST_SHOWN = 5
_CONTEXT = 60


@dataclass(frozen=True)
class Finding:
    same: bool
    lines: list[str]


def verify(document: Path, evaluation: Evaluation, options: Options) -> Finding:
    content = document.read_bytes()
    format = format_of(document)
    found, expected = imprint_in(content), imprint_for(evaluation.budget.fingerprint)
    if format not in _BINARY:
        # git and mail programs change line ends, which changes no word.
        content = content.replace(b"\r\n", b"\n")
    final, draft = (_made(evaluation, format, replace(options, draft=draft)) for draft in (False, True))
    if content == final:
        return Finding(True, ["it is what this budget gives"])
    if content == draft:
        return Finding(True, ["it is the DRAFT that this budget gives, and not valid for issue"])
    if isinstance(draft, BudgetError):
        raise draft
    if found and found.version == expected.version and found.fingerprint != expected.fingerprint:
        as_then = replace(evaluation, budget=replace(evaluation.budget, fingerprint=found.fingerprint))
        if content == _made(as_then, format, options):
            causes = _causes(found, expected, format)
            same = "all else in it is the same, as when a number is only retyped; `budgetc diff` shows any real change"
            return Finding(False, ["it is NOT what this budget gives", *causes, same])
    is_draft = b"DRAFT" in content[:20_000] or isinstance(final, BudgetError)
    made = draft if is_draft or isinstance(final, BudgetError) else final
    said = ["it is NOT what this budget gives", *_causes(found, expected, format)]
    if isinstance(final, BudgetError):
        said.append(f"this budget gives no certificate now: {final.diagnostics[0].message}")
    if format not in _BINARY:
        theirs, ours = (text.decode(errors="replace") for text in (content, made))
        for old, new in zip(found or (), expected, strict=False):
            theirs = theirs.replace(f"budgetc {old},", f"budgetc {new},").replace(f'"{old}"', f'"{new}"')
            theirs = theirs.replace(f"fingerprint {old}", f"fingerprint {new}")
        said += _differences(theirs, ours, format) or ["all else in it is the same"]
    return Finding(False, said)


def format_of(document: Path) -> str:
    formats = {extension: format for format, extension in EXTENSIONS.items()} | {".htm": "html"}
    if document.suffix.lower() not in formats:
        message = f"a document's name ends in {listed(EXTENSIONS.values(), 'or')}; give the document, then the budget"
        raise Location(SourceFile(document.as_posix())).error("bad-value", message)
    return formats[document.suffix.lower()]


def _made(evaluation: Evaluation, format: str, options: Options) -> bytes | BudgetError:
    try:
        made = render_all(evaluation, [format], options)[format]
    except BudgetError as error:
        return error
    return made if isinstance(made, bytes) else made.encode().replace(b"\r\n", b"\n")


def _causes(found: Imprint | None, expected: Imprint, format: str) -> list[str]:
    if not found:
        return ["it carries no budgetc version and fingerprint"]
    causes = []
    if found.version != expected.version:
        causes.append(
            f"it is from another version, budgetc {found.version}, and this is {expected.version}; "
            "only that version can verify it in full"
        )
    if found.fingerprint != expected.fingerprint:
        causes.append(
            f"it was made from other input: fingerprint {found.fingerprint[:12]}, not {expected.fingerprint[:12]}"
        )
    otherwise = {"pdf": "other --fonts or another release of Typst", "xlsx": "another release of XlsxWriter"}
    other = otherwise.get(format) or ("other --templates" if format in ("html", "md") else "")
    return causes or [f"its fingerprint is intact, so it was edited{f', or made with {other}' * bool(other)}"]


def _alike(first: str, second: str) -> int:
    """How many characters at the start."""
    pairs = enumerate(zip(first, second, strict=False))
    return next((index for index, (one, other) in pairs if one != other), min(len(first), len(second)))


def _differences(theirs: str, ours: str, format: str) -> list[str]:
    old, new = theirs.split("\n"), ours.split("\n")
    changes = [change for change in difflib.SequenceMatcher(None, old, new).get_opcodes() if change[0] != "equal"]
    said = []
    for _, start, end, new_start, new_end in changes[:_MOST_SHOWN]:
        pair = [" ".join(lines) for lines in (old[start:end], new[new_start:new_end])]
        if format == "html" and len(set(seen := [html.unescape(re.sub("<[^>]*>", "", one)) for one in pair])) > 1:
            pair = seen
        first = max(0, _alike(*pair) - _CONTEXT // 2)
        before, after = ("…" * bool(first) + " ".join(one[first : first + _CONTEXT].split()) for one in pair)
        said.append(
            f"line {start + 1}\n  the document: {before or '(nothing)'}\n  the budget:   {after or '(nothing)'}"
        )
    return said + [f"and {len(changes) - _MOST_SHOWN} more differences"] * (len(changes) > _MOST_SHOWN)
