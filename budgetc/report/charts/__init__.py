"""Charts as SVG: each a function from numbers and plain text to one self-contained string."""

from budgetc.report.charts.bars import contributions
from budgetc.report.charts.control import control_chart
from budgetc.report.charts.deviations import deviations_chart
from budgetc.report.charts.distribution import histogram
from budgetc.report.charts.fit import fit_chart
from budgetc.report.charts.results import results_chart

__all__ = ["contributions", "control_chart", "deviations_chart", "fit_chart", "histogram", "results_chart"]
