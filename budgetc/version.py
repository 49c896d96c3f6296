"""The release, and the newest file format that it reads."""

__version__ = "1.0.0"
FORMAT = 1
