"""One chunk of Monte Carlo trials: every input drawn, and carried through the models of the whole chain.

All draws are deviations from the estimate, which keeps their digits beside a large value.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.random import Generator

from budgetc.engine.spread import input_spreads, prediction_loadings
from budgetc.spec.budget import Component, Measurement, Origin, Statement, Tie
from budgetc.spec.model.operations import OPERATIONS
from budgetc.spec.model.resolve import Model
from budgetc.spec.ways import divisor
from budgetc.stats import shapes

Draws = Any
"""An array with one number for each trial, or a float where nothing varies."""


class Plan:
    """What every chunk of one measurement needs to know."""

    def __init__(self, measurement: Measurement) -> None:
        self.chain: dict[Measurement, None] = {}
        """Each measurement after those that it draws from."""
        self.ties: dict[Component, tuple[Tie, int]] = {}
        self.tie_dof: dict[Tie, float] = {}
        self.u: dict[Component, float] = {}
        """Of tied components and their parts."""
        self._visit(measurement)
        self.arrays = sum(map(_arrays_held, self.chain))

    def _visit(self, measurement: Measurement) -> None:
        for origin in measurement.origins():
            if origin.measurement not in self.chain:
                self._visit(origin.measurement)
        self.chain[measurement] = None
        for component in measurement.components.values():
            for part in component.family():
                if part.dof is not None and any(inner.origin or inner.prediction for inner in part.family()):
                    message = "Monte Carlo draws this from its own budget or fit, so it cannot be given other `dof`"
                    raise part.at.error("conflict", message)
        for tie in measurement.ties:
            spreads = input_spreads(tie.members, _no_origin)
            self.u.update((component, spread.u) for component, spread in spreads.items())
            self.tie_dof[tie] = min(spreads[member].dof for member in tie.members)
            self.ties.update((member, (tie, index)) for index, member in enumerate(tie.members))


def _no_origin(_: Origin) -> Any:
    raise AssertionError("a component drawn from another budget is never tied")


@lru_cache(maxsize=64)
def _last_uses(model: Model) -> dict[int, int]:
    last = {argument: index for index, step in enumerate(model.steps) for argument in step.arguments}
    return last | {output.step: len(model.steps) for output in model.outputs.values()}


def _arrays_held(measurement: Measurement) -> int:
    """At most, at one time."""
    held = most = 4
    if model := measurement.model:
        freed = Counter(_last_uses(model).values())
        for index in range(len(model.steps)):
            held += 1 - freed[index]
            most = max(most, held)
    parts = [part for component in measurement.components.values() for part in component.family()]
    fits = {part.prediction.fit for part in parts if part.prediction}
    return most + sum(1 + 2 * len(tie.members) for tie in measurement.ties) + 3 * len(fits)


class Chunk:
    def __init__(self, plan: Plan, size: int, random: Generator, sigmas: Callable[[float], Draws] | None) -> None:
        self.plan, self.size, self.random = plan, size, random
        self.sigmas = sigmas
        """For two-level trials: σ/u in each trial's round, given the dof."""
        self.fewest_dof = math.inf
        """Among the draws that rest on one."""
        self.faults: list[tuple[Model, int]] | None = None
        """Where a list is given, the steps that first lose a finite value."""
        self._shared: dict[object, Any] = {}

    def run(self) -> list[Draws]:
        """The deviations of the last measurement's measurands."""
        with np.errstate(all="ignore"):
            for measurement in self.plan.chain:
                results = (
                    self._modelled(measurement, measurement.model) if measurement.model else self._flat(measurement)
                )
                self._shared.update(zip(measurement.measurands, results, strict=True))
        return results

    def _flat(self, measurement: Measurement) -> list[Draws]:
        total: Draws = 0.0
        for component in measurement.components.values():
            total += self._input(component, component.sensitivity)
        return [total]

    def _modelled(self, measurement: Measurement, model: Model) -> list[Draws]:
        last = _last_uses(model)
        values: dict[int, Draws] = {}
        for index, step in enumerate(model.steps):
            if step.operation == "constant":
                values[index] = step.value
            elif step.operation == "input":
                name, factor = model.inputs[index]
                values[index] = self._input(measurement.components[name], factor)
                if step.value:
                    values[index] += step.value
            else:
                arguments = [values[argument] for argument in step.arguments]
                spent = [values.pop(argument) for argument in set(step.arguments) if last[argument] == index]
                spare = next((array for array in spent if isinstance(array, np.ndarray)), None)
                values[index] = getattr(np, OPERATIONS[step.operation].ufunc)(*arguments, out=spare)
                if self.faults is not None and not np.isfinite(values[index]).all():
                    self.faults.append((model, index))
        return [(values[out.step] - model.steps[out.step].value) * out.scale for out in model.outputs.values()]

    def _once(self, key: object, draw: Callable[[], Any]) -> Any:
        if key not in self._shared:
            self._shared[key] = draw()
        return self._shared[key]

    def _scale(self, dof: float) -> Draws:
        """What multiplies a standard normal whose s has that many dof."""
        if math.isinf(dof):
            return 1.0
        self.fewest_dof = min(self.fewest_dof, dof)
        if self.sigmas:
            return self.sigmas(dof)
        return np.sqrt(dof / 2 / self.random.standard_gamma(dof / 2, self.size))

    def _input(self, component: Component, factor: float) -> Draws:
        """`factor` times its deviations, in an array of its own."""
        if component not in self.plan.ties:
            return self._draw(component, factor, None, None)
        tie, index = self.plan.ties[component]
        normals = None
        if (root := tie.root) is not None:
            shape = (len(tie.members), self.size)
            normals = self._once(tie, lambda: root @ self.random.standard_normal(shape))[index]
        return self._draw(component, factor, normals, (tie, self.plan.tie_dof[tie]))

    def _draw(
        self,
        component: Component,
        factor: float,
        normals: Draws,
        shared: tuple[object, float] | None,
        restated: bool = False,
    ) -> Draws:
        """`normals` drive it through a Gaussian copula; `shared` names the one χ² draw behind a group.

        `restated` is whether a component above it states a finite dof, which then holds for all its parts.
        """
        if component.statement:
            return self._stated(component.statement, factor, normals, shared, restated)
        if component.origin:
            return factor * component.origin.scale * self._shared[component.origin.measurand]
        if prediction := component.prediction:
            fit = prediction.fit
            mean, slope, scale = self._once(
                fit, lambda: (*self.random.standard_normal((2, self.size)), self._scale(fit.line.dof))
            )
            on_mean, on_slope, own = prediction_loadings(prediction)
            scatter = own * self.random.standard_normal(self.size) if own else 0.0
            return factor * scale * (on_mean * mean + on_slope * slope + scatter)
        if component.dof is not None and shared is None:
            shared = (component, component.dof)
        restated |= component.dof is not None and math.isfinite(component.dof)
        total: Draws = 0.0
        for part, own_normals in zip(component.parts, self._split(component, normals), strict=True):
            total += self._draw(part, factor * part.sensitivity, own_normals, shared, restated)
        return total

    def _split(self, component: Component, normals: Draws) -> list[Draws]:
        """Independent normals for the parts, whose weighted sum is the normal of the whole."""
        if normals is None or not self.plan.u[component]:
            return [None] * len(component.parts)
        weights = np.array([part.sensitivity * self.plan.u[part] for part in component.parts]) / self.plan.u[component]
        free = self.random.standard_normal((len(weights), self.size))
        return list(free + np.outer(weights, normals - weights @ free))

    def _stated(
        self, stated: Statement, factor: float, normals: Draws, shared: tuple[object, float] | None, restated: bool
    ) -> Draws:
        if not stated.u or not factor:
            return 0.0
        normal = stated.distribution == "normal"
        # A tie's dof hold only for members that have any.
        scaled = (normal or self.sigmas is not None) and (restated or math.isfinite(stated.dof))
        if not normal:
            factor *= divisor(stated.distribution, stated.shape)
            draws = shapes.draw(stated.distribution, stated.shape, self.random, self.size, normals)
        elif scaled and not shared and not self.sigmas:
            self.fewest_dof = min(self.fewest_dof, stated.dof)
            draws, scaled = shapes.student(stated.dof, self.random, self.size), False
        else:
            draws = self.random.standard_normal(self.size) if normals is None else normals.copy()
        if scaled:
            draws *= (
                self._once((shared, "scale"), lambda: self._scale(shared[1])) if shared else self._scale(stated.dof)
            )
        draws *= factor * stated.u
        return draws
