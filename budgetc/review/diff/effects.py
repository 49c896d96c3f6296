"""How much of a change in U each edit accounts for: the old budget is evaluated again with that edit alone."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from budgetc import limits
from budgetc.diagnostics import AlreadyReported, BudgetError, Log
from budgetc.engine.evaluation import Result
from budgetc.engine.evaluator import Evaluator, name_from
from budgetc.review.diff.edits import Edit, Place
from budgetc.review.diff.side import Side
from budgetc.source import nodes
from budgetc.source.merge import descend
from budgetc.spec.assemble import assemble
from budgetc.spec.attachments import Attachments
from budgetc.spec.budget import Budget, Measurement
from budgetc.spec.fields import Fields
from budgetc.stats.groups import connected

_BY_NAME = ("components", "constants", "fits")
_WHOLE = ("measurand", "model", "correlations", "order", "confidence", "coverage", "monte_carlo")
_NO_PART_IN_U = ("points", "checks", "certificate", "conformity", "cmc")
# Work is counted in rows of the budget table, of which some ten thousand take a second.
ALLOWANCE = 100_000
_TRIALS_PER_ROW = 1000


@dataclass(frozen=True)
class Cause:
    names: tuple[str, ...]
    places: tuple[Place, ...] = ()
    """The entries to take from the new tree."""
    ancestors: frozenset[str] = frozenset()
    """The budgets to draw on as they are now."""
    structural: bool = False
    """Whether it brings or takes away a name, which other edits may need."""


class Apportioner:
    def __init__(self, old: Side, new: Side, evaluator: Evaluator) -> None:
        self.old, self.new, self._evaluator = old, new, evaluator
        self._allowance = ALLOWANCE
        self._simulated = "monte-carlo" in (old.budget.coverage.method, new.budget.coverage.method)
        self._families = list(_changed_families(old, new))

    def effects(self, old: Measurement, new: Measurement, edits: Sequence[Edit]) -> dict[str, list[float]]:
        """For each cause, the change in U of each old measurand. One that cannot stand alone is left out."""
        before, after = self.old.results[old], self.new.results[new]
        if not self._comparable(before, after):
            return {}
        causes = [*_causes(edits, self._simulated), *self._families]
        if len(causes) == 1:
            now = {result.measurand.symbol: result.U for result in after}
            return {", ".join(causes[0].names): [now.get(one.measurand.symbol, after[0].U) - one.U for one in before]}
        if (cost := (len(causes) + 2) * self._cost(new)) > self._allowance:
            return {}
        self._allowance -= cost
        trees = self.old.at(old).mapping, self.new.at(new).mapping
        found = {cause: self._alone(cause, *trees, before) for cause in causes}
        if None in found.values():
            # Such as a component that goes while a correlation still names it.
            together = [
                cause
                for cause, change in found.items()
                if change is None or cause.structural or cause.names == ("correlations",)
            ]
            for group in ([cause for cause in found if found[cause] is None], together):
                if change := self._alone(joint := _joined(group), *trees, before):
                    found = {cause: found[cause] for cause in found if cause not in group} | {joint: change}
                    break
        return {", ".join(cause.names): change for cause, change in found.items() if change}

    def _comparable(self, before: Sequence[Result], after: Sequence[Result]) -> bool:
        """A bare number moved from one tree to the other must keep its unit, and a result its place."""
        old, new = self.old.budget.fits, self.new.budget.fits
        lines = all((old[n].x_unit, old[n].y_unit) == (new[n].x_unit, new[n].y_unit) for n in old.keys() & new.keys())
        outlines = [
            {
                (len(results) > 1 and one.measurand.symbol, one.measurand.unit, not one.measurement.model)
                for one in results
            }
            for results in (before, after)
        ]
        return lines and outlines[0] == outlines[1]

    def _cost(self, point: Measurement) -> int:
        runs = [side.budget.monte_carlo for side in (self.old, self.new)] if self._simulated else []
        trials = max((run.trials or limits.ADAPTIVE_TRIALS for run in runs if run), default=0)
        rows = sum(1 for component in point.components.values() for _ in component.family())
        return 5 + rows + trials // _TRIALS_PER_ROW

    def _alone(
        self, cause: Cause, old: nodes.Mapping, new: nodes.Mapping, before: Sequence[Result]
    ) -> list[float] | None:
        tree = old
        for place in cause.places:
            tree = _with(tree, place, descend(new, *place))
        simulated = Fields(tree, "", tree.at).child("coverage").text("method") == "monte-carlo"
        for key in _NO_PART_IN_U if simulated else (*_NO_PART_IN_U, "monte_carlo"):
            tree = _with(tree, (key,), None)
        taken = {node for place in cause.places for node in _within(descend(new, *place))}
        with suppress(BudgetError):
            budget = assemble(tree, self.old.budget.at, _BothSides(self.old, self.new, taken, cause.ancestors))
            results = self._evaluator.evaluate(budget).results
            now = {result.measurand.symbol: result.U for result in results}
            return [now.get(one.measurand.symbol, results[0].U) - one.U for one in before]
        return None


def _causes(edits: Sequence[Edit], simulated: bool) -> Iterator[Cause]:
    found: dict[Place, Cause] = {}
    for edit in edits:
        section = edit.place[0]
        if edit.prose or section not in (*_BY_NAME, *_WHOLE) or (section == "monte_carlo" and not simulated):
            continue
        place = edit.place[: 2 if section in _BY_NAME else 1]
        cause = found.setdefault(place, Cause((".".join(place),), (place,)))
        if section in _BY_NAME and edit.place == place and edit.action != "changed":
            former = [(section, edit.old)] if edit.action == "renamed" and edit.old else []
            found[place] = replace(cause, places=(*former, place), structural=True)
    # A component that is added to a model does nothing until the model uses it; the effect belongs to both.
    if model := found.get(("model",)):
        together = [model, *(cause for cause in found.values() if cause.structural)]
        yield replace(_joined(together), structural=True)
        found = {place: cause for place, cause in found.items() if cause not in together}
    yield from found.values()


def _joined(causes: Sequence[Cause]) -> Cause:
    names = tuple(name for cause in causes for name in cause.names)
    places = tuple(place for cause in causes for place in cause.places)
    return Cause(names, places, frozenset().union(*(cause.ancestors for cause in causes)))


def _changed_families(old: Side, new: Side) -> Iterator[Cause]:
    """Budgets that share an ancestor change sides together, or their correlation would be lost."""
    links = (
        [name, *(name_from(side.budget, above) for above in ancestor.ancestors)]
        for side in (old, new)
        for name, ancestor in side.ancestors.items()
    )
    for family in connected(links):
        kept = [name for name in family if name in old.ancestors and name in new.ancestors]
        changed = [name for name in kept if old.ancestors[name].fingerprint != new.ancestors[name].fingerprint]
        # A change runs down the chain, so only those where it may have started are named.
        own = [name for name in changed if not _only_inherits(name, old, new, changed)]
        if changed:
            yield Cause(tuple(f"from {name}" for name in own or changed), ancestors=frozenset(family))


def _only_inherits(name: str, old: Side, new: Side, changed: Collection[str]) -> bool:
    above = {name_from(new.budget, ancestor) for ancestor in new.ancestors[name].ancestors}
    texts = [side.ancestors[name].at.file.lines for side in (old, new)]
    own_files = new.ancestors[name].files.difference(*(one.files for one in new.ancestors[name].ancestors))
    return bool(above.intersection(changed)) and texts[0] == texts[1] and len(own_files) == 1


def _with(tree: nodes.Mapping, place: Place, node: nodes.Node | None) -> nodes.Mapping:
    """A copy with that entry replaced, or removed."""
    key, entries = place[0], dict(tree.entries)
    if len(place) > 1:
        inner = entries.get(key)
        node = _with(inner if isinstance(inner, nodes.Mapping) else nodes.Mapping({}, {}, tree.at), place[1:], node)
    if node is None:
        entries.pop(key, None)
    else:
        entries[key] = node
    return nodes.Mapping(entries, {key: tree.at, **tree.keys}, tree.at)


def _within(node: nodes.Node | None) -> Iterator[nodes.Node]:
    if node is not None:
        yield node
    if isinstance(node, nodes.Mapping | nodes.Sequence):
        for child in node.items if isinstance(node, nodes.Sequence) else node.entries.values():
            yield from _within(child)


class _BothSides(Attachments):
    """Reads a data file on the side of the node that names it."""

    def __init__(self, old: Side, new: Side, taken: Collection[nodes.Node], renewed: Collection[str]) -> None:
        super().__init__(old.loader.files, old.root, Log(), set(), lambda _, name: self.budget(name))
        self._old, self._new, self._taken, self._renewed = old, new, taken, renewed
        self._chosen: dict[str, Budget] = {}

    def _side(self, node: nodes.Node) -> Side:
        return self._new if node in self._taken else self._old

    def column(self, request: Fields) -> tuple[Sequence[float], str | None]:
        return self._side(request.mapping).data.column(request)

    def pair(self, request: Fields) -> list[tuple[Sequence[float], str | None]]:
        return self._side(request.mapping).data.pair(request)

    def budget(self, path: nodes.Scalar) -> Budget:
        side = self._side(path)
        named = side.data.budget(path)
        name = name_from(side.budget, named)
        wanted: Mapping[str, Budget] = (self._new if name in self._renewed else self._old).ancestors
        ancestor = wanted.get(name, named)
        for member in (*ancestor.ancestors, ancestor):
            owner = self._old if member in self._old.budget.ancestors else self._new
            # One file as two budgets would count as two independent sources.
            if self._chosen.setdefault(name_from(owner.budget, member), member) is not member:
                raise AlreadyReported
            self.ancestors[member] = None
        return ancestor
