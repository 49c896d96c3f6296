"""budgetc diff"""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from budgetc.cli import console, layout, options
from budgetc.cli.console import FAILED, INVALID, complain, say, say_json
from budgetc.cli.progress import progress_bar

if TYPE_CHECKING:
    from budgetc.review.diff.compare import Report


@click.command("diff")
@click.argument("paths", nargs=-1, type=options.PATH, metavar="OLD NEW | --rev REV [PATH]...")
@click.option("--rev", metavar="REV", help="Compare the work tree with a git revision; or A..B, or A...B.")
@click.option("--format", "form", type=click.Choice(["text", "md", "json"]), default="text", help="Default: text.")
@options.draft
@options.root
def command(paths: tuple[Path, ...], rev: str | None, form: str, draft: bool, root: Path | None) -> None:
    """Show what changed, and what it did to the result.

    OLD and NEW are two budgets or two folders. With --rev and no PATH, the whole repository is compared.

    Exit status: 0 no change; 1 a difference; 2 invalid usage, or an invalid new side.
    """
    if rev is None:
        _refuse_unless_comparable(paths)
    elif not rev.strip():
        raise click.UsageError("--rev is empty; name a revision, such as HEAD.")

    from budgetc.review.diff import sources
    from budgetc.review.git import GitError

    report: Report | None
    try:
        with progress_bar("Monte Carlo") as progress:
            chosen = sources.Options(root, draft, progress)
            if rev is not None:
                report = sources.of_revisions(rev, paths, chosen)
            elif paths[0].is_dir():
                report = sources.of_folders(paths[0], paths[1], chosen)
            else:
                report = sources.of_files(paths[0], paths[1], chosen)
    except GitError as error:
        complain(" ".join(str(error).splitlines()))
        raise SystemExit(INVALID) from None
    if report:
        _show(report, form)
        raise SystemExit({"same": 0, "different": FAILED, "error": INVALID}[report.status])


def _refuse_unless_comparable(paths: tuple[Path, ...]) -> None:
    if len(paths) != 2:
        raise click.UsageError("Give OLD and NEW, or a git revision, as in --rev HEAD.")
    for path in paths:
        if path.as_posix() != "/dev/null" and not os.path.lexists(path):
            complain(f"there is no file or folder {path}; for a git revision, use --rev")
            raise SystemExit(INVALID)
    if paths[0].is_dir() != paths[1].is_dir():
        raise click.UsageError("OLD and NEW must be two files or two folders.")


def _show(report: Report, form: str) -> None:
    if form == "json":
        from budgetc.review.diff.json import report_object

        say_json(report_object(report))
    elif form == "md":
        from budgetc.review.diff.markdown import markdown

        say(markdown(report))
    else:
        _show_text(report)


def _show_text(report: Report) -> None:
    from budgetc.review.diff.view import Errors, Heading, Items, Line, blocks

    for index, block in enumerate(blocks(report)):
        if isinstance(block, Errors):
            console.report(block.diagnostics)
            continue
        if index and not (isinstance(block, Items) and not block.title):
            say()
        if isinstance(block, Heading):
            lines = layout.paragraph(block.text)
            click.secho(lines, bold=True, fg="red" if block.alarming else None)
            say("=" * max(map(len, lines.splitlines())))
        elif isinstance(block, Line):
            say(layout.paragraph(block.text))
        elif isinstance(block, Items):
            if block.title:
                say(f"{block.title}:")
            for item in block.items:
                say("- " + layout.paragraph(item.replace("\n", "\\n"), "  ")[2:])
        else:
            say(layout.table(*block))
