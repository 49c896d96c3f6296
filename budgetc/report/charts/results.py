"""The results at each calibration point, with their uncertainties and limits."""

import math
from collections.abc import Sequence

from budgetc.report.charts import svg
from budgetc.report.charts.axes import MOST_POINTS, Frame, Scale, stretches, thinned


def _labels(frame: Frame, labels: Sequence[str]) -> tuple[str, float]:
    """Level where they fit, else upright and no more than there is room for; and the height that they take."""
    pitch = (frame.right - frame.left) / max(len(labels), 1)
    every = 1 if pitch >= 10 else math.ceil(16 / pitch)
    shown = [(frame.x(index), svg.shortened(labels[index], 130)) for index in range(0, len(labels), every)]
    widest = max((svg.text_width(label) for _, label in shown), default=0)
    ticks = svg.lines((((x, frame.bottom), (x, frame.bottom + 4)) for x, _ in shown), width=0.6)
    if widest + 4 <= pitch * every:
        return ticks + "".join(svg.text(x, frame.bottom + 14, label, "middle") for x, label in shown), 24
    upright = "".join(svg.text(x, frame.bottom + 8, label, "end", -90) for x, label in shown)
    return f'{ticks}<g font-size="11">{upright}</g>', widest * 11 / svg.SIZE + 14


def results_chart(
    labels: Sequence[str],
    values: Sequence[float],
    U_low: Sequence[float],
    U_high: Sequence[float],
    lower: Sequence[float | None],
    upper: Sequence[float | None],
    axis_label: str,
) -> str:
    """`U_low` and `U_high` are the ends of each bar. Of very many points, neighbours share their widest bar."""
    count = len(labels)
    limits = [limit for limit in (*lower, *upper) if limit is not None]
    up = Scale.around([*values, *U_low, *U_high, *limits])
    frame = Frame(Scale(-0.5, max(count, 1) - 0.5), up, up.margin(), svg.WIDTH - 12, 26, 256)
    cap = min(4, (frame.right - frame.left) / max(count, 1) / 3)
    bars: list[tuple[svg.Point, svg.Point]] = []
    steps: list[tuple[svg.Point, svg.Point]] = []
    for run in stretches(count, MOST_POINTS):
        x = frame.x((run[0] + run[-1]) / 2)
        ends = frame.y(min(U_low[i] for i in run)), frame.y(max(U_high[i] for i in run))
        bars.append(((x, ends[0]), (x, ends[1])))
        bars += [((x - cap, y), (x + cap, y)) for y in ends if cap > 1]
        for side, tightest in ((lower, max), (upper, min)):
            if given := [limit for i in run if (limit := side[i]) is not None]:
                y = frame.y(tightest(given))
                steps.append(((frame.x(run[0] - 0.5), y), (frame.x(run[-1] + 0.5), y)))
    names, height = _labels(frame, labels)
    parts = [
        frame.level(0, svg.LIGHT) if up.low < 0 < up.high else "",
        svg.lines(bars, svg.BLACK if cap > 1 else svg.LIGHT),
        svg.lines(steps, svg.GREY, 2.2),
        frame.vertical_axis(axis_label),
        svg.dots(frame.point(index, values[index]) for index in thinned(values)),
        names,
    ]
    if limits:
        key = svg.line((frame.right - 62, 12), (frame.right - 38, 12), svg.GREY, 2.2)
        parts += [key, svg.text(frame.right - 32, 12, "limit")]
    return svg.document(f"Results with their expanded uncertainties: {axis_label}", frame.bottom + height, parts)
