"""A progress bar on standard error, shown once a run in a terminal has taken a second."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

_PATIENCE = 1.0


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    start = time.monotonic()
    show: Callable[[int, int], None] | None = None

    def report(done: int, total: int) -> None:
        nonlocal show
        if show is None and time.monotonic() - start > _PATIENCE and sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import Progress

            bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
            task = bar.add_task(label)
            show = lambda done, total: bar.update(task, completed=done, total=total)  # noqa: E731
        if show:
            show(done, total)

    with ExitStack() as stack:
        yield report
