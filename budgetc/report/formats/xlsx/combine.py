"""The workbook's u_c and v_eff, with the covariances that enter them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from budgetc.engine.evaluation import Evaluation, Result
from budgetc.engine.propagation import Inputs
from budgetc.engine.spread import input_spreads
from budgetc.report.formats.xlsx.cells import COMPUTED, INFINITE, Cell, Page, computed, given, headings, words
from budgetc.report.formats.xlsx.lines import Line, dof_cell
from budgetc.spec.budget import Component
from budgetc.stats.groups import connected
from budgetc.stats.numerics import snapped

_MOST_CORRELATED = 40


@dataclass
class Pair:
    first: Line
    second: Line
    r: Cell
    term: Cell


@dataclass
class Combined:
    pairs: list[Pair]
    first_order: Cell
    higher: Cell | None
    """The variance that the second-order terms add."""
    u_c: Cell
    v_eff: Cell


def _pair(first: Line, second: Line, r: Cell) -> Pair:
    cells = (r, first.sensitivity, first.u, second.sensitivity, second.u)
    size = 2 * r.number * (first.row.sensitivity * first.row.u) * (second.row.sensitivity * second.row.u)
    return Pair(first, second, r, computed(size).follows("2*{}*({}*{})*({}*{})", *cells))


def _stated_r(first: Line, second: Line, r: float) -> Cell:
    """An r with few digits was typed; any other comes from paired readings."""
    if r == round(r, 9):
        return given(r)
    cell = computed(r, "0.0000")
    readings = first.row.component.readings, second.row.component.readings
    if first.readings and len(readings[0]) == len(readings[1]) and first.row.u and second.row.u:
        import numpy as np

        with np.errstate(all="ignore"):
            cell.follows("CORREL({}:{},{}:{})", *first.span, *second.span, giving=float(np.corrcoef(*readings)[0, 1]))
    return cell


def _pairs(evaluation: Evaluation, result: Result, lines: Mapping[Component, Line]) -> list[Pair] | None:
    """None where there are too many to list."""
    point = result.measurement
    drawn = [one for one in lines if any(part.origin or part.prediction for part in one.family())]
    if len(drawn) + sum(len(tie.members) for tie in point.ties if tie.r is not None) > _MOST_CORRELATED:
        return None
    pairs = []
    for tie in point.ties:
        for (i, first), (j, second) in itertools.combinations(enumerate(tie.members), 2):
            if tie.r is not None and tie.r[i, j]:
                one, other = lines[first], lines[second]
                pairs.append(_pair(one, other, _stated_r(one, other, float(tie.r[i, j]))))
    if len(drawn) > 1:
        known = {found.measurand: found.spread for earlier in evaluation.ancestors for found in earlier.results}
        joint = Inputs.of(point, input_spreads(lines, lambda origin: known[origin.measurand])).joint
        for first, second in itertools.combinations(drawn, 2):
            if r := joint[first].correlation(joint[second]):
                pairs.append(_pair(lines[first], lines[second], computed(r, "0.0000")))
    return pairs if all(math.isfinite(pair.term.number) for pair in pairs) else None


def _square(number: float) -> float:
    return number * number  # unlike **, this overflows to infinity


def _root_of_squares(lines: Sequence[Line], pairs: Sequence[Pair], cell: Cell) -> None:
    cells = [line.contribution for line in lines]
    # The rows of parts stand between those of the components, and must not count twice.
    if any(line.parts for line in lines):
        formula = "+".join(["{}^2"] * len(cells))
    else:
        formula, cells = "SUMSQ({}:{})", [cells[0], cells[-1]]
    if pairs:
        formula, cells = f"MAX(0,{formula}+SUM({{}}:{{}}))", [*cells, pairs[0].term, pairs[-1].term]
    variance = sum(_square(line.row.contribution) for line in lines) + sum(pair.term.number for pair in pairs)
    cell.follows(f"SQRT({formula})", *cells, giving=math.sqrt(max(variance, 0)))


def _term(members: Sequence[Line], pairs: Sequence[Pair], u: Cell) -> Cell:
    """Components that are tied are one term, with the smallest dof among them."""
    variance = sum(_square(line.row.contribution / u.number) for line in members)
    variance += sum(pair.term.number / u.number / u.number for pair in pairs)
    cell = computed(_square(variance) / min(line.row.dof for line in members))
    dofs = [line.dof for line in members]
    if len(members) == 1:
        return cell.follows("IF(ISNUMBER({}),({}/{})^4/{},0)", dofs[0], members[0].contribution, u, dofs[0])
    each = ",".join(["{}"] * len(members))
    joint = f"SUMSQ({each})" + "+{}" * len(pairs)
    cells = (*dofs, *(line.contribution for line in members), *(pair.term for pair in pairs), u, *dofs)
    return cell.follows(f"IF(COUNT({each})=0,0,(({joint})/{{}}^2)^2/MIN({each}))", *cells)


def _effective_dof(result: Result, lines: Mapping[Component, Line], pairs: Sequence[Pair], found: Combined) -> None:
    ties = [[lines[member] for member in tie.members] for tie in result.measurement.ties]
    groups = connected([*([line] for line in lines.values()), *ties, *([pair.first, pair.second] for pair in pairs)])
    terms = {
        group[0]: _term(group, [pair for pair in pairs if pair.first in group], found.first_order) for group in groups
    }
    total = sum(term.number for term in terms.values())
    ordered = [terms[line] for line in lines.values() if line in terms]
    if math.isfinite(total) and all(term.formula for term in ordered):
        span = (ordered[0], ordered[-1])
        dof = snapped(1 / total) if total else math.inf
        found.v_eff.follows(f'IF(SUM({{}}:{{}})>0,1/SUM({{}}:{{}}),"{INFINITE}")', *span, *span, giving=dof)
    for line, term in terms.items() if found.v_eff.formula else ():
        line.term = term


def combine(evaluation: Evaluation, result: Result, lines: Sequence[Line]) -> Combined:
    by_component = {line.row.component: line for line in lines}
    pairs = _pairs(evaluation, result, by_component)
    u_c = computed(result.u_c)
    found = Combined(pairs or [], u_c, None, u_c, dof_cell(result.v_eff))
    if (share := result.second_order_share) and 1e-150 < result.u_c < 1e150:
        found.first_order = computed(result.u_c * math.sqrt(max(1 - share, 0)))
        found.higher = computed(share * result.u_c**2)
        u_c.follows("SQRT({}^2+{})", found.first_order, found.higher)
    if pairs is not None:
        _root_of_squares(lines, pairs, found.first_order)
        if found.first_order.formula and found.first_order.number:
            _effective_dof(result, by_component, pairs, found)
    for line in (member for top in lines for member in top.family()):
        giving = _square(line.row.contribution / result.u_c) if result.u_c else 0.0
        line.share.follows("IF({}>0,({}/{})^2,0)", u_c, line.contribution, u_c, giving=giving)
    return found


def add_pairs(page: Page, pairs: Sequence[Pair]) -> None:
    if not pairs:
        return
    page.section("Correlations")
    page.say("Correlated components are one term of 1/v_eff, with the smallest dof among them.", "note")
    page.add(*headings("Between", "and", "r", "", "", "Term of u_c²", right=(2, 5)))
    for pair in pairs:
        note = Cell(f"r: {COMPUTED}", "note", extra={"indent": 1}) if pair.r.style == "computed" else None
        names = (words(line.row.component.name) for line in (pair.first, pair.second))
        page.add(*names, pair.r, None, None, pair.term, note)
