"""Argument handling. A command's module is imported only when that command runs."""

from budgetc.cli.app import main

__all__ = ["main"]
