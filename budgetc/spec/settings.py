"""Coverage, rounding, Monte Carlo and waivers."""

from __future__ import annotations

import math

from budgetc import limits
from budgetc.codes import WARNINGS
from budgetc.diagnostics import Log, quoted, suggestion
from budgetc.spec.budget import Coverage, MonteCarlo, Rounding
from budgetc.spec.fields import Fields
from budgetc.spec.quantities import parse_confidence
from budgetc.spec.units import exact

_TRIALS = 1_000_000
_OUTER = 2000


def read_coverage(top: Fields) -> Coverage:
    fields = top.child("coverage")
    confidence = parse_confidence(top.text("confidence", "0.9545"))
    if "k" in fields and "method" in fields:
        raise fields.conflict("method", "give a fixed `k` or a `method`, not both")
    k = fields.number("k") if "k" in fields else None
    truncate = fields.text("dof", "truncate") == "truncate"
    return Coverage(
        confidence, "confidence" in top, "fixed" if k else fields.text("method", "t"), k, truncate, fields.at
    )


def read_rounding(top: Fields) -> Rounding:
    fields = top.child("rounding")
    return Rounding(fields.integer("digits") or 2, fields.text("rule", "half-up"))


def least_trials(confidence: float) -> int:
    """JCGM 101 7.9.4."""
    return math.ceil(100 / (1 - exact(confidence)))


def read_monte_carlo(top: Fields, coverage: Coverage) -> MonteCarlo | None:
    if "monte_carlo" not in top and coverage.method != "monte-carlo":
        return None
    fields = Fields(top.entries.get("monte_carlo"), "`monte_carlo`", top.mapping.keys.get("monte_carlo", coverage.at))
    method, outer = fields.text("method", "jcgm101"), fields.integer("outer") or _OUTER
    trials = None if fields.text("trials") == "adaptive" else fields.integer("trials") or _TRIALS
    at = fields.place("trials")
    if trials and trials > limits.TRIALS:
        raise at.error("limit", f"that is more than the limit of {limits.TRIALS:,} trials")
    if method == "two-level":
        if coverage.method == "monte-carlo":
            message = "a two-level interval covers less than it says, so it cannot give the stated U; use jcgm101"
            raise fields.conflict("method", message)
        if trials is None:
            raise fields.conflict("trials", "two-level needs a number of trials, not `adaptive`")
        if trials < 2 * outer:
            raise at.error(
                "trials", f"{outer} outer rounds need at least {2 * outer} trials, and better 100 times that"
            )
        trials -= trials % outer
    elif "outer" in fields:
        raise fields.conflict("outer", "`outer` goes with `method: two-level` only")
    least = least_trials(coverage.confidence)
    if (trials or limits.ADAPTIVE_TRIALS // 2) < least:
        raise at.error("trials", f"a {coverage.confidence * 100:.10g} % interval needs at least {least} trials")
    seed = fields.integer("seed")
    return MonteCarlo(
        trials, 1 if seed is None else seed, fields.text("interval", "symmetric"), method, outer, fields.at
    )


def read_waivers(top: Fields, log: Log) -> dict[str, str]:
    fields = top.child("waive")
    for code in fields:
        if code not in WARNINGS:
            message = f"{quoted(code)} is not the code of a warning that can be waived{suggestion(code, WARNINGS)}"
            log.error(fields.place(code), "unknown-name", message)
        elif fields.text(code).lower() in ("", "true", "false", "yes", "no", "on", "off"):
            log.error(fields.place(code), "bad-value", f"give the reason for waiving {quoted(code)}, in words")
    return {code: fields.text(code) for code in fields}
