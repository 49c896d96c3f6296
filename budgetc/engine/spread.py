"""First-order uncertainty as loadings on independent sources of unit variance.

A variance is then a sum of squares and a covariance a dot product, so correlated inputs, one fit and shared
ancestors need no case of their own.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from budgetc.spec.budget import Component, Origin, Prediction, Tie
from budgetc.stats.samples import welch_satterthwaite

Loading = Any
"""A float, or an array of them for the sources behind one correlation matrix."""
_NOISE = 1e-14


class Term(NamedTuple):
    """One term of the Welch-Satterthwaite sum."""

    owner: object
    dof: float


class Source(NamedTuple):
    key: object
    term: Term | None
    """None for second-order variance, which v_eff leaves out."""


def _size(loading: Loading) -> float:
    return abs(loading) if isinstance(loading, float) else math.hypot(*loading.tolist())


@dataclass(frozen=True)
class Spread:
    loadings: Mapping[Source, Loading]
    restated: Mapping[Term, Term] = field(default_factory=dict)
    """Terms that a component with a `dof` of its own has taken into one."""

    @cached_property
    def u(self) -> float:
        return math.hypot(*map(_size, self.loadings.values()))

    @cached_property
    def dof(self) -> float:
        sizes: dict[Term, list[float]] = {}
        for source, loading in self.loadings.items():
            if source.term:
                sizes.setdefault(self.restated.get(source.term, source.term), []).append(_size(loading))
        return welch_satterthwaite((math.hypot(*joint), term.dof) for term, joint in sizes.items())

    def correlation(self, other: Spread) -> float:
        if not (self.u and other.u):
            return 0.0
        shared = (
            (self.loadings[key] / self.u) * (other.loadings[key] / other.u)
            for key in self.loadings
            if key in other.loadings
        )
        total = math.fsum(product if isinstance(product, float) else product.sum() for product in shared)
        return max(-1.0, min(1.0, total))


def combine(terms: Iterable[tuple[float, Spread]]) -> Spread:
    """The spread of Σ coefficient × quantity."""
    loadings: dict[Source, Loading] = {}
    parts = list(terms)
    for coefficient, spread in parts:
        for source, loading in spread.loadings.items():
            added = _times(coefficient, loading)
            if source in loadings:
                total = loadings[source] + added
                # What cancels, as a - b does with r = 1, leaves nothing rather than float noise.
                added = total * 0.0 if _size(total) <= _NOISE * _size(added) < math.inf else total
            loadings[source] = added
    return Spread(loadings, _restated([spread for _, spread in parts]))


def _restated(spreads: Sequence[Spread]) -> dict[Term, Term]:
    """A term that comes by several routes has the fewest dof that any of them gives it."""
    found: dict[Term, Term] = {}
    for spread in spreads if any(spread.restated for spread in spreads) else ():
        for term in filter(None, (source.term for source in spread.loadings)):
            here = spread.restated.get(term, term)
            found[term] = min(found.get(term, here), here, key=lambda candidate: candidate.dof)
    return {term: new for term, new in found.items() if new != term}


def _times(coefficient: float, loading: Loading) -> Loading:
    if isinstance(loading, float):
        return coefficient * loading
    import numpy as np

    with np.errstate(all="ignore"):  # the caller refuses an infinite result
        return coefficient * loading


def input_spreads(components: Iterable[Component], drawn: Callable[[Origin], Spread]) -> dict[Component, Spread]:
    """For every component and every part of one, in its own unit."""
    spreads: dict[Component, Spread] = {}

    def visit(component: Component) -> Spread:
        if component.statement:
            spread = Spread({Source(component, Term(component, component.statement.dof)): component.statement.u})
        elif component.prediction:
            spread = _predicted(component, component.prediction)
        elif component.origin:
            spread = combine([(component.origin.scale, drawn(component.origin))])
        else:
            spread = combine([(part.sensitivity, visit(part)) for part in component.parts])
        if component.dof is not None and not component.statement:
            terms = (source.term for source in spread.loadings if source.term)
            spread = Spread(spread.loadings, dict.fromkeys(terms, Term(component, component.dof)))
        if not math.isfinite(spread.u):
            raise component.at.error("domain", "this uncertainty overflows: it is too large to compute with")
        spreads[component] = spread
        return spread

    for component in components:
        visit(component)
    return spreads


def tied(tie: Tie, spreads: Mapping[Component, Spread]) -> dict[Component, Spread]:
    """The members as one term, with the smallest dof among them."""
    term = Term(tie, min(spreads[member].dof for member in tie.members))
    if tie.root is not None:
        return {
            member: Spread({Source(tie, term): spreads[member].u * row})
            for member, row in zip(tie.members, tie.root, strict=True)
        }
    return {
        member: Spread({Source(source.key, term): size for source, size in spreads[member].loadings.items()})
        for member in tie.members
    }


def prediction_loadings(prediction: Prediction) -> tuple[float, float, float]:
    """On the line's mean, on its slope, and on the scatter of the responses."""
    line = prediction.fit.line
    s = line.s * prediction.scale / (-line.slope if prediction.responses else 1)
    own = s / math.sqrt(prediction.responses) if prediction.responses else 0.0
    return s / math.sqrt(line.n), s * ((prediction.x - line.x_mean) / line.root_sxx), own


def _predicted(component: Component, prediction: Prediction) -> Spread:
    fit = prediction.fit
    keys = ((fit, "mean"), (fit, "slope"), (component, "responses"))
    term = Term(fit, fit.line.dof)
    return Spread({Source(key, term): size for key, size in zip(keys, prediction_loadings(prediction), strict=True)})
