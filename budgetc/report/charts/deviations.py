"""The standard deviations that went into a pooled one."""

from collections.abc import Sequence

from budgetc.report.charts import svg
from budgetc.report.charts.axes import Frame, Scale, thinned


def deviations_chart(values: Sequence[float], pooled: float, axis_label: str) -> str:
    up = Scale(0.0, Scale.around([0, pooled, *values]).high)
    across = Scale(0.5 - len(values) * 0.02, len(values) * 1.02 + 0.6, whole=True)
    frame = Frame(across, up, up.margin(), svg.WIDTH - 64, 10, 190)
    points = [frame.point(index + 1, values[index]) for index in thinned(values)]
    parts = [
        svg.lines((((x, frame.bottom), (x, y)) for x, y in points), svg.GREY, 0.8),
        frame.vertical_axis(axis_label),
        frame.horizontal_axis("Sample"),
        frame.level(pooled, dashes=svg.DASHED),
        svg.text(frame.right + 6, frame.y(pooled), "pooled s"),
        svg.dots(points),
    ]
    return svg.document(f"Standard deviations of the pooled samples: {axis_label}", 236, parts)
