"""Building many budgets. Documents are staged in a hidden folder, and move into place once all are known."""

from __future__ import annotations

import os
import shutil
import tempfile
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from budgetc.diagnostics import BudgetError, quoted
from budgetc.parallel import in_order
from budgetc.report import index
from budgetc.report.folder import Folder
from budgetc.report.jobs import Examiner, Job, Outcome, rivals, shared_ids
from budgetc.report.output import write_whole, writing
from budgetc.report.rendering import Options, render_all, withheld


@dataclass(frozen=True)
class Built:
    outcomes: list[Outcome]
    removed: list[Path]
    """Documents of an earlier build that would have passed for current ones."""
    orphans: list[Path]
    """Documents beside those of a folder's budgets, which none of them gives."""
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
        folder = Folder(output, {path for outcome in outcomes for path in outcome.inputs})
        outcomes = _without_conflicts(outcomes, folder, indexed and "html" in formats)
        # A mistyped path says nothing of the documents of that name.
        present = [outcome for outcome in outcomes if os.path.lexists(outcome.job.path)]
        removed = [path for outcome in present for path in folder.stale(outcome, formats)]
        renamed, orphans = folder.unaccounted(outcomes) if indexed else ([], [])
        removed += renamed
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
    elif index.is_outdated(listing, present, draft=options.draft):
        listing.unlink()
        removed.append(listing)
    return Built(outcomes, removed, orphans, listing if indexed else None)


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


def _without_conflicts(outcomes: list[Outcome], folder: Folder, indexed: bool) -> list[Outcome]:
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
