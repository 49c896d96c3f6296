"""The JSON Schemas of the budget file and of the result."""
