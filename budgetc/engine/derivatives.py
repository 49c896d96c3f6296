"""Exact derivatives of a model, by one sweep back through its steps."""

from __future__ import annotations

import math
from collections.abc import Container
from dataclasses import dataclass

from budgetc.spec.model.operations import OPERATIONS
from budgetc.spec.model.program import Output
from budgetc.spec.model.resolve import Model


@dataclass(frozen=True)
class Linearised:
    """A model about its estimates, for one measurand."""

    model: Model
    output: Output
    slopes: dict[int, list[tuple[int, int, float]]]
    """For each step on the way to the output, in order: (position, step, slope) of its arguments that vary."""
    adjoints: list[float]
    """The derivative of the output, in SI, with respect to each step."""
    singular: tuple[tuple[int, int], ...]
    """Each step and argument between which there is no finite slope; it counts as flat."""

    def moved_by(self, names: Container[str]) -> set[int]:
        """The steps that depend on any of those inputs."""
        moved = {step for step, (name, _) in self.model.inputs.items() if name in names}
        for index, arguments in self.slopes.items():
            if any(argument in moved for _, argument, _ in arguments):
                moved.add(index)
        return moved

    @property
    def sensitivities(self) -> dict[str, float]:
        scale = self.output.scale
        # Fifteen digits, so that a unit's factor and its inverse give 1 again.
        return {
            name: float(f"{self.adjoints[step] * factor * scale:.15g}") + 0.0
            for step, (name, factor) in self.model.inputs.items()
        }

    @property
    def noise(self) -> float:
        """How far the rounding of one float along the way can move the result."""
        steps = self.model.steps
        return self.output.scale * max(abs(a) * math.ulp(s.value) for a, s in zip(self.adjoints, steps, strict=True))


def linearise(model: Model, output: Output) -> Linearised:
    steps = model.steps
    adjoints = [0.0] * len(steps)
    adjoints[output.step] = 1.0
    reached = {output.step}
    slopes: dict[int, list[tuple[int, int, float]]] = {}
    singular = []
    for index in range(output.step, -1, -1):
        step = steps[index]
        if index not in reached or not step.arguments:
            continue
        try:
            partials = OPERATIONS[step.operation].slopes(*(steps[other].value for other in step.arguments), step.value)
        except (ArithmeticError, ValueError):
            partials = (math.nan, math.nan)
        slopes[index] = []
        for position, argument in enumerate(step.arguments):
            if steps[argument].operation != "constant":
                slope = partials[position]
                if not math.isfinite(slope):
                    singular.append((index, argument))
                    slope = 0.0
                slopes[index].append((position, argument, slope))
                adjoints[argument] += adjoints[index] * slope
                reached.add(argument)
    return Linearised(model, output, dict(reversed(slopes.items())), adjoints, tuple(singular))
