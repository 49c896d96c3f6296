"""The results of a Digital Calibration Certificate: a measurementResult for each group, a result for each point."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal
from xml.etree.ElementTree import Element

from budgetc.engine.evaluation import Result
from budgetc.engine.rounding import significant, to_place
from budgetc.report import numbers, wording
from budgetc.report.document import Document
from budgetc.report.formats.dcc.elements import group, leaf, node, quantity, real, text
from budgetc.report.numbers import for_typing
from budgetc.report.sections import conformity
from budgetc.report.sections.results import column_quantity, coverage_line
from budgetc.report.stated import Stated
from budgetc.spec.budget import Measurement
from budgetc.spec.certificate import Certificate
from budgetc.spec.units import ONE, Unit, parse_unit

_DECISIONS = {
    "pass": "pass",
    "conditional-pass": "conditionalPass",
    "conditional-fail": "conditionalFail",
    "fail": "fail",
}


def measurement_results(document: Document, certificate: Certificate, ids: Mapping[str, str]) -> Iterator[Element]:
    """`ids` has the XML id of each standard."""
    groups: dict[str, dict[Measurement, list[tuple[Result, Stated]]]] = {}
    for result, stated in zip(document.evaluation.results, document.stated, strict=True):
        groups.setdefault(stated.group, {}).setdefault(result.measurement, []).append((result, stated))
    for name, points in groups.items():
        results = []
        for point, found in points.items():
            beside = [quantity(*column) for column in columns(certificate, found[0][0])]
            data = node("data", *beside, *(_measured(*one) for one in found))
            used = " ".join(ids[standard] for standard in point.standards if standard in ids)
            results.append(node("result", _name(point.label or "", "Result"), data, refId=used))
        yield node("measurementResult", _name(name, document.title, "Results"), node("results", *results))


def _name(*choices: str) -> Element:
    return next(found for choice in choices if (found := text("name", choice)) is not None)


def columns(certificate: Certificate, result: Result) -> Iterator[tuple[str, Decimal, Unit]]:
    for name in certificate.columns:
        number, unit, _ = column_quantity(name, result)
        if number is not None:
            yield name, number, parse_unit(unit)


def _measured(result: Result, stated: Stated) -> Element:
    reported, unit = result.reported, result.measurand.unit
    name = stated.name or stated.symbol
    said = (for_typing(str(stated.statement)), for_typing(str(coverage_line(stated))), wording.FLOORED * stated.floored)
    if reported.value is None:
        return quantity(f"Expanded uncertainty of {name}", reported.U, unit, "\n".join(filter(None, said)))
    correlations = [
        quantity(f"Correlation coefficient with {other}", to_place(r, Decimal("0.001")), ONE)
        for other, r in result.correlations.items()
    ]
    correlated = [node("metaData", text("name", "Correlations"), node("data", *correlations))] if correlations else []
    return node(
        "quantity",
        _name(name, "Value"),
        text("description", *said),
        real(reported.value, unit, _uncertainty(result, reported.value)),
        group("measurementMetaData", [*_conformity(result, stated), *correlated]),
        refType="basic_measuredValue",
    )


def _uncertainty(result: Result, value: Decimal) -> Element:
    reported, run = result.reported, result.monte_carlo
    k = Decimal(for_typing(numbers.factor(result.k)))
    probability = leaf("si:coverageProbability", f"{numbers.percentage(result.confidence).scaleb(-2):f}")
    # D-SI has no coverage factor below 1, so that case is an interval too.
    if reported.low is None and k >= 1:
        factor = leaf("si:coverageFactor", f"{k:f}")
        return node("si:expandedMU", leaf("si:valueExpandedMU", f"{reported.U:f}"), factor, probability)
    low, high, u = value - reported.U, value + reported.U, f"{significant(result.u_c, 3):f}"
    if run and reported.low is not None and reported.high is not None:
        low, high, u = reported.low, reported.high, f"{significant(run.u, 3):f}" if run.u_defined else "NaN"
    ends = leaf("si:intervalMin", f"{low:f}"), leaf("si:intervalMax", f"{high:f}")
    return node("si:coverageIntervalMU", leaf("si:valueStandardMU", u), *ends, probability)


def _conformity(result: Result, stated: Stated) -> Iterator[Element]:
    spec, verdict, basis = result.measurand.conformity, result.conformity, conformity.decision(result, stated)
    if not (spec and verdict and basis):
        return
    limits = [
        quantity(f"{side} {kind} limit", limit, result.measurand.unit, ref=f"basic_{kind}Limit{side}")
        for kind, pair in (
            ("tolerance", conformity.specified_limits(result)),
            ("acceptance", conformity.accepted_limits(result)),
        )
        for side, limit in zip(("Lower", "Upper"), pair, strict=True)
        if limit is not None
    ]
    yield node(
        "metaData",
        text("name", "Statement of conformity"),
        text("description", *(for_typing(f"{label}: {words}") for label, words in basis.rows)),
        leaf("reference", spec.specification),
        text("declaration", wording.decision_rule(spec)),
        leaf("conformity", _DECISIONS[verdict.decision]),
        node("data", *limits),
        refType="basic_conformity",
    )
