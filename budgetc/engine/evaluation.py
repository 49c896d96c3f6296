"""The Evaluation: every result of a budget, unrounded but for `reported`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

from budgetc.diagnostics import Diagnostic
from budgetc.engine.spread import Spread
from budgetc.spec.budget import Budget, Check, Component, Measurand, Measurement

Status = Literal["pass", "warning", "fail"]
SEVERITY: tuple[Status, ...] = ("pass", "warning", "fail")


@dataclass(frozen=True)
class Row:
    """A line of the budget table. `value` and `u` are in the component's unit."""

    component: Component
    value: float
    u: float
    dof: float
    sensitivity: float
    """The measurand's unit per the component's."""
    contribution: float
    share: float
    """Of the variance u_c²."""
    parts: tuple[Row, ...] = ()


@dataclass(frozen=True)
class Reported:
    """The result as it is stated: rounded, and never below the CMC."""

    value: Decimal | None
    U: Decimal
    floored: bool = False
    """Whether the CMC raised U."""
    low: Decimal | None = None
    high: Decimal | None = None


@dataclass(frozen=True)
class Simulation:
    mean: float
    u: float
    low: float
    high: float
    half_length: float
    trials: int
    v_eff: float | None
    agrees: bool
    confidence: float
    first_order: tuple[float, float]
    """The interval that JCGM 101 clause 8 compares it with."""
    u_defined: bool
    within: float | None
    """The share of the trials inside the specification."""
    edges: tuple[float, ...]
    counts: tuple[int, ...]


@dataclass(frozen=True)
class Verdict:
    decision: Literal["pass", "conditional-pass", "conditional-fail", "fail"]
    probability: float
    tur: float | None
    lower: float | None
    upper: float | None
    """The acceptance limits."""


@dataclass(frozen=True)
class Result:
    measurement: Measurement
    measurand: Measurand
    value: float | None
    u_c: float
    v_eff: float
    k: float
    U: float
    confidence: float
    reported: Reported
    components: Mapping[str, Row]
    covariance_share: float | None
    second_order_share: float | None
    """With the rows' shares, these two add up to 1."""
    spread: Spread = field(repr=False)
    correlations: Mapping[str, float]
    """With the other measurands, by symbol."""
    monte_carlo: Simulation | None
    conformity: Verdict | None


@dataclass(frozen=True)
class CheckResult:
    check: Check
    statistic: float
    limit: float
    dof: tuple[float, ...]
    status: Status
    s_within: float | None = None
    s_between: float | None = None
    variances: str | None = None
    """For a two-sample t test, the variant that was used."""


@dataclass(frozen=True)
class Evaluation:
    budget: Budget
    results: tuple[Result, ...]
    checks: Mapping[str, CheckResult]
    """Its own, then as `file: name` the failed ones of the budgets that it draws from."""
    diagnostics: tuple[Diagnostic, ...]
    waived: tuple[Diagnostic, ...]
    ancestors: tuple[Evaluation, ...] = field(repr=False)

    @property
    def status(self) -> Status:
        return max((check.status for check in self.checks.values()), key=SEVERITY.index, default="pass")

    @property
    def failed_checks(self) -> dict[str, CheckResult]:
        return {name: check for name, check in self.checks.items() if check.status == "fail"}

    def to_dict(self) -> dict[str, Any]:
        """The result object that schemas/result.schema.json describes."""
        from budgetc.engine.result_json import result_object

        return result_object(self)
