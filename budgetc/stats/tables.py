"""The tables at the back of a statistics handbook, computed."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from budgetc.stats.distributions import coverage_factor, f_upper, normal_cdf, poisson
from budgetc.stats.hartley import f_max_upper
from budgetc.stats.intervals import sigma_factors
from budgetc.stats.ranges import d2_star, range_dof
from budgetc.stats.tolerance import tolerance_factor

_DOF = (*range(1, 21), 25, 30, 40, 50, 60, 100, 120, math.inf)


@dataclass(frozen=True)
class StatisticalTable:
    title: str
    function: Callable[..., Sequence[float]]
    usual: Mapping[str, Sequence[float]]
    """Each argument's usual values. The first runs down the table and the second across; a third has just one."""
    results: tuple[str, ...] = ("",)
    decimals: tuple[int, ...] = (3,)

    def at(self, arguments: Mapping[str, Any]) -> Sequence[float]:
        return self.function(*(arguments[name] for name in self.usual))


TABLES = {
    "t": StatisticalTable(
        "Student's t, two-sided",
        lambda dof, confidence: [coverage_factor(confidence, dof)],
        {"dof": _DOF, "confidence": (0.6827, 0.9, 0.95, 0.9545, 0.99, 0.9973)},
    ),
    "normal": StatisticalTable(
        "Area under the normal curve",
        lambda z: [normal_cdf(z), math.erf(abs(z) / math.sqrt(2))],
        {"z": [step / 20 for step in range(81)]},
        ("below z", "within ±z"),
        (5, 5),
    ),
    "F": StatisticalTable(
        "F, one-sided; dof1 is the numerator's",
        lambda dof2, dof1, confidence: [f_upper(1 - confidence, dof1, dof2)],
        {"dof2": _DOF, "dof1": (1, 2, 3, 4, 5, 10, 20, math.inf), "confidence": (0.95,)},
        decimals=(2,),
    ),
    "F-max": StatisticalTable(
        "Hartley's F-max",
        lambda dof, groups, confidence: [f_max_upper(1 - confidence, groups, dof)],
        {"dof": (*range(2, 11), 12, 15, 20, 30, 60), "groups": (2, 3, 4, 5, 6, 8, 10, 12), "confidence": (0.95,)},
        decimals=(2,),
    ),
    "d2": StatisticalTable(
        "d2* and its dof, for the mean range of groups of readings",
        lambda groups, size: [d2_star(groups, size), range_dof(groups, size)],
        {"groups": (*range(1, 16), 20, 25, 30, 50), "size": (2, 3, 4, 5)},
        ("d2*", "dof"),
        (3, 1),
    ),
    "sigma": StatisticalTable(
        "Multiples of s that bound σ, with equal tails of χ²",
        lambda dof, confidence: sigma_factors(confidence, dof),
        {"dof": _DOF[:-1], "confidence": (0.9, 0.95, 0.99)},
        ("low", "high"),
        (3, 3),
    ),
    "tolerance": StatisticalTable(
        "Exact two-sided normal tolerance factor",
        lambda n, proportion, confidence: [tolerance_factor(n, confidence, proportion)],
        {
            "n": (*range(2, 21), 25, 30, 50, 100, 1000),
            "proportion": (0.75, 0.9, 0.95, 0.99, 0.999),
            "confidence": (0.95,),
        },
    ),
    "poisson": StatisticalTable(
        "Poisson probability of exactly so many events",
        lambda events, mean: [poisson(events, mean)],
        {"events": range(21), "mean": (0.5, 1, 1.5, 2, 2.5, 3, 5, 10)},
        decimals=(5,),
    ),
}
