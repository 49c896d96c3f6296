"""One module for each part of a document: from the Evaluation to blocks."""
