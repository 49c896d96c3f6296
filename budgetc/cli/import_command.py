"""budgetc import"""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from budgetc.cli import layout, options
from budgetc.cli.console import FAILED, remark, report
from budgetc.diagnostics import Location, SourceFile, listed, quoted

if TYPE_CHECKING:
    from budgetc.review.importing import Imported


def _roles(choices: tuple[str, ...]) -> list[tuple[str, str]]:
    from budgetc.review.importing import ROLES

    pairs = [(role.strip().lower(), heading) for role, _, heading in (choice.partition("=") for choice in choices)]
    for choice, (role, heading) in zip(choices, pairs, strict=True):
        if role not in ROLES or not heading.strip():
            message = f"{quoted(choice)} is not ROLE=HEADING; the roles are {listed(ROLES)}"
            raise click.BadParameter(message, param_hint="'--column'")
    return pairs


def _tell(imported: Imported) -> None:
    remark(layout.table(["Column", "Heading", "Taken for"], imported.columns, "<<<") + "\n")
    for note in imported.notes:
        remark(layout.paragraph(note))
    report(imported.warnings)
    result = imported.result
    unit = f" {result.measurand.unit}".rstrip()
    count = f"{len(result.components)} component{'s' * (len(result.components) > 1)}"
    remark(f"{count}: u_c = {result.u_c:.4g}{unit}, k = {result.k:.3g}, U = {result.U:.4g}{unit}")


@click.command("import")
@click.argument("file", type=options.PATH)
@click.option("-o", "--output", type=click.Path(path_type=Path), help="A new file to write, not standard output.")
@click.option("--sheet", metavar="NAME", help="The sheet to read, where there are several.")
@click.option("--unit", metavar="UNIT", help="The unit of the result, where the sheet names none.")
@click.option(
    "--column",
    "columns",
    metavar="ROLE=HEADING",
    multiple=True,
    help="What a column holds, by its heading or letter. ROLE is symbol, source, estimate, uncertainty, unit, type, "
    "distribution, divisor, sensitivity, dof, standard, contribution or ignore.",
)
@click.option("--strict", is_flag=True, help="Exit with 1 if there is a warning.")
def command(
    file: Path, output: Path | None, sheet: str | None, unit: str | None, columns: tuple[str, ...], strict: bool
) -> None:
    """Turn the budget table in FILE, which is CSV or .xlsx, into YAML."""
    from budgetc.report.output import write_whole
    from budgetc.review.importing import import_budget
    from budgetc.source.files import Files
    from budgetc.spec.units import parse_unit

    if output and os.path.lexists(output):
        raise click.BadParameter(f"{output} exists already, and is never overwritten", param_hint="'-o'")
    try:
        result_unit = parse_unit(unit) if unit else None
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="'--unit'") from None
    chosen, name = _roles(columns), file.as_posix()
    data = Files().read(file, name, Location(SourceFile(name)), data=True)
    imported = import_budget(data, name, sheet=sheet, columns=chosen, unit=result_unit)
    # As bytes: a budget is UTF-8, whatever the console's encoding.
    if output:
        write_whole(output, imported.text.encode())
    else:
        click.echo(imported.text.encode(), nl=False)
    _tell(imported)
    if output:
        remark(f"wrote {output}")
    if strict and imported.warnings:
        raise SystemExit(FAILED)
