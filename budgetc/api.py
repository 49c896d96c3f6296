"""The Python interface. Each function raises BudgetError for invalid input."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Literal, overload

from budgetc.engine.evaluation import Evaluation
from budgetc.engine.evaluator import Evaluator
from budgetc.source.files import Files
from budgetc.spec.budget import Budget
from budgetc.spec.loader import Loader

__all__ = ["Budget", "Evaluation", "evaluate", "load", "loads", "render"]

_Path = str | os.PathLike[str]


def _loader(root: _Path | None) -> Loader:
    return Loader(Files(None if root is None else Path(root)))


def load(path: _Path, *, root: _Path | None = None) -> Budget:
    """Read a budget file and all that it names, which must lie inside `root`."""
    return _loader(root).load(Path(path))


def loads(text: str, *, root: _Path | None = None) -> Budget:
    """Read a budget from YAML text. Paths in it start from the current folder."""
    return _loader(root).loads(text)


def evaluate(budget: Budget, *, draft: bool = False, threads: int | None = None) -> Evaluation:
    """Compute the results and run the checks. With `draft`, faulty dates in a certificate only warn."""
    return Evaluator(threads).evaluate(budget, draft=draft)


@overload
def render(
    evaluation: Evaluation,
    format: Literal["html", "md", "json", "dcc"] = "html",
    *,
    draft: bool = False,
    templates: _Path | None = None,
) -> str: ...
@overload
def render(
    evaluation: Evaluation, format: Literal["pdf", "xlsx"], *, draft: bool = False, templates: _Path | None = None
) -> bytes: ...
def render(
    evaluation: Evaluation, format: str = "html", *, draft: bool = False, templates: _Path | None = None
) -> str | bytes:
    """One document. A certificate with a failed check or a missing detail is refused, unless as a `draft`."""
    from budgetc.report.rendering import Options, render_all

    options = Options(draft, None if templates is None else Path(templates))
    return render_all(evaluation, [format], options)[format]
