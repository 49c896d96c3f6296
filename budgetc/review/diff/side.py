"""One side of a comparison: a budget, its evaluation, and the merged tree of each of its points."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from budgetc.diagnostics import Log
from budgetc.engine.evaluation import Evaluation, Result
from budgetc.engine.evaluator import name_from
from budgetc.source import nodes
from budgetc.spec import points
from budgetc.spec.attachments import Attachments
from budgetc.spec.budget import Budget, Measurement
from budgetc.spec.fields import Fields
from budgetc.spec.loader import Loader


@dataclass(frozen=True)
class Side:
    """The typed Budget keeps only the s of a list of duplicates, say, so a comparison needs the tree beside it."""

    path: Path
    loader: Loader
    evaluation: Evaluation

    @property
    def budget(self) -> Budget:
        return self.evaluation.budget

    @cached_property
    def root(self) -> Path:
        files = self.loader.files
        return files.root_of(files.real(self.path.parent))

    @cached_property
    def top(self) -> Fields:
        return Fields(self.loader.tree(self.path)[0], "the budget", self.budget.at)

    @cached_property
    def ancestors(self) -> dict[str, Budget]:
        """By the name that this budget's documents give them."""
        return {name_from(self.budget, ancestor): ancestor for ancestor in self.budget.ancestors}

    @cached_property
    def data(self) -> Attachments:
        known = {ancestor.at.file.path: ancestor for ancestor in self.budget.ancestors}
        return Attachments(self.loader.files, self.root, Log(), set(), lambda path, _: known[path])

    @cached_property
    def results(self) -> dict[Measurement, list[Result]]:
        found: dict[Measurement, list[Result]] = {}
        for result in self.evaluation.results:
            found.setdefault(result.measurement, []).append(result)
        return found

    @cached_property
    def _points(self) -> dict[Measurement, nodes.Node]:
        if isinstance(self.top.node("points"), nodes.Sequence):
            written = self.top.items("points")
        else:
            request = self.top.child("points")
            written = points.from_table(self.data.table(request), self.top.mapping, request.at, Log())
        return dict(zip(self.budget.measurements, written, strict=True))

    def at(self, point: Measurement) -> Fields:
        """The budget as it stands at that point."""
        if "points" not in self.top:
            return self.top
        node = self._points[point]
        return Fields(points.applied(self.top.mapping, Fields(node, "", node.at), Log()), self.top.name, self.top.at)
