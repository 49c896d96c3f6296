"""Where the two sides come from: two files, two folders, git revisions, or the copies that git difftool makes."""

from __future__ import annotations

import errno
import os
import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from budgetc import limits
from budgetc.diagnostics import listed, quoted
from budgetc.engine.evaluator import Progress
from budgetc.review.diff.compare import Report
from budgetc.review.diff.pairs import Pairs, name_of
from budgetc.review.diff.survey import Survey
from budgetc.review.diff.uses import Uses
from budgetc.review.git import GitError, Repository
from budgetc.review.git_files import Revision
from budgetc.source.files import BUDGET_SUFFIXES, Files, budgets_in

# Where git puts its copies: in a folder of their own, or, in older releases, behind a prefix.
_GIT_COPY = re.compile(r"git-blob-[A-Za-z0-9]{6}")
_GIT_PREFIX = re.compile(r"[A-Za-z0-9]{6}_")


@dataclass(frozen=True)
class Options:
    root: Path | None = None
    draft: bool = False
    progress: Progress | None = None

    def pairs(self, old: Files, new: Files) -> Pairs:
        return Pairs(old, new, self.draft, self.progress)


def _absolute(path: Path) -> Path:
    """With the links in its folders followed. A budget that is a link keeps its own name."""
    return Path(os.path.realpath(path)) if path.is_dir() else Path(os.path.realpath(path.parent), path.name)


def _is_yaml(path: Path) -> bool:
    return path.name.lower().endswith(BUDGET_SUFFIXES)


def _budgets(paths: Iterable[Path], top: Path, asked: Collection[Path] = ()) -> dict[Path, Path]:
    """The YAML files but the hidden ones, unless those were asked for."""

    def visible(path: Path, folder: Path) -> bool:
        return path.is_relative_to(folder) and not any(part.startswith(".") for part in path.parts[len(folder.parts) :])

    return {path: path for path in paths if _is_yaml(path) and any(visible(path, one) for one in (top, *asked))}


def of_folders(old: Path, new: Path, options: Options) -> Report:
    sides = [_absolute(folder) for folder in (old, new)]
    before, after = ({path.relative_to(folder): path for path in budgets_in(folder)} for folder in sides)
    return Survey(options.pairs(Files(options.root), Files(options.root)), before, after).report()


def of_revisions(revisions: str, paths: Sequence[Path], options: Options) -> Report:
    """With one revision, the new side is the work tree."""
    asked = {_absolute(path): path for path in paths}
    start = next(iter(asked), Path.cwd())
    repository = Repository(next(folder for folder in (start, *start.parents) if folder.is_dir()))
    top = repository.top
    with ExitStack() as stack:
        old, *rest = (
            stack.enter_context(closing(Revision(repository, commit, options.root)))
            for commit in repository.ends(revisions)
        )
        new: Files
        if rest:
            new, before, after, links = rest[0], old.listing, rest[0].listing, rest[0].links
        else:
            after, left_out = repository.work_tree()
            new, before, links = Files(options.root), old.listing - left_out, set(filter(os.path.islink, after))
            after |= {path for path in asked if path.is_file()}
        known = {folder for path in before | after for folder in (path, *path.parents)} if asked else set()
        for path, typed in asked.items():
            if not path.is_relative_to(top):
                raise GitError(f"{quoted(str(typed))} lies outside the repository {top}")
            if path not in known and (rest or not path.exists()):
                raise GitError(f"there is no {quoted(str(typed))} on either side of {quoted(revisions)}")
        # Through a link that points elsewhere now, any budget may be reading other files.
        relinked = any(old.real(link) != new.real(link) for link in links | (old.links & before))
        return Survey(
            options.pairs(old, new),
            _budgets(before, top, asked),
            _budgets(after, top, asked),
            same=None if relinked else cache(partial(old.same, new)),
            chosen=lambda path: not asked or any(one in asked for one in (path, *path.parents)),
            named=asked,
        ).report()


class _Substituted(Files):
    """The disk, with one file's content given; None for no file."""

    def __init__(self, root: Path | None, place: Path, content: bytes | None) -> None:
        super().__init__(root)
        self._place, self._content = place, content

    def real(self, path: Path) -> Path:
        return self._place if _absolute(path) == self._place else super().real(path)

    def content(self, path: Path, most: int) -> bytes:
        if path != self._place:
            return super().content(path, most)
        if self._content is None:
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT))
        return self._content[:most]


def _is_nothing(path: Path) -> bool:
    return path.as_posix() in ("/dev/null", os.devnull)


def _is_copy(path: Path) -> bool:
    """Whether it stands away from the files that it names: a copy of git's, or a pipe."""
    if _is_nothing(path):
        return False
    prefixed = _difftool_path() and path.is_absolute() and _GIT_PREFIX.match(path.name)
    return bool(_GIT_COPY.fullmatch(path.parent.name) or prefixed) or path.is_fifo()


def _difftool_path() -> Path | None:
    """git difftool tells its command which file the copies are of."""
    return Path(os.environ["BASE"]) if "GIT_DIFF_PATH_TOTAL" in os.environ and os.environ.get("BASE") else None


def _content(path: Path) -> bytes | None:
    if _is_nothing(path):
        return None
    with path.open("rb") as file:
        return file.read(limits.DATA_BYTES + 1)


def of_files(old: Path, new: Path, options: Options) -> Report | None:
    """None for a file of git difftool's that concerns no budget."""
    base = _difftool_path()
    settled = [path for path in (base, new, old) if path and not _is_copy(path) and not _is_nothing(path)]
    home = _absolute(settled[0] if settled else Path(old.name if _is_nothing(new) else new.name))
    places = [home if _is_copy(path) or _is_nothing(path) else _absolute(path) for path in (old, new)]
    if base and _is_copy(new) and not new.name.endswith(home.name):
        places[1] = home.with_name(new.name)
    sides = [
        _Substituted(options.root, place, _content(path))
        if _is_copy(path) or _is_nothing(path)
        else Files(options.root)
        for path, place in zip((old, new), places, strict=True)
    ]
    pairs = options.pairs(*sides)
    before, after = (None if _is_nothing(path) else place for path, place in zip((old, new), places, strict=True))
    if not (before or after):
        return Report()
    if base and (_is_copy(old) or _is_copy(new) or not (before and after)):
        if home.is_symlink() or not (report := _of_difftool(pairs, before, after)):
            return None
    else:
        report = pairs.report([pairs.compare(before, after, found=False)])
    others = {
        path
        for loader, given, place in ((pairs.old, old, before), (pairs.new, new, after))
        if place and _is_copy(given)
        for path in Uses(loader).of(place) - {place}
    }
    if others or any(change.through for change in report.changes):
        rest = listed(map(name_of, sorted(others))) if others else "every other file"
        report.notes.append(
            f"Only {name_of(home)} is taken as it was, and {rest} as it is now on the disk; "
            "`budgetc diff --rev` takes them all as they were."
        )
    return report


def _of_difftool(pairs: Pairs, old: Path | None, new: Path | None) -> Report | None:
    """git hands over every changed file, whatever it holds. Budgets that use it are compared as well."""
    top = Path.cwd()
    sides = [(Uses(loader), path) for loader, path in ((pairs.old, old), (pairs.new, new)) if path]
    budget = any(_budgets([path], top) and uses.is_budget(path) for uses, path in sides)
    if old != new:
        return pairs.report([pairs.compare(old, new, renamed=bool(old and new))]) if budget else None
    files = _budgets([*Repository(top).work_tree()[0], sides[0][1]], top)
    report = Survey(pairs, files, files, same=lambda path: path != new).report()
    return report if report.changes or budget else None
