"""A Budget to its Evaluation."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from budgetc.diagnostics import Diagnostic, Log
from budgetc.engine import checks, rounding, warnings
from budgetc.engine.conformity import judge
from budgetc.engine.coverage import factor_and_confidence
from budgetc.engine.evaluation import CheckResult, Evaluation, Result, Simulation
from budgetc.engine.propagation import Inputs, Propagated, propagate
from budgetc.engine.spread import Spread, input_spreads
from budgetc.source.files import relative_name
from budgetc.spec.assemble import at_points
from budgetc.spec.budget import Budget, Check, Measurand, Measurement, Origin
from budgetc.spec.recent import Recent

Progress = Callable[[int, int], None]
"""Is told the Monte Carlo trials done, and the most that there will be."""


def name_from(budget: Budget, other: Budget) -> str:
    """What one budget's documents call another: its path from there, the same on every machine."""
    folder = budget.at.file.path.parent if budget.at.file.path else Path()
    return relative_name(other.at.file.path or Path(), folder)


@dataclass
class Evaluator:
    """Evaluates each budget once, however many others draw from it."""

    threads: int | None = None
    progress: Progress | None = None
    _ancestors: dict[Budget, Evaluation] = field(default_factory=dict, init=False)
    _recent: Recent[Budget, Evaluation] = field(default_factory=Recent, init=False)
    _not_linear: set[Measurand] = field(default_factory=set, init=False)
    _spreads: dict[Measurand, Spread] = field(default_factory=dict, init=False)

    def evaluate(self, budget: Budget, *, draft: bool = False) -> Evaluation:
        """With `draft`, faulty dates are warnings. A certificate's missing detail always is, until it is built."""
        log = Log()
        evaluation = None
        with log.catching():
            for ancestor in budget.ancestors:
                if ancestor not in self._ancestors:
                    self._ancestors[ancestor] = found = self._recent.take(ancestor) or self._evaluate(ancestor)
                    self._spreads.update((result.measurand, result.spread) for result in found.results)
                    self._not_linear.update(warnings.refuted(found))
            evaluation = self._ancestors.get(budget) or self._recent.take(budget) or self._evaluate(budget)
            self._recent.keep(budget, evaluation, budget)
            log.extend(evaluation.diagnostics)
        for obstacle in budget.certificate.obstacles if budget.certificate else ():
            lenient = draft or obstacle.code == "incomplete-certificate"
            log.extend([replace(obstacle, severity="warning") if lenient else obstacle])
        log.raise_if_failed()
        assert evaluation
        return replace(evaluation, diagnostics=log.diagnostics)

    def _evaluate(self, budget: Budget) -> Evaluation:
        log = Log()
        log.extend(budget.diagnostics)
        results: list[Result] = []
        outcomes: dict[str, list[CheckResult]] = {check.name: [] for check in budget.checks}
        checks_at: dict[Measurement | None, list[Check]] = {}
        for check in budget.checks:
            checks_at.setdefault(check.measurement, []).append(check)
        found: dict[Diagnostic, list[str]] = {}
        for point in (None, *budget.measurements):
            own = Log()
            with own.catching():
                inputs = Inputs.of(point, input_spreads(point.components.values(), self._drawn)) if point else None
                here = list(self._results(budget, point, inputs, own)) if point and inputs else []
                results += here
                for check in checks_at.get(point, ()):
                    with own.catching():
                        result = next((result for result in here if result.measurand is check.measurand), None)
                        context = checks.Context(budget.coverage, result, inputs, own)
                        outcomes[check.name].append(checks.run_check(check, context))
            for diagnostic in own.diagnostics:
                found.setdefault(diagnostic, []).append(point.title if point else "")
        log.extend(at_points(found, len(budget.measurements)))
        log.raise_if_failed()
        ancestors = tuple(self._ancestors[ancestor] for ancestor in budget.ancestors)
        decided = {name: checks.worst(runs) for name, runs in outcomes.items()}
        for ancestor in ancestors:
            log.extend(ancestor.diagnostics)
            own_names = {check.name for check in ancestor.budget.checks}
            for name, failed in ancestor.failed_checks.items():
                if name in own_names:
                    decided[f"{name_from(budget, ancestor.budget)}: {name}"] = failed
        kept = tuple(found for found in log.diagnostics if found.code not in budget.waivers)
        waived = tuple(found for found in log.diagnostics if found.code in budget.waivers)
        return Evaluation(budget, tuple(results), decided, kept, waived, ancestors)

    def _drawn(self, origin: Origin) -> Spread:
        return self._spreads[origin.measurand]

    def _results(self, budget: Budget, point: Measurement, inputs: Inputs, log: Log) -> Iterator[Result]:
        lines = [propagate(budget, point, measurand, inputs, log) for measurand in point.measurands]
        factors = [factor_and_confidence(budget.coverage, line.spread, log) for line in lines]
        simulations: Sequence[Simulation | None] = [None] * len(lines)
        if budget.monte_carlo:
            from budgetc.engine.monte_carlo import simulate

            first_order = [(line.spread, *factor) for line, factor in zip(lines, factors, strict=True)]
            simulations = simulate(budget, point, first_order, self.threads, self.progress, log)
        for measurand, line, factor, simulation in zip(point.measurands, lines, factors, simulations, strict=True):
            others = zip(point.measurands, lines, strict=True)
            correlations = {m.symbol: line.spread.correlation(o.spread) for m, o in others if m is not measurand}
            result = _result(budget, point, measurand, line, *factor, simulation, correlations, log)
            warnings.review(budget, result, log)
            warnings.query_second_order(budget, result, self._spreads, log)
            if not budget.monte_carlo:
                warnings.query_first_order(result, self._not_linear, log)
            yield result


def _result(
    budget: Budget,
    point: Measurement,
    measurand: Measurand,
    line: Propagated,
    k: float,
    confidence: float,
    simulation: Simulation | None,
    correlations: dict[str, float],
    log: Log,
) -> Result:
    u_c, v_eff, value = line.spread.u, line.spread.dof, measurand.value
    U, interval, within = k * u_c, None, None
    if simulation and budget.coverage.method == "monte-carlo":
        interval, within = (simulation.low, simulation.high), simulation.within
        U = simulation.half_length
        k = U / simulation.u if simulation.u else k
    if not math.isfinite(U * 2):
        raise measurand.at.error("domain", "the expanded uncertainty overflows: it is too large to compute with")
    stated = rounding.reported(value, U, budget.rounding, measurand.cmc, interval)
    if value is not None and line.noise > float(stated.U) / 100 > 0:
        message = "the values are so large beside U that floating-point arithmetic blurs the last digit of the result"
        log.warn(measurand.at, "precision", f"{message}; state them as deviations from a nominal value")
    verdict = None
    if measurand.conformity and value is not None:
        verdict = judge(measurand.conformity, value, line.noise, stated.U, u_c, v_eff, within, log)
    return Result(
        measurement=point,
        measurand=measurand,
        value=value,
        u_c=u_c,
        v_eff=v_eff,
        k=k,
        U=U,
        confidence=confidence,
        reported=stated,
        components=line.rows,
        covariance_share=line.covariance_share,
        second_order_share=line.second_order_share,
        spread=line.spread,
        correlations=correlations,
        monte_carlo=simulation,
        conformity=verdict,
    )
