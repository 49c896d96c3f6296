"""A Report as headings, lines and tables of plain text, which the terminal and Markdown both show."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from budgetc.diagnostics import Diagnostic, listed
from budgetc.engine.evaluation import CheckResult, Result
from budgetc.report import numbers
from budgetc.review.diff.compare import Change, Report
from budgetc.review.diff.edits import Edit
from budgetc.review.diff.figures import (
    ABSENT,
    FIGURES,
    apart,
    dof,
    figures,
    percent,
    signed,
    simulated,
    stated,
    with_unit,
)
from budgetc.review.diff.results import CheckChange, ResultChange

_MOST_IN_FULL = 3
"""With more results than this, they share their tables."""


class Heading(NamedTuple):
    text: str
    alarming: bool = False


class Line(NamedTuple):
    text: str


class Items(NamedTuple):
    title: str
    items: Sequence[str]


class Table(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str


class Errors(NamedTuple):
    diagnostics: Sequence[Diagnostic]

    @property
    def as_items(self) -> Items:
        return _diagnostics("Errors", self.diagnostics)


Block = Heading | Line | Items | Table | Errors


def blocks(report: Report) -> Iterator[Block]:
    if flips := [f"{change.file}: {flip}" for change in report.changes for flip in _flips(change)]:
        yield Heading("Checks and decisions that flipped", alarming=True)
        yield Items("", flips)
    for change in report.changes:
        yield from _budget(change)
    yield from map(Line, report.notes)
    yield Line(_summary(report))


def _summary(report: Report) -> str:
    if not report.changes:
        return "No change."
    counts = Counter(change.status for change in report.changes)
    files = f"{len(report.changes)} {'budget' if len(report.changes) == 1 else 'budgets'}"
    each = ", ".join(f"{count} {status}" for status, count in counts.items())
    files += f": {each}" if len(counts) > 1 else f" {report.changes[0].status}"
    compared = [result for change in report.changes for result in change.results if result.old and result.new]
    restated = sum(result.restated for result in compared)
    return f"{files}; {restated} stated {'result' if restated == 1 else 'results'} moved." if restated else f"{files}."


def _flips(change: Change) -> Iterator[str]:
    for check in change.checks:
        if check.flipped:
            yield _check(check)
    for result in change.decisions:
        old, new = (one.conformity.decision if one and one.conformity else "none" for one in (result.old, result.new))
        yield f"conformity of {_name(result)}: {old} → {new}"


def _check(change: CheckChange) -> str:
    def outcome(check: CheckResult | None) -> str:
        if check is None:
            return "none"
        statistic, limit = map(numbers.for_typing, numbers.apart(check.statistic, check.limit))
        return f"{check.status} ({statistic}, limit {limit})"

    return f"check {change.name}: {outcome(change.old)} → {outcome(change.new)}"


def _name(change: ResultChange) -> str:
    symbol, point = change.either.measurand.symbol, change.either.measurement.title
    return f"{symbol} ({point})" if point else symbol


def _unit(result: Result | None) -> str:
    return result.measurand.unit.text if result else ""


def _budget(change: Change) -> Iterator[Block]:
    name = f"{change.old_file} → {change.file}" if change.old_file else change.file
    status = {"changed": "", "repaired": " (was invalid)"}.get(change.status, f" ({change.status})")
    yield Heading(name + status, alarming=bool(change.errors))
    if change.through:
        yield Line(f"Uses {listed(change.through)}, which changed.")
    if change.errors:
        yield Errors(change.errors)
    if change.old_errors:
        yield _diagnostics("The old side cannot be compared, as it is invalid", change.old_errors)
    if edits := [_edit(edit) for edit in change.edits if not edit.prose]:
        yield Items("Edits", edits)
    if len(change.results) > _MOST_IN_FULL:
        yield from _together(change.results)
    else:
        for result in change.results:
            yield from _in_full(result)
    if change.edits and not change.results:
        yield Line("A fragment has no result of its own." if change.fragment else "No result moved.")
    if change.status == "renamed" and not (change.edits or change.results or change.checks):
        yield Line("It means the same.")
    if checks := [_check(check) for check in change.checks if not check.flipped]:
        yield Items("Checks", checks)
    if change.warnings:
        yield _diagnostics("New warnings", change.warnings)
    if texts := [_edit(edit) for edit in change.edits if edit.prose]:
        yield Items("Text", texts)


def _diagnostics(title: str, found: Sequence[Diagnostic]) -> Items:
    return Items(title, [f"{one.file}:{one.line}:{one.column}: {one.message} [{one.code}]" for one in found])


def _edit(edit: Edit) -> str:
    at = f" at {listed(edit.points)}" if edit.points else ""
    if edit.action == "renamed":
        return f"{'.'.join(edit.place[:-1] or edit.place)}{at}: {edit.old} renamed to {edit.new}"
    place = ".".join(edit.place) + at
    old, new = (f'"{text}"' if edit.prose else text for text in (edit.old, edit.new))
    if edit.action == "changed":
        return f"{place}: {old} → {new}"
    return f"{place} added: {new}" if edit.action == "added" else f"{place} removed: {old}"


def _in_full(change: ResultChange) -> Iterator[Block]:
    sides = (change.old, change.new)
    rows = []
    for key, (old, new, step) in figures(change).items():
        if key not in ("v_eff", "k"):
            old, new = with_unit(old, _unit(change.old)), with_unit(new, _unit(change.new))
        if (old, new) != (ABSENT, ABSENT):
            rows.append([key, old, new, with_unit(step, _unit(change.new)) if key == "value" and step else step])
    covered = [numbers.for_typing(numbers.percent(result.confidence)) for result in sides if result]
    if len(set(covered)) > 1:
        rows.append(["confidence", *covered, ""])
    rows += simulated(change)
    table = [[_name(change), "before", "after", "change"], *rows]
    kept = [0, *([1] if change.old else []), *([2] if change.new else []), *([3] if all(sides) else [])]
    headings, *body = ([row[index] for index in kept] for row in table)
    yield Table(headings, body, "<>>>"[: len(kept)])
    statements = " → ".join(stated(result) for result in sides if result)
    yield Line(f"Stated: {statements}" if change.restated else f"Stated as before: {stated(change.new)}")
    if change.components:
        yield Table(["component", "u", "dof", "contribution"], list(_components(change)), "<<<<")
    if effects := list(_effects(change)):
        yield Table(["edit", "change in U", "of U"], effects, "<>>")


def _components(change: ResultChange) -> Iterator[list[str]]:
    def step(old: str, new: str) -> str:
        return old if old == new else f"{old} → {new}"

    def amounts(values: Sequence[float | None], units: Sequence[str]) -> str:
        old, new = apart(values[0], values[1])
        if units[0] == units[1] and ABSENT not in (old, new):
            return with_unit(step(old, new), units[0])
        return step(with_unit(old, units[0]), with_unit(new, units[1]))

    for component in change.components:
        rows = (component.old, component.new)
        yield [
            component.name,
            amounts([row.u if row else None for row in rows], [row.component.unit.text if row else "" for row in rows]),
            step(*(dof(row.dof if row else None) for row in rows)),
            amounts([row.contribution if row else None for row in rows], [_unit(change.old), _unit(change.new)]),
        ]


def _effects(change: ResultChange) -> Iterator[list[str]]:
    parts = sorted(change.effects.items(), key=lambda part: -abs(part[1]))
    if change.remainder:
        parts.append(("remainder" if parts else "not apportioned", change.remainder))
    before = change.old.U * change.scale if change.old and change.scale else 0.0
    for name, size in parts:
        yield [name, with_unit(signed(size), _unit(change.new)), percent(size, before)]


def _together(changes: Sequence[ResultChange]) -> Iterator[Block]:
    alike = len({change.either.measurand.symbol for change in changes}) == 1
    rows, statements, effects = [], [], []
    for change in changes:
        name = (alike and change.either.measurement.title) or _name(change)
        found = figures(change)
        rows.append([name, *[""] * len(FIGURES)])
        for index, (word, result) in enumerate((("before", change.old), ("after", change.new))):
            if result:
                label = f"  {word}" + (f" ({numbers.unit_text(_unit(result))})" if _unit(result) else "")
                rows.append([label, *(found[key][index] for key in FIGURES)])
        old, new = stated(change.old), stated(change.new)
        statements.append([name, old, new if change.restated else "the same", found["U"][2]])
        effects += [["" if index else name, *row] for index, row in enumerate(_effects(change))]
    yield Table(["result", "stated before", "stated after", "U"], statements, "<<<>")
    yield Table(["result", *FIGURES], rows, "<>>>>>")
    if effects:
        yield Table(["result", "edit", "change in U", "of U"], effects, "<<>>")
