"""budgetc order"""

import secrets

import click

from budgetc.cli import layout
from budgetc.cli.console import say
from budgetc.stats.order import run_order


@click.command()
@click.argument("n", metavar="N", type=click.IntRange(1, 100_000))
@click.option("--seed", type=click.IntRange(min=0), metavar="S", help="Repeat an earlier order.")
def command(n: int, seed: int | None) -> None:
    """Print the numbers 1 to N in random order, and the seed that gives this order again."""
    seed = secrets.randbelow(10**9) if seed is None else seed
    say(f"seed: {seed}")
    say(layout.paragraph(" ".join(map(str, run_order(n, seed)))))
