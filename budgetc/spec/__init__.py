"""A located tree to a typed Budget."""
