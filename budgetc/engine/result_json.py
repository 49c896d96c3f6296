"""An Evaluation as strict JSON data."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from budgetc.diagnostics import Diagnostic
from budgetc.engine.evaluation import CheckResult, Evaluation, Result, Row
from budgetc.version import FORMAT, __version__

Json = dict[str, Any]


def result_object(evaluation: Evaluation) -> Json:
    data: Json = {
        "format": FORMAT,
        "status": evaluation.status,
        "budgetc": __version__,
        "fingerprint": evaluation.budget.fingerprint,
        "results": [_result(result) for result in evaluation.results],
    }
    if evaluation.checks:
        data["checks"] = {name: _check(check) for name, check in evaluation.checks.items()}
    if evaluation.waived:
        data["waived"] = {found.code: evaluation.budget.waivers[found.code] for found in evaluation.waived}
    return data | {"diagnostics": diagnostic_objects(evaluation.diagnostics)}


def error_object(diagnostics: Iterable[Diagnostic]) -> Json:
    return {"format": FORMAT, "status": "error", "results": [], "diagnostics": diagnostic_objects(diagnostics)}


def diagnostic_objects(diagnostics: Iterable[Diagnostic]) -> list[Json]:
    keys = ("file", "line", "column", "severity", "code", "message")
    return [{key: getattr(found, key) for key in keys} for found in diagnostics]


def dof_value(dof: float) -> float | str:
    return "inf" if math.isinf(dof) else int(dof) if dof == int(dof) < 2**53 else dof


def _present(**entries: object) -> Json:
    return {key: value for key, value in entries.items() if value is not None}


def figures_of(result: Result) -> Json:
    stated = result.reported
    reported: Json = {"value": None if stated.value is None else f"{stated.value:f}", "U": f"{stated.U:f}"}
    if stated.low is not None:
        reported |= {"low": f"{stated.low:f}", "high": f"{stated.high:f}"}
    return {
        "unit": result.measurand.unit.text or None,
        "value": result.value,
        "u_c": result.u_c,
        "v_eff": dof_value(result.v_eff),
        "k": result.k,
        "U": result.U,
        "confidence": result.confidence,
        "reported": reported,
    }


def _result(result: Result) -> Json:
    simulation, verdict = result.monte_carlo, result.conformity
    data: Json = {
        "measurand": result.measurand.symbol,
        "point": result.measurement.label,
        **_present(group=result.measurement.group),
        **figures_of(result),
        "components": {name: _row(row) for name, row in result.components.items()},
        **_present(covariance_share=result.covariance_share, second_order_share=result.second_order_share),
    }
    if result.correlations:
        data["correlations"] = dict(result.correlations)
    if result.measurand.cmc is not None:
        data["cmc"] = {"U": result.measurand.cmc, "applied": result.reported.floored}
    if simulation:
        data["monte_carlo"] = {key: getattr(simulation, key) for key in ("mean", "u", "low", "high", "trials")}
        data["monte_carlo"] |= {"v_eff": simulation.v_eff and dof_value(simulation.v_eff), "agrees": simulation.agrees}
    if verdict:
        data["conformity"] = {
            "decision": verdict.decision,
            "probability": verdict.probability,
            "tur": verdict.tur,
            "acceptance": {"lower": verdict.lower, "upper": verdict.upper},
        }
    return data


def _row(row: Row) -> Json:
    data: Json = {
        "value": row.value,
        "u": row.u,
        "unit": row.component.unit.text or None,
        "dof": dof_value(row.dof),
        "sensitivity": row.sensitivity,
        "contribution": row.contribution,
        "share": row.share,
    }
    return data | ({"components": {part.component.name: _row(part) for part in row.parts}} if row.parts else {})


def _check(result: CheckResult) -> Json:
    dof = [dof_value(number) for number in result.dof]
    point = result.check.measurement
    return _present(
        test=result.check.test,
        statistic=result.statistic,
        limit=result.limit,
        dof=dof[0] if len(dof) == 1 else dof or None,
        status=result.status,
        s_within=result.s_within,
        s_between=result.s_between,
        variances=result.variances,
        point=point.label if point else None,
    )
