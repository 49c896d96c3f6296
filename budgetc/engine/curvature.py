"""What first order leaves out: the terms of the note to GUM 5.1.2, and kinks near the estimate.

For independent inputs those terms are ½ ΣΣ (f_ij u_i u_j)² + Σ f_i u_i² Σ f_ijj u_j². Moving the inputs along a
direction v, one sweep forward and one back give the Hessian times v and the gradient of v'Hv. Summed over one
direction for each input, that is exact, and no n × n matrix is ever held.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from budgetc.engine.derivatives import Linearised
from budgetc.spec.model.operations import KINKED, OPERATIONS, Partials

Move = Any
"""How far a step moves along each direction: a float for one direction, an array for several."""

_FEW = 12
_PROBES = 64
_NUMBERS_HELD = 4_000_000
_NEAR = 2


@dataclass(frozen=True)
class Curvature:
    variance: float
    """In units of `scale` squared; NaN where a higher derivative does not exist."""
    scale: float
    """In the measurand's unit."""
    kinks: tuple[int, ...]
    """Steps whose kink lies within two standard uncertainties of the estimate."""

    def added_to(self, u: float) -> float:
        """NaN where the sum is negative."""
        size = math.sqrt(abs(self.variance)) * self.scale
        if self.variance >= 0:
            return math.hypot(u, size)
        return math.sqrt(u - size) * math.sqrt(u + size) if size < u else math.nan


def curvature(line: Linearised, uncertainties: Mapping[str, float], u_c: float, *, exact: bool) -> Curvature:
    """Unless `exact`, many inputs are probed along 64 fixed random directions, which takes linear time."""
    steps = line.model.steps
    curves = {index: found for index in line.slopes if (found := _curves(line, index))}
    kinked = [index for index in line.slopes if steps[index].operation in KINKED and line.adjoints[index]]
    if not curves and not kinked:
        return Curvature(0.0, 1.0, ())
    u = {step: uncertainties[name] * factor for step, (name, factor) in line.model.inputs.items()}
    feeding = {*curves, *kinked}
    for index in reversed(line.slopes):
        if index in feeding:
            feeding.update(argument for _, argument, _ in line.slopes[index])
    moving = {step: size for step, size in u.items() if size and step in feeding}
    scale = u_c / line.output.scale or abs(steps[line.output.step].value) or max(moving.values(), default=1.0)
    variance = 0.0
    gaps = dict.fromkeys(kinked, 0.0)
    for directions, dot in _directions(moving, len(steps), exact):
        sweep = _Sweep(line, curves, directions, dot)
        pulls, bends = sweep.back(scale)
        for step, size in u.items():
            if not size:
                continue
            pull = pulls[step] * size
            variance += dot(pull, pull) / 2 + line.adjoints[step] * size / scale * bends[step] * size
        for index in kinked:
            first, *second = steps[index].arguments
            gap = sweep.moves[first] - (sweep.moves[second[0]] if second else 0.0)
            gaps[index] += dot(gap, gap)
    near = [index for index in kinked if gaps[index] and _distance(line, index) <= _NEAR * math.sqrt(gaps[index])]
    return Curvature(variance, scale * line.output.scale, tuple(near))


def _distance(line: Linearised, index: int) -> float:
    first, *second = (line.model.steps[argument].value for argument in line.model.steps[index].arguments)
    return abs(first - sum(second))


def _curves(line: Linearised, index: int) -> tuple[Partials, Partials] | None:
    steps = line.model.steps
    step = steps[index]
    higher = OPERATIONS[step.operation].curves
    if higher is None:
        return None
    try:
        second, third = higher(*(steps[argument].value for argument in step.arguments), step.value)
    except (ArithmeticError, ValueError):
        return (math.nan,) * 3, (math.nan,) * 4
    positions = [position for position, _, _ in line.slopes[index]]
    curved = any(second[i + j] or third[i + j + i] for i in positions for j in positions)
    return (second, third) if curved else None


def _directions(
    moving: Mapping[int, float], steps: int, exact: bool
) -> Iterator[tuple[dict[int, Move], Callable[[Move, Move], float]]]:
    if len(moving) <= _FEW:
        # Floats, so that a small model needs no NumPy.
        for step, size in moving.items():
            yield {step: size}, lambda a, b: float(a * b)
        return
    import numpy as np

    def dot(a: Move, b: Move) -> float:
        return 0.0 if isinstance(a, float) or isinstance(b, float) else float(a.dot(b))

    with np.errstate(all="ignore"):
        if not exact and len(moving) > _PROBES:
            signs = np.random.default_rng(0).choice([-1.0, 1.0], (len(moving), _PROBES)) / math.sqrt(_PROBES)
            yield {step: size * row for (step, size), row in zip(moving.items(), signs, strict=True)}, dot
            return
        width = max(_PROBES, min(_NUMBERS_HELD // steps, 1024))
        inputs = list(moving.items())
        for start in range(0, len(inputs), width):
            batch = inputs[start : start + width]
            yield {step: size * row for (step, size), row in zip(batch, np.eye(len(batch)), strict=True)}, dot


class _Sweep:
    def __init__(
        self,
        line: Linearised,
        curves: Mapping[int, tuple[Partials, Partials]],
        directions: Mapping[int, Move],
        dot: Callable[[Move, Move], float],
    ) -> None:
        self.line, self.curves, self.dot = line, curves, dot
        self.moves: list[Move] = [directions.get(index, 0.0) for index in range(len(line.adjoints))]
        self.seconds = [0.0] * len(self.moves)
        """Each step's second derivative along a direction, summed over the directions."""
        moves, seconds = self.moves, self.seconds
        for index, arguments in line.slopes.items():
            for _, argument, slope in arguments:
                moves[index] = _plus(moves[index], slope, moves[argument])
                seconds[index] += slope * seconds[argument]
            if index in curves:
                second = curves[index][0]
                for i, a, _ in arguments:
                    for j, b, _ in arguments:
                        seconds[index] += _times(second[i + j], dot(moves[a], moves[b]))

    def back(self, scale: float) -> tuple[list[Move], list[float]]:
        """The first and the summed second derivative of each step's adjoint along the directions, over `scale`."""
        moves, seconds, dot = self.moves, self.seconds, self.dot
        pulls: list[Move] = [0.0] * len(moves)
        bends = [0.0] * len(moves)
        for index, arguments in reversed(self.line.slopes.items()):
            adjoint = self.line.adjoints[index] / scale
            for i, a, slope in arguments:
                pulls[a] = _plus(pulls[a], slope, pulls[index])
                bends[a] += slope * bends[index]
                if index not in self.curves:
                    continue
                second, third = self.curves[index]
                for j, b, _ in arguments:
                    if second[i + j]:
                        pulls[a] = _plus(pulls[a], adjoint * second[i + j], moves[b])
                        bends[a] += _times(second[i + j], 2 * dot(pulls[index], moves[b]) + adjoint * seconds[b])
                    for k, c, _ in arguments:
                        if third[i + j + k]:
                            bends[a] += _times(third[i + j + k], adjoint * dot(moves[b], moves[c]))
        return pulls, bends


def _times(derivative: float, size: float) -> float:
    """A derivative that does not exist is harmless where nothing moves."""
    return derivative * size if size else 0.0


def _plus(total: Move, factor: float, move: Move) -> Move:
    if not factor or (isinstance(move, float) and not move):
        return total
    added = move if factor == 1 else factor * move
    return added if isinstance(total, float) and not total else total + added
