"""The plot of the results at many points."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from budgetc.report import numbers
from budgetc.report.blocks import Figure
from budgetc.report.stated import Line, measurand_of
from budgetc.report.text import joined, rich

_FEWEST_PLOTTED = 3
_MOST_SPANS = 15


def plots(lines: Sequence[Line]) -> Iterator[Figure]:
    by_unit: dict[str, list[Line]] = {}
    for line in lines:
        if line.result.reported.value is not None:
            by_unit.setdefault(line.stated.unit, []).append(line)
    for unit, members in by_unit.items():
        if len(members) >= _FEWEST_PLOTTED:
            limited = any(line.result.conformity for line in members)
            bars = rich("coverage intervals" if members[0].stated.low else "±$U$")
            spans = _unlike_spans(members)
            against = ", as a share of each point's tolerance" if spans else " and limits" * limited
            caption = rich("{} with {}{}.", measurand_of(members), bars, against)
            yield Figure(joined(": ", [members[0].stated.group, caption]), _plot(members, unit, spans))


def _unlike_spans(lines: Sequence[Line]) -> list[tuple[float, float]]:
    """Each point's limits, where on one axis the narrowest would shrink to a line, as over several ranges."""
    specs = [line.result.measurand.conformity for line in lines]
    spans = [(spec.lower, spec.upper) for spec in specs if spec and spec.lower is not None and spec.upper is not None]
    if len(spans) < len(lines):
        return []
    whole = max(upper for _, upper in spans) - min(lower for lower, _ in spans)
    return spans if 0 < _MOST_SPANS * min(upper - lower for lower, upper in spans) < whole else []


def _plot(lines: Sequence[Line], unit: str, spans: Sequence[tuple[float, float]]) -> Callable[[], str]:
    def draw() -> str:
        from budgetc.report.charts import results_chart

        stated = [line.result.reported for line in lines]
        values = [float(one.value or 0) for one in stated]
        lows = [float((one.value or 0) - one.U if one.low is None else one.low) for one in stated]
        highs = [float((one.value or 0) + one.U if one.high is None else one.high) for one in stated]
        specs = [line.result.measurand.conformity for line in lines]
        lower, upper = ([getattr(spec, side, None) for spec in specs] for side in ("lower", "upper"))
        label = numbers.axis_label(str(measurand_of(lines)), unit)
        if spans:
            values, lows, highs = (list(map(_share_of_tolerance, column, spans)) for column in (values, lows, highs))
            lower, upper, label = [-100.0] * len(spans), [100.0] * len(spans), "Share of the tolerance (%)"
        return results_chart([line.stated.point for line in lines], values, lows, highs, lower, upper, label)

    return draw


def _share_of_tolerance(value: float, span: tuple[float, float]) -> float:
    """In percent: -100 at the lower limit and 100 at the upper."""
    return 200 * ((value - span[0]) / (span[1] - span[0])) - 100
