import math
import re
from xml.etree import ElementTree

import pytest

from budgetc.report import charts

SVG = "{http://www.w3.org/2000/svg}"


def every_chart(values, label="x"):
    low, high, n = min(values), max(values), len(values)
    s, labels = high / 4 - low / 4, [label] * n
    return [
        charts.contributions(labels, [(-1) ** i * 1.5 / (i + 1) for i in range(n)], labels),
        charts.control_chart(values, values[0], s, high, label),
        charts.deviations_chart([abs(value) for value in values], abs(high), label),
        charts.histogram([low, *sorted(values)], [1] * n, label, normal=(low, s), intervals=[(label, low, math.inf)]),
        charts.fit_chart(values, values, 1, 0, label, label),
        charts.results_chart(labels, values, [low] * n, [high] * n, [None] * n, [high] * n, label),
    ]


def texts(chart):
    return [element.text for element in ElementTree.fromstring(chart).iter(f"{SVG}text")]


def ticks(chart):
    """The height on the page of each number of the vertical axis."""
    labels = ElementTree.fromstring(chart).iterfind(f"{SVG}text[@text-anchor='end']")
    return {float(label.text.replace("−", "-").replace("\u202f", "")): float(label.get("y")) - 4 for label in labels}


@pytest.mark.parametrize(
    "values",
    [
        [0],
        [2.5] * 3,
        [1, 1 + 2e-16],
        [1e-100, 3e-100],
        [5e-324, 0],
        [-1e300, 1e300],
        [math.sin(i) for i in range(10_000)],
    ],
    ids=lambda values: str(values[:2]),
)
def test_any_numbers_give_a_small_sound_chart(values):
    for chart in every_chart(values):
        root = ElementTree.fromstring(chart)
        assert (root.get("viewBox").split()[2], root.get("role"), root[0].tag) == ("640", "img", f"{SVG}title")
        assert not re.search(r"nan|inf|style|\bid=|href", chart)
        assert len(chart) < 100_000


def test_text_is_escaped_and_shortened():
    for chart in every_chart([1, 2], '</text><script>&"\x00\x1b\ud800' + "long " * 500):
        assert "<script" not in chart
        assert max(map(len, texts(chart))) < 100


def test_points_stand_at_their_ticks():
    chart = charts.control_chart([10.000012, 10.000018], 10.000015, 1e-6, 10.000019, "V")
    heights = [float(dot.get("cy")) for dot in ElementTree.fromstring(chart).iter(f"{SVG}circle")]
    assert heights == pytest.approx([ticks(chart)[10.000012], ticks(chart)[10.000018]], abs=0.11)
    assert {"today", "mean", "warning, −2s", "action, +3s"} <= set(texts(chart))


def test_tiny_numbers_have_a_power_of_ten():
    assert "2.0\u202f×\u202f10⁻¹⁰⁰" in texts(charts.deviations_chart([1e-100, 3e-100], 2e-100, "s"))


def test_thinning_keeps_an_outlier():
    chart = charts.control_chart([0.0] * 5001 + [10.0] + [0.0] * 5000, 0, 1, 0, "x")
    top = min(float(dot.get("cy")) for dot in ElementTree.fromstring(chart).iter(f"{SVG}circle"))
    assert top == pytest.approx(ticks(chart)[10], abs=0.11)


def test_bars_left_out_are_counted():
    assert "and 10 more, none larger" in texts(charts.contributions(["a"] * 50, [0.02] * 50, ["2 %"] * 50))
