"""The checks: one function for each test."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from budgetc.diagnostics import Log, quoted
from budgetc.engine.coverage import student
from budgetc.engine.evaluation import SEVERITY, CheckResult, Result, Status
from budgetc.engine.propagation import Inputs
from budgetc.engine.spread import Source, Spread, Term, combine
from budgetc.spec.budget import Check, Coverage
from budgetc.spec.units import exact, ratio
from budgetc.stats import significance
from budgetc.stats.line import drifts
from budgetc.stats.numerics import finite

WARNING_LIMIT, ACTION_LIMIT = 2, 3
_DIGITS = 9
"""A statistic is held against a round limit to this many decimals, so that float noise decides nothing."""


@dataclass(frozen=True)
class Context:
    coverage: Coverage
    result: Result | None
    inputs: Inputs | None
    log: Log


def run_check(check: Check, context: Context) -> CheckResult:
    try:
        return _TESTS[check.test](check, context)
    except ValueError as error:
        raise check.at.error("bad-value", f"check {quoted(check.name)}: {error}") from None


def worst(results: Sequence[CheckResult]) -> CheckResult:
    """Of one check, run at several points."""
    return max(results, key=lambda result: (SEVERITY.index(result.status), abs(result.statistic) / result.limit))


def _judged(test: Callable[[Check], significance.Outcome]) -> Callable[[Check, Context], CheckResult]:
    def run(check: Check, _: Context) -> CheckResult:
        found = test(check)
        status: Status = "pass" if abs(found.statistic) <= found.limit else "fail"
        extras = found.s_within, found.s_between, found.variances
        return CheckResult(check, found.statistic, found.limit, found.dof, status, *extras)

    return run


def _check_standard(check: Check, context: Context) -> CheckResult:
    accepted = check.samples[0]
    assert check.observed is not None and accepted.mean is not None
    t = finite(float((exact(check.observed) - exact(accepted.mean)) / exact(accepted.s)), "t")
    size = round(abs(t), _DIGITS)
    status: Status = "pass" if size < WARNING_LIMIT else "warning" if size <= ACTION_LIMIT else "fail"
    if drifts(check.history, check.confidence):
        message = (
            f"the history of {quoted(check.name)} drifts: its slope is significant at {100 * check.confidence:g} %"
        )
        context.log.warn(check.at, "drift", f"{message}, so its mean and s do not describe a stable process")
    return CheckResult(check, t, ACTION_LIMIT, () if math.isnan(accepted.dof) else (accepted.dof,), status)


def _normalised_error(check: Check, context: Context) -> CheckResult:
    value, U, dof = _observed(check, context)
    assert check.reference is not None and check.reference_U is not None
    if not (U or check.reference_U):
        raise ValueError("both expanded uncertainties are zero, so En is undefined")
    En = finite(abs(float(exact(value) - exact(check.reference))) / math.hypot(U, check.reference_U), "En")
    return CheckResult(check, En, 1, dof, "pass" if round(En, _DIGITS) < 1 else "fail")


def _observed(check: Check, context: Context) -> tuple[float, float, tuple[float, ...]]:
    """The value, its U, and any dof behind that."""
    if check.observed is not None and check.observed_U is not None:
        return check.observed, check.observed_U, ()
    result, inputs = context.result, context.inputs
    scale = float(ratio(result.measurand.unit, check.unit) or 1) if result else 1.0
    if not check.samples:
        assert result and result.value is not None
        return result.value * scale, result.U * scale, ()
    sample = check.samples[0]
    assert sample.mean is not None and sample.n
    terms = [(1.0, Spread({Source(None, Term(None, sample.dof)): sample.s / math.sqrt(sample.n)}))]
    for name in check.components:
        assert result and inputs
        row = result.components[name]
        terms.append((row.sensitivity * scale, inputs.joint[row.component]))
    spread = combine(terms)
    return sample.mean, (context.coverage.k or student(context.coverage, spread.dof)) * spread.u, (spread.dof,)


def _hartley(check: Check, context: Context) -> CheckResult:
    found = _judged(lambda c: significance.f_max(c.samples, c.confidence))(check, context)
    if len({sample.dof for sample in check.samples}) > 1:
        message = f"the samples of {quoted(check.name)} have unequal dof, so the limit of F-max is approximate"
        context.log.warn(check.at, "unequal-dof", f"{message}: it is taken at their mean, {found.dof[1]:.3g}")
    return found


def _one_mean(check: Check) -> significance.Outcome:
    assert check.reference is not None
    return significance.t_one_sample(check.samples[0], check.reference, check.confidence)


_TESTS: dict[str, Callable[[Check, Context], CheckResult]] = {
    "F": _judged(lambda c: significance.f_test(c.samples[0], c.samples[1], c.confidence)),
    "F-two-sample": _judged(lambda c: significance.f_two_sample(c.samples[0], c.samples[1], c.confidence)),
    "F-max": _hartley,
    "t": _check_standard,
    "t-one-sample": _judged(_one_mean),
    "t-two-sample": _judged(lambda c: significance.t_two_sample(c.samples[0], c.samples[1], c.variances, c.confidence)),
    "En": _normalised_error,
    "anova": _judged(lambda c: significance.anova(c.samples, c.confidence)),
}
