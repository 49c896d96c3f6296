"""The statement of conformity (ISO/IEC 17025 7.8.6): limits, rule and decisions."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from budgetc.engine.evaluation import Result
from budgetc.engine.rounding import to_place
from budgetc.report import numbers, wording
from budgetc.report.blocks import Column, Fields, Paragraph, Section, fields, figures, section, table, words
from budgetc.report.numbers import SPACE, shown, with_unit
from budgetc.report.stated import Stated
from budgetc.report.text import Text, joined, rich, symbol

Limits = tuple[Decimal | None, Decimal | None]
_UNROUNDED = "Value before rounding"


def rules(results: Sequence[Result]) -> Fields | None:
    """Each specification and rule once, with the points to which it applies where they differ."""
    judged = [(spec, result.measurement.title) for result in results if (spec := result.measurand.conformity)]
    rows: list[tuple[str, Text]] = []
    for label, said in (
        ("Specification", [rich("{}", spec.specification) for spec, _ in judged]),
        ("Decision rule", [wording.decision_rule(spec) for spec, _ in judged]),
    ):
        points: dict[Text, list[str]] = {}
        for text, (_, title) in zip(said, judged, strict=True):
            points.setdefault(text, []).append(title)
        for text, titles in points.items():
            where = f"At {'; '.join(titles)}" if len(points) > 1 and text else ""
            rows.append((label, joined(": ", [where, text])))
    close = (f"{one.measurement.title}: {fine}" for one in results if one.measurement.title and (fine := _close(one)))
    return fields(*rows, (_UNROUNDED, "; ".join(close)))


def _close(result: Result) -> str:
    """The value with more digits, where rounding takes it onto or across a limit and so seems to decide otherwise."""
    spec, verdict, stated = result.measurand.conformity, result.conformity, result.reported.value
    if not (spec and verdict) or stated is None or result.value is None or not result.reported.U:
        return ""
    ends = [(spec.lower, verdict.lower, -1), (spec.upper, verdict.upper, 1)]
    limits = [
        (numbers.shed(limit), outwards)
        for specified, accepted, outwards in ends
        if specified is not None and accepted is not None
        for limit in ((specified, accepted, 2 * specified - accepted) if spec.rule == "non-binary" else (accepted,))
    ]

    def beyond(value: Decimal) -> list[bool]:
        return [(value - limit) * outwards > 0 for limit, outwards in limits]

    finer = [to_place(result.value, result.reported.U.scaleb(-digits)) for digits in range(1, 8)]
    if beyond(stated) == beyond(finer[-1]):
        return ""
    value = next(value for value in finer if beyond(value) == beyond(finer[-1]))
    return with_unit(shown(value), result.measurand.unit.text)


def decision(result: Result, stated: Stated) -> Fields | None:
    if not result.conformity:
        return None
    specified, accepted = specified_limits(result), accepted_limits(result)
    return fields(
        ("Conformity of", symbol(stated.symbol) if len(result.measurement.measurands) > 1 else ""),
        ("Limits", _in_words(specified, stated.unit)),
        ("Acceptance limits", _in_words(accepted, stated.unit) if accepted != specified else ""),
        ("TUR", _tur(result)),
        ("Probability of conformity", f"{_probability(result)}{SPACE}%"),
        (_UNROUNDED, _close(result)),
        ("Decision", stated.decision),
    )


def limit_columns(results: Sequence[Result]) -> list[list[Column]]:
    return [
        *_columns("", [specified_limits(result) for result in results], results),
        figures("TUR", map(_tur, results)),
    ]


def basis(results: Sequence[Result]) -> Section:
    """What the table of results has no room for."""
    judged = [result for result in results if result.conformity]
    found = table(
        words("Point", (result.measurement.title for result in judged)),
        *_columns("acceptance ", [accepted_limits(result) for result in judged], judged),
        figures("Probability of conformity", map(_probability, judged), "%"),
    )
    note = "The TUR is the span of the limits over 2$U$. The probability of conformity follows JCGM 106."
    return section("Basis of the decisions", [found, Paragraph(rich(note), "note")] if found else [])


def specified_limits(result: Result) -> Limits:
    spec = result.measurand.conformity
    lower, upper = (spec.lower, spec.upper) if spec else (None, None)
    return _limit(lower, result, ROUND_CEILING), _limit(upper, result, ROUND_FLOOR)


def accepted_limits(result: Result) -> Limits:
    assert result.conformity
    return _limit(result.conformity.lower, result, ROUND_CEILING), _limit(result.conformity.upper, result, ROUND_FLOOR)


def _limit(limit: float | None, result: Result, inwards: str) -> Decimal | None:
    """To U's last digit at least. One that was computed ends two digits later, and is never rounded outwards."""
    if limit is None:
        return None
    exact = numbers.shed(limit)
    if not result.reported.U:
        return exact
    rounded = to_place(limit, result.reported.U.scaleb(-2), inwards)
    return numbers.padded(exact, int(result.reported.U.as_tuple().exponent)) if rounded == exact else rounded


def _overlap(limits: Limits) -> bool:
    lower, upper = limits
    return lower is not None and upper is not None and lower > upper


def _in_words(limits: Limits, unit: str) -> str:
    if _overlap(limits):
        return "none, since the guard bands overlap"
    lower, upper = ("" if limit is None else with_unit(shown(limit), unit) for limit in limits)
    return f"{lower} to {upper}" if lower and upper else f"at least {lower}" if lower else f"at most {upper}"


def _columns(kind: str, limits: Sequence[Limits], results: Sequence[Result]) -> list[list[Column]]:
    units = [result.measurand.unit.text for result in results]
    if all(upper is lower is None or (upper is not None and -upper == lower) for lower, upper in limits):
        cells = ("" if upper is None else "none" if upper < 0 else f"±{shown(upper)}" for _, upper in limits)
        return [figures(f"{kind}limits".capitalize(), cells, units)]
    sides = zip(("Lower", "Upper"), zip(*limits, strict=True), strict=True)
    return [
        figures(f"{side} {kind}limit", ("" if limit is None else shown(limit) for limit in column), units)
        for side, column in sides
    ]


def _tur(result: Result) -> str:
    """Rounded down, so that 3.96 does not pass for the customary 4."""
    tur = result.conformity.tur if result.conformity else None
    if tur is None:
        return ""
    return numbers.trimmed(tur, 2) if not 0.1 <= tur < 1e6 else shown(to_place(tur, Decimal("0.1"), ROUND_FLOOR))


def _probability(result: Result) -> str:
    assert result.conformity
    rounded = to_place(100 * result.conformity.probability, Decimal("0.01"))
    return f">{SPACE}99.99" if rounded >= 100 else f"<{SPACE}0.01" if rounded <= 0 else shown(rounded)
