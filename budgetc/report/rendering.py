"""An Evaluation to its documents. A format's writer is imported only when that format is asked for."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from budgetc.diagnostics import BudgetError, listed
from budgetc.engine.evaluation import Evaluation
from budgetc.report.document import compose
from budgetc.report.sections.checks import failed_checks

EXTENSIONS = {"html": ".html", "md": ".md", "json": ".json", "pdf": ".pdf", "dcc": ".xml", "xlsx": ".xlsx"}
_FOLDER_TAKEN = {"html": "templates", "md": "templates", "pdf": "fonts"}


@dataclass(frozen=True)
class Options:
    draft: bool = False
    templates: Path | None = None
    fonts: Path | None = None


def withheld(evaluation: Evaluation, format: str, options: Options) -> bool:
    """After a failed check. The JSON result is no certificate, and says itself that it failed."""
    certificate = evaluation.budget.certificate
    return bool(certificate) and evaluation.status == "fail" and format != "json" and not options.draft


def render_all(evaluation: Evaluation, formats: Sequence[str], options: Options) -> dict[str, str | bytes]:
    for format in formats:
        if format not in EXTENSIONS:
            raise ValueError(f"there is no format {format!r}; choose {listed(EXTENSIONS, 'or')}")
    certificate = evaluation.budget.certificate
    obstacles = list(certificate.obstacles) if certificate and not options.draft else []
    if any(withheld(evaluation, format, options) for format in formats):
        obstacles += failed_checks(evaluation)
    if obstacles:
        raise BudgetError(obstacles)
    document = compose(evaluation, draft=options.draft)
    written = {}
    for format in formats:
        folder = [getattr(options, _FOLDER_TAKEN[format])] if format in _FOLDER_TAKEN else []
        written[format] = importlib.import_module(f"budgetc.report.formats.{format}").write(document, *folder)
    return written
