"""The sheet of one result: its budget table, then the way from u_c to U."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from budgetc.engine.coverage import rectangles
from budgetc.engine.evaluation import Evaluation, Result
from budgetc.report.formats.xlsx.cells import COMPUTED, Cell, Page, computed, digits, given, unit_cell
from budgetc.report.formats.xlsx.combine import add_pairs, combine
from budgetc.report.formats.xlsx.lines import Line, add_readings, add_table, make_line
from budgetc.report.formats.xlsx.model import add_model, link_model
from budgetc.report.numbers import for_typing
from budgetc.report.sections.results import coverage_line
from budgetc.report.stated import Stated
from budgetc.report.wording import FLOORED, coverage, decision_rule
from budgetc.spec.budget import Coverage

_MANY_DOF = 1e6
"""Beyond this, spreadsheets' t loses digits or fails; the first term of its series is exact enough."""


class Outcome(NamedTuple):
    value: Cell | None
    u_c: Cell
    v_eff: Cell
    k: Cell
    U: Cell


def _summed(lines: Sequence[Line], value: Cell) -> None:
    valued = [(line.sensitivity, line.value) for line in lines if line.value]
    terms = [sensitivity.number * cell.number for sensitivity, cell in valued]
    # budgetc adds in decimal, so floats may miss its sum by the noise of the largest term.
    near = abs(sum(terms) - value.number) <= 1e-14 * max(map(abs, terms), default=0.0)
    if valued and near:
        value.follows("+".join(["{}*{}"] * len(valued)), *(cell for pair in valued for cell in pair))


def _student(k: Cell, rule: Coverage, p: Cell, v_eff: Cell) -> None:
    normal = "NORMSINV((1+{0})/2)"
    if _MANY_DOF < v_eff.number < math.inf:
        finite = f"{normal}*(1+({normal}^2+1)/4/{{1}})"
    elif rule.truncate and v_eff.number >= 1:
        finite = "TINV(1-{0},INT({1}*(1+1E-11)))"
    else:
        finite = "SQRT({1}*(1/BETAINV(1-{0},{1}/2,0.5)-1))"  # Excel's TINV would truncate
    k.follows(f"IF(ISNUMBER({{1}}),{finite},{normal})", p, v_eff)


def _trapezoid(k: Cell, p: Cell, result: Result, lines: Sequence[Line]) -> Cell | None:
    """Its β, where the two rectangles are rows of this sheet."""
    cells = {line.row.component: line.contribution for top in lines for line in top.family()}
    (wide, first), (narrow, second) = rectangles(result.spread)[:2]
    beta = computed((wide - narrow) / (wide + narrow))
    if first in cells and second in cells:
        beta.follows("ABS({0}-{1})/({0}+{1})", cells[first], cells[second])
    k.follows("IF({1}<={0}/(2-{0}),1-SQRT((1-{0})*(1-{1}^2)),{0}*(1+{1})/2)/SQRT((1+{1}^2)/6)", p, beta)
    return beta


def _figure(page: Page, name: str, cell: Cell | None, unit: str = "", how: str = "") -> None:
    if cell:
        note = ", ".join(filter(None, (how, COMPUTED if cell.style == "computed" else "")))
        page.add(Cell(name), None, cell, unit_cell(unit), None, Cell(note, "note"))


def add_result(page: Page, evaluation: Evaluation, result: Result, stated: Stated) -> Outcome:
    rule, unit = evaluation.budget.coverage, stated.unit
    lines = [make_line(row) for row in result.components.values()]
    value, steps = None, []
    if result.value is not None:
        value = computed(result.value, digits(result.value, 3, result.u_c))
        if result.measurement.model:
            steps = link_model(result, dict(zip(result.components, lines, strict=True)), value)
        elif result.measurand.stated:
            value = given(result.value)
        else:
            _summed(lines, value)
    combined = combine(evaluation, result, lines)
    p, k, U, beta = Cell(result.confidence, "input", "0.00##%"), computed(result.k, "0.000"), computed(result.U), None
    if rule.method == "fixed":
        p.style, p.shown, k = "computed", "0.00%", given(result.k)
    elif rule.method == "t":
        _student(k, rule, p, combined.v_eff)
    elif rule.method == "rectangular":
        k.follows("{}*SQRT(3)", p)
    elif rule.method == "trapezoidal":
        beta = _trapezoid(k, p, result, lines)
    if rule.method != "monte-carlo":
        U.follows("{}*{}", k, combined.u_c)
    page.add()
    add_table(page, lines, unit)
    _figure(page, f"Value of {stated.symbol}", value, unit)
    if combined.higher:
        _figure(page, "Standard uncertainty at first order", combined.first_order, unit)
        _figure(page, "Variance from second-order terms", combined.higher, unit and f"({unit})²")
    _figure(page, "Combined standard uncertainty u_c", combined.u_c, unit)
    _figure(page, "Effective degrees of freedom v_eff", combined.v_eff, how="Welch-Satterthwaite")
    _figure(page, "Coverage probability", p)
    _figure(page, "Trapezoid's β", beta)
    _figure(page, "Coverage factor k", k)
    _figure(page, "Expanded uncertainty U", U, unit)
    _add_statement(page, evaluation, result, stated)
    add_pairs(page, combined.pairs)
    add_readings(page, lines)
    if result.measurement.model:
        add_model(page, result, steps)
    return Outcome(value, combined.u_c, combined.v_eff, k, U)


def _add_statement(page: Page, evaluation: Evaluation, result: Result, stated: Stated) -> None:
    page.section(f"As stated (rounded and {COMPUTED}; this does not follow the cells)")
    page.say(for_typing(f"{stated.statement}; {coverage_line(stated)}"))
    page.say(str(coverage(evaluation.budget, [result])), "note")
    page.say(FLOORED * stated.floored, "note")
    unit, spec, verdict = stated.unit, result.measurand.conformity, result.conformity
    figures: list[tuple[str, float | None, str]] = [("CMC", result.measurand.cmc, unit)]
    figures += [(f"Correlation with {symbol}", r, "") for symbol, r in result.correlations.items()]
    if run := result.monte_carlo:
        found = (("mean", run.mean), ("u", run.u if run.u_defined else None), ("from", run.low), ("to", run.high))
        figures += [(f"Monte Carlo, {run.trials} trials: {name}", number, unit) for name, number in found]
    if spec and verdict:
        figures += [("Lower limit", spec.lower, unit), ("Upper limit", spec.upper, unit)]
        figures += [("Lower acceptance limit", verdict.lower, unit), ("Upper acceptance limit", verdict.upper, unit)]
    for name, number, its_unit in figures:
        if number is not None:
            _figure(page, name, computed(number, digits(number, 3, result.u_c if its_unit == unit else 1)), its_unit)
    if spec and verdict:
        _figure(page, "Decision", Cell(stated.decision, "computed"))
        page.say(for_typing(str(decision_rule(spec))), "note")
