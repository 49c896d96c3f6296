"""Writing a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_UNWRITABLE = "cannot be written"


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """A fault in the block is said of that path, rather than of a temporary file."""
    try:
        yield
    except OSError as error:
        if not error.errno or _UNWRITABLE in str(error.strerror):
            raise
        raise OSError(error.errno, f"{_UNWRITABLE}: {error.strerror}", str(path)) from None


def write_whole(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that a full disk or Ctrl-C leaves the earlier file as it was."""
    partial = path.with_name(f".budgetc-{os.getpid()}.partial")
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.unlink(missing_ok=True)
        try:
            with partial.open("xb") as file:
                file.write(content)
            partial.replace(path)
        except BaseException:
            partial.unlink(missing_ok=True)
            raise
