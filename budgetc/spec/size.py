"""The limits on a budget's size. They are applied before the work that they guard against."""

from __future__ import annotations

from budgetc import limits
from budgetc.diagnostics import Location
from budgetc.source.merge import children, descend
from budgetc.source.nodes import Mapping, Node, Scalar, Sequence
from budgetc.source.yaml_size import too_many
from budgetc.spec.budget import Budget

_CHARACTERS_A_SYMBOL = 3


def count_components(tree: Node) -> int:
    return sum(1 + count_components(child) for _, child in children(descend(tree, "components")))


def refuse_too_many_components(tree: Mapping) -> None:
    if count_components(tree) > limits.COMPONENTS:
        raise too_many("components", limits.COMPONENTS, tree.keys["components"])


def refuse_too_many_points(count: int, at: Location) -> None:
    if count > limits.POINTS:
        raise too_many("points", limits.POINTS, at)


def _length(node: Node | None) -> int:
    return len(node.items) if isinstance(node, Sequence) else len(node.entries) if isinstance(node, Mapping) else 0


def _nodes(node: Node | None) -> int:
    inner = node.items if isinstance(node, Sequence) else [child for _, child in children(node)]
    return 1 + sum(map(_nodes, inner))


def refuse_too_much_work(tree: Mapping, points: int | None = None, trials: int | None = None) -> None:
    """Sizes that multiply. `points` is given where they come from a table."""
    section = tree.entries.get
    if points is None:
        points = _length(section("points")) if isinstance(section("points"), Sequence) else 1
    measurands = _length(section("measurand")) if isinstance(section("measurand"), Sequence) else 1
    at = tree.keys.get("points") or tree.keys.get("measurand") or tree.at
    # Each measurand also has a correlation with every other.
    if points * measurands * (count_components(tree) + measurands - 1) > limits.ROWS:
        raise at.error("limit", f"components times points times measurands is over the limit of {limits.ROWS:,}")
    model = section("model")
    symbols = min(len(model.text) // _CHARACTERS_A_SYMBOL, limits.MODEL_TOKENS) if isinstance(model, Scalar) else 0
    if (
        points * (symbols * measurands + _nodes(section("constants")) + _nodes(section("correlations")))
        > limits.REPEATED
    ):
        what = "the size of the model, constants and correlations, times points and measurands,"
        raise at.error("limit", f"{what} is over the limit of {limits.REPEATED:,}")
    if trials:
        _refuse_trials(trials * points * measurands, tree.keys.get("monte_carlo") or tree.keys["coverage"])


def refuse_too_many_trials(budget: Budget) -> None:
    runs = [(one, one.monte_carlo) for one in (*budget.ancestors, budget) if one.monte_carlo]
    trials = sum((run.trials or 0) * len(one.measurements) * len(one.measurements[0].measurands) for one, run in runs)
    if runs:
        _refuse_trials(trials, runs[-1][1].at)


def _refuse_trials(trials: int, at: Location) -> None:
    if trials > limits.TRIALS:
        message = f"over all points, measurands and budgets this is {trials:,} trials"
        raise at.error("limit", f"{message}, more than the limit of {limits.TRIALS:,}")
