"""An Evaluation to one rounded Document, and that to each format."""
