"""The budgets that a command line names, and what became of each."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from budgetc.diagnostics import BudgetError, Diagnostic, Location, Log, SourceFile, quoted
from budgetc.engine.evaluation import Evaluation
from budgetc.engine.evaluator import Evaluator
from budgetc.report.sections.checks import failed_checks
from budgetc.source.files import BUDGET_SUFFIXES, Files, budgets_in, is_fragment
from budgetc.spec.loader import Loader


class Job(NamedTuple):
    path: Path
    name: str
    """Its path below the folder that was named, without the suffix: the name of its documents."""
    found: bool
    """In a folder, rather than named."""

    def error(self, code: str, message: str) -> Diagnostic:
        return Location(SourceFile(self.path.as_posix())).diagnostic("error", code, message)


@dataclass(frozen=True)
class Outcome:
    job: Job
    status: str
    """`pass`, `warning`, `fail`, `error`, or `fragment` for a sound one."""
    diagnostics: tuple[Diagnostic, ...]
    certificate: Diagnostic | None = None
    """Where its id stands, with the id as the message."""
    fingerprint: str = ""
    title: str = ""
    result: str = ""
    formats: tuple[str, ...] = ()
    """Those that were made."""
    inputs: tuple[str, ...] = ()

    def refused(self, *errors: Diagnostic) -> Outcome:
        return replace(self, status="error", diagnostics=(*self.diagnostics, *errors), formats=())


def jobs_in(paths: Sequence[Path]) -> list[Job]:
    """A file that is named twice is one job."""
    jobs: dict[tuple[str, str], Job] = {}
    for path in paths:
        found = path.is_dir()
        files = list(budgets_in(path)) if found else [path]
        if not files:
            raise Location(SourceFile(path.as_posix())).error("missing-file", "this folder holds no .yaml file")
        folders = {parent: os.path.realpath(parent) for parent in {file.parent for file in files}}
        for file in files:
            name = PurePosixPath(file.relative_to(path).as_posix() if found else file.name)
            stem = name.with_suffix("") if name.suffix.lower() in BUDGET_SUFFIXES else name
            jobs.setdefault((folders[file.parent], file.name), Job(file, str(stem), found))
    return list(jobs.values())


@dataclass
class Examiner:
    """Reads and evaluates one job after another. What they share is read and evaluated once."""

    root: Path | None
    draft: bool
    progress: Callable[[int, int], None] | None = None
    _stages: tuple[Loader, Evaluator] | None = field(default=None, init=False)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_stages": None, "progress": None}

    def __call__(self, job: Job) -> Outcome:
        return self.examine(job)[0]

    def examine(self, job: Job) -> tuple[Outcome, Evaluation | None]:
        self._stages = loader, evaluator = self._stages or (Loader(Files(self.root)), Evaluator(None, self.progress))
        try:
            if is_fragment(job.path):
                return Outcome(job, "fragment", loader.tree(job.path, confined=job.found)[1]), None
            budget = loader.load(job.path, confined=job.found)
        except BudgetError as error:
            return Outcome(job, "error", error.diagnostics), None
        certificate, log, evaluation = budget.certificate, Log(), None
        obstacles = certificate.obstacles if certificate and not self.draft else ()
        log.extend(obstacles)
        with log.catching():
            evaluation = evaluator.evaluate(budget, draft=True)
            log.extend(evaluation.diagnostics)
        said = [
            found
            for found in log.diagnostics
            if found in obstacles or replace(found, severity="error") not in obstacles
        ]
        outcome = Outcome(
            job,
            "error" if log.failed or not evaluation else evaluation.status,
            (*said, *(failed_checks(evaluation) if evaluation else ())),
            certificate.id_at.diagnostic("error", "", certificate.id) if certificate and certificate.id else None,
            budget.fingerprint,
            budget.title,
            inputs=tuple(map(str, budget.files)),
        )
        return outcome, None if log.failed else evaluation


def shared_ids(outcomes: Sequence[Outcome]) -> Iterator[tuple[int, Diagnostic]]:
    """An error for each of the budgets that claim one certificate id."""
    claims = [" ".join(one.certificate.message.casefold().split()) if one.certificate else "" for one in outcomes]
    for index, other in rivals(claims):
        place = outcomes[index].certificate
        assert place
        pair = " and ".join(outcomes[one].job.path.as_posix() for one in (index, other))
        message = f"{pair} have the same certificate id, {quoted(place.message)}; each needs its own"
        yield index, replace(place, code="duplicate-id", message=message)


def rivals(claims: Sequence[str | None]) -> Iterator[tuple[int, int]]:
    """Each index whose claim another shares, with one such other."""
    holders: dict[str, list[int]] = {}
    for index, claim in enumerate(claims):
        if claim:
            holders.setdefault(claim, []).append(index)
    for indices in holders.values():
        for index in indices if len(indices) > 1 else ():
            yield index, indices[index == indices[0]]
