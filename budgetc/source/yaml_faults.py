"""YAML's own complaints, and its silent misreadings, in a metrologist's words."""

from __future__ import annotations

import re

import yaml

from budgetc.diagnostics import BudgetError, Location, SourceFile, quoted
from budgetc.source import yaml_size
from budgetc.source.nodes import Node, Scalar

_CONFLICT = re.compile(r"(<{7}|>{7})( |$)")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_ODD_INDENT = re.compile("( *)[\xa0\u2000-\u200b\u202f\u3000]+ *[^\\s:]+:")
_ODD_SPACE = re.compile(" *(?:- )?\\w+:[\xa0\u2000-\u200b\u202f\u3000]")
_TIGHT_COLON = re.compile(r"\s*(- )?\w+:[^\s/]")
_ONE_NUMBER = re.compile(r"[-+−]?(\d+,\d+([eE][-+]?\d+)?( ?[^\d.,].*)?|\d{1,3}(,\d{3})+(\.\d+)?|\d{1,3}(\.\d{3})+,\d+)")


def refuse_unreadable(file: SourceFile, text: str) -> None:
    """Faults that YAML would report at the wrong place, or take for text."""
    if "<<<<<<<" in text or ">>>>>>>" in text:
        for number, line in enumerate(file.lines, 1):
            if _CONFLICT.match(line):
                raise Location(file, number).error(
                    "merge-conflict", "a git merge conflict is still open here; keep one side and delete the markers"
                )
    if found := _UNPRINTABLE.search(text):
        before = text[: found.start()]
        at = Location(file, before.count("\n") + 1, len(before) - before.rfind("\n"))
        raise at.error("syntax", f"the control character U+{ord(found[0]):04X} cannot stand in a budget; delete it")
    if not text.isascii():
        for number, line in enumerate(file.lines, 1):
            if found := _ODD_INDENT.match(line):
                raise Location(file, number, len(found[1]) + 1).error(
                    "syntax", "this line is indented with no-break spaces, as pasted text often is; type plain spaces"
                )


def syntax_error(file: SourceFile, error: yaml.MarkedYAMLError) -> BudgetError:
    problem, context = error.problem or "", error.context or ""
    mark = error.problem_mark
    unclosed = "flow" in context or "quoted scalar" in context
    if error.context_mark and (unclosed or "simple key" in context):
        mark = error.context_mark
    at = Location(file, min(mark.line + 1, len(file.lines)), mark.column + 1) if mark else Location(file)
    if "nesting depth" in problem:
        return yaml_size.too_deep(at)
    line = file.lines[at.line - 1]
    character = line[at.column - 1 : at.column]
    if character == "\t" or "\t" in line[: len(line) - len(line.lstrip())] or "tab character" in problem:
        return at.error("syntax", "YAML does not allow a tab here; use spaces")
    if line.startswith("```"):
        return at.error("syntax", "this is a Markdown code fence, not part of the budget; delete the line")
    for number in range(max(at.line - 1, 1), at.line + 1):
        if found := _ODD_SPACE.match(file.lines[number - 1]):
            message = "a no-break space follows the colon, as in pasted text; type a plain space"
            return Location(file, number, found.end()).error("syntax", message)
    if character in ("%", "@", "`", "*", "&"):
        return at.error("syntax", f"a bare word cannot start with {character}; put it in quotes, as in '%RH'")
    for number in (at.line, at.line - 1):
        if number and not unclosed and (found := _TIGHT_COLON.match(file.lines[number - 1])):
            return Location(file, number, found.end()).error("syntax", "put a space after the colon")
    if "escape" in problem:
        message = "a backslash has a special meaning inside double quotes; use single quotes"
    elif "quoted scalar" in context:
        message = "this quote is never closed"
    elif unclosed:
        message = (
            f"the {character or 'bracket'} that opens here is not closed, or a comma is missing inside it; "
            "text with a colon, comma, bracket or leading % needs quotes"
        )
    elif "mapping values" in problem:
        message = "unexpected colon; put text that holds a colon in quotes, or line this key up with its neighbours"
    elif "simple key" in context:
        message = "expected `key: value` on this line"
    elif "block" in context:
        message = "this does not line up with the lines above; check the indentation and any quotes"
    else:
        message = f"this is not valid YAML: {problem}"
    return at.error("syntax", message)


def stray_word(key: Scalar, before: Node | None) -> str:
    """Why a word stands alone between braces."""
    if ":" in key.text:
        return f"put a space after the colon in {quoted(key.text)}"
    if isinstance(before, Scalar) and before.text[-1:].isdigit() and key.text[:1].isdigit():
        return (
            f"the comma splits {quoted(f'{before.text},{key.text}')} in two; "
            "write a decimal point and no thousands comma, or put text in quotes"
        )
    return f"{quoted(key.text)} has no value; if it belongs to the text before the comma, put that text in quotes"


def split_number(items: list[Node]) -> tuple[Location, str] | None:
    """In `[1,5, 2,5]`, the first number that a comma has split. `[11,12,13]` has none."""
    runs: list[list[Scalar]] = []
    end = (0, 0)
    for item in items:
        if not isinstance(item, Scalar):
            return None
        if (item.at.line, item.at.column) == end:
            runs[-1].append(item)
        else:
            runs.append([item])
        end = (item.at.line, item.at.column + len(item.text) + 1)
    for run in runs:
        if len(run) > 1:
            text = ",".join(item.text for item in run)
            # In [1,5 mg] only the last has a unit.
            telling = len(runs) > 1 or (len(run) == 2 and not text[-1:].isdigit())
            if (telling and _ONE_NUMBER.fullmatch(text)) or re.search(r"(^|,)-?[1-9]\d*,0\d", text):
                return run[0].at, text
    return None
