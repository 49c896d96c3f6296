"""Finding and reading files, inside the root only."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath

from budgetc import limits
from budgetc.diagnostics import Location, SourceFile, quoted

BUDGET_SUFFIXES = (".yaml", ".yml")


class Files:
    """The disk. A subclass may read from elsewhere, such as a git revision, by overriding `real` and `content`."""

    def __init__(self, root: Path | None = None) -> None:
        self._root = Path(os.path.realpath(root)) if root else None
        self._roots: dict[Path, Path] = {}
        self._here = Path(os.path.realpath("."))

    def real(self, path: Path) -> Path:
        """The absolute path with every link followed."""
        return Path(os.path.realpath(path))

    def content(self, path: Path, most: int) -> bytes:
        """Up to `most` bytes of a file, or OSError."""
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise OSError(0, "it is not a regular file")
        with path.open("rb") as file:
            return file.read(min(most, status.st_size + 1))

    def root_of(self, folder: Path) -> Path:
        """The root of the budgets in a folder, given by its real path."""
        if self._root:
            return self._root
        if folder not in self._roots:
            work_tree = next((above for above in (folder, *folder.parents) if (above / ".git").exists()), None)
            self._roots[folder] = work_tree or (self._here if folder.is_relative_to(self._here) else folder)
        return self._roots[folder]

    def locate(self, written: str, at: Location, root: Path) -> Path:
        """The file that a budget names, relative to the file in which the name stands."""
        if "\0" in written or not written.strip():
            raise at.error("missing-file", f"{quoted(written)} is not a file's name")
        folder = at.file.path.parent if at.file.path else self._here
        foreign = os.name != "nt" and PureWindowsPath(written).drive
        # A network share is refused by name: following its links would open a connection.
        if foreign or written.replace("\\", "/").startswith("//"):
            raise at.error("outside-root", f"{quoted(written)} lies outside the root; write a relative path")
        return self.confine(self.real(folder / written.replace("\\", "/")), written, at, root)

    def confine(self, path: Path, written: str, at: Location, root: Path) -> Path:
        # A CI job keeps its credentials in .git, and a diagnostic would print their line.
        if not path.is_relative_to(root) or ".git" in (part.lower() for part in path.relative_to(root).parts):
            raise at.error(
                "outside-root",
                f"{quoted(written)} lies outside the budget's root; move it inside, or name a wider root with --root",
            )
        return path

    def read(self, path: Path, written: str, at: Location, *, data: bool = False) -> bytes:
        most = limits.DATA_BYTES if data else limits.BUDGET_BYTES
        try:
            content = self.content(path, most + 1)
        except FileNotFoundError:
            raise at.error("missing-file", f"there is no file {quoted(written)}") from None
        except OSError as error:
            raise at.error("missing-file", f"{quoted(written)} cannot be read: {error.strerror}") from None
        if len(content) > most:
            raise at.error("limit", f"{quoted(written)} is larger than the limit of {most // 10**6} MB")
        return content

    def source(self, path: Path) -> SourceFile:
        """Messages name a file as it is reached from the current folder."""
        return SourceFile(relative_name(path, self._here), path)


def relative_name(path: Path, folder: Path) -> str:
    try:
        return os.path.relpath(path, folder).replace(os.sep, "/")
    except ValueError:  # another drive
        return path.name


def is_fragment(path: Path) -> bool:
    return path.name.startswith("_")


def budgets_in(folder: Path) -> Iterator[Path]:
    """Every budget and fragment below a folder, in a fixed order. Hidden entries and links to folders are left."""

    def refuse(error: OSError) -> None:
        raise error

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if name.lower().endswith(BUDGET_SUFFIXES) and not name.startswith("."):
                yield Path(parent, name)
