"""A compiler for measurement-uncertainty budgets."""
