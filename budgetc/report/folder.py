"""The output folder: where a document goes, and which of the files there are budgetc's own and out of date."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from budgetc.report import index
from budgetc.report.imprint import imprint_in
from budgetc.report.jobs import Job, Outcome
from budgetc.report.rendering import EXTENSIONS


@dataclass
class Folder:
    path: Path
    inputs: set[str]
    _listed: dict[Path, tuple[Path, set[str]]] = field(default_factory=dict)

    def target(self, job: Job, format: str) -> Path:
        return self.path / f"{job.name}{EXTENSIONS[format]}"

    def _parent(self, target: Path) -> tuple[Path, set[str]]:
        """Its real path, and the names that it held before this build."""
        parent = target.parent
        if parent not in self._listed:
            names = os.listdir(parent) if parent.is_dir() else ()
            self._listed[parent] = Path(os.path.realpath(parent)), {name.casefold() for name in names}
        return self._listed[parent]

    def is_outside(self, target: Path) -> bool:
        return not self._parent(target)[0].is_relative_to(self._parent(self.path / "any")[0])

    def holds(self, target: Path) -> bool:
        return target.name.casefold() in self._parent(target)[1] and os.path.lexists(target)

    def is_foreign(self, job: Job, target: Path) -> bool:
        """Whether a file in a document's place is the user's own: an input, or something kept beside the budget."""
        if not self.holds(target):
            return False
        if str(self._parent(target)[0] / target.name) in self.inputs:
            return True
        return self._parent(target)[0] == Path(os.path.realpath(job.path.parent)) and not _fingerprint(target)

    def stale(self, outcome: Outcome, asked: Sequence[str]) -> Iterator[Path]:
        """Only documents of budgetc's own: those of another input, and those that a failed check now withholds."""
        for format in EXTENSIONS if outcome.status != "fragment" else ():
            target = self.target(outcome.job, format)
            if format in outcome.formats or not self.holds(target) or not (fingerprint := self._own(target)):
                continue
            if fingerprint != outcome.fingerprint or (outcome.status == "fail" and format in asked):
                yield target

    def unaccounted(self, outcomes: Sequence[Outcome]) -> tuple[list[Path], list[Path]]:
        """Documents of no budget here: those whose certificate now has another name, and the rest."""
        earlier = index.certificates(self.path / index.NAME)
        claimed = {outcome.certificate.message for outcome in outcomes if outcome.certificate}
        names = {outcome.job.name.casefold() for outcome in outcomes}
        renamed: list[Path] = []
        rest: list[Path] = []
        for parent in sorted({PurePosixPath(name).parent for name in (*earlier, *(one.job.name for one in outcomes))}):
            for file in sorted(os.listdir(self.path / parent)) if (self.path / parent).is_dir() else ():
                stem, extension = os.path.splitext(file)
                name = str(parent / stem)
                target = self.path / parent / file
                if extension in EXTENSIONS.values() and name.casefold() not in names and self._own(target):
                    (renamed if earlier.get(name) in claimed else rest).append(target)
        return renamed, rest

    def _own(self, target: Path) -> str | None:
        """Its fingerprint, if it is a document that may be removed."""
        is_input = str(self._parent(target)[0] / target.name) in self.inputs
        return None if is_input or self.is_outside(target) else _fingerprint(target)


def _fingerprint(document: Path) -> str | None:
    imprint = imprint_in(document.read_bytes()) if document.is_file() else None
    return imprint.fingerprint if imprint else None
