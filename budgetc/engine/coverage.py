"""The coverage factor."""

from __future__ import annotations

import math

from budgetc.diagnostics import Log, listed, quoted
from budgetc.engine.spread import Spread
from budgetc.spec.budget import Component, Coverage
from budgetc.stats.distributions import coverage_factor, coverage_probability

DOMINANT = 0.3
"""The most that the rest may be, over what dominates (EA-4/02 S9)."""
_REFUSED = 0.5
# k = 2 promises 95.45 %, and may fall to 94 %.
_SHORTFALL = coverage_probability(2, math.inf) - 0.94


def dof_for_k(coverage: Coverage, v_eff: float) -> float:
    return float(math.floor(v_eff)) if coverage.truncate and 1 <= v_eff < math.inf else v_eff


def student(coverage: Coverage, v_eff: float, confidence: float | None = None) -> float:
    try:
        return coverage_factor(confidence or coverage.confidence, dof_for_k(coverage, v_eff))
    except ValueError as error:
        raise coverage.at.error("coverage", f"{error} (v_eff is {v_eff:.3g})") from None


def factor_and_confidence(coverage: Coverage, spread: Spread, log: Log) -> tuple[float, float]:
    if coverage.k:
        return coverage.k, _really_covered(coverage, coverage.k, spread.dof, log)
    p = coverage.confidence
    if coverage.method == "rectangular":
        _dominant(coverage, spread, 1, log)
        return p * math.sqrt(3), p
    if coverage.method == "trapezoidal":
        wide, narrow = _dominant(coverage, spread, 2, log)
        beta = (wide - narrow) / (wide + narrow)
        reach = 1 - math.sqrt((1 - p) * (1 - beta**2)) if beta <= p / (2 - p) else p * (1 + beta) / 2
        return reach / math.sqrt((1 + beta**2) / 6), p
    return student(coverage, spread.dof), p


def _really_covered(coverage: Coverage, k: float, v_eff: float, log: Log) -> float:
    covered = coverage_probability(k, dof_for_k(coverage, v_eff))
    promised = coverage_probability(k, math.inf)
    said = f"with v_eff = {v_eff:.3g}, k = {k:g} covers only {100 * covered:.4g} %"
    if promised - covered > _SHORTFALL:
        log.warn(coverage.at, "low-coverage", f"{said}; delete the fixed `k` to take it from Student's t")
    elif coverage.confidence_stated and abs(covered - coverage.confidence) > _SHORTFALL:
        asked = f"the confidence asked for is {100 * coverage.confidence:g} %"
        log.warn(coverage.at, "low-coverage", f"k = {k:g} covers {100 * covered:.4g} %, but {asked}; keep one")
    return covered


def rectangles(spread: Spread) -> list[tuple[float, Component]]:
    """The uncorrelated rectangular contributions, largest first."""
    found = [
        (abs(loading), source.key)
        for source, loading in spread.loadings.items()
        if isinstance(source.key, Component)
        and source.key.statement
        and source.key.statement.distribution == "rectangular"
        and loading
    ]
    return sorted(found, key=lambda entry: -entry[0])


def rest_over(dominant: float, u_c: float) -> float:
    ratio = min(u_c / dominant, 1e100)
    return round(math.sqrt(max(ratio * ratio - 1, 0)), 9)


def _dominant(coverage: Coverage, spread: Spread, count: int, log: Log) -> list[float]:
    largest = rectangles(spread)[:count]
    wanted = "one rectangular contribution" if count == 1 else "two rectangular contributions"
    needs = f"the {coverage.method} method needs {wanted} to dominate"
    fix = "use the method `t` or `monte-carlo`"
    if len(largest) < count:
        raise coverage.at.error("coverage", f"{needs}, and there are {len(largest)}; {fix}")
    sizes = [size for size, _ in largest]
    rest = rest_over(math.hypot(*sizes), spread.u)
    message = f"{needs}, but the rest are {rest:.2f} of {listed(quoted(component.name) for _, component in largest)}"
    if rest > _REFUSED:
        raise coverage.at.error("coverage", f"{message} (at most {_REFUSED}); {fix}")
    if rest > DOMINANT:
        log.warn(coverage.at, "weak-dominance", f"{message} (over {DOMINANT}), so k is too small; {fix}")
    return sizes
