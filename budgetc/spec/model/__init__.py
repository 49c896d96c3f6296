"""The measurement model: one tree for values, derivatives, dimensions, typesetting and trials."""
