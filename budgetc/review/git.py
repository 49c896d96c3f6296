"""Reading a git repository. Only commands that write nothing are run."""

from __future__ import annotations

import os
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from budgetc.diagnostics import quoted

LINK = "120000"
SUBMODULE = "160000"
# A hook sets these for its own repository, and they would lead git away from a submodule's.
_OF_ONE_REPOSITORY = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY")


class GitError(Exception):
    """One line for the user."""


class Entry(NamedTuple):
    mode: str
    id: str
    repository: Repository


class Repository:
    def __init__(self, folder: Path) -> None:
        """The repository whose work tree holds the folder."""
        self.top = folder
        self._batch: subprocess.Popen[bytes] | None = None
        self._environment = {key: value for key, value in os.environ.items() if key not in _OF_ONE_REPOSITORY}
        self._environment |= {"GIT_OPTIONAL_LOCKS": "0", "LC_ALL": "C"}
        found = self._run("rev-parse", "--show-toplevel")
        if b"not a git repository" in found.stderr or b"work tree" in found.stderr:
            raise GitError(f"{folder} is not in a git work tree; without git, compare files: budgetc diff OLD NEW")
        self.top = Path(os.path.realpath(os.fsdecode(_output(found).removesuffix(b"\n"))))

    def _run(self, *arguments: str) -> subprocess.CompletedProcess[bytes]:
        try:
            return subprocess.run(
                ["git", *arguments], cwd=self.top, env=self._environment, stdin=subprocess.DEVNULL, capture_output=True
            )
        except FileNotFoundError:
            raise GitError("--rev needs git, which is not installed or not on the PATH") from None

    def _line(self, *arguments: str) -> str | None:
        found = self._run(*arguments)
        return found.stdout.decode(errors="replace").strip() if found.returncode == 0 else None

    def commit(self, revision: str) -> str | None:
        """Its id; None for HEAD before the first commit."""
        if revision.startswith(("-", "^")) or "\0" in revision:
            raise GitError(f"{quoted(revision)} is not a revision")
        # In two steps, because `:/words` would take the suffix for more of its words.
        named = self._line("rev-parse", "--verify", "--quiet", "--end-of-options", revision)
        if named and (commit := self._line("rev-parse", "--verify", "--quiet", f"{named}^{{commit}}")):
            return commit
        if not named and revision in ("HEAD", "@") and self._line("symbolic-ref", "--quiet", "HEAD"):
            return None
        raise GitError(f"git knows no revision {quoted(revision)}{self._shallow()}")

    def ends(self, revisions: str) -> list[str | None]:
        """One commit for `REV`; two for `A..B`, and for `A...B`, which starts where B branched from A."""
        dots = "..." if "..." in revisions else ".."
        if dots not in revisions:
            return [self.commit(revisions)]
        old, new = (self.commit(name or "HEAD") for name in revisions.split(dots, 1))
        if dots == "..." and old and new and not (old := self._line("merge-base", old, new)):
            raise GitError(f"the two ends of {quoted(revisions)} have no commit in common{self._shallow()}")
        return [old, new]

    def _shallow(self) -> str:
        shallow = self._line("rev-parse", "--is-shallow-repository") == "true"
        return "; this clone is shallow, so fetch more of the history" if shallow else ""

    def entries(self, commit: str) -> dict[Path, Entry]:
        found = {}
        for record in _output(self._run("ls-tree", "-r", "-z", "--full-tree", commit)).split(b"\0")[:-1]:
            head, _, name = record.partition(b"\t")
            mode, _, identity = head.decode().split()
            found[self.top / os.fsdecode(name)] = Entry(mode, identity, self)
        return found

    def work_tree(self) -> tuple[set[Path], set[Path]]:
        """The files that are tracked or not ignored, and those that a sparse checkout leaves out."""
        listing = _output(self._run("ls-files", "-z", "-t", "--cached", "--others", "--exclude-standard"))
        present, left_out = set(), set()
        for record in listing.split(b"\0")[:-1]:
            path = self.top / os.fsdecode(record[2:])
            if os.path.lexists(path):
                present.add(path)
            elif record.startswith(b"S"):
                left_out.add(path)
        return present, left_out

    def blob(self, identity: str, most: int) -> bytes:
        """Up to `most` bytes of it. One process serves every request."""
        if self._batch is None:
            pipe = subprocess.PIPE
            command = ["git", "cat-file", "--batch"]
            self._batch = subprocess.Popen(
                command, cwd=self.top, env=self._environment, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL
            )
        requests, answers = self._batch.stdin, self._batch.stdout
        assert requests and answers
        with suppress(BrokenPipeError):  # no answer will come, which is reported below
            requests.write(f"{identity}\n".encode())
            requests.flush()
        header = answers.readline().split()
        size = int(header[2]) if len(header) == 3 else -1
        content = answers.read(max(min(size, most), 0))
        if len(content) != min(size, most):
            raise GitError(f"git cannot read the object {identity}; the clone is incomplete or damaged")
        if size > most:
            self.close()
        else:
            answers.read(1)
        return content

    def close(self) -> None:
        if self._batch:
            self._batch.kill()
            self._batch.communicate()
            self._batch = None


def _output(found: subprocess.CompletedProcess[bytes]) -> bytes:
    if found.returncode:
        reason = found.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise GitError(f"git failed: {reason.removeprefix('fatal: ')}")
    return found.stdout
