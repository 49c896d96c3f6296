"""A Report as the strict JSON that schemas/diff.schema.json describes."""

from __future__ import annotations

from budgetc.engine.evaluation import CheckResult, Result, Row
from budgetc.engine.result_json import Json, diagnostic_objects, dof_value, figures_of
from budgetc.review.diff.compare import Change, Report
from budgetc.review.diff.edits import Edit
from budgetc.review.diff.results import SIMULATED, ResultChange
from budgetc.version import FORMAT, __version__


def report_object(report: Report) -> Json:
    return {
        "format": FORMAT,
        "status": report.status,
        "budgetc": __version__,
        "flips": [flip for change in report.changes for flip in _flips(change)],
        "budgets": [_change(change) for change in report.changes],
        "notes": report.notes,
    }


def _flips(change: Change) -> list[Json]:
    checks = [
        {"check": check.name, "old": check.old and check.old.status, "new": check.new and check.new.status}
        for check in change.checks
        if check.flipped
    ]
    decisions = [_where(one) | {"old": _decision(one.old), "new": _decision(one.new)} for one in change.decisions]
    return [{"file": change.file} | flip for flip in (*checks, *decisions)]


def _change(change: Change) -> Json:
    return {
        "file": change.file,
        "old_file": change.old_file,
        "status": change.status,
        "fragment": change.fragment,
        "through": change.through,
        "edits": [_edit(edit) for edit in change.edits if not edit.prose],
        "text": [_edit(edit) for edit in change.edits if edit.prose],
        "results": [_result_change(result) for result in change.results],
        "checks": {check.name: {"old": _check(check.old), "new": _check(check.new)} for check in change.checks},
        "diagnostics": diagnostic_objects([*change.errors, *change.warnings]),
        "old_diagnostics": diagnostic_objects(change.old_errors),
    }


def _edit(edit: Edit) -> Json:
    points = list(edit.points) or None
    return {"path": list(edit.place), "action": edit.action, "old": edit.old, "new": edit.new, "points": points}


def _where(change: ResultChange) -> Json:
    result = change.either
    return {"measurand": result.measurand.symbol, "point": result.measurement.label, "group": result.measurement.group}


def _result_change(change: ResultChange) -> Json:
    return _where(change) | {
        "old": _result(change.old),
        "new": _result(change.new),
        "change_in_U": change.change_in_U,
        "effects": dict(change.effects),
        "remainder": change.remainder,
        "components": {row.name: {"old": _row(row.old), "new": _row(row.new)} for row in change.components},
    }


def _decision(result: Result | None) -> str | None:
    return result.conformity.decision if result and result.conformity else None


def _result(result: Result | None) -> Json | None:
    if result is None:
        return None
    return figures_of(result) | {
        "decision": _decision(result),
        "monte_carlo": result.monte_carlo and {key: getattr(result.monte_carlo, key) for key in SIMULATED},
    }


def _row(row: Row | None) -> Json | None:
    if row is None:
        return None
    numbers = {key: getattr(row, key) for key in ("value", "u", "sensitivity", "contribution")}
    return numbers | {"unit": row.component.unit.text or None, "dof": dof_value(row.dof)}


def _check(check: CheckResult | None) -> Json | None:
    if check is None:
        return None
    return {"test": check.check.test, "statistic": check.statistic, "limit": check.limit, "status": check.status}
