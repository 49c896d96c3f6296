"""What the readers of one measurement share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from budgetc.source.nodes import Scalar
from budgetc.spec.budget import Budget, Fit
from budgetc.spec.series import Data
from budgetc.spec.units import Unit


class Sources(Data, Protocol):
    """Every other file that a budget names."""

    def budget(self, path: Scalar) -> Budget: ...


@dataclass(frozen=True)
class Scope:
    sources: Sources
    fits: Mapping[str, Fit | None]
    """None for a faulty one."""
    flat_unit: Unit | None
    """The measurand's unit in a flat budget; None where there is a model."""
