"""Correlation matrices: of the inputs, whether stated or inherited, and of several measurands."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import combinations

from budgetc.engine.evaluation import Evaluation
from budgetc.engine.propagation import Inputs
from budgetc.engine.rounding import to_place
from budgetc.engine.spread import Spread, input_spreads
from budgetc.report.blocks import Block, Paragraph, Section, figures, section, table, words
from budgetc.report.numbers import shown
from budgetc.report.text import joined, rich, symbol
from budgetc.spec.budget import Measurand, Measurement

_WIDEST_MATRIX = 10
_MOST_LISTED = 24


def correlations(evaluation: Evaluation) -> Section:
    """What is the same at every point is shown once."""
    spreads = {result.measurand: result.spread for one in (*evaluation.ancestors, evaluation) for result in one.results}
    found: dict[tuple[Block, ...], list[str]] = {}
    for point in evaluation.budget.measurements:
        found.setdefault(tuple(filter(None, _at(point, spreads))), []).append(point.title)
    if len(found) == 1:
        return section("Correlations", next(iter(found)))
    return section("Correlations", (section("; ".join(titles), blocks) for blocks, titles in found.items()))


def _at(point: Measurement, spreads: Mapping[Measurand, Spread]) -> Iterator[Block | None]:
    tied = {member for tie in point.ties if tie.r is not None for member in tie.members}
    related = [
        component
        for component in point.components.values()
        if component in tied or any(part.origin or part.prediction for part in component.family())
    ]
    if len(related) > 1:
        alone = input_spreads(point.components.values(), lambda origin: spreads[origin.measurand])
        joint = Inputs.of(point, alone).joint
        yield from _matrix({component.name: joint[component] for component in related}, "Between the inputs")
    for tie in point.ties:
        names = joined(", ", (symbol(member.name) for member in tie.members))
        yield Paragraph(rich("{} enter $ν_eff$ as one term, with the fewest dof among them.", names), "note")
    if len(point.measurands) > 1:
        yield from _matrix({one.symbol: spreads[one] for one in point.measurands}, "Between the results")


def _matrix(spreads: Mapping[str, Spread], caption: str) -> Iterator[Block | None]:
    listed = list(spreads)[:_MOST_LISTED]
    pairs = {(a, b): r for a, b in combinations(listed, 2) if (r := spreads[a].correlation(spreads[b]))}
    names = [name for name in listed if any(name in pair for pair in pairs)]

    def cell(first: str, second: str) -> str:
        r = pairs.get((first, second)) or pairs.get((second, first))
        return shown(to_place(r, Decimal("0.001"))) if r else "1" if first == second else "0"

    if len(names) <= _WIDEST_MATRIX:
        columns = (figures(symbol(across), (cell(down, across) for down in names)) for across in names)
        yield table(words(symbol("r"), map(symbol, names)), *columns, caption=caption)
    else:
        between = (rich("{} and {}", symbol(first), symbol(second)) for first, second in pairs)
        yield table(words("Pair", between), figures(symbol("r"), (cell(*pair) for pair in pairs)), caption=caption)
    if len(spreads) > len(listed):
        yield Paragraph(
            f"Of {len(spreads)} quantities that may be correlated, the first {len(listed)} are shown.", "note"
        )
