"""A histogram, with a normal curve and intervals to compare."""

import math
from collections.abc import Sequence

from budgetc.report.charts import svg
from budgetc.report.charts.axes import Frame, Scale, stretches

_MOST_BINS = 250
_CURVE_REACH = 3.5
_PITCH = 30


def _interval(frame: Frame, y: float, label: str, low: float, high: float) -> str:
    start, end = frame.x(low), frame.x(high)
    label = svg.shortened(label, 500)
    half = svg.text_width(label) / 2
    middle = max(half, min((start + end) / 2, svg.WIDTH - half))
    bar = [((start, y), (end, y)), *(((x, y - 4), (x, y + 4)) for x in (start, end))]
    return svg.lines(bar, width=1.3) + svg.text(middle, y - 13, label, "middle")


def histogram(
    edges: Sequence[float],
    counts: Sequence[float],
    axis_label: str,
    *,
    normal: tuple[float, float] | None = None,
    intervals: Sequence[tuple[str, float, float]] = (),
) -> str:
    """Bins of equal width. `normal` is a mean and an s; each interval is a label and its two ends."""
    runs = stretches(len(counts), _MOST_BINS)
    # A last, shorter run of merged bins is raised to the height that it would have at full width.
    bins = [
        (edges[run.start], edges[run.stop], sum(float(counts[i]) for i in run) * len(runs[0]) / len(run))
        for run in runs
    ]
    curve = []
    if normal and normal[1] > 0 and bins:
        mean, s = normal
        peak = float(sum(counts)) * ((bins[0][1] - bins[0][0]) / s) / math.sqrt(2 * math.pi)
        steps = (_CURVE_REACH * step / 50 for step in range(-50, 51))
        curve = [(mean + z * s, peak * math.exp(-z * z / 2)) for z in steps]
    ends = [end for _, low, high in intervals for end in (low, high)]
    across = Scale.around([*edges, *ends, *(x for x, _ in curve)])
    tallest = max([1.0, *(count for _, _, count in bins)])
    # A curve far narrower than a bin must not flatten the bars.
    up = Scale(0.0, 1.08 * min(max([tallest, *(y for _, y in curve)]), 3 * tallest), whole=True)
    top = 10 + _PITCH * len(intervals)
    frame = Frame(across, up, up.margin(), svg.WIDTH - 16, top, top + 200)

    parts = []
    for low, high, count in bins:
        widening = 4 if len(bins) == 1 and low == high else 0
        edge = svg.DARK if frame.x(high) - frame.x(low) > 3 or widening else svg.GREY
        if count:
            parts.append(
                svg.box(
                    frame.x(low) - widening, frame.y(count), frame.x(high) + widening, frame.bottom, svg.LIGHT, edge
                )
            )
    parts.append(svg.lines([[frame.point(x, y) for x, y in curve]], width=1.3))
    parts += [_interval(frame, _PITCH * (place + 1) - 4, *each) for place, each in enumerate(intervals)]
    parts += [frame.vertical_axis("Count"), frame.horizontal_axis(axis_label)]
    return svg.document(f"Histogram: {axis_label}", frame.bottom + 46, parts)
