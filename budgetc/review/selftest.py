"""Published examples, evaluated and compared with their printed figures (ISO/IEC 17025 7.11)."""

from __future__ import annotations

import datetime
import json
import platform
from dataclasses import asdict, dataclass
from decimal import Decimal
from importlib import metadata, resources
from typing import Any

from budgetc.diagnostics import BudgetError
from budgetc.engine.evaluation import Evaluation
from budgetc.engine.evaluator import Evaluator
from budgetc.spec.loader import Loader
from budgetc.version import __version__

_LIBRARIES = ("numpy", "scipy", "Pint", "PyYAML", "jsonschema", "Jinja2", "python-calamine", "XlsxWriter", "typst")
_NAMES = {
    "monte_carlo.mean": "Monte Carlo mean",
    "monte_carlo.u": "Monte Carlo u",
    "monte_carlo.low": "Monte Carlo interval, from",
    "monte_carlo.high": "Monte Carlo interval, to",
    "statistic": "F",
    "limit": "limit of F",
}
_PURE = ("k", "v_eff", "statistic", "limit", "correlations")


@dataclass(frozen=True)
class Figure:
    name: str
    unit: str
    expected: str
    """As printed, in the budget's unit."""
    tolerance: str
    obtained: float | None
    agrees: bool

    @property
    def shown(self) -> str:
        """What was obtained, to two digits more than were printed."""
        decimals = max(len(self.expected.partition(".")[2]), len(self.tolerance.partition(".")[2]) - 1)
        return "none" if self.obtained is None else f"{self.obtained:.{decimals + 2}f}"


@dataclass(frozen=True)
class Example:
    budget: str
    title: str
    source: str
    note: str
    figures: tuple[Figure, ...]
    error: str = ""

    @property
    def agrees(self) -> bool:
        return all(figure.agrees for figure in self.figures)


@dataclass(frozen=True)
class Record:
    date: str
    system: str
    versions: dict[str, str]
    examples: tuple[Example, ...]

    @property
    def passed(self) -> bool:
        return bool(self.examples) and all(example.agrees for example in self.examples)

    @property
    def verdict(self) -> str:
        figures = [figure for example in self.examples for figure in example.figures]
        counted = f"{len(figures)} figures of {len(self.examples)} published examples"
        if self.passed:
            return f"Pass: all {counted} agree."
        return f"FAIL: a mismatch in {sum(not figure.agrees for figure in figures)} of the {counted}."

    def to_dict(self) -> dict[str, Any]:
        return {"status": "pass" if self.passed else "fail", **asdict(self)}

    def to_html(self) -> str:
        import jinja2

        environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, keep_trailing_newline=True)
        template = resources.files("budgetc.templates").joinpath("selftest.html").read_text(encoding="utf-8")
        return environment.from_string(template).render(record=self)


def published(name: str) -> str:
    return resources.files("budgetc.review").joinpath("published").joinpath(name).read_text(encoding="utf-8")


def _label(place: str, evaluation: Evaluation | None) -> tuple[str, str]:
    """The name and the unit of a place in the JSON result."""
    kind, key, rest = place.split(".", 2)
    name = _NAMES.get(rest, rest.replace("correlations.", "correlation with "))
    if evaluation is None:
        return name, ""
    if kind == "checks":
        unit = evaluation.checks[key].check.unit
    else:
        measurand = evaluation.results[int(key)].measurand
        unit, name = measurand.unit, f"{measurand.symbol}: {name}" if len(evaluation.results) > 1 else name
    return name, "" if rest.partition(".")[0] in _PURE else unit.text


def _figure(wanted: dict[str, str], evaluation: Evaluation | None) -> Figure:
    expected = Decimal(wanted["expected"])
    tolerance = Decimal(wanted.get("tolerance") or Decimal(5).scaleb(int(expected.as_tuple().exponent) - 1))
    found: Any = evaluation.to_dict() if evaluation else None
    for key in wanted["place"].split("."):
        found = found[int(key)] if isinstance(found, list) else found.get(key) if found else None
    obtained = float(found) if isinstance(found, int | float) else None
    agrees = obtained is not None and abs(obtained - float(expected)) <= float(tolerance)
    return Figure(*_label(wanted["place"], evaluation), wanted["expected"], f"{tolerance:f}", obtained, agrees)


def _example(entry: dict[str, Any]) -> Example:
    name, evaluation, error = entry["budget"], None, ""
    try:
        evaluation = Evaluator().evaluate(Loader().loads(published(name), name))
    except BudgetError as refusal:
        error = str(refusal)
    figures = tuple(_figure(wanted, evaluation) for wanted in entry["figures"])
    title = evaluation.budget.title if evaluation else name
    return Example(name, title, entry["source"], entry.get("note", ""), figures, error)


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "not installed"


def selftest() -> Record:
    versions = {"budgetc": __version__, "Python": platform.python_version()}
    return Record(
        date=datetime.datetime.now(datetime.timezone.utc).strftime("%Y-%m-%d %H:%M UTC"),
        system=f"{platform.system()} {platform.release()}, {platform.machine()}",
        versions=versions | {library: _version(library) for library in _LIBRARIES},
        examples=tuple(map(_example, json.loads(published("expected.json")))),
    )
