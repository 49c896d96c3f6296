"""The JSON result as a file."""

from __future__ import annotations

import json
import os
from dataclasses import replace
from pathlib import Path

from budgetc.report.document import Document
from budgetc.source.files import relative_name


def write(document: Document) -> str:
    """Diagnostics name files from the budget's folder, so that the bytes do not depend on the current one."""
    evaluation = document.evaluation
    if path := evaluation.budget.at.file.path:
        moved = [
            replace(found, file=relative_name(Path(os.path.realpath(found.file)), path.parent))
            for found in evaluation.diagnostics
        ]
        ordered = sorted(moved, key=lambda found: (found.file, found.line, found.column))
        evaluation = replace(evaluation, diagnostics=tuple(ordered))
    return json.dumps(evaluation.to_dict(), indent=2, allow_nan=False) + "\n"
