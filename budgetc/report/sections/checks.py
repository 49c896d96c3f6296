"""The checks, what stops a certificate, and the warnings."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from budgetc.diagnostics import Diagnostic
from budgetc.engine.checks import WARNING_LIMIT
from budgetc.engine.evaluation import CheckResult, Evaluation
from budgetc.report import numbers
from budgetc.report.blocks import Figure, Paragraph, Section, figures, section, table, words
from budgetc.report.numbers import to_digits, with_unit
from budgetc.report.text import Text, Words, in_prose, joined, rich
from budgetc.spec.budget import Check

_TESTS = {
    "F": "$F$ test against the accepted $s$",
    "F-two-sample": "$F$ test of two samples",
    "F-max": "Hartley's $F_max$ test",
    "t": "$t$ test of the check standard, warning from 2",
    "t-one-sample": "$t$ test of one mean",
    "t-two-sample": "$t$ test of two means",
    "En": "Normalised error $E_n$",
    "anova": "Analysis of variance",
}
_FIXED_LIMIT = ("t", "En")
# About how the file is written, which is nothing to a customer.
_HOUSEKEEPING = ("unused", "similar-name", "cut-by-comment")


def statistic_and_limit(result: CheckResult) -> tuple[str, str]:
    statistic, limit, *_ = numbers.apart(result.statistic, result.limit, *[WARNING_LIMIT] * (result.check.test == "t"))
    return statistic, limit


def failed_checks(evaluation: Evaluation) -> Iterator[Diagnostic]:
    for name, result in evaluation.failed_checks.items():
        statistic, limit = statistic_and_limit(result)
        message = f"the check `{name}` failed: {result.check.test} gives {statistic} against a limit of {limit}"
        yield result.check.at.diagnostic("error", "failed-check", message)


def alerts(evaluation: Evaluation) -> Section:
    """What a reader must see before anything else."""
    certificate = evaluation.budget.certificate
    said = [failure.message for failure in failed_checks(evaluation)]
    said += [obstacle.message for obstacle in certificate.obstacles] if certificate else []
    return section("", (Paragraph(_sentence(text), "alert") for text in said))


def checks(evaluation: Evaluation) -> Section:
    results = evaluation.checks.values()
    pairs = list(map(statistic_and_limit, results))
    found = table(
        words("Check", evaluation.checks),
        words("Test", map(_test, results), "remarks"),
        figures("Statistic", (statistic for statistic, _ in pairs)),
        figures("Limit", (limit for _, limit in pairs)),
        words("dof", (", ".join(map(numbers.dof, result.dof)) for result in results)),
        words("Outcome", (result.status.title() for result in results)),
        roles=["fail" * (result.status == "fail") for result in results],
    )
    return section("Checks", [found, *_control_charts(evaluation)])


def _test(result: CheckResult) -> Text:
    check = result.check
    said: list[Words] = [rich(_TESTS[check.test])]
    if check.test not in _FIXED_LIMIT:
        said.append(f"at {numbers.percent(check.confidence)}")
    if result.variances:
        said.append(f"{result.variances} variances")
    if check.test == "F-max" and len({sample.dof for sample in check.samples}) > 1:
        said.append("with the mean of the unequal dof")
    for kind, s in (("within", result.s_within), ("between", result.s_between)):
        if s is not None:
            said.append(rich("$s$ {} groups {}", kind, with_unit(to_digits(s), check.unit.text)))
    if check.measurement and check.measurement.title:
        said.append(f"at the point {check.measurement.title}")
    return joined("\n", [check.description, joined(", ", said)])


def _control_charts(evaluation: Evaluation) -> Iterator[Figure]:
    for name, result in evaluation.checks.items():
        if result.check.test == "t" and len(result.check.history):
            yield Figure(f"Control chart of the check {name}.", partial(_control_chart, result.check))


def _control_chart(check: Check) -> str:
    from budgetc.report.charts import control_chart

    accepted = check.samples[0]
    assert accepted.mean is not None and check.observed is not None
    label = numbers.axis_label("Check standard", check.unit.text)
    return control_chart(check.history, accepted.mean, accepted.s, check.observed, label)


def warnings(evaluation: Evaluation) -> Section:
    budget = evaluation.budget
    passed_over = (
        {*_HOUSEKEEPING, *(found.code for found in budget.certificate.obstacles)} if budget.certificate else ()
    )
    said = [_sentence(found.message) for found in evaluation.diagnostics if found.code not in passed_over]
    said += [
        f"{_sentence(found.message)} Accepted by the laboratory: {budget.waivers[found.code]}"
        for found in evaluation.waived
        if found.code not in passed_over
    ]
    return section("Warnings", (Paragraph(text, "note") for text in dict.fromkeys(said)))


def _sentence(message: str) -> str:
    """A diagnostic as prose. Only a plain word gets a capital: `u` and `U` differ."""
    first = message.partition(" ")[0].removesuffix(":")
    start = first.title() if first.isalpha() and (len(first) > 1 or first == "a") else first
    return in_prose(f"{start}{message[len(first) :]}{'' if message.endswith('?') else '.'}")
