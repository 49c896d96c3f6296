"""The Monte Carlo result (JCGM 101), and its verdict on the first-order one."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np

from budgetc import limits
from budgetc.diagnostics import Log
from budgetc.engine.coverage import student
from budgetc.engine.evaluation import Simulation
from budgetc.engine.rounding import significant, to_place
from budgetc.engine.spread import Spread
from budgetc.engine.trials import Trials
from budgetc.spec.budget import Budget, Coverage, Measurand, Measurement, MonteCarlo
from budgetc.spec.settings import least_trials
from budgetc.stats import draws

_BATCH = 10_000
# Clause 7.9 may stop after two batches, which agree by chance too often.
_BATCHES_AT_A_TIME = 10


def simulate(
    budget: Budget,
    measurement: Measurement,
    first_order: Sequence[tuple[Spread, float, float]],
    threads: int | None,
    progress: Callable[[int, int], None] | None,
    log: Log,
) -> list[Simulation]:
    """`first_order` has the spread, k and confidence of each measurand."""
    settings = budget.monte_carlo
    assert settings
    compared = [_compared(budget.coverage, *entry) for entry in first_order]
    confidence = max(p for _, p in compared)
    least = least_trials(min(confidence, 1 - 1e-15))
    results = len(budget.measurements) * len(measurement.measurands)
    most = settings.trials or min(limits.ADAPTIVE_TRIALS, limits.TRIALS // results)
    if not settings.trials:
        least = 2 * max(least, _BATCH)
    if most < least:
        raise settings.at.error("trials", f"a {confidence * 100:.10g} % interval needs at least {least} trials")
    trials = Trials(settings, measurement, most, threads)
    if settings.trials:
        trials.extend(most, progress)
    elif not _settle(trials, least // 2, [p for _, p in compared], progress):
        message = f"the adaptive run did not settle, and stopped at its limit of {trials.done} trials"
        log.warn(settings.at, "not-settled", f"{message}; the last digit of its results is uncertain")
    simulations = [
        _summary(settings, trials, row[: trials.done], measurand, spread.u, *target)
        for row, measurand, (spread, _, _), target in zip(
            trials.deviations, measurement.measurands, first_order, compared, strict=True
        )
    ]
    for measurand, simulation in zip(measurement.measurands, simulations, strict=True):
        _warn(budget, settings, measurand, simulation, trials.inner, log)
    return simulations


def _compared(coverage: Coverage, spread: Spread, k: float, confidence: float) -> tuple[float, float]:
    """The first-order U and the probability at which the two methods are compared."""
    if coverage.k and (coverage.confidence_stated or confidence < 0.5):
        return student(coverage, spread.dof) * spread.u, coverage.confidence
    return k * spread.u, confidence


def _tolerance(u: float) -> float:
    """Half a unit in the second digit (clause 7.9.2)."""
    return float(Decimal("0.5").scaleb(int(significant(u, 2).as_tuple().exponent))) if u else 0.0


def _settle(
    trials: Trials, batch: int, confidences: Sequence[float], progress: Callable[[int, int], None] | None
) -> bool:
    """Clause 7.9.4: add batches until the mean, u and both ends are stable to two digits of u."""
    most = trials.deviations.shape[1] // batch * batch
    shortest = trials.settings.interval == "shortest"
    summaries: list[list[tuple[float, ...]]] = [[] for _ in confidences]
    while trials.done < most:
        start = trials.done
        trials.extend(min(start + _BATCHES_AT_A_TIME * batch, most), progress)
        stable = True
        for row, p, found in zip(trials.deviations, confidences, summaries, strict=True):
            for part in row[start : trials.done].reshape(-1, batch):
                found.append(
                    (*draws.mean_and_deviation(part), *draws.coverage_interval(part.copy(), p, shortest=shortest))
                )
            columns = np.array(found).T
            u = math.hypot(*columns[1]) / math.sqrt(len(found))
            scatter = max(draws.mean_and_deviation(column)[1] for column in columns) / math.sqrt(len(found))
            stable &= 2 * scatter <= _tolerance(u)
        # A u that does not exist can look stable only because it has grown.
        if stable and trials.fewest_dof > 2:
            return True
    return False


def _summary(
    settings: MonteCarlo, trials: Trials, row: draws.Array, measurand: Measurand, u_c: float, U: float, p: float
) -> Simulation:
    value = measurand.value or 0.0
    mean, u = draws.mean_and_deviation(row)
    if not math.isfinite(u * 1e3 + abs(value + mean)):
        raise settings.at.error("domain", "the Monte Carlo results overflow: they are too large to compute with")
    v_eff = within = None
    if trials.inner:
        w = draws.variances_of_rounds(row, trials.inner, u or 1.0)
        scatter = float(w.var(ddof=1))
        v_eff = 2 * float(w.mean()) ** 2 / scatter if scatter and math.isfinite(trials.fewest_dof) else math.inf
    if spec := measurand.conformity:
        lower, upper = -math.inf if spec.lower is None else spec.lower, math.inf if spec.upper is None else spec.upper
        within = draws.share_within(row, lower - value, upper - value)
    some = draws.thinned(row)
    low, high = draws.coverage_interval(row, p, shortest=settings.interval == "shortest")
    edges, counts = draws.histogram(some, low, high)
    return Simulation(
        mean=value + mean,
        u=u,
        low=value + low,
        high=value + high,
        half_length=(high - low) / 2,
        trials=len(row),
        v_eff=v_eff,
        agrees=max(abs(low + U), abs(high - U)) <= _tolerance(u_c),
        confidence=p,
        first_order=(value - U, value + U),
        u_defined=bool(trials.inner) or trials.fewest_dof > 2,
        within=within,
        edges=tuple(value + edge for edge in edges),
        counts=tuple(counts),
    )


def _warn(budget: Budget, settings: MonteCarlo, measurand: Measurand, found: Simulation, inner: int, log: Log) -> None:
    if not found.u_defined:
        message = "an input with 2 or fewer degrees of freedom (dof) has no variance, so the simulated u is undefined"
        log.warn(settings.at, "undefined-u", f"{message}; only the interval has a meaning")
    if found.v_eff and inner / 10 < found.v_eff < math.inf:
        message = f"{inner} trials in a round are too few for a v_eff of {found.v_eff:.0f}, which comes out too low"
        log.warn(settings.at, "few-inner-trials", f"{message}; raise `trials`, or lower `outer`")
    if not found.agrees and budget.coverage.method != "monte-carlo":
        digits = significant(found.half_length, 3)
        first, simulated = (
            " to ".join(f"{to_place(end, digits):g}" for end in ends)
            for ends in (found.first_order, (found.low, found.high))
        )
        fix = "use `method: jcgm101` to judge it" if inner else "state that with `coverage: {method: monte-carlo}`"
        log.warn(
            settings.at,
            "not-validated",
            f"the linear, first-order interval of {measurand.symbol} ({first}) does not agree with "
            f"Monte Carlo ({simulated}) by JCGM 101 clause 8; {fix}",
        )
