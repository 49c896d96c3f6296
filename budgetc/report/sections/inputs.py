"""What stands behind the components: the model, pooled samples, fits and other budgets."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial

from budgetc.engine.evaluation import Evaluation
from budgetc.engine.evaluator import name_from
from budgetc.engine.rounding import significant, to_place
from budgetc.report import formula, numbers
from budgetc.report.blocks import Block, Equation, Figure, Paragraph, Section, fields, figures, section, table, words
from budgetc.report.numbers import shown, to_digits, with_unit
from budgetc.report.stated import state
from budgetc.report.text import Text, joined, rich, symbol
from budgetc.spec.budget import Budget, Component, Fit, Measurand, Statement

_MOST_POOLED = 12
_MOST_RESIDUALS = 60


def model(budget: Budget) -> Section:
    first = budget.measurements[0]
    if not first.model:
        return section("", [])
    blocks: list[Block | None] = [
        Equation(formula.as_text(one), formula.as_terms(one)) for one in first.model.equations
    ]
    for name in sorted(first.model.used & first.constants.keys()):
        values = {point.constants.get(name) for point in budget.measurements}
        constant = first.constants[name]
        value = with_unit(shown(numbers.shed(constant.value)), constant.unit.text)
        said = (
            rich("{} = {}, exact.", symbol(name), value)
            if len(values) == 1
            else rich("{} is exact, and set at each point.", symbol(name))
        )
        blocks.append(Paragraph(said, "note"))
    if budget.order == 2:
        blocks.append(Paragraph(rich("$u_c$ includes the second-order terms of JCGM 100, 5.1.2."), "note"))
    return section("Measurement model", blocks)


def pooled(budget: Budget) -> Section:
    """A chart for each pooled component, once however many points share it."""
    charts: dict[tuple[str, object], Figure] = {}
    for point in budget.measurements:
        for part in (part for component in point.components.values() for part in component.family()):
            if part.statement and len(part.statement.pooled) > 1 and len(charts) < _MOST_POOLED:
                own = point.title if any(key == part.name for key, _ in charts) else ""
                caption = rich("The standard deviations pooled in {}.", joined(" at ", [symbol(part.name), own]))
                figure = Figure(caption, partial(_deviations, part, part.statement))
                charts.setdefault((part.name, part.statement.pooled), figure)
    return section("Pooled standard deviations", charts.values())


def _deviations(component: Component, statement: Statement) -> str:
    from budgetc.report.charts import deviations_chart

    label = numbers.axis_label("s", component.unit.text)
    return deviations_chart([sample.s for sample in statement.pooled], statement.stated, label)


def fits(budget: Budget) -> Section:
    return section("Fitted lines", (section(fit.name, _fit(fit)) for fit in budget.fits.values()))


def _fit(fit: Fit) -> Iterator[Block | None]:
    line, x_unit, y_unit = fit.line, fit.x_unit.text, fit.y_unit.text
    u_slope = line.s / line.root_sxx
    u_intercept = math.hypot(line.s / math.sqrt(line.n), line.x_mean * u_slope)

    def measured(value: float, u: float, unit: str) -> Text:
        value_text = shown(to_place(value, significant(u, 3))) if u else numbers.trimmed(value, 10)
        return rich("{}, $u$ = {}", with_unit(value_text, unit), with_unit(to_digits(u), unit))

    yield fields(
        ("Description", fit.description),
        ("Intercept", measured(line.intercept, u_intercept, y_unit)),
        ("Slope", measured(line.slope, u_slope, fit.y_unit.per(fit.x_unit))),
        (rich("Residual $s$"), f"{with_unit(to_digits(line.s), y_unit)}, from {line.n} points by least squares"),
    )
    yield Figure("The fitted line and its residuals.", partial(_fit_chart, fit))
    if line.n <= _MOST_RESIDUALS:
        place = significant(line.s, 2) or Decimal("1e-9")
        yield table(
            figures(symbol("x"), _to_common_place(fit.x), x_unit),
            figures(symbol("y"), _to_common_place(fit.y), y_unit),
            figures("Residual", (shown(to_place(residual, place)) for residual in line.residuals), y_unit),
        )


def _to_common_place(readings: Sequence[float]) -> list[str]:
    typed = [numbers.shed(reading) for reading in readings]
    place = min(int(number.as_tuple().exponent) for number in typed)
    return [shown(numbers.padded(number, place)) for number in typed]


def _fit_chart(fit: Fit) -> str:
    from budgetc.report.charts import fit_chart

    labels = numbers.axis_label("x", fit.x_unit.text), numbers.axis_label("y", fit.y_unit.text)
    return fit_chart(fit.x, fit.y, fit.line.slope, fit.line.intercept, *labels)


def chain(evaluation: Evaluation) -> Section:
    """Every result of another budget that enters this one, the furthest first."""
    budget = evaluation.budget
    drawn: set[Measurand] = set()
    reached = set(budget.measurements)
    for link in reversed((*budget.ancestors, budget)):
        for origin in (origin for point in link.measurements if point in reached for origin in point.origins()):
            drawn.add(origin.measurand)
            reached.add(origin.measurement)
    links = [
        (one.budget, result) for one in evaluation.ancestors for result in one.results if result.measurand in drawn
    ]
    stated = [state(result, link.rounding) for link, result in links]
    sources = [dict.fromkeys(name_from(budget, o.budget) for o in result.measurement.origins()) for _, result in links]
    found = table(
        words("Budget", (name_from(budget, link) for link, _ in links)),
        words("Title", (joined(", ", [link.title, result.measurement.title]) for link, result in links), "remarks"),
        words("Certificate", (link.certificate.id if link.certificate else "" for link, _ in links)),
        words("Result", (one.statement for one in stated)),
        figures(symbol("k"), (one.k for one in stated)),
        words("Draws from", map(", ".join, sources)),
    )
    return section("Chain of budgets", [found])
