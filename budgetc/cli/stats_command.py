"""budgetc stats"""

from __future__ import annotations

import math
import sys
from pathlib import Path
from typing import Any

import click

from budgetc import limits
from budgetc.cli import layout
from budgetc.cli.console import INVALID, printable, remark, say, say_json
from budgetc.cli.numbers import CONFIDENCE, NUMBER, SHARE
from budgetc.diagnostics import BudgetError, Location, SourceFile
from budgetc.report import readings as content
from budgetc.report.output import write_whole
from budgetc.source.table import read_column

_LONGEST_BAR = 36


def _read(file: str, at: Location) -> bytes:
    """One byte more than the limit is enough to refuse it."""
    try:
        if file == "-":
            return sys.stdin.buffer.read(limits.DATA_BYTES + 1)
        with open(file, "rb") as stream:
            return stream.read(limits.DATA_BYTES + 1)
    except OSError as error:
        raise at.error("data-file", f"{at.file.name} cannot be read: {error.strerror}") from None


def _describe(file: str, column: str | None, sheet: str | None, **options: Any) -> content.Readings:
    name = "standard input" if file == "-" else file
    at = Location(SourceFile(name))
    found = read_column(_read(file, at), name, column=column, sheet=sheet, at=at)
    try:
        return content.describe_column(name, found, **options)
    except ValueError as error:
        raise at.error("data-column", str(error)) from None


def _show(readings: content.Readings) -> None:
    say(layout.paragraph(readings.title) + "\n")
    for name, value in content.figures(readings):
        say(f"{printable(name):<8} {value}")
    headings = [f"{content.percent(readings.summary.confidence)} interval for", "from", "to", "half-width", "factor"]
    say("\n" + layout.table(headings, content.intervals(readings), "<>>>>") + "\n")
    say(layout.paragraph(" ".join(content.notes(readings))) + "\n")
    bins, tallest = content.bin_rows(readings), max(readings.screen_bins.counts)
    taken = sum(max(4, *(len(str(cell)) for cell in column)) + 3 for column in zip(*bins, strict=True))
    room = min(max(10, layout.page_width() - taken), _LONGEST_BAR, tallest)
    rows = [(low, high, str(count), "█" * math.ceil(count * room / tallest)) for low, high, count in bins]
    say(layout.table(["from", "to", "count", ""], rows, ">>><"))


@click.command()
@click.argument("file", required=False)
@click.option("--column", metavar="HEADING", help="The column to read, where there are several.")
@click.option("--sheet", metavar="NAME", help="The sheet to read, where there are several.")
@click.option("--confidence", type=CONFIDENCE, default="95", help="Of every interval.  [default: 95 %]")
@click.option("--proportion", type=SHARE, default="95", help="Held by the tolerance interval.  [default: 95 %]")
@click.option("--sigma", type=NUMBER, help="A known standard deviation, for the interval of the mean.")
@click.option("--json", "as_json", is_flag=True, help="Print unrounded numbers as JSON.")
@click.option("-o", "--output", type=click.Path(dir_okay=False, path_type=Path), help="Also write an HTML report.")
def command(file: str | None, as_json: bool, output: Path | None, **options: Any) -> None:
    """Describe a column of readings in FILE: CSV, TSV, .xlsx, or - for standard input."""
    if file is None and sys.stdin.isatty():
        raise click.UsageError("name a FILE, or pipe the readings in")
    file = file or "-"
    if output and output.exists() and file != "-" and Path(file).exists() and output.samefile(file):
        raise click.BadParameter("the report would overwrite the readings", param_hint="'-o'")
    if output and output.suffix.lower() not in (".html", ".htm"):
        raise click.BadParameter("the report is HTML, so its name must end in .html", param_hint="'-o'")
    try:
        readings = _describe(file, **options)
    except BudgetError as error:
        if not as_json:
            raise
        from budgetc.engine.result_json import diagnostic_objects

        say_json({"status": "error", "diagnostics": diagnostic_objects(error.diagnostics)})
        sys.exit(INVALID)
    if output:
        write_whole(output, content.as_html(readings).encode())
    if as_json:
        say_json(content.as_json(readings))
    else:
        _show(readings)
    if output:
        remark(f"wrote {output}")
