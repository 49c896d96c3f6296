"""A spreadsheet's budget table as a budget file."""

from budgetc.review.importing.convert import Imported, import_budget
from budgetc.review.importing.headings import ROLES

__all__ = ["ROLES", "Imported", "import_budget"]
