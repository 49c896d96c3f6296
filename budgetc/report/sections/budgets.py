"""The budget table of each result, with the chart of its contributions."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from budgetc.engine.evaluation import Evaluation, Result, Row
from budgetc.engine.evaluator import name_from
from budgetc.engine.rounding import to_place
from budgetc.report import numbers
from budgetc.report.blocks import Block, Figure, Section, figures, paragraph, section, table, words
from budgetc.report.numbers import shown, to_digits, trimmed, with_unit
from budgetc.report.sections import monte_carlo
from budgetc.report.sections.results import coverage_line, has_points
from budgetc.report.stated import Stated, uncertainty_scale
from budgetc.report.text import Text, Words, joined, rich, spelt, symbol
from budgetc.spec.budget import Budget, Component, Statement
from budgetc.spec.units import ratio

_MOST_CHARTED = 4
_SCATTER = {
    "readings": "$s$ = {}",
    "s": "$s$ = {}",
    "pooled": "pooled $s$ = {}",
    "duplicates": "$s$ = {} from duplicates",
    "ranges": "$s$ = {} from ranges",
}
_AMOUNTS = {"half_width": "half-width {}", "limits": "half-width {}", "resolution": "resolution {}"}


class _Line(NamedTuple):
    name: Words
    source: Words = ""
    value: str = ""
    u: str = ""
    unit: str = ""
    u_unit: str = ""
    dof: str = ""
    sensitivity: str = ""
    per: str = ""
    contribution: str = ""
    share: str = ""
    role: str = ""


class _Frame(NamedTuple):
    """What the lines of one table have in common."""

    budget: Budget
    result: Result
    unitless: bool
    """Whether it is a model without units, so that the measurand's is a mere label."""

    def uncertainty(self, component: Component) -> tuple[float, str]:
        """The factor to the unit in which its u is shown: the measurand's `uncertainty_unit`, where that fits."""
        measurand = self.result.measurand
        wanted = uncertainty_scale(measurand)[0] != 1 and not self.unitless
        factor = ratio(component.unit, measurand.uncertainty_unit) if wanted else None
        return (float(factor), measurand.uncertainty_unit.text) if factor else (1.0, component.unit.text)

    def sensitivity(self, row: Row) -> tuple[str, str]:
        """Between like units it is a pure number: 1, rather than 0.001 mg/µg."""
        over, under = self.result.measurand.unit, row.component.unit
        if (factor := 1 if self.unitless else ratio(over, under)) is not None:
            return trimmed(row.sensitivity * float(factor)), ""
        if inverse := re.fullmatch(r"1/(\w+|°C|°F)", under.text):
            return trimmed(row.sensitivity), "·".join(
                filter(None, (f"({over})" if "/" in over.text else over.text, inverse[1]))
            )
        return trimmed(row.sensitivity), over.per(under)


def budgets(evaluation: Evaluation, stated: Sequence[Stated]) -> Section:
    """Of many results, only the one with the largest U gets charts."""
    results, budget = evaluation.results, evaluation.budget
    charted = results if len(results) <= _MOST_CHARTED else [max(results, key=lambda result: result.U)]
    parts: list[Block | None] = []
    for result, said in zip(results, stated, strict=True):
        blocks = list(_budget(budget, result, said, any(result is one for one in charted)))
        several = len(result.measurement.measurands) > 1
        title = joined(", ", [result.measurement.title, symbol(said.symbol) if several else ""])
        parts += [section(title, blocks)] if title else blocks
    return section("Uncertainty budgets" if len(results) > 1 else "Uncertainty budget", parts)


def _budget(budget: Budget, result: Result, stated: Stated, charted: bool) -> Iterator[Block | None]:
    factor, unit = uncertainty_scale(result.measurand)
    model = result.measurement.model
    frame = _Frame(budget, result, model is not None and not model.has_units)
    lines = [line for row in result.components.values() for line in _lines(frame, row, 0)]
    lines += (_Line(name, share=_share(share)) for name, share in _further_terms(result))
    u_c = to_digits(result.u_c * float(factor))
    total = "100.0" if result.u_c else ""
    lines.append(_Line(rich("Combined, $u_c$"), dof=stated.v_eff, contribution=u_c, share=total, role="total"))
    yield table(
        words("Component", (line.name for line in lines)),
        words("Source", (line.source for line in lines), "remarks"),
        figures("Value", (line.value for line in lines), (line.unit for line in lines), alike=False),
        figures(symbol("u"), (line.u for line in lines), (line.u_unit for line in lines), alike=False),
        figures("dof", (line.dof for line in lines)),
        figures("Sensitivity", (line.sensitivity for line in lines), (line.per for line in lines), alike=False),
        figures("Contribution", (line.contribution for line in lines), unit),
        figures("Share", (line.share for line in lines), "%"),
        roles=[line.role for line in lines],
    )
    said = [rich("{}; {}.", stated.statement, coverage_line(stated))] if has_points(budget) else []
    if stated.floored:
        evaluated = with_unit(to_digits(result.U * float(factor)), unit)
        said.append(rich("The CMC is stated in place of the evaluated $U$, {}.", evaluated))
    yield paragraph(joined(" ", said), "note")
    if charted and result.u_c:
        yield Figure(rich("Each contribution's share of the variance $u_c$²."), lambda: _chart(result))
    yield from monte_carlo.simulation(budget, result, charted)


def _further_terms(result: Result) -> list[tuple[str, float]]:
    terms = (("Covariance terms", result.covariance_share), ("Second-order terms", result.second_order_share))
    return [(name, share) for name, share in terms if share is not None]


def _share(share: float) -> str:
    return trimmed(100 * share, 3) if abs(share) >= 1e4 else shown(to_place(100 * share, Decimal("0.1")))


def _chart(result: Result) -> str:
    from budgetc.report.charts import contributions

    bars = [*((spelt(name), row.share) for name, row in result.components.items()), *_further_terms(result)]
    shares = [share for _, share in bars]
    return contributions([name for name, _ in bars], shares, [f"{_share(share)} %" for share in shares])


def _lines(frame: _Frame, row: Row, depth: int) -> Iterator[_Line]:
    """The parts of a component are counted in its own line, so theirs have no share."""
    component = row.component
    (factor, u_unit), (sensitivity, per) = frame.uncertainty(component), frame.sensitivity(row)
    yield _Line(
        name=rich("{}{}", f"{numbers.SPACE * 2 * (depth - 1)}–{numbers.SPACE}" * bool(depth), symbol(component.name)),
        source=joined("\n", [component.description, _basis(frame, row)]),
        value="" if component.value is None else shown(numbers.estimate(row.value, row.u)),
        u=to_digits(row.u * factor),
        u_unit=u_unit,
        unit=component.unit.text,
        dof=numbers.dof(row.dof),
        sensitivity=sensitivity,
        per=per,
        contribution=to_digits(row.contribution * float(uncertainty_scale(frame.result.measurand)[0])),
        share="" if depth else _share(row.share),
        role="part" if depth else "",
    )
    for part in row.parts:
        yield from _lines(frame, part, depth + 1)


def _basis(frame: _Frame, row: Row) -> Text:
    """How the standard uncertainty came about."""
    component = row.component
    said: list[Words] = [f"Type {component.type.replace(', ', ' and ')}"]
    if component.statement:
        said += _stated(component, component.statement, *frame.uncertainty(component))
    elif prediction := component.prediction:
        responses = f"{prediction.responses} response{'s' * (prediction.responses > 1)}"
        at = with_unit(shown(numbers.shed(prediction.x)), prediction.fit.x_unit.text)
        said.append(
            f"from the line {prediction.fit.name}, {f'for {responses}' if prediction.responses else f'at {at}'}"
        )
    elif origin := component.origin:
        said = [f"From {name_from(frame.budget, origin.budget)}", origin.measurement.title]
    else:
        said = ["Combined from the sources below"]
    bases = [f"{base.name} ({with_unit(trimmed(abs(base.value), 10), base.unit.text)})" for base in component.bases]
    said.append(f"relative to {' and '.join(bases)}" if bases else "")
    return joined(", ", said)


def _stated(component: Component, statement: Statement, factor: float, unit: str) -> list[Words]:
    way = component.way
    if not statement.u and way == "u":
        return ["exact"]
    amount = with_unit(trimmed(statement.stated * factor, 3 if way in _SCATTER and way != "s" else 5), unit)
    said: list[Words] = ["Poisson" if way == "counts" else statement.distribution]
    if statement.distribution == "trapezoidal":
        said.append(rich("$β$ = {}", trimmed(statement.shape)))
    if way == "U":
        k = numbers.factor(float(f"{statement.stated / statement.u:.12g}")) if statement.u else ""
        said += [rich("$U$ = {}", amount), rich("$k$ = {}", k) if k else ""]
    elif way in _AMOUNTS:
        said.append(_AMOUNTS[way].format(amount))
    elif way in _SCATTER:
        said += [rich(_SCATTER[way], amount), f"mean of {statement.n} readings" if statement.n != 1 else "one reading"]
    return said
