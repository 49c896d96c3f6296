"""A compiler for measurement-uncertainty budgets."""

import importlib
from typing import TYPE_CHECKING

from budgetc.version import __version__

if TYPE_CHECKING:
    from budgetc.api import Budget, Evaluation, evaluate, load, loads, render
    from budgetc.diagnostics import BudgetError, Diagnostic

__all__ = ["Budget", "BudgetError", "Diagnostic", "Evaluation", "__version__", "evaluate", "load", "loads", "render"]


def __getattr__(name: str) -> object:
    # On first use, so that `budgetc --help` loads no library.
    if name in __all__:
        module = "diagnostics" if name in ("BudgetError", "Diagnostic") else "api"
        return getattr(importlib.import_module(f"budgetc.{module}"), name)
    raise AttributeError(f"module 'budgetc' has no attribute {name!r}")
