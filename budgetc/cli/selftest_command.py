"""budgetc selftest"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from budgetc.cli import layout, options
from budgetc.cli.console import FAILED, printable, remark, say, say_json

if TYPE_CHECKING:
    from budgetc.review.selftest import Record

_ROW = "  {:<26} {:>10} {:>11} {:>13} {:<5} {}"


def _show(record: Record) -> None:
    say(_ROW.format("Figure", "Expected", "Tolerance", "Obtained", "Unit", "").rstrip())
    for example in record.examples:
        say("\n" + layout.paragraph(f"{example.source}: {example.title}"))
        for one in example.figures:
            outcome = "ok" if one.agrees else "MISMATCH"
            say(_ROW.format(one.name, one.expected, one.tolerance, one.shown, printable(one.unit), outcome))
        if example.error or example.note:
            say(layout.paragraph(example.error or example.note, "  "))
    versions = ", ".join(f"{name} {version}" for name, version in record.versions.items())
    say("\n" + layout.paragraph(f"{versions}; {record.system}; {record.date}"))
    say(record.verdict)


@click.command("selftest")
@click.option("-o", "--output", type=click.Path(dir_okay=False, path_type=Path), help="Also write an HTML record.")
@options.as_json
def command(output: Path | None, as_json: bool) -> None:
    """Evaluate published examples, and compare the results with the printed figures."""
    from budgetc.report.output import write_whole
    from budgetc.review.selftest import selftest

    if output and output.suffix.lower() not in (".html", ".htm"):
        raise click.BadParameter("the record is HTML, so its name must end in .html", param_hint="'-o'")
    record = selftest()
    if as_json:
        say_json(record.to_dict())
    else:
        _show(record)
    if output:
        write_whole(output, record.to_html().encode())
        remark(f"wrote {output}")
    if not record.passed:
        raise SystemExit(FAILED)
