"""What changed between two versions of some budgets, and what it did to their results."""
