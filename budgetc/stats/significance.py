"""Tests of variances and of means. Each gives its statistic and the limit that it is held against."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from budgetc.stats.distributions import coverage_factor, f_upper
from budgetc.stats.hartley import f_max_upper
from budgetc.stats.numerics import finite, require_probability, snapped
from budgetc.stats.samples import Sample, pool, require_s, welch_satterthwaite


@dataclass(frozen=True)
class Outcome:
    statistic: float
    limit: float
    dof: tuple[float, ...]
    s_within: float | None = None
    s_between: float | None = None
    variances: str | None = None


def _alpha(confidence: float) -> float:
    require_probability(confidence)
    return 1 - confidence


def _over(numerator: float, s: float, name: str) -> float:
    if s == 0:
        raise ValueError(f"{name} is 0, so the test statistic is undefined; the resolution may be hiding the scatter")
    return finite(numerator / s, "the test statistic")


def _squared_ratio(top: float, bottom: float, name: str) -> float:
    ratio = _over(top, bottom, name)
    return finite(ratio * ratio, "the test statistic")


def _mean_and_n(sample: Sample) -> tuple[float, int]:
    require_s(sample)
    if sample.mean is None or sample.n is None or sample.n < 1:
        raise ValueError("a test of means needs each sample's mean and its number of readings, n")
    return sample.mean, sample.n


def f_test(observed: Sample, accepted: Sample, confidence: float) -> Outcome:
    """Has the scatter grown? One-sided."""
    require_s(observed)
    require_s(accepted)
    statistic = _squared_ratio(observed.s, accepted.s, "the accepted standard deviation")
    return Outcome(statistic, f_upper(_alpha(confidence), observed.dof, accepted.dof), (observed.dof, accepted.dof))


def f_two_sample(a: Sample, b: Sample, confidence: float) -> Outcome:
    """Do two variances differ? Two-sided; the larger is the numerator, and its dof come first."""
    require_s(a)
    require_s(b)
    larger, smaller = (a, b) if a.s >= b.s else (b, a)
    statistic = _squared_ratio(larger.s, smaller.s, "the smaller standard deviation")
    return Outcome(statistic, f_upper(_alpha(confidence) / 2, larger.dof, smaller.dof), (larger.dof, smaller.dof))


def f_max(samples: Sequence[Sample], confidence: float) -> Outcome:
    """Do several variances differ? `dof` is the number of samples and their mean dof."""
    if len(samples) < 2:
        raise ValueError("the F-max test needs at least two samples")
    for sample in samples:
        require_s(sample)
    if len({math.isinf(sample.dof) for sample in samples}) > 1:
        raise ValueError("the F-max test cannot mix finite and infinite degrees of freedom; use an F test")
    deviations = [sample.s for sample in samples]
    statistic = _squared_ratio(max(deviations), min(deviations), "the smallest standard deviation")
    dof = snapped(sum(sample.dof for sample in samples) / len(samples))
    return Outcome(statistic, f_max_upper(_alpha(confidence), len(samples), dof), (len(samples), dof))


def t_one_sample(sample: Sample, reference: float, confidence: float) -> Outcome:
    mean, n = _mean_and_n(sample)
    statistic = _over(mean - reference, sample.s / math.sqrt(n), "the standard deviation")
    return Outcome(statistic, coverage_factor(confidence, sample.dof), (sample.dof,))


def _variances_alike(a: Sample, b: Sample, confidence: float) -> bool:
    if min(a.s, b.s) == 0:
        return False
    outcome = f_two_sample(a, b, confidence)
    return outcome.statistic <= outcome.limit


def t_two_sample(a: Sample, b: Sample, variances: str, confidence: float) -> Outcome:
    """The first mean minus the second. `variances` is unequal, equal, pooled or auto."""
    (mean_a, n_a), (mean_b, n_b) = _mean_and_n(a), _mean_and_n(b)
    if variances == "auto":
        variances = "equal" if n_a + n_b > 2 and _variances_alike(a, b, confidence) else "unequal"
    u_a, u_b = a.s / math.sqrt(n_a), b.s / math.sqrt(n_b)
    if variances == "unequal":
        u, dof = math.hypot(u_a, u_b), welch_satterthwaite([(u_a, a.dof), (u_b, b.dof)])
    elif variances == "equal":
        if n_a + n_b < 3:
            raise ValueError("`variances: equal` has n_A + n_B − 2 degrees of freedom, which is 0 here; use `unequal`")
        u, dof = math.hypot(u_a, u_b), n_a + n_b - 2.0
    elif variances == "pooled":
        pooled = pool([a, b])
        u, dof = pooled.s * math.sqrt(1 / n_a + 1 / n_b), pooled.dof
    else:
        raise ValueError("variances are unequal, equal, pooled or auto")
    statistic = _over(mean_a - mean_b, u, "the standard deviation of both samples")
    return Outcome(statistic, coverage_factor(confidence, dof), (dof,), variances=variances)


def anova(samples: Sequence[Sample], confidence: float) -> Outcome:
    """One-way analysis of variance; the groups may differ in size."""
    if len(samples) < 2:
        raise ValueError("an analysis of variance needs at least two samples")
    groups = [_mean_and_n(sample) for sample in samples]
    total, dof = sum(n for _, n in groups), len(groups) - 1.0
    # Measured from the first mean, so that a large common part costs no digits.
    offsets = [(finite(mean - groups[0][0], "the difference of the means"), n) for mean, n in groups]
    grand = math.fsum(offset * (n / total) for offset, n in offsets)
    between = math.hypot(*((offset - grand) * math.sqrt(n / dof) for offset, n in offsets))
    within = pool(samples)
    statistic = _squared_ratio(between, within.s, "the standard deviation within the samples")
    n_0 = (total - sum(n * n for _, n in groups) / total) / dof
    return Outcome(
        statistic,
        f_upper(_alpha(confidence), dof, within.dof),
        (dof, within.dof),
        s_within=within.s,
        s_between=within.s * math.sqrt(max(statistic - 1, 0) / n_0),
    )
