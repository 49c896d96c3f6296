"""Least-squares lines, and the components that they predict."""

from __future__ import annotations

from budgetc.diagnostics import AlreadyReported, quoted, suggestion
from budgetc.spec import amounts, series
from budgetc.spec.budget import Fit, Prediction
from budgetc.spec.fields import Fields
from budgetc.spec.origins import Drawn
from budgetc.spec.scope import Scope
from budgetc.spec.units import ONE, Unit
from budgetc.stats.distributions import coverage_factor
from budgetc.stats.line import fit_line
from budgetc.stats.samples import mean


def read_fit(name: str, fields: Fields, data: series.Data) -> Fit:
    x_unit, y_unit = _unit(fields, "x"), _unit(fields, "y")
    x = series.numbers(fields.node("x"), x_unit, data, amounts.point)
    y = series.numbers(fields.node("y"), y_unit, data, amounts.point)
    try:
        return Fit(name, fields.text("description"), x, y, x_unit, y_unit, fit_line(x, y))
    except ValueError as error:
        raise fields.at.error("bad-value", f"{fields.name}: {error}") from None


def _unit(fields: Fields, axis: str) -> Unit:
    return fields.unit(f"{axis}_unit") or next(amounts.written_units(fields.node(axis)), ONE)


def predict(fields: Fields, scope: Scope, within: Unit | None) -> Drawn:
    """`within` is the unit of the sum that the component enters."""
    name = fields.text("fit")
    if name not in scope.fits:
        message = f"there is no line {quoted(name)} under `fits`{suggestion(name, scope.fits)}"
        raise fields.place("fit").error("unknown-name", message)
    fit = scope.fits[name]
    if fit is None:
        raise AlreadyReported
    line, key = fit.line, "at" if "at" in fields else "responses"
    if "at" in fields and "responses" in fields:
        raise fields.conflict("responses", "give `at` to predict y, or `responses` to predict x, not both")
    if "at" in fields:
        x, count = amounts.point(*amounts.quantity(fields.node("at")), fit.x_unit, fields.node("at").at), 0
        value, unit = line.y_mean + line.slope * (x - line.x_mean), fit.y_unit
    elif "responses" in fields:
        responses = series.numbers(fields.node("responses"), fit.y_unit, scope.sources, amounts.point)
        if not line.slope:
            raise fields.conflict("responses", "the line's slope is zero, so a response tells nothing of x")
        if abs(line.slope) * line.root_sxx < coverage_factor(0.95, line.dof) * line.s:
            message = "the line's slope does not differ significantly from zero, so this x cannot be trusted"
            scope.sources.log.warn(fields.place(key), "nonlinear", message)
        x, count = line.x_mean + (mean(responses) - line.y_mean) / line.slope, len(responses)
        value, unit = x, fit.x_unit
    else:
        raise fields.lacks("needs `at` (to predict y) or `responses` (to predict x)")
    low, high = scope.sources.once(fit, lambda: (min(fit.x), max(fit.x)))
    if not low - 1e-12 * (high - low) <= x <= high + 1e-12 * (high - low):
        message = f"extrapolation: x = {x:.6g} lies outside the range of the fitted points, {low:.6g} to {high:.6g}"
        scope.sources.log.warn(fields.place(key), "extrapolation", message)
    # A line without units gives bare numbers, which are in the component's unit.
    unit = unit or fields.unit("unit") or within or ONE
    return Drawn(value, unit, unit.is_scale, Prediction(fit, x, count, 1.0))
