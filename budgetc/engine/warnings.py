"""What a technical reviewer would query in a result. Each rule is a generator with a stable code."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Container, Iterator, Mapping
from decimal import Decimal

from budgetc.diagnostics import Location, Log, quoted
from budgetc.engine.coverage import DOMINANT, rectangles, rest_over
from budgetc.engine.evaluation import Evaluation, Result, Row
from budgetc.engine.spread import Spread
from budgetc.spec.budget import Budget, Measurand, Measurement

Findings = Iterator[tuple[Location, str]]
_FEW_DOF = 3
_RESOLUTION = re.compile("resolution|rounding|digit\\b", re.IGNORECASE)
_SLIP = 1000
_NEGLIGIBLE = 0.01
"""As a share of the variance."""
_READINGS_EXAMINED = 1000


def review(budget: Budget, result: Result, log: Log) -> None:
    for code, rule in _RULES.items():
        for at, message in rule(budget, result):
            log.warn(at, code, message)


def refuted(evaluation: Evaluation) -> list[Measurand]:
    """Those that state a Monte Carlo interval, and so do not warn that it differs from the first-order one."""
    results = evaluation.results if evaluation.budget.coverage.method == "monte-carlo" else ()
    return [result.measurand for result in results if result.monte_carlo and not result.monte_carlo.agrees]


def query_first_order(result: Result, refuted: Container[Measurand], log: Log) -> None:
    for row in _rows(result):
        if row.component.origin and row.component.origin.measurand in refuted:
            message = f"{quoted(row.component.name)} enters with its first-order u, which its own Monte Carlo refutes"
            log.warn(row.component.at, "nonlinear", f"{message}; use Monte Carlo here too (`monte_carlo: {{}}`)")


def query_second_order(budget: Budget, result: Result, drawn: Mapping[Measurand, Spread], log: Log) -> None:
    """The note to GUM 5.1.2 gives variances but no covariances, so second-order terms count as independent."""
    said = "second-order terms are large here, and count as independent though they come from the same inputs"
    if result.correlations and abs(result.second_order_share or 0) > _NEGLIGIBLE:
        log.warn(result.measurand.at, "nonlinear", f"{said}, so the correlations between the results do not hold")
    higher = {
        source.key: size
        for source, size in result.spread.loadings.items()
        if source.term is None and isinstance(source.key, Measurand) and source.key in drawn
    }
    if budget.monte_carlo or math.hypot(*higher.values()) <= math.sqrt(_NEGLIGIBLE) * result.u_c:
        return
    sources = [source.key for measurand in higher for source in drawn[measurand].loadings if source.term]
    if len(set(sources)) < len(sources):
        log.warn(result.measurand.at, "nonlinear", f"{said}; use Monte Carlo (`monte_carlo: {{}}`)")


def _rows(result: Result) -> list[Row]:
    rows = list(result.components.values())
    for row in rows:
        rows += row.parts
    return rows


def _scatter_only(result: Result) -> list[Row]:
    """Components whose s comes from their own readings, in a budget that states no resolution."""
    rows = _rows(result)
    bounded = (row.component for row in rows if row.component.way in ("half_width", "limits"))
    named = any(_RESOLUTION.search(f"{one.name} {one.description}") for one in bounded)
    if named or any(row.component.way == "resolution" for row in rows):
        return []
    return [row for row in rows if row.component.way == "readings"]


def _identical_readings(_: Budget, result: Result) -> Findings:
    for row in _scatter_only(result):
        if not row.u:
            message = f"the readings of {quoted(row.component.name)} are all alike, so s is 0 and hides the scatter"
            yield row.component.at, f"{message}; add a component with the `resolution` of the display"


def _low_dof(budget: Budget, result: Result) -> Findings:
    if result.v_eff < _FEW_DOF:
        weakest = max(result.components.values(), key=lambda row: row.share * math.sqrt(1 / row.dof)).component
        message = f"v_eff is {result.v_eff:.3g}: under {_FEW_DOF} degrees of freedom, u_c is itself very uncertain"
        yield weakest.at, f"{message}; take more readings for {quoted(weakest.name)}, or use a pooled s"


def _dominant_component(_: Budget, result: Result) -> Findings:
    first, *rest = sorted(result.components.values(), key=lambda row: -row.contribution)
    if rest and 0 < rest[0].contribution * _SLIP <= first.contribution * (1 + 1e-9):
        message = f"{quoted(first.component.name)} contributes a thousand times as much as any other, or more"
        yield first.component.at, f"{message}; check its unit"


def _dominant_rectangular(budget: Budget, result: Result) -> Findings:
    if budget.coverage.method == "t":
        for size, component in rectangles(result.spread)[:1]:
            if rest_over(size, result.u_c) <= DOMINANT:
                message = (
                    f"the rectangular component {quoted(component.name)} dominates, so k from Student's t does not"
                )
                yield component.at, f"{message} give the stated coverage; use `coverage: {{method: rectangular}}`"


def _below_resolution(budget: Budget, result: Result) -> Findings:
    U = float(result.reported.U) * (1 + 1e-9)
    steps = [(row, _step(row)) for row in _scatter_only(result)]
    # These methods take the shape of a dominant resolution into account, and then rightly give less than a step.
    if budget.coverage.method in ("t", "fixed"):
        resolutions = (row for row in _rows(result) if row.component.way == "resolution")
        steps += [(row, row.component.statement.stated) for row in resolutions if row.component.statement]
    for row, step in steps:
        if step * abs(row.sensitivity) > U:
            resolution = f"{step:g} {row.component.unit}".strip()
            message = f"U is below the resolution of {quoted(row.component.name)} ({resolution})"
            yield row.component.at, f"{message}; a reader may doubt digits that the display does not show"


def _step(row: Row) -> float:
    """The last digit of the readings, where they scatter too little to average it out."""
    readings = row.component.readings[:_READINGS_EXAMINED]
    step = 10.0 ** min(int(Decimal(f"{value:.15g}").as_tuple().exponent) for value in readings)
    return step if row.component.statement and 0 < row.component.statement.stated < step / 2 else 0.0


def _zero_uncertainty(budget: Budget, result: Result) -> Findings:
    if not result.U:
        cause = (
            "first order sees none here; try `order: 2` or Monte Carlo" if result.measurement.model else "check each u"
        )
        yield result.measurand.at, f"the combined uncertainty u_c is zero, which no measurement achieves; {cause}"


def _shared_points(_: Budget, result: Result) -> Findings:
    first: dict[Budget, Measurement] = {}
    for row in _rows(result):
        origin = row.component.origin
        if origin and first.setdefault(origin.budget, origin.measurement) is not origin.measurement:
            message = "two points of one budget count as independent, but for what both draw `from` further budgets"
            yield row.component.at, f"{message}; give a standard that they share a budget of its own"


_RULES: dict[str, Callable[[Budget, Result], Findings]] = {
    "identical-readings": _identical_readings,
    "low-dof": _low_dof,
    "dominant-component": _dominant_component,
    "dominant-rectangular": _dominant_rectangular,
    "below-resolution": _below_resolution,
    "zero-uncertainty": _zero_uncertainty,
    "shared-points": _shared_points,
}
