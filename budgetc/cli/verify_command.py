"""budgetc verify"""

from __future__ import annotations

from pathlib import Path

import click

from budgetc.cli import layout, options
from budgetc.cli.console import FAILED, say
from budgetc.cli.progress import progress_bar


@click.command("verify")
@click.argument("document", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.argument("budget", type=options.PATH)
@options.templates
@options.fonts
@options.root
def command(document: Path, budget: Path, templates: Path | None, fonts: Path | None, root: Path | None) -> None:
    """Tell whether DOCUMENT is what BUDGET gives. Name the templates and fonts with which it was built."""
    from budgetc.api import load
    from budgetc.engine.evaluator import Evaluator
    from budgetc.report.rendering import Options
    from budgetc.review.verify import format_of, verify

    format_of(document)  # before the budget is read, in case the two were swapped
    with progress_bar("Monte Carlo") as progress:
        evaluation = Evaluator(progress=progress).evaluate(load(budget, root=root), draft=True)
    finding = verify(document, evaluation, Options(False, templates, fonts))
    say(f"{document.as_posix()}: {finding.lines[0]}")
    for line in finding.lines[1:]:
        say("\n".join(layout.paragraph(part, "  ") for part in line.split("\n")))
    if not finding.same:
        raise SystemExit(FAILED)
