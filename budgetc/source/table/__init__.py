"""Data files: CSV, TSV, plain text and .xlsx."""

from budgetc.source.table.reader import Cell, Column, Table, read_column, read_paired_columns, read_table

__all__ = ["Cell", "Column", "Table", "read_column", "read_paired_columns", "read_table"]
