"""A Budget to an Evaluation."""
