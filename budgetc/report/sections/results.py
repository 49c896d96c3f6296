"""The results: a sentence for each where there is one point, and a table for each group where there are several."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal

from budgetc.engine.evaluation import Evaluation, Result
from budgetc.engine.rounding import to_place
from budgetc.report import numbers, wording
from budgetc.report.blocks import Block, Column, Paragraph, Section, fields, figures, section, table, words
from budgetc.report.numbers import padded, shown, with_unit
from budgetc.report.sections import conformity
from budgetc.report.sections.plots import plots
from budgetc.report.stated import Line, Stated, measurand_of
from budgetc.report.text import Text, Words, joined, rich, symbol, typeset
from budgetc.spec.budget import Budget
from budgetc.spec.units import ratio

FLOOR_MARK = "†"


def has_points(budget: Budget) -> bool:
    return len(budget.measurements) > 1 or bool(budget.measurements[0].title)


def results(evaluation: Evaluation, stated: Sequence[Stated], names: Sequence[str]) -> Section:
    """`names` are the constants and components to show beside each result."""
    budget = evaluation.budget
    lines = list(map(Line, evaluation.results, stated))
    groups = _grouped(lines) if has_points(budget) else []
    blocks = [_table(members, names) for members in groups] or list(_sentences(lines, names))
    if any(one.floored for one in stated):
        blocks.append(Paragraph(f"{FLOOR_MARK} {wording.FLOORED}", "note"))
    blocks.append(Paragraph(wording.coverage(budget, evaluation.results), "note"))
    blocks += [] if groups else [conformity.decision(*line) for line in lines]
    blocks += [conformity.rules(evaluation.results), *(plot for members in groups for plot in plots(members))]
    return section("Results" if len(lines) > 1 else "Result", blocks)


def coverage_line(stated: Stated) -> Text:
    k = rich("$k$ = {}, coverage probability {}, $ν_eff$ = {}", stated.k, stated.confidence, stated.v_eff)
    half = rich("$U$ = {}", with_unit(stated.U, stated.U_unit)) if stated.low else ""
    relative = rich("relative $U$ = {}", with_unit(stated.relative, stated.relative_unit)) if stated.relative else ""
    return joined(", ", [half, relative, k])


def _sentences(lines: Sequence[Line], names: Sequence[str]) -> Iterator[Block | None]:
    beside = [(_heading(name), *_column_values(name, lines[:1])[0]) for name in names]
    yield fields(*((heading, with_unit(number, unit)) for heading, number, unit in beside if number))
    for _, stated in lines:
        statement = joined(" ", [stated.statement, FLOOR_MARK * stated.floored])
        yield Paragraph(joined("\n", [stated.name, statement]), "result")
        yield Paragraph(coverage_line(stated))


def _grouped(lines: Sequence[Line]) -> list[list[Line]]:
    """A table for each group of points and each measurand."""
    groups: dict[tuple[str, int], list[Line]] = {}
    for line in lines:
        place = line.result.measurement.measurands.index(line.result.measurand)
        groups.setdefault((line.stated.group, place), []).append(line)
    return list(groups.values())


def _table(lines: Sequence[Line], names: Sequence[str]) -> Block | None:
    stated = [line.stated for line in lines]
    units = [one.unit for one in stated]
    quantities = [one.name or symbol(one.symbol) for one in stated]
    probabilities = [one.confidence.removesuffix(f"{numbers.SPACE}%") for one in stated]
    return table(
        words("Point", (one.point for one in stated)),
        words("Quantity", quantities) if len(set(quantities)) > 1 else [],
        *(_column(name, lines) for name in names),
        figures(measurand_of(lines), (one.value for one in stated), units),
        figures("Interval from", (one.low for one in stated), units),
        figures("to", (one.high for one in stated), units),
        figures(symbol("U"), (one.U for one in stated), (one.U_unit for one in stated)),
        [Column("", tuple(FLOOR_MARK * one.floored for one in stated), "unit")],
        figures(rich("Relative $U$"), (one.relative for one in stated), (one.relative_unit for one in stated)),
        figures(symbol("k"), (one.k for one in stated)),
        figures("Coverage", probabilities, "%") if len(set(probabilities)) > 1 else [],
        *conformity.limit_columns([line.result for line in lines]),
        words("Decision", (one.decision for one in stated)),
        words("Standards", (", ".join(line.result.measurement.standards) for line in lines)),
        roles=["fail" * one.decision.lower().endswith("fail") for one in stated],
        caption=stated[0].group,
    )


def _heading(name: str) -> Words:
    return symbol(name) if typeset(name) else (name[0].upper() + name[1:]).replace("_", " ")


def _column(name: str, lines: Sequence[Line]) -> list[Column]:
    values = _column_values(name, lines)
    return figures(_heading(name), (number for number, _ in values), (unit for _, unit in values))


def column_quantity(name: str, result: Result) -> tuple[Decimal | None, str, int | None]:
    """Its value and unit, and the place in that unit of the result's last digit."""
    row, constant = result.components.get(name), result.measurement.constants.get(name)
    if constant:
        number, unit = numbers.shed(constant.value), constant.unit
    elif row and row.component.value is not None:
        number, unit = numbers.estimate(row.value, row.u), row.component.unit
    else:
        return None, "", None
    factor = ratio(result.measurand.unit, unit)
    if not factor or not result.reported.U:
        return number, unit.text, None
    last = _exponent(result.reported.U) + factor.adjusted()
    if row and len(row.component.readings) and _exponent(number) < last:
        number = to_place(row.value, Decimal(1).scaleb(last))
    return number, unit.text, last


def _column_values(name: str, lines: Sequence[Line]) -> list[tuple[str, str]]:
    """A number loses the zeros at its end when it is read, so a column of readings gets its common length back."""
    found = [column_quantity(name, line.result) for line in lines]
    offsets = [_exponent(number) - last for number, _, last in found if number is not None and last is not None]
    offset = max(min(offsets, default=0), 0)
    return [
        ("" if number is None else shown(number if last is None or offset > 1 else padded(number, last + offset)), unit)
        for number, unit, last in found
    ]


def _exponent(number: Decimal) -> int:
    return int(number.as_tuple().exponent)
