"""budgetc table"""

from __future__ import annotations

import math
from typing import Any

import click

from budgetc.cli import layout
from budgetc.cli.console import say
from budgetc.cli.numbers import CONFIDENCE, NUMBER, SHARE
from budgetc.diagnostics import listed
from budgetc.stats.tables import TABLES, StatisticalTable

_COUNT = click.IntRange(0, 10**12)


def _shown(name: str, value: float) -> str:
    if name in ("confidence", "proportion"):
        return f"{value * 100:.12g} %"
    return f"{value:.2f}" if name == "z" else "∞" if math.isinf(value) else f"{value:.12g}"


def _fixed(value: float, decimals: int) -> str:
    return f"{value:.{decimals}f}" if value < 1e7 else f"{value:.3e}"


def _one_value(table: StatisticalTable, arguments: dict[str, float]) -> str:
    shown = [f"{value:#.7g}".removesuffix(".") for value in table.at(arguments)]
    if len(shown) == 1:
        return shown[0]
    return "\n".join(f"{name}: {value}" for name, value in zip(table.results, shown, strict=True))


def _whole(table: StatisticalTable, given: dict[str, float]) -> str:
    values = {name: [given[name]] if name in given else usual for name, usual in table.usual.items()}
    down, *others = values
    fixed = {name: values[name][0] for name in others[1:]}
    columns = [{others[0]: value} for value in values[others[0]]] if others else [{}]
    headings = [
        " ".join([*(_shown(*item) for item in column.items()), result]).strip()
        for column in columns
        for result in table.results
    ]
    rows = [
        [_shown(down, value)]
        + [
            _fixed(result, decimals)
            for column in columns
            for result, decimals in zip(table.at({down: value, **column, **fixed}), table.decimals, strict=True)
        ]
        for value in values[down]
    ]
    title = [table.title, *(f"{name} {_shown(name, value)}" for name, value in fixed.items())]
    title += [f"across: {name}" for name in others[:1]]
    return layout.paragraph("; ".join(title)) + "\n\n" + layout.table([down, *headings], rows, ">" * len(rows[0]))


@click.command()
@click.argument("name", metavar="NAME", type=click.Choice(list(TABLES), case_sensitive=False))
@click.option("--dof", type=NUMBER, help="Degrees of freedom; may be fractional or inf.")
@click.option("--dof1", type=NUMBER, help="Degrees of freedom of the numerator.")
@click.option("--dof2", type=NUMBER, help="Degrees of freedom of the denominator.")
@click.option("--confidence", type=CONFIDENCE, help="For one value, 95 % unless given.")
@click.option("--z", type=NUMBER, help="Distance from the mean, in standard deviations.")
@click.option("--groups", type=_COUNT, metavar="N", help="Number of samples, or of ranges.")
@click.option("--size", type=_COUNT, metavar="N", help="Readings in each range.")
@click.option("--n", type=_COUNT, metavar="N", help="Number of readings.")
@click.option("--proportion", type=SHARE, help="Of the population; for one value, 95 % unless given.")
@click.option("--mean", type=NUMBER, help="Expected number of events.")
@click.option("--events", type=_COUNT, metavar="N", help="Number of events.")
def command(name: str, **options: Any) -> None:
    """Print a statistical table, or one value of it when its arguments are given.

    \b
    NAME       arguments
    t          --dof [--confidence]
    normal     --z
    F          --dof1 --dof2 [--confidence]
    F-max      --groups --dof [--confidence]
    d2         --groups --size
    sigma      --dof [--confidence]
    tolerance  --n [--proportion] [--confidence]
    poisson    --mean --events
    """
    table = TABLES[name]
    given = {option: value for option, value in options.items() if value is not None}
    if stray := [f"--{option}" for option in given if option not in table.usual]:
        takes = listed(f"--{option}" for option in table.usual)
        raise click.UsageError(f"the table {name} takes {takes}, not {listed(stray, 'or')}")
    arguments = {**{option: 0.95 for option in table.usual if option in ("confidence", "proportion")}, **given}
    try:
        say(_one_value(table, arguments) if len(arguments) == len(table.usual) else _whole(table, given))
    except ValueError as error:
        raise click.UsageError(str(error)) from None
