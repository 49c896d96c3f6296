"""budgetc eval"""

from pathlib import Path

import click

from budgetc.cli import options
from budgetc.cli.console import FAILED, INVALID, report, say_json
from budgetc.cli.progress import progress_bar
from budgetc.diagnostics import BudgetError


@click.command("eval")
@click.argument("file", type=options.PATH)
@options.as_json
@options.draft
@options.root
def command(file: Path, as_json: bool, draft: bool, root: Path | None) -> None:
    """Print the budget table, the result and the checks."""
    from budgetc.engine.evaluator import Evaluator
    from budgetc.engine.result_json import error_object
    from budgetc.source.files import Files
    from budgetc.spec.loader import Loader

    try:
        with progress_bar("Monte Carlo") as progress:
            evaluation = Evaluator(progress=progress).evaluate(Loader(Files(root)).load(file), draft=draft)
    except BudgetError as error:
        if not as_json:
            raise
        say_json(error_object(error.diagnostics))
        raise SystemExit(INVALID) from None
    if as_json:
        say_json(evaluation.to_dict())
    else:
        from budgetc.cli.terminal import show

        show(evaluation)
        report(evaluation.diagnostics)
    if evaluation.status == "fail":
        raise SystemExit(FAILED)
