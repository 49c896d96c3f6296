"""budgetc schema"""

import json
from importlib import resources

import click

from budgetc.cli.console import say_json


@click.command("schema")
@click.argument("name", type=click.Choice(["budget", "result", "diff"]), default="budget")
def command(name: str) -> None:
    """Print the JSON Schema of a budget file, of a result, or of a diff."""
    say_json(json.loads(resources.files("budgetc.schemas").joinpath(f"{name}.schema.json").read_bytes()))
