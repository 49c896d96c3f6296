"""Work on many files, spread over the cores."""

from __future__ import annotations

import gc
import os
import signal
import sys
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any, TypeVar

Task = TypeVar("Task")
Answer = TypeVar("Answer")

_WORTH_A_POOL = 0.15
"""Seconds of work ahead, below which starting processes gains nothing."""
_work: Callable[[Any], Any]


def cores() -> int:
    """BUDGETC_THREADS overrides it."""
    wanted = os.environ.get("BUDGETC_THREADS", "")
    if wanted.isdecimal() and int(wanted):
        return int(wanted)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_order(work: Callable[[Task], Answer], tasks: Sequence[Task]) -> Generator[Answer, None, None]:
    """The first tasks run here, which loads once what every process would need, and shows what a task costs."""
    spent = 0.0
    for done, task in enumerate(tasks):
        left = len(tasks) - done
        if done > 1 and left > 1 and cores() > 1 and (each := spent / (done - 1)) * left > _WORTH_A_POOL:
            yield from _pooled(work, tasks[done:], each)
            return
        start = time.perf_counter()
        answer = work(task)
        spent += time.perf_counter() - start if done else 0
        yield answer


def _pooled(work: Callable[[Task], Answer], tasks: Sequence[Task], seconds_each: float) -> Iterator[Answer]:
    import multiprocessing
    import threading
    from concurrent.futures import ProcessPoolExecutor
    from concurrent.futures.process import BrokenProcessPool

    # A fork inherits the loaded libraries, but not the threads that Typst or a progress bar has started.
    forks = sys.platform == "linux" and "typst" not in sys.modules and threading.active_count() == 1
    context = multiprocessing.get_context("fork" if forks else "spawn")
    count = min(cores(), len(tasks), 61)  # Windows allows no more
    chunk = max(1, min(int(0.1 / seconds_each), len(tasks) // (4 * count)))
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(count, context, _start_worker, (work,))
    try:
        yield from pool.map(_run, tasks, chunksize=chunk)
    except BrokenProcessPool:
        raise OSError(0, "a process was ended from outside, perhaps for want of memory", "the batch") from None
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ["BUDGETC_THREADS"] = "1"
    gc.freeze()


def _run(task: Any) -> Any:
    return _work(task)
