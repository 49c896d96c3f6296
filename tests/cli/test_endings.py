"""A full disk, a read-only folder, a closed pipe and Ctrl-C end cleanly, and leave earlier documents whole."""

import errno
import os
import signal
import subprocess
import sys
import time

import pytest
from documents import BUDGET
from support import COMMAND, ROOT, run, write

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals, limits and devices")


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def earlier(folder):
    write(folder, {"jobs/a.yaml": BUDGET})
    run("build", "jobs")
    write(folder, {"jobs/a.yaml": BUDGET + "title: changed\n"})
    return contents(folder / "build")


def test_a_disk_that_fills_up(folder, earlier):
    import resource

    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    done = subprocess.run([*COMMAND, "build", "jobs"], preexec_fn=fill, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (2, "budgetc: build: cannot be written: File too large\n")
    assert contents(folder / "build") == earlier


def test_a_read_only_folder(folder, earlier, monkeypatch):
    def refuse(path, *_):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS), path)

    monkeypatch.setattr(os, "mkdir", refuse)  # permissions would not stop root
    done = run("build", "jobs")
    assert (done.exit_code, done.stderr) == (2, "budgetc: build: cannot be written: Read-only file system\n")
    assert contents(folder / "build") == earlier


def test_a_closed_pipe_and_a_full_device(folder):
    write(folder, {"a.yaml": BUDGET})
    reading, writing = os.pipe()
    os.close(reading)
    closed = subprocess.run([*COMMAND, "eval", "a.yaml"], stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert (closed.returncode, closed.stderr) == (2, "")
    with open("/dev/full", "w") as device:
        full = subprocess.run([*COMMAND, "eval", "a.yaml"], stdout=device, stderr=subprocess.PIPE, text=True)
    assert (full.returncode, full.stderr) == (2, "budgetc: the output: No space left on device\n")


@pytest.mark.parametrize(("files", "trials", "staged"), [(1, 90_000_000, "."), (400, 500_000, "8.html")])
def test_ctrl_c(folder, earlier, files, trials, staged):
    write(folder, {f"jobs/{n}.yaml": f"{BUDGET}monte_carlo: {{trials: {trials}}}\n" for n in range(files)})
    process = subprocess.Popen(
        [*COMMAND, "build", "jobs"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    while process.poll() is None and not any((stage / staged).exists() for stage in folder.glob("build/.budgetc-*")):
        time.sleep(0.01)
    os.killpg(process.pid, signal.SIGINT)
    assert (process.communicate(timeout=60)[1], process.returncode) == ("budgetc: interrupted\n", 130)
    assert contents(folder / "build") == earlier


def test_nothing_opens_a_connection(folder):
    guarded = """
import sys
def refuse(event, _):
    if event.startswith("socket."):
        raise SystemExit(f"network: {event}")
sys.addaudithook(refuse)
from budgetc.cli import main
main()
"""
    command = [sys.executable, "-c", guarded, "build", ROOT / "examples/lab", "-f", "html,md,json,pdf,dcc,xlsx"]
    done = subprocess.run([*command, "--root", ROOT], env=os.environ | {"BUDGETC_THREADS": "1"}, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
