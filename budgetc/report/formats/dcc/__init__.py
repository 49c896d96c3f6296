"""PTB's Digital Calibration Certificate, version 3.3.0."""

from budgetc.report.formats.dcc.writer import write

__all__ = ["write"]
