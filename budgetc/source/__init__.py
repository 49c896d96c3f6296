"""Bytes to a located tree: decoding, YAML, merging, data files and the root rule."""
