"""The typed Budget: every file read, every name resolved, every number in its unit.

Classes compare by identity, so two results that draw on one budget share its very components.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from budgetc.diagnostics import Diagnostic, Location
from budgetc.spec.units import Unit
from budgetc.stats.line import Line
from budgetc.stats.samples import Sample

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

    from budgetc.spec.certificate import Certificate
    from budgetc.spec.model.resolve import Model


class Base(NamedTuple):
    """What a percentage was taken of."""

    name: str
    value: float
    unit: Unit


@dataclass(frozen=True, eq=False)
class Fit:
    name: str
    description: str
    x: Sequence[float]
    y: Sequence[float]
    x_unit: Unit
    y_unit: Unit
    line: Line


@dataclass(frozen=True)
class Prediction:
    fit: Fit
    x: float
    responses: int
    """How many, for an inverse prediction; 0 for a forward one."""
    scale: float
    """From the unit of the prediction to the component's."""


@dataclass(frozen=True)
class Origin:
    """The result of another budget."""

    budget: Budget
    measurement: Measurement
    measurand: Measurand
    scale: float
    """From that measurand's unit to the component's."""


@dataclass(frozen=True)
class Statement:
    """An uncertainty as the file states it, and the standard uncertainty that follows, in the component's unit."""

    u: float
    stated: float
    """The U, half-width, resolution or s."""
    dof: float = float("inf")
    distribution: str = "normal"
    shape: float = 0.0
    """β of a trapezoid, or the doubt about a curvilinear one's limits over its half-width."""
    n: int | None = None
    """How many readings are averaged."""
    sample: Sample | None = None
    pooled: tuple[Sample, ...] = ()


@dataclass(frozen=True, eq=False)
class Component:
    """It has exactly one of `statement`, `parts`, `prediction` and `origin`."""

    name: str
    at: Location
    description: str
    way: str
    """The key by which it states its uncertainty."""
    type: str
    unit: Unit
    value: float | None
    on_scale: bool
    """Whether the value is a point on the °C or °F scale."""
    sensitivity: float
    """In a flat budget the measurand's unit per this one's; for a part, its parent's unit per this one's."""
    readings: Sequence[float] = ()
    bases: tuple[Base, ...] = ()
    dof: float | None = None
    """Where the file states them."""
    statement: Statement | None = None
    parts: tuple[Component, ...] = ()
    prediction: Prediction | None = None
    origin: Origin | None = None

    def family(self) -> Iterator[Component]:
        """Itself and its parts, at every depth."""
        yield self
        for part in self.parts:
            yield from part.family()


@dataclass(frozen=True, eq=False)
class Tie:
    """Components joined by correlations or a shared s. They are one term of Welch-Satterthwaite."""

    members: tuple[Component, ...]
    at: Location
    r: NDArray[float64] | None
    """The correlation matrix; None where they only share an s."""
    root: NDArray[float64] | None
    """Its symmetric square root."""


@dataclass(frozen=True, eq=False)
class Measurand:
    symbol: str
    name: str
    unit: Unit
    uncertainty_unit: Unit
    value: float | None
    stated: bool
    """Whether the file gives the value, rather than a sum or a model."""
    on_scale: bool
    at: Location
    cmc: float | None = None
    conformity: Conformity | None = None


@dataclass(frozen=True)
class Conformity:
    lower: float | None
    upper: float | None
    rule: str
    guard_band: float
    specification: str
    at: Location = field(compare=False)


@dataclass(frozen=True, eq=False)
class Measurement:
    """One point of a budget, or the whole of a budget that has none."""

    label: str | None
    group: str | None
    standards: tuple[str, ...]
    measurands: tuple[Measurand, ...]
    components: Mapping[str, Component]
    constants: Mapping[str, Base]
    model: Model | None
    ties: tuple[Tie, ...]
    bases: frozenset[str]
    """The constants and components of which a percentage is taken."""

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.group, self.label)))

    def origins(self) -> Iterator[Origin]:
        return (part.origin for component in self.components.values() for part in component.family() if part.origin)


@dataclass(frozen=True)
class Check:
    """A test with its data in `unit`. One that names a component or the result has a Check for each point."""

    name: str
    test: str
    description: str
    unit: Unit
    confidence: float
    at: Location = field(compare=False)
    samples: tuple[Sample, ...] = ()
    """For F the observed and the accepted; for t the accepted; for En any observed one."""
    observed: float | None = None
    observed_U: float | None = None
    reference: float | None = None
    reference_U: float | None = None
    history: Sequence[float] = ()
    variances: str = "unequal"
    components: tuple[str, ...] = ()
    measurement: Measurement | None = None
    measurand: Measurand | None = None
    bases: frozenset[str] = frozenset()
    """The constants and components of which a percentage is taken."""


@dataclass(frozen=True)
class Coverage:
    confidence: float
    confidence_stated: bool
    method: str
    """`fixed`, `t`, `rectangular`, `trapezoidal` or `monte-carlo`."""
    k: float | None
    truncate: bool
    at: Location = field(compare=False)


@dataclass(frozen=True)
class Rounding:
    digits: int = 2
    rule: str = "half-up"


@dataclass(frozen=True)
class MonteCarlo:
    trials: int | None
    """None for adaptive."""
    seed: int
    interval: str
    method: str
    outer: int
    at: Location = field(compare=False)


@dataclass(frozen=True, eq=False)
class Budget:
    at: Location
    """The start of its file."""
    title: str
    description: str
    measurements: tuple[Measurement, ...]
    fits: Mapping[str, Fit]
    checks: tuple[Check, ...]
    coverage: Coverage
    rounding: Rounding
    order: int
    monte_carlo: MonteCarlo | None
    certificate: Certificate | None
    waivers: Mapping[str, str]
    ancestors: tuple[Budget, ...]
    """Every budget that it draws from, however indirectly; each stands after its own ancestors."""
    files: frozenset[Path]
    """Every file that was read for it, its ancestors' too."""
    fingerprint: str
    diagnostics: tuple[Diagnostic, ...]
    """Warnings from reading it."""
