"""budgetc init"""

from __future__ import annotations

import os
from importlib import resources
from pathlib import Path

import click

from budgetc.cli import options
from budgetc.cli.console import INVALID, complain, say
from budgetc.report.output import write_whole

_SCHEMA = "budget.schema.json"


@click.command("init")
@click.argument("file", type=options.PATH, default="budget.yaml")
def command(file: Path) -> None:
    """Write a starter budget to FILE (budget.yaml), and beside it the schema from which editors complete keys."""
    if file.is_dir():
        file /= "budget.yaml"
    elif not file.suffix:
        file = file.with_suffix(".yaml")
    if os.path.lexists(file):
        complain(f"{file.as_posix()} exists already, and was left as it is; name another file")
        raise SystemExit(INVALID)
    write_whole(file, resources.files("budgetc.templates").joinpath("starter.yaml").read_bytes())
    say(f"wrote {file.as_posix()}")
    schema = file.with_name(_SCHEMA)
    if not os.path.lexists(schema):
        write_whole(schema, resources.files("budgetc.schemas").joinpath(_SCHEMA).read_bytes())
        say(f"wrote {schema.as_posix()}")
    say(f"next: budgetc eval {file.as_posix()}, then budgetc build {file.as_posix()}")
