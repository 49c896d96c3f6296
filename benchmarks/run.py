"""`make bench`: prints the tables of docs/benchmarks.md. Arguments choose groups, as in `run.py batch growth`."""

import os
import platform
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import inputs
from inputs import END_GAUGE, HERE, saved
from measure import BUDGETC, Cost, refusal, row, side_by_side

import budgetc

PYTHON = sys.executable
SUNCAL = [Path(os.environ.get("SUNCAL", "suncalf")), HERE / "peers/end-gauge.suncal.yaml"]


def evaluated(text):
    return budgetc.evaluate(budgetc.loads(text)).results[0]


def start_up():
    gauge, flat = saved("gauge.yaml", END_GAUGE), saved("flat.yaml", inputs.flat())
    row("`eval`, end gauge, against GTC", *side_by_side([BUDGETC, "eval", gauge], [PYTHON, HERE / "peers/with_gtc.py"]))
    libraries = [PYTHON, "-c", "import click, jinja2, jsonschema, numpy, scipy.special, yaml"]
    mass = saved("mass.yaml", inputs.certificate())
    *ours, imports = side_by_side(*([BUDGETC, "eval", file] for file in (flat, mass)), libraries)
    row("`eval`, flat budget, against importing the libraries", ours[0], imports)
    row("the same with a pooled s and three checks", ours[1], imports)
    row("`--help`, against an empty Python", *side_by_side([BUDGETC, "--help"], [PYTHON, "-c", ""]))
    lab = [BUDGETC, "validate", HERE.parent / "examples/lab"]
    row("`validate`, the example lab, against importing the libraries", *side_by_side(lab, libraries))


def statistics():
    from budgetc.stats import distributions, hartley, ranges, tolerance

    file = inputs.data_file(10**6)
    loadtxt = [PYTHON, "-c", f"import numpy; numpy.loadtxt('{file}', skiprows=1)"]
    row("`stats`, 10⁶ rows, against `numpy.loadtxt`", *side_by_side([BUDGETC, "stats", file], loadtxt))

    def uncached(function, *arguments):
        def call():
            for module in (distributions, hartley, ranges, tolerance):
                for member in vars(module).values():
                    getattr(member, "cache_clear", int)()
            function(*arguments)

        return call

    calls = [
        uncached(hartley.f_max_upper, alpha, k, dof) for alpha in (0.05, 0.01) for k in (3, 12) for dof in (1, 4, 60)
    ]
    calls += [uncached(tolerance.tolerance_factor, n, 0.95, 0.99) for n in (2, 10, 1000)]
    calls += [uncached(ranges.from_ranges, [1.0] * 3, size) for size in (2, 25)]
    calls += [uncached(distributions.coverage_factor, 0.95, 1999), uncached(distributions.f_upper, 0.05, 9, 9)]
    row(f"the slowest of {len(calls)} critical values, in process", max(side_by_side(*calls, rounds=3)), None)


def monte_carlo():
    from peers.with_metrolopy import simulated_u

    text = END_GAUGE + "monte_carlo: {trials: 1000000}\n"
    assert abs(evaluated(text).monte_carlo.u / simulated_u() - 1) < 0.01, "the two do not do the same work"
    row("10⁶ trials in process, against MetroloPy", *side_by_side(lambda: evaluated(text), simulated_u, rounds=15))
    file = saved("simulated.yaml", text)
    row("`eval` with 10⁶ trials, against `suncalf`", *side_by_side([BUDGETC, "eval", file], SUNCAL, rounds=5))
    report = [*SUNCAL, "-f", "html", "-vv", "-o", "suncal.html"]
    ours = [BUDGETC, "build", file, "-f", "html"]
    row("the same as HTML, against Suncal's full report", *side_by_side(ours, report, rounds=3))
    for count, budget in ((9, END_GAUGE), (100, inputs.model(100))):
        long = saved("long.yaml", budget + "monte_carlo: {trials: 10000000}\n")
        row(f"`eval` with 10⁷ trials of {count} inputs", *side_by_side([BUDGETC, "eval", long], rounds=1), None)


def batch():
    for budget, words in ((inputs.flat, "flat budgets"), (inputs.certificate, "certificates with checks and charts")):
        name = inputs.folder(budget, 1000)
        builds = ([BUDGETC, "build", path, "-f", "html"] for path in (name, f"{name}/0.yaml"))
        row(f"1,000 {words} to HTML, against one", *side_by_side(*builds, rounds=5))
    name = inputs.folder(inputs.flat, 1000)
    git = ["git", "-c", "user.name=Benchmark", "-c", "user.email=benchmark@example.org"]
    for command in (["init", "-q"], ["add", name], ["commit", "-q", "-m", "All"]):
        subprocess.run([*git, *command], check=True)
    saved(f"{name}/500.yaml", inputs.flat(5000))
    commands = [BUDGETC, "diff", "--rev", "HEAD", name], [BUDGETC, "validate", name]
    row("`diff --rev`, 1,000 budgets with one changed, against `validate`", *side_by_side(*commands, rounds=5))


def growth():
    large, small = inputs.model(1000), inputs.model(100)
    row(
        "a model of 1,000 inputs in process, against 100",
        *side_by_side(lambda: evaluated(large), lambda: evaluated(small)),
    )
    for kind, count in (("components", 500), ("readings", 100_000), ("points", 1000), ("files", 500)):
        sizes = 10 * count, count
        if kind == "files":
            paths = [inputs.folder(inputs.flat, size) for size in sizes]
        else:
            paths = [saved(f"{kind}-{size}.yaml", getattr(inputs, kind)(size)) for size in sizes]
        ours, other = side_by_side(*([BUDGETC, "build", path, "-f", "html"] for path in paths), rounds=3)
        row(f"{sizes[0]:,} {kind} to HTML, against {count:,}", ours, other, f" against {other.megabytes:.0f} MB")


def limits():
    costs = [refusal(saved("oversized.yaml", text)) for text in inputs.oversized()]
    row(
        f"the slowest and the largest of {len(costs)} refusals beyond a limit",
        Cost(*map(max, zip(*costs, strict=True))),
        None,
    )


GROUPS = {group.__name__: group for group in (start_up, statistics, monte_carlo, batch, growth, limits)}

if __name__ == "__main__":
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "GTC", "metrolopy"))
    print(f"{os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}, {libraries}\n")
    print("| what | budgetc | the other | ratio | peak memory |\n|---|--:|--:|--:|--:|")
    for name in sys.argv[1:] or GROUPS:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            GROUPS[name]()
            os.chdir(HERE)
