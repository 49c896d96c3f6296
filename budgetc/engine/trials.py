"""Running trials in chunks on all cores. Each chunk has its own stream, so the threads cannot change a digit."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.random import SFC64, Generator, SeedSequence

from budgetc.diagnostics import BudgetError, quoted
from budgetc.engine.sampling import Chunk, Draws, Plan
from budgetc.parallel import cores
from budgetc.spec.budget import Measurement, MonteCarlo
from budgetc.spec.model.operations import OPERATIONS

_LARGEST_CHUNK = 2**15
_NUMBERS_HELD = 2**21


class Trials:
    """The deviations of a measurement's measurands, one row each, filled as far as has been asked."""

    def __init__(self, settings: MonteCarlo, measurement: Measurement, most: int, threads: int | None) -> None:
        self.settings = settings
        self.plan = Plan(measurement)
        self.threads = threads or cores()
        self.deviations = np.empty((len(measurement.measurands), most))
        self.done = 0
        self.fewest_dof = math.inf
        self.chunk = max(64, min(_LARGEST_CHUNK, _NUMBERS_HELD // self.plan.arrays))
        self.inner = most // settings.outer if settings.method == "two-level" else 0
        self._lock = threading.Lock()
        self._lost: dict[tuple[int, int], int] = {}

    def extend(self, until: int, progress: Callable[[int, int], None] | None) -> None:
        spans = self._spans(self.done, until)
        stop = threading.Event()

        def work(report: Callable[[int, int], None] | None) -> None:
            while not stop.is_set():
                with self._lock:
                    span = next(spans, None)
                if span is None:
                    return
                self._run(*span)
                if report:
                    report(span[1], self.deviations.shape[1])

        helpers = min(self.threads, math.ceil((until - self.done) / self.chunk)) - 1
        with ThreadPoolExecutor(max(helpers, 1)) as pool:
            try:
                running = [pool.submit(work, None) for _ in range(helpers)]
                work(progress)
            finally:
                stop.set()
        for helper in running:
            helper.result()
        self.done = until
        if self._lost:
            raise self._no_finite_value()

    def _block(self) -> int:
        """Trials whose outer draws come from one stream: whole rounds."""
        return max(self.chunk // self.inner, 1) * self.inner if self.inner else self.chunk

    def _spans(self, start: int, stop: int) -> Iterator[tuple[int, int]]:
        for block in range(start, stop, self._block()):
            end = min(block + self._block(), stop)
            for first in range(block, end, self.chunk):
                yield first, min(first + self.chunk, end)

    def _stream(self, *key: int) -> Generator:
        return Generator(SFC64(SeedSequence(self.settings.seed, spawn_key=key)))

    def _chunk(self, start: int, stop: int) -> Chunk:
        if not self.inner:
            return Chunk(self.plan, stop - start, self._stream(0, start), None)
        outer = self._stream(1, start // self._block())
        rounds = max((stop - start) // self.inner, 1)

        def sigmas(dof: float) -> Draws:
            return np.repeat(np.sqrt(outer.chisquare(dof, rounds) / dof), (stop - start) // rounds)

        return Chunk(self.plan, stop - start, self._stream(0, start), sigmas)

    def _run(self, start: int, stop: int) -> None:
        chunk = self._chunk(start, stop)
        out = self.deviations[:, start:stop]
        for row, draws in zip(out, chunk.run(), strict=True):
            row[:] = draws
        finite = np.isfinite(out)
        with self._lock:
            self.fewest_dof = min(self.fewest_dof, chunk.fewest_dof)
            if not finite.all():
                self._lost[start, stop] = int(np.count_nonzero(~finite.all(axis=0)))

    def _no_finite_value(self) -> BudgetError:
        chunk = self._chunk(*min(self._lost))
        chunk.faults = []
        chunk.run()
        lost = f"{sum(self._lost.values())} of {self.done} Monte Carlo trials have no finite value"
        if not chunk.faults:
            return self.settings.at.error("domain", f"{lost}: an input overflows, as one with very few dof can")
        model, step = chunk.faults[0]
        operation = model.steps[step].operation
        cause = OPERATIONS[operation].outside or "an overflow"
        fix = "none can be dropped, so give the inputs distributions that stay inside the model's domain"
        return model.place(step).error("domain", f"{lost}: {quoted(operation)} meets {cause}; {fix}")
