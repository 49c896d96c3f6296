"""Helpers that several test files share."""

import sys
from pathlib import Path

from click.testing import CliRunner

from budgetc.cli.app import budgetc as application

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "budgetc"]


def run(*arguments, **options):
    """Run a command in this process. The result has exit_code, stdout and stderr."""
    return CliRunner().invoke(application, [str(word) for word in arguments], catch_exceptions=False, **options)


def write(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
