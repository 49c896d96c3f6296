"""The decision on conformity (JCGM 106, ILAC G8)."""

from __future__ import annotations

import math
from decimal import Decimal

from budgetc.diagnostics import Log
from budgetc.engine.evaluation import Verdict
from budgetc.spec.budget import Conformity
from budgetc.spec.units import exact
from budgetc.stats.distributions import t_cdf


def judge(
    spec: Conformity,
    value: float,
    noise: float,
    U: Decimal,
    u_c: float,
    v_eff: float,
    simulated: float | None,
    log: Log,
) -> Verdict:
    """`U` is the stated one, so that a reader of the certificate can repeat the decision."""
    tur = None
    if spec.lower is not None and spec.upper is not None and U:
        tur = min(float((exact(spec.upper) - exact(spec.lower)) / (2 * U)), 1e300)
    band = Decimal(0) if spec.rule == "simple" else exact(spec.guard_band) * U
    if spec.rule == "z540-method-6":
        band = U * exact(max(0, 1.04 - math.exp(-0.54) * (tur or 0) ** 0.38))

    def drawn_in(width: Decimal) -> tuple[float | None, float | None]:
        return (
            None if spec.lower is None else float(exact(spec.lower) + width),
            None if spec.upper is None else float(exact(spec.upper) - width),
        )

    def within(width: Decimal) -> bool:
        lower, upper = drawn_in(width)
        slack = max(4 * noise, 1e-9 * float(U))
        return (lower is None or value >= lower - slack) and (upper is None or value <= upper + slack)

    lower, upper = drawn_in(band)
    if not all(math.isfinite(limit or 0) for limit in (lower, upper)):
        raise spec.at.error("domain", "the guard band overflows: it is too large to compute with")
    if lower is not None and upper is not None and lower > upper:
        log.warn(
            spec.at, "no-acceptance", "the guard bands overlap, so no value can pass: U is too large for the limits"
        )
    if simulated is not None:
        probability = simulated
    else:
        probability = _probability(spec, value, u_c, v_eff) if u_c else float(within(Decimal(0)))
    if within(band):
        return Verdict("pass", probability, tur, lower, upper)
    if spec.rule == "non-binary" and within(-band):
        return Verdict("conditional-pass" if within(Decimal(0)) else "conditional-fail", probability, tur, lower, upper)
    return Verdict("fail", probability, tur, lower, upper)


def _probability(spec: Conformity, value: float, u_c: float, v_eff: float) -> float:
    low = -math.inf if spec.lower is None else (spec.lower - value) / u_c
    high = math.inf if spec.upper is None else (spec.upper - value) / u_c
    if low > 0:  # the lower tail keeps its digits
        low, high = -high, -low
    return t_cdf(high, v_eff) - t_cdf(low, v_eff)
