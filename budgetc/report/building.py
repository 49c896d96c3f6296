"""Building many budgets. Documents are staged in a hidden folder, and move into place once all are known."""

from __future__ import annotations

import os
import shutil
import tempfile
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from budgetc.diagnostics import BudgetError, quoted
from budgetc.parallel import in_order
from budgetc.report import index
from budgetc.report.imprint import imprint_in
from budgetc.report.jobs import Examiner, Job, Outcome, rivals, shared_ids
from budgetc.report.output import write_whole, writing
from budgetc.report.rendering import EXTENSIONS, Options, render_all, withheld


@dataclass(frozen=True)
class Built:
    outcomes: list[Outcome]
    removed: list[Path]
    """Documents of an earlier build that would have passed for current ones."""
    index: Path | None


@dataclass(frozen=True)
class _Stager:
    examiner: Examiner
    formats: tuple[str, ...]
    options: Options
    stage: str

    def path(self, number: int, format: str) -> str:
        return os.path.join(self.stage, f"{number}.{format}")

    def __call__(self, task: tuple[int, Job]) -> Outcome:
        number, job = task
        outcome, evaluation = self.examiner.examine(job)
        if not evaluation:
            return outcome
        formats = tuple(format for format in self.formats if not withheld(evaluation, format, self.options))
        try:
            documents = render_all(evaluation, formats, self.options)
        except BudgetError as error:
            return outcome.refused(*error.diagnostics)
        for format, content in documents.items():
            with open(self.path(number, format), "wb") as file:
                file.write(content if isinstance(content, bytes) else content.encode())
        return replace(outcome, formats=formats, result=index.result_in_brief(evaluation))


@dataclass
class _Folder:
    """The output folder."""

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


def _fingerprint(document: Path) -> str | None:
    imprint = imprint_in(document.read_bytes()) if document.is_file() else None
    return imprint.fingerprint if imprint else None


def build(
    jobs: Sequence[Job],
    examiner: Examiner,
    formats: tuple[str, ...],
    options: Options,
    output: Path,
    progress: Callable[[int, int], None],
) -> Built:
    indexed = any(job.found for job in jobs)
    with writing(output), _staging(output) as stage:
        stager = _Stager(examiner, formats, options, stage)
        outcomes = []
        with closing(in_order(stager, list(enumerate(jobs)))) as answers:
            for outcome in answers:
                outcomes.append(outcome)
                progress(len(outcomes), len(jobs))
        folder = _Folder(output, {path for outcome in outcomes for path in outcome.inputs})
        outcomes = _without_conflicts(outcomes, folder, indexed and "html" in formats)
        removed = [path for outcome in outcomes for path in _stale(outcome, folder, formats)]
        for path in removed:
            path.unlink(missing_ok=True)
        for parent in {folder.target(outcome.job, "html").parent for outcome in outcomes if outcome.formats}:
            parent.mkdir(parents=True, exist_ok=True)
        for number, outcome in enumerate(outcomes):
            for format in outcome.formats:
                with writing(target := folder.target(outcome.job, format)):
                    os.replace(stager.path(number, format), target)
    listing = output / index.NAME
    if indexed:
        index.refuse_foreign(listing)
        write_whole(listing, index.write(outcomes, draft=options.draft).encode())
    elif index.is_outdated(listing, outcomes, draft=options.draft):
        listing.unlink()
        removed.append(listing)
    return Built(outcomes, removed, listing if indexed else None)


@contextmanager
def _staging(output: Path) -> Iterator[str]:
    made = [folder for folder in (output, *output.parents) if not folder.exists()]
    output.mkdir(parents=True, exist_ok=True)
    stage = tempfile.mkdtemp(prefix=".budgetc-", dir=output)
    try:
        yield stage
    finally:
        shutil.rmtree(stage, ignore_errors=True)
        for folder in made:
            if folder.is_dir() and not any(folder.iterdir()):
                folder.rmdir()


def _without_conflicts(outcomes: list[Outcome], folder: _Folder, indexed: bool) -> list[Outcome]:
    errors = list(shared_ids(outcomes))
    # Windows and macOS take these for one name.
    names = [
        None if one.status == "fragment" else unicodedata.normalize("NFC", one.job.name).casefold() for one in outcomes
    ]
    for number, other in rivals(names):
        job, rival = outcomes[number].job, outcomes[other].job
        message = f"this and {rival.path.as_posix()} have the same output name, {quoted(job.name)}; rename one"
        errors.append((number, job.error("duplicate-output", message)))
    for number, outcome in enumerate(outcomes):
        job = outcome.job
        if indexed and names[number] == "index":
            message = "its output name is that of the folder's index.html; rename it"
            errors.append((number, job.error("duplicate-output", message)))
        for target in (folder.target(job, format) for format in outcome.formats):
            if folder.is_outside(target):
                message = f"{target.as_posix()} would land outside the output folder, through a link"
                errors.append((number, job.error("output", message)))
            elif folder.is_foreign(job, target):
                message = f"{target.as_posix()} is not a document of budgetc's, and would be lost; choose another -o"
                errors.append((number, job.error("output", message)))
    for number, error in errors:
        outcomes[number] = outcomes[number].refused(error)
    return outcomes


def _stale(outcome: Outcome, folder: _Folder, asked: Sequence[str]) -> Iterator[Path]:
    """Of a format that was not asked for, only a document of budgetc's own, and only of another input."""
    for format in EXTENSIONS if outcome.status != "fragment" else ():
        target = folder.target(outcome.job, format)
        if format in outcome.formats or not folder.holds(target) or not target.is_file():
            continue
        if folder.is_outside(target) or folder.is_foreign(outcome.job, target):
            continue
        if (format in asked and format != "xlsx") or _fingerprint(target) not in (None, outcome.fingerprint):
            yield target
