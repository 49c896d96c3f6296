"""budgetc validate"""

from __future__ import annotations

import os
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import click

from budgetc.cli import options
from budgetc.cli.console import INVALID, report, say, say_json, status_of
from budgetc.cli.progress import progress_bar
from budgetc.diagnostics import BudgetError, Diagnostic

_WORST_LAST = ("pass", "warning", "fail", "error")


def _annotation(found: Diagnostic) -> str:
    """A workflow command, which GitHub shows at that line of the pull request."""

    def escaped(text: str, more: str = "") -> str:
        return "".join(f"%{ord(letter):02X}" if letter in f"%\r\n{more}" else letter for letter in text)

    file = os.path.relpath(found.file, os.environ.get("GITHUB_WORKSPACE") or ".").replace(os.sep, "/")
    place = f"file={escaped(file, ':,')},line={found.line},col={found.column},title=budgetc {found.code}"
    return f"::{found.severity} {place}::{escaped(found.message)}"


def _examine(paths: tuple[Path, ...], root: Path | None, draft: bool) -> tuple[list[str], list[Diagnostic]]:
    """Each file's status, and all that there is to say."""
    from budgetc.parallel import in_order
    from budgetc.report.jobs import Examiner, jobs_in, shared_ids

    try:
        jobs = jobs_in(paths)
    except BudgetError as error:
        return ["error"], list(error.diagnostics)
    outcomes = []
    with progress_bar("Validating") as progress, closing(in_order(Examiner(root, draft), jobs)) as answers:
        for outcome in answers:
            outcomes.append(outcome)
            progress(len(outcomes), len(jobs))
    found = [diagnostic for outcome in outcomes for diagnostic in outcome.diagnostics]
    found += (replace(error, severity="warning") for _, error in shared_ids(outcomes))
    return [outcome.status.replace("fragment", "pass") for outcome in outcomes], list(dict.fromkeys(found))


def _counted(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'s' * (number != 1)}"


@click.command("validate")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=options.PATH)
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@options.as_json
@click.option("--github", is_flag=True, help="Also print GitHub annotations, as it does by itself in GitHub Actions.")
@options.draft
@options.root
def command(paths: tuple[Path, ...], strict: bool, as_json: bool, github: bool, draft: bool, root: Path | None) -> None:
    """Report every error and warning. A PATH is a file or a folder."""
    from budgetc.engine.result_json import error_object

    statuses, found = _examine(paths, root, draft)
    warnings = sum(diagnostic.severity == "warning" for diagnostic in found)
    if as_json:
        say_json(error_object(found) | {"status": max(statuses, key=_WORST_LAST.index)})
    else:
        report(found)
        for diagnostic in found if github or os.environ.get("GITHUB_ACTIONS") == "true" else ():
            say(_annotation(diagnostic))
        failures = sum(diagnostic.code == "failed-check" for diagnostic in found)
        counts = [_counted(len(found) - warnings - failures, "error"), _counted(warnings, "warning")]
        counts += [_counted(failures, "failed check")] if failures else []
        say(f"{_counted(len(statuses), 'file')}: {', '.join(counts)}")
    raise SystemExit(INVALID if strict and warnings else status_of(statuses))
