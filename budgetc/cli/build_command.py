"""budgetc build"""

from __future__ import annotations

from pathlib import Path

import click

from budgetc.cli import options
from budgetc.cli.console import INVALID, complain, remark, report, say, status_of
from budgetc.cli.progress import progress_bar
from budgetc.diagnostics import listed

FORMATS = ("html", "md", "json", "pdf", "dcc", "xlsx")
_SYNONYMS = {"markdown": "md", "xml": "dcc"}
_MOST_LISTED = 20


def _formats(ctx: click.Context, param: click.Parameter, given: tuple[str, ...]) -> tuple[str, ...]:
    names = [name.strip().lower() for group in given for name in group.split(",")]
    formats = tuple(dict.fromkeys(_SYNONYMS.get(name, name) for name in names))
    for name in formats:
        if name not in FORMATS:
            raise click.BadParameter(f"there is no format {name!r}; choose from {', '.join(FORMATS)}")
    return formats


@click.command("build")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=options.PATH)
@click.option(
    "-o", "--output", type=click.Path(file_okay=False, path_type=Path), default="build", help="[default: build]"
)
@click.option(
    "-f",
    "--format",
    "formats",
    metavar="LIST",
    multiple=True,
    default=["html,md"],
    callback=_formats,
    help=f"Any of {','.join(FORMATS)}.  [default: html,md]",
)
@click.option("--draft", is_flag=True, help="Write despite a failed check or a missing detail, and mark every page.")
@options.templates
@options.fonts
@options.root
def command(
    paths: tuple[Path, ...],
    output: Path,
    formats: tuple[str, ...],
    draft: bool,
    templates: Path | None,
    fonts: Path | None,
    root: Path | None,
) -> None:
    """Write a certificate or a report for each budget. A PATH is a file or a folder."""
    from budgetc.report.building import build
    from budgetc.report.index import summary
    from budgetc.report.jobs import Examiner, jobs_in
    from budgetc.report.rendering import EXTENSIONS, Options

    if "pdf" in formats:
        from budgetc.report.formats import pdf

        if not pdf.available():
            complain(pdf.INSTALL)
            raise SystemExit(INVALID)
    jobs = jobs_in(paths)
    with progress_bar("Building" if len(jobs) > 1 else "Monte Carlo") as progress:
        examiner = Examiner(root, draft, progress if len(jobs) == 1 else None)
        built = build(jobs, examiner, formats, Options(draft, templates, fonts), output, progress)
    outcomes = built.outcomes
    report(dict.fromkeys(found for outcome in outcomes for found in outcome.diagnostics))
    for outcome in outcomes:
        if outcome.status == "fail" and len(outcome.formats) < len(formats):
            remark(f"{outcome.job.path.as_posix()}: no certificate, since a check failed; --draft writes a marked one")
    for path in built.removed:
        remark(f"removed {path.as_posix()}, which was out of date")
    if built.orphans:
        left = listed((path.as_posix() for path in built.orphans), most=_MOST_LISTED)
        remark(f"left {left}, which no budget of this build gives; delete any that is out of date")
    written = [output / f"{one.job.name}{EXTENSIONS[format]}" for one in outcomes for format in one.formats]
    if len(written) > _MOST_LISTED:
        say(f"wrote {len(written)} documents in {output.as_posix()}")
        written = []
    for path in filter(None, (*written, built.index)):
        say(f"wrote {path.as_posix()}")
    if all(outcome.status == "fragment" for outcome in outcomes):
        complain("nothing to build: a file named _*.yaml is a fragment for `extends`")
        raise SystemExit(INVALID)
    if len(jobs) > 1 or built.index:
        say(summary(outcomes))
    raise SystemExit(status_of(outcome.status for outcome in outcomes))
