"""The Monte Carlo result beside the first-order one."""

from __future__ import annotations

from collections.abc import Iterator

from budgetc.engine.evaluation import Result, Simulation
from budgetc.engine.rounding import significant, to_place
from budgetc.report import numbers
from budgetc.report.blocks import Block, Figure, Paragraph, figures, table, words
from budgetc.report.numbers import shown, to_digits
from budgetc.report.text import Text, joined, rich, symbol
from budgetc.spec.budget import Budget, MonteCarlo


def simulation(budget: Budget, result: Result, charted: bool) -> Iterator[Block | None]:
    found, settings = result.monte_carlo, budget.monte_carlo
    if not found or not settings:
        return
    place = significant(min(found.half_length, found.u) or result.u_c, 3)
    unit, probability = result.measurand.unit.text, numbers.percent(found.confidence)

    def pair(first_order: float, simulated: float) -> list[str]:
        return [shown(to_place(number, place)) for number in (first_order, simulated)]

    series = "First order" if budget.order == 1 else "Second order"
    estimates = pair(result.value or 0, found.mean)
    yield table(
        words("Method", [series, "Monte Carlo"]),
        figures("Estimate", estimates, unit),
        figures(symbol("u"), [to_digits(result.u_c), to_digits(found.u) if found.u_defined else ""], unit),
        figures("Interval from", pair(found.first_order[0], found.low), unit),
        figures("to", pair(found.first_order[1], found.high), unit),
        figures(symbol("ν_eff"), [numbers.dof(result.v_eff), numbers.dof(found.v_eff)]) if found.v_eff else [],
        caption=f"Monte Carlo, at a coverage probability of {probability}",
    )
    yield Paragraph(_method(settings, found), "note")
    if charted and found.counts:
        label = numbers.axis_label(result.measurand.symbol, unit)
        yield Figure(
            f"A sample of the trials, with both {probability} intervals.",
            lambda: _chart(found, series, label),
        )


def _method(settings: MonteCarlo, found: Simulation) -> Text:
    trials = f"{numbers.grouped(numbers.shed(found.trials))} trials{'' if settings.trials else ' (adaptive)'}"
    two_level = settings.method == "two-level"
    method = f"two-level, {settings.outer} rounds" if two_level else "JCGM 101"
    said = [f"Method: {method}; {trials}; seed {settings.seed}; {settings.interval} interval."]
    if two_level:
        said.append("A two-level interval describes the scatter of repeats, and covers less than its probability says.")
    else:
        said.append(f"The two intervals {'agree' if found.agrees else 'do not agree'} by clause 8 of JCGM 101.")
    undefined = rich("An input with 2 or fewer degrees of freedom leaves the simulated $u$ undefined.")
    return joined(" ", [*said, "" if found.u_defined else undefined])


def _chart(found: Simulation, series: str, label: str) -> str:
    from budgetc.report.charts import histogram

    intervals = [(series, *found.first_order), ("Monte Carlo", found.low, found.high)]
    return histogram(found.edges, found.counts, label, intervals=intervals)
