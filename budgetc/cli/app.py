"""The `budgetc` command group, and how every command ends."""

from __future__ import annotations

import gc
import importlib
import os
import sys
from typing import Any

import click

from budgetc.cli.console import INTERRUPTED, INVALID, complain, prepare_streams, report
from budgetc.diagnostics import BudgetError
from budgetc.version import __version__

# Each is `command` in the module budgetc.cli.<name>_command.
COMMANDS = {
    "init": "Write a starter budget.",
    "validate": "Report every error and warning.",
    "eval": "Print the budget table, the result and the checks.",
    "build": "Write certificates and reports.",
    "diff": "Show what changed, and what it did to the result.",
    "verify": "Tell whether a document is what a budget gives.",
    "import": "Turn a spreadsheet budget into YAML.",
    "stats": "Describe a column of readings.",
    "table": "Print a statistical table, or one value of it.",
    "order": "Print a random run order.",
    "schema": "Print the JSON Schema.",
    "selftest": "Evaluate published examples, as a validation record.",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"budgetc.cli.{cmd_name}_command").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        # Caught here because click would end these with status 1, which means that a check failed.
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except BudgetError as error:
            report(error.diagnostics)
            ctx.exit(INVALID)
        except KeyboardInterrupt:
            complain("interrupted")
            ctx.exit(INTERRUPTED)
        except OSError as error:
            _abandon_output()
            if not isinstance(error, BrokenPipeError):
                complain(f"{error.filename or 'the output'}: {error.strerror or error}")
            ctx.exit(INVALID)


def _abandon_output() -> None:
    """Python flushes standard output once more as it ends, and would report the same fault."""
    if sys.stdout is sys.__stdout__ and sys.stdout:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="budgetc", message="%(prog)s %(version)s")
def budgetc() -> None:
    """Compile measurement-uncertainty budgets into calibration certificates.

    Exit status: 0 fine; 1 a check failed or a difference was found; 2 invalid input or usage.
    """


def main() -> None:
    # OpenBLAS starts a thread for each core on import, which costs more than our small matrices gain.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes many objects and few cycles; at its usual rate the collector takes a tenth of the time.
    gc.set_threshold(100_000, 20, 20)
    prepare_streams()
    budgetc(prog_name="budgetc")
