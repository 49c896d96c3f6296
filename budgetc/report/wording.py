"""The standing sentences of a document: how U was obtained, and how conformity was decided."""

from __future__ import annotations

from collections.abc import Sequence

from budgetc.engine.evaluation import Result
from budgetc.report import numbers
from budgetc.report.text import Text, joined, rich
from budgetc.spec.budget import Budget, Conformity

STANDING = (
    "The results relate only to the item calibrated. "
    "This certificate may be copied only in full, unless the laboratory agrees otherwise in writing."
)
FLOORED = (
    "The evaluated uncertainty was below the laboratory's calibration and measurement capability (CMC), "
    "so the CMC is stated."
)
_K_FROM = {
    "t": "taken from Student's $t$ at the effective degrees of freedom $ν_eff$",
    "fixed": "fixed by the laboratory",
    "rectangular": "that of a rectangular distribution, since one such contribution dominates",
    "trapezoidal": "that of a trapezoidal distribution, since two rectangular contributions dominate",
}


def coverage(budget: Budget, results: Sequence[Result]) -> Text:
    floor = ""
    if any(result.reported.floored for result in results):
        widened = "that interval is widened equally at both ends, " * (budget.coverage.method == "monte-carlo")
        floor = f"Where the CMC is stated, {widened}$k$ remains that of the evaluated $U$, and the coverage is greater."
    return joined(" ", [_evaluated(budget, results), rich(floor)])


def _evaluated(budget: Budget, results: Sequence[Result]) -> Text:
    probabilities = {numbers.percent(result.confidence) for result in results}
    probability = f"of {probabilities.pop()}" if len(probabilities) == 1 else "as listed"
    if budget.coverage.method == "monte-carlo":
        assert budget.monte_carlo
        kind = "shortest" if budget.monte_carlo.interval == "shortest" else "probabilistically symmetric"
        return rich(
            "The coverage interval is the {} one for a coverage probability {}, found by Monte Carlo simulation "
            "(JCGM 101). It need not be centred on the value. $U$ is half its length, and $k$ is $U$ over the "
            "simulated standard uncertainty.",
            kind,
            probability,
        )
    return rich(
        "The expanded uncertainty $U$ is the combined standard uncertainty $u_c$ (JCGM 100) times the coverage "
        "factor $k$, which is {}. It has a coverage probability {}.",
        rich(_K_FROM[budget.coverage.method]),
        probability,
    )


def decision_rule(conformity: Conformity) -> Text:
    multiple = rich("{}$U$", "" if conformity.guard_band == 1 else f"{numbers.trimmed(conformity.guard_band, 10)} ")
    inside = "A result passes if it lies inside the limits by at least $w$"
    sentences = {
        "simple": [
            "Simple acceptance (ILAC G8). A result passes if it lies within the limits, and otherwise fails. "
            "The uncertainty does not enter the decision."
        ],
        "guard-band": ["Guard band $w$ = {} (ILAC G8).", f"{inside}, and otherwise fails."],
        "non-binary": [
            "Non-binary statement with a guard band $w$ = {} (ILAC G8).",
            f"{inside}. Nearer to a limit it is a conditional pass, outside by at most $w$ a conditional fail, "
            "and further outside it fails.",
        ],
        "z540-method-6": [
            "Guard band $w$ by method 6 of the ANSI/NCSL Z540.3 handbook:",
            "$U$ × (1.04 − exp(0.38 ln TUR − 0.54)), or 0 if that is negative.",
            f"{inside}, and otherwise fails.",
        ],
    }
    said = (*sentences[conformity.rule], "The value is judged before it is rounded.")
    return joined(" ", (rich(sentence, multiple) for sentence in said))
