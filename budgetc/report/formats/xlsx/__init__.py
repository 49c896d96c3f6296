"""The budget as a workbook with live formulas, for an assessor to audit."""

from budgetc.report.formats.xlsx.writer import write

__all__ = ["write"]
