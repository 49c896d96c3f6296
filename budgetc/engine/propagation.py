"""The law of propagation of uncertainty, for one measurand."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from budgetc.diagnostics import Log, listed, quoted
from budgetc.engine.curvature import curvature
from budgetc.engine.derivatives import Linearised, linearise
from budgetc.engine.evaluation import Row
from budgetc.engine.spread import Source, Spread, combine, tied
from budgetc.spec.budget import Budget, Component, Measurand, Measurement

_TOLERATED = 1.05
_REMEDY = "use `order: 2`, or Monte Carlo (`monte_carlo: {}`)"


@dataclass(frozen=True)
class Inputs:
    """The spreads of a measurement's components, each in its own unit."""

    alone: Mapping[Component, Spread]
    joint: Mapping[Component, Spread]
    """Of the top-level components, with their correlations."""

    @staticmethod
    def of(measurement: Measurement, alone: Mapping[Component, Spread]) -> Inputs:
        joint = {component: alone[component] for component in measurement.components.values()}
        for tie in measurement.ties:
            joint.update(tied(tie, alone))
        return Inputs(alone, joint)


@dataclass(frozen=True)
class Propagated:
    spread: Spread
    rows: dict[str, Row]
    covariance_share: float | None
    second_order_share: float | None
    noise: float
    """The float rounding in the value."""


def propagate(budget: Budget, measurement: Measurement, measurand: Measurand, inputs: Inputs, log: Log) -> Propagated:
    components, line = measurement.components, None
    if model := measurement.model:
        line = linearise(model, model.outputs[measurand.symbol])
        _report_singular(budget, line, inputs, log)
        sensitivities = dict.fromkeys(components, 0.0) | line.sensitivities
        noise = line.noise
    else:
        sensitivities = {name: component.sensitivity for name, component in components.items()}
        summed = () if measurand.stated else components.values()
        noise = max((math.ulp(one.sensitivity * (one.value or 0)) for one in summed), default=0.0)
    spread = first = combine((sensitivities[name], inputs.joint[one]) for name, one in components.items())
    if not first.u < 1e300:
        raise measurand.at.error("domain", "the combined uncertainty overflows: it is too large to compute with")
    u_c = _with_higher_terms(budget, measurement, line, inputs, first.u, log) if line else first.u
    if u_c > first.u:
        extra = math.sqrt(u_c - first.u) * math.sqrt(u_c + first.u)
        spread = Spread({**first.loadings, Source(measurand, None): extra}, first.restated)
    elif u_c < first.u:
        spread = combine([(u_c / first.u, first)])
    rows = {name: _row(one, sensitivities[name], inputs.alone, u_c) for name, one in components.items()}
    linear = _share(first.u, u_c)
    covariance = linear - math.fsum(row.share for row in rows.values())
    return Propagated(
        spread,
        rows,
        covariance if abs(covariance) > 1e-12 else None,
        1 - linear if u_c != first.u else None,
        max(noise, math.ulp(measurand.value or 0)),
    )


def _share(contribution: float, u_c: float) -> float:
    return min(contribution / u_c, 1e100) ** 2 if u_c else 0.0


def _row(component: Component, sensitivity: float, spreads: Mapping[Component, Spread], u_c: float) -> Row:
    spread = spreads[component]
    contribution = abs(sensitivity * spread.u)
    if not math.isfinite(contribution):
        raise component.at.error("domain", "this contribution overflows: it is too large to compute with")
    dof = component.statement.dof if component.statement else component.dof or spread.dof
    parts = tuple(_row(part, sensitivity * part.sensitivity, spreads, u_c) for part in component.parts)
    return Row(
        component, component.value or 0.0, spread.u, dof, sensitivity, contribution, _share(contribution, u_c), parts
    )


def _report_singular(budget: Budget, line: Linearised, inputs: Inputs, log: Log) -> None:
    """An exact input needs no derivative."""
    moved = line.moved_by({one.name for one, spread in inputs.joint.items() if spread.u}) if line.singular else set()
    for step in [step for step, argument in line.singular if argument in moved][:1]:
        message = f"{quoted(line.model.steps[step].operation)} has no finite derivative at the estimates"
        if budget.coverage.method != "monte-carlo":
            fix = "so first order cannot apply; use `coverage: {method: monte-carlo}`"
            raise line.model.place(step).error("domain", f"{message} (as at a root of zero), {fix}")
        log.warn(line.model.place(step), "nonlinear", f"{message}; the first-order figures leave it out")


def _with_higher_terms(
    budget: Budget, measurement: Measurement, line: Linearised, inputs: Inputs, u: float, log: Log
) -> float:
    """u_c at the budget's order. At order 1 the higher terms only draw a warning, unless Monte Carlo judges."""
    judged = budget.monte_carlo is not None
    if budget.order == 1 and judged:
        return u
    model = line.model
    uncertainties = {name: inputs.joint[component].u for name, component in measurement.components.items()}
    higher = curvature(line, uncertainties, u, exact=budget.order == 2)
    for step in () if judged else higher.kinks[:1]:
        log.warn(
            model.place(step),
            "nonlinear",
            f"{quoted(model.steps[step].operation)} has a kink at or near the estimate, so the linear (first-order) "
            "result cannot be trusted; use Monte Carlo (`monte_carlo: {}`)",
        )
    second = higher.added_to(u)
    if budget.order == 2:
        _refuse_correlated(measurement, inputs)
        if not second < 1e300:
            message = "the second-order terms are not finite, or outweigh the first; use Monte Carlo, not `order: 2`"
            raise model.source.at.error("domain", message)
        return second if abs(second - u) > 1e-15 * u else u
    if not second <= _TOLERATED * u:
        effect = (
            "the Taylor series does not settle here"
            if not math.isfinite(second)
            else f"second-order terms would raise u_c by {100 * (second / u - 1):.0f} %"
            if second < 10 * u
            else "second-order terms outweigh the first"
        )
        log.warn(model.source.at, "nonlinear", f"the model is not linear enough: {effect}; {_REMEDY}")
    return u


def _refuse_correlated(measurement: Measurement, inputs: Inputs) -> None:
    assert measurement.model
    owners: dict[object, Component] = {}
    for component, spread in inputs.joint.items():
        for source in spread.loadings if component.name in measurement.model.used else ():
            if (other := owners.setdefault(source.key, component)) is not component:
                pair = listed(quoted(member.name) for member in (other, component))
                message = f"`order: 2` holds for independent inputs, but {pair} are correlated; use Monte Carlo"
                raise component.at.error("conflict", message)
