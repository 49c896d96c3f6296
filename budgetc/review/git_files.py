"""The files as they were at a commit."""

from __future__ import annotations

import errno
import hashlib
import os
import re
from contextlib import suppress
from pathlib import Path

from budgetc import limits
from budgetc.review.git import LINK, SUBMODULE, Entry, GitError, Repository
from budgetc.source.files import Files

_MOST_LINKS = 40
_LONGEST_LINK = 4096
_LFS_POINTER = re.compile(rb"version https://git-lfs\S+\r?\noid sha256:([0-9a-f]{64})\r?\n")


class Revision(Files):
    """Paths are those of the work tree. What lies outside it has no history, and is read from the disk."""

    def __init__(self, repository: Repository, commit: str | None, root: Path | None) -> None:
        super().__init__(root)
        self._top = repository.top
        self._entries = repository.entries(commit) if commit else {}
        self._repositories = [repository]
        self._absent: list[Path] = []
        self._real: dict[Path, Path] = {}
        self.listing = set(self._entries)
        """Without the files of submodules, whose budgets are reviewed where they live."""
        self._add_submodules(self._entries)
        self.links = {path for path, entry in self._entries.items() if entry.mode == LINK}

    def _add_submodules(self, entries: dict[Path, Entry]) -> None:
        for path, entry in [item for item in entries.items() if item[1].mode == SUBMODULE]:
            inner = None
            with suppress(GitError):
                if (path / ".git").exists():
                    self._repositories.append(Repository(path))
                    inner = self._repositories[-1].entries(entry.id)
            if inner is None:
                self._absent.append(path)
            else:
                self._entries.update(inner)
                self._add_submodules(inner)

    def close(self) -> None:
        for repository in self._repositories:
            repository.close()

    def real(self, path: Path) -> Path:
        return self._resolved(path.absolute(), 0)

    def _resolved(self, path: Path, depth: int) -> Path:
        if path not in self._real:
            folder = path if path.parent == path else self._resolved(path.parent, depth)
            found = folder.parent if path.name == ".." else folder / path.name
            if depth < _MOST_LINKS and (target := self._target(found)):
                found = self._resolved(folder / target, depth + 1)
            self._real[path] = found
        return self._real[path]

    def _target(self, path: Path) -> str | None:
        if path in self.links:
            entry = self._entries[path]
            return os.fsdecode(entry.repository.blob(entry.id, _LONGEST_LINK))
        return os.readlink(path) if not path.is_relative_to(self._top) and os.path.islink(path) else None

    def content(self, path: Path, most: int) -> bytes:
        if not path.is_relative_to(self._top):
            return super().content(path, most)
        if any(path.is_relative_to(submodule) for submodule in self._absent):
            raise OSError(0, "that commit of its submodule is not checked out or fetched")
        if path not in self._entries:
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT))
        entry = self._entries[path]
        if entry.mode in (LINK, SUBMODULE):
            raise OSError(0, "it is not a regular file")
        content = entry.repository.blob(entry.id, most)
        if pointer := _LFS_POINTER.match(content):
            return self._large_file(path, pointer[1].decode(), entry.repository, most)
        return content

    def _large_file(self, path: Path, digest: str, repository: Repository, most: int) -> bytes:
        """From what Git LFS has fetched already. Running its filter could download, and write to the repository."""
        for copy in (path, repository.top / ".git/lfs/objects" / digest[:2] / digest[2:4] / digest):
            with suppress(OSError):
                content = super().content(copy, most)
                if hashlib.sha256(content).hexdigest() == digest:
                    return content
        raise OSError(0, "Git LFS has not fetched that version")

    def same(self, other: Files, path: Path) -> bool:
        """Whether a real path surely holds the same text on both sides, or nothing on either. It reads no blob."""
        entry = self._entries.get(path)
        if not path.is_relative_to(self._top):
            return True
        if any(path.is_relative_to(submodule) for submodule in self._absent):
            return False
        if isinstance(other, Revision):
            theirs = other._entries.get(path)
            return (entry and entry.id) == (theirs and theirs.id)
        try:
            content = other.content(path, limits.DATA_BYTES + 1)
        except OSError:
            return entry is None
        # With core.autocrlf, the work tree has line ends that the commit has not.
        return entry is not None and any(
            _is_blob(form, entry.id) for form in (content, content.replace(b"\r\n", b"\n"))
        )


def _is_blob(content: bytes, identity: str) -> bool:
    digest = hashlib.new("sha1" if len(identity) == 40 else "sha256", usedforsecurity=False)
    digest.update(b"blob %d\0" % len(content))
    digest.update(content)
    return digest.hexdigest() == identity
