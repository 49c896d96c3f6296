"""Timing things side by side: they take turns, so that a busy machine slows all of them alike."""

import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

BUDGETC = str(Path(sys.executable).with_name("budgetc"))
# A process inherits its parent's peak memory, so a small one of its own starts each command.
_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss, os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float = 0
    """The peak of its largest process."""


def _process(command, status=0):
    done = subprocess.run([sys.executable, "-c", _LAUNCHER, *map(str, command)], capture_output=True, text=True)
    seconds, peak, ended = done.stdout.split()
    if int(ended) != (status or command[1] == "diff") or (status and "[limit]" not in done.stderr):
        raise SystemExit(f"{command} ended with status {ended}:\n{done.stderr}")
    return Cost(float(seconds), int(peak) / (10**6 if sys.platform == "darwin" else 10**6 / 1024))


def refusal(file, rounds=3):
    """The median Cost of finding that a budget is beyond a limit."""
    costs = [_process([BUDGETC, "validate", file], status=2) for _ in range(rounds)]
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def _call(function):
    start = time.perf_counter()
    function()
    return Cost(time.perf_counter() - start)


def side_by_side(*contenders, rounds=7):
    """The median Cost of each command or function, after one round that warms the caches."""
    turns = [[_call(one) if callable(one) else _process(one) for one in contenders] for _ in range(rounds + 1)]
    return [Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*turns[1:], strict=True)]


def row(name, ours, other, note=""):
    memory = f"{ours.megabytes:.0f} MB" if ours.megabytes else ""
    against = f"{other.seconds:.3g} s | {ours.seconds / other.seconds:.2f}" if other else " | "
    print(f"| {name} | {ours.seconds:.3g} s | {against} | {memory}{note} |", flush=True)
