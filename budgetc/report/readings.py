"""What `budgetc stats` says about a column of readings, rounded once for the terminal and the report alike."""

from __future__ import annotations

import dataclasses
import itertools
from dataclasses import dataclass
from decimal import Decimal
from importlib import resources
from typing import Any

from budgetc.report.text import legible
from budgetc.source.table import Column
from budgetc.stats.binning import Bins, count_in_bins
from budgetc.stats.intervals import Interval, Summary, summarise
from budgetc.version import __version__

_SCREEN_BINS = 30


@dataclass(frozen=True)
class Readings:
    file: str
    heading: str | None
    unit: str | None
    summary: Summary
    bins: Bins
    screen_bins: Bins
    """Wider ones, where `bins` are too many for a terminal."""

    @property
    def title(self) -> str:
        return f"{self.file}: {self.heading}" if self.heading else self.file


def describe_column(file: str, column: Column, confidence: float, proportion: float, sigma: float | None) -> Readings:
    summary = summarise(column.values, confidence, proportion, sigma)
    bins = count_in_bins(column.values)
    screen_bins = bins if len(bins.counts) <= _SCREEN_BINS else count_in_bins(column.values, _SCREEN_BINS)
    return Readings(file, column.heading, column.unit, summary, bins, screen_bins)


def percent(share: float) -> str:
    return f"{share * 100:.12g} %"


def _significant(value: float, digits: int) -> str:
    return f"{value:#.{digits}g}".removesuffix(".") if value else "0"


def _beside(value: float, scatter: float, digits: int) -> str:
    """The value, ending at that significant digit of the scatter."""
    if not scatter:
        return repr(value).removesuffix(".0")
    exact = Decimal(repr(value))
    place = max(Decimal(repr(scatter)).adjusted() - digits + 1, exact.adjusted() - 16)
    if max(abs(value), scatter) < 1e9:
        place = min(place, 0)
    rounded = exact.quantize(Decimal(1).scaleb(place))
    if not rounded:
        return "0" if not -9 <= place <= 0 else f"{abs(rounded):f}"
    return f"{rounded:f}" if rounded.adjusted() > -7 and place <= 0 else f"{rounded:e}"


def figures(readings: Readings) -> list[tuple[str, str]]:
    summary, unit = readings.summary, f" {readings.unit}" if readings.unit else ""
    u = summary.s / summary.n**0.5
    return [
        ("n", str(summary.n)),
        ("mean", _beside(summary.mean, u, 3) + unit),
        ("s", _significant(summary.s, 5) + unit),
        ("s/√n", _significant(u, 5) + unit),
    ]


def intervals(readings: Readings) -> list[tuple[str, str, str, str, str]]:
    """What each holds, its two ends, its half-width and its factor."""
    summary = readings.summary

    def row(name: str, symbol: str, interval: Interval) -> tuple[str, str, str, str, str]:
        ends = (interval.low, interval.high, interval.half_width)
        low, high, half = (_beside(end, interval.half_width, 3) for end in ends)
        return name, low, high, f"±{half}", f"{symbol} = {_significant(interval.factor, 4)}"

    low, high = (_significant(end, 4) for end in summary.sigma_interval)
    return [
        row("the mean", "t" if summary.sigma is None else "z", summary.mean_interval),
        ("σ", low, high, "", ""),
        row(f"{percent(summary.proportion)} of all items", "k", summary.tolerance_interval),
        row("single items", "t", summary.items_interval),
    ]


def notes(readings: Readings) -> list[str]:
    summary = readings.summary
    said = [
        "The intervals take the readings as independent and normal. That for σ has equal tails of χ². "
        f"That for {percent(summary.proportion)} of all items is the exact two-sided tolerance interval."
    ]
    if summary.sigma is not None:
        said.append(f"The interval for the mean uses the known σ = {summary.sigma:.12g}; the others use s.")
    if summary.s == 0:
        said.append("All readings are alike: the resolution hides their scatter, and s = 0 is no measure of it.")
    return said


def bin_rows(readings: Readings) -> list[tuple[str, str, int]]:
    edges, counts = readings.screen_bins.edges, readings.screen_bins.counts
    shown = [_beside(edge, edges[1] - edges[0], 2) for edge in edges]
    return [(*ends, count) for ends, count in zip(itertools.pairwise(shown), counts, strict=True)]


def as_json(readings: Readings) -> dict[str, Any]:
    """Nothing here is rounded."""
    low, high = readings.summary.sigma_interval
    return {
        "status": "pass",
        "file": readings.file,
        "column": readings.heading,
        "unit": readings.unit,
        **dataclasses.asdict(readings.summary),
        "sigma_interval": {"low": low, "high": high},
        "histogram": dataclasses.asdict(readings.bins),
        "diagnostics": [],
    }


def as_html(readings: Readings) -> str:
    import jinja2

    from budgetc.report.charts import histogram

    summary = readings.summary
    chart = histogram(
        readings.bins.edges,
        readings.bins.counts,
        readings.heading or "Reading",
        normal=(summary.mean, summary.s),
        intervals=[("Interval for the mean", summary.mean_interval.low, summary.mean_interval.high)],
    )
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, keep_trailing_newline=True)
    environment.filters["minus"] = lambda number: legible(number).replace("-", "−")
    template = resources.files("budgetc.templates").joinpath("stats.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        title=legible(readings.title),
        confidence=percent(summary.confidence),
        figures=figures(readings),
        intervals=intervals(readings),
        notes=notes(readings),
        chart=chart,
        version=__version__,
    )
