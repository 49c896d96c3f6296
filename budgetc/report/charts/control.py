"""A check standard's control chart."""

from collections.abc import Sequence

from budgetc.report.charts import svg
from budgetc.report.charts.axes import Frame, Scale, thinned

_LIMITS = {-3: "action, −3s", -2: "warning, −2s", 0: "mean", 2: "warning, +2s", 3: "action, +3s"}


def control_chart(history: Sequence[float], mean: float, s: float, today: float, axis_label: str) -> str:
    runs = len(history)
    shown = [(index + 1, history[index]) for index in thinned(history)]
    up = Scale.around([*(value for _, value in shown), today, mean - 3.3 * s, mean + 3.3 * s])
    frame = Frame(Scale(0.5 - runs * 0.02, runs * 1.05 + 1.5, whole=True), up, up.margin(), svg.WIDTH - 96, 10, 250)
    parts = [frame.vertical_axis(axis_label), frame.horizontal_axis("Run")]

    # Labels keep their distance where a wild point has squeezed the limits together.
    gap = max(frame.y(mean) - frame.y(mean + s), 14)
    inner = max(2 * (frame.y(mean) - frame.y(mean + s)), 14)
    centre = max(inner + gap + 8, min(frame.y(mean), frame.bottom + 30 - inner - gap))
    for multiple, words in _LIMITS.items():
        level, action = mean + multiple * s, abs(multiple) == 3
        y = centre - ((multiple > 0) - (multiple < 0)) * (inner + gap * action)
        parts += [
            frame.level(
                level, svg.BLACK if action else svg.DARK, 1.3 if action else 0.8, svg.DASHED * (multiple in (2, -2))
            ),
            svg.line((frame.right, frame.y(level)), (frame.right + 8, y), svg.GREY, 0.6),
            svg.text(frame.right + 11, y, words),
        ]

    points = [frame.point(run, value) for run, value in shown]
    x, y = frame.point(runs + 1, today)
    parts += [
        svg.lines([[*points, (x, y)]], svg.GREY, 0.8),
        svg.dots(points),
        svg.diamond(x, y),
        svg.diamond(frame.right - 46, frame.bottom + 34),
        svg.text(frame.right - 34, frame.bottom + 34, "today"),
    ]
    return svg.document(f"Control chart: {axis_label}", 296, parts)
