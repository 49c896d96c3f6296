"""From a sheet to a budget that has been evaluated, and compared with the sheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from budgetc.diagnostics import BudgetError, Diagnostic, Log
from budgetc.engine.evaluation import Evaluation, Result
from budgetc.engine.evaluator import Evaluator
from budgetc.review.importing import compare, roles, text
from budgetc.review.importing.cells import Figure
from budgetc.review.importing.entries import identifier, read_entries, result_unit, settle_units
from budgetc.review.importing.grid import Grid, find_grid
from budgetc.review.importing.rows import Parts, sort_rows
from budgetc.review.importing.text import Draft
from budgetc.source.table.reader import open_sheet
from budgetc.spec.loader import Loader
from budgetc.spec.units import Unit, ratio


@dataclass(frozen=True)
class Imported:
    text: str
    columns: Sequence[tuple[str, str, str]]
    """Each column's letter, its heading, and what it was taken for."""
    notes: Sequence[str]
    warnings: Sequence[Diagnostic]
    result: Result


def import_budget(
    data: bytes,
    name: str,
    *,
    sheet: str | None = None,
    columns: Sequence[tuple[str, str]] = (),
    unit: Unit | None = None,
) -> Imported:
    """`columns` gives roles to headings, and `unit` is the result's where the sheet names none."""
    log = Log()
    grid = find_grid(open_sheet(data, name, sheet, (), None), columns, log)
    roles.settle(grid)
    parts = sort_rows(grid)
    entries = read_entries(grid, parts.components)
    log.raise_if_failed()
    if not entries:
        raise grid.sheet.locate(grid.header, 0).error("data-file", "there is no component beneath these headings")
    parts.unit = unit or parts.unit
    draft = Draft(entries, result_unit(grid, parts, entries), symbol=identifier(parts.symbol))
    draft.title, draft.description = "".join(parts.preamble[:1]), "; ".join(parts.preamble[1:])
    for entry in entries:
        with log.catching():
            settle_units(grid, entry, draft.unit)
    log.raise_if_failed()
    _check_order(grid, draft)
    _settle_value(grid, parts, draft)
    _settle_coverage(grid, parts, draft)
    evaluation = _evaluate(grid, draft)
    (result,) = evaluation.results
    compare.compare_rows(grid, entries, result)
    compare.compare_totals(grid, parts, entries, result)
    log.extend(_in_sheet(grid, draft, evaluation.diagnostics))
    remarks: dict[int, list[str]] = {}
    for warning in log.diagnostics:
        if warning.code.startswith("sheet-"):
            remarks.setdefault(warning.line, []).append(warning.message)
    final = _restated(grid, parts, replace(draft, remarks=remarks))
    _evaluate(grid, final)
    written, _ = text.write(final)
    return Imported(written, roles.described(grid), grid.notes, log.diagnostics, result)


def _restated(grid: Grid, parts: Parts, draft: Draft) -> Draft:
    """In the unit of the result where the sheet works in another, as with a mass in g and its uncertainty in mg."""
    unit = parts.unit or (parts.totals["value"].figure.unit if "value" in parts.totals else None)
    if not unit or unit == draft.unit:
        return draft
    if ratio(unit, draft.unit) is None:
        if parts.unit:
            message = f"the sheet works in {draft.unit.words}, which does not convert to {unit}"
            raise grid.sheet.locate(grid.header, 0).error("unit", message)
        return draft
    entries = [replace(entry, unit=draft.unit) if entry.unit is None else entry for entry in draft.entries]
    value = draft.value and Figure(draft.value.text, draft.value.unit or draft.unit)
    return replace(draft, entries=entries, unit=unit, uncertainty_unit=draft.unit.text, value=value)


def _in_sheet(grid: Grid, draft: Draft, diagnostics: Sequence[Diagnostic]) -> list[Diagnostic]:
    """What was said of the budget, pointing at the row that it came from."""
    _, owners = text.write(draft)
    rows = (owners[found.line].row if found.line in owners else grid.header for found in diagnostics)
    return [
        grid.sheet.locate(row, 0).diagnostic(found.severity, found.code, found.message)
        for row, found in zip(rows, diagnostics, strict=True)
    ]


def _evaluate(grid: Grid, draft: Draft) -> Evaluation:
    try:
        return Evaluator().evaluate(Loader().loads(text.write(draft)[0]))
    except BudgetError as error:
        raise BudgetError(_in_sheet(grid, draft, error.diagnostics)) from None


def _check_order(grid: Grid, draft: Draft) -> None:
    standard, sensitivity = grid.column("standard"), grid.column("sensitivity")
    if grid.column("uncertainty") or grid.column("contribution") or not (standard and sensitivity):
        return
    if standard.index > sensitivity.index and not standard.chosen and not all(e.is_summand for e in draft.entries):
        message = "these are multiplied by the sensitivities; if they include them already, use `--column ignore=…`"
        grid.assume(grid.header, "standard", f"{message} on the sensitivities")


def _settle_value(grid: Grid, parts: Parts, draft: Draft) -> None:
    """A table shows no model, and Σ c·x is the result only where the model is a plain sum."""
    valued = [entry for entry in draft.entries if entry.estimate]
    summed = all(entry.is_summand or not (entry.estimate and entry.estimate.number) for entry in valued)
    total = None
    if valued and summed:
        try:
            total = _evaluate(grid, draft).results[0].value
        except BudgetError:
            total = None  # as for a temperature among corrections; any other fault is found again later
    if "value" in parts.totals:
        figure, at = parts.totals["value"]
        if figure.unit and ratio(figure.unit, draft.unit) is None:
            message = f"the result is in {figure.unit} and its uncertainty in {draft.unit.words}, so it is left out"
            grid.log.warn(at, "sheet-unclear", message)
            del parts.totals["value"]
    if "value" in parts.totals:
        figure, at = parts.totals["value"]
        if total is None or not figure.agrees(ours := compare.in_unit_of(figure, total, draft.unit), 1e-12):
            draft.value = figure
            if total is not None:
                message = (
                    f"the estimates add up to {ours:.12g}, not to {figure.text}; the budget keeps the sheet's result"
                )
                grid.log.warn(at, "sheet-differs", message)
    elif total is not None and any(entry.estimate and entry.estimate.number for entry in valued):
        said = f"the sheet states no result, so it is the sum of sensitivity × estimate, {total:.12g} {draft.unit}"
        grid.assume(grid.header, "estimate", f"{said.strip()}; if that is not the model, give `measurand.value`")
    elif valued:
        for entry in valued:
            entry.estimate, entry.aside = None, entry.estimate
        message = "no result follows from these estimates, so they are kept as comments"
        grid.assume(grid.header, "estimate", f"{message}; give `measurand.value`, or write a `model`")


def _settle_coverage(grid: Grid, parts: Parts, draft: Draft) -> None:
    if "confidence" in parts.totals:
        figure = parts.totals["confidence"].figure
        draft.confidence = f"{figure.text} %" if figure.number > 1 else figure.text
    if "k" not in parts.totals:
        if not draft.confidence:
            grid.notes.append("The sheet states no k, so it is Student's t for 95.45 %.")
        return
    k = parts.totals["k"].figure
    # A k such as 2.13 was looked up for one v_eff, and would go stale if it were fixed.
    for confidence in () if k.number.is_integer() else (draft.confidence,) if draft.confidence else ("95.45 %", "95 %"):
        if k.half_digit < 0.01 and k.agrees(_evaluate(grid, replace(draft, confidence=confidence)).results[0].k, 1e-5):
            draft.confidence = confidence
            grid.notes.append(f"Its k = {k.number:.4g} is Student's t for {confidence}, which the budget asks for.")
            return
    draft.k, draft.confidence = k.text, ""
