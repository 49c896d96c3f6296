"""A fitted line, with its residuals beneath."""

from collections.abc import Sequence

from budgetc.report.charts import svg
from budgetc.report.charts.axes import Frame, Scale, thinned


def fit_chart(
    x: Sequence[float], y: Sequence[float], slope: float, intercept: float, x_label: str, y_label: str
) -> str:
    points = sorted(zip(x, y, strict=True))
    residuals = [value - (intercept + slope * place) for place, value in points]
    ends = [(place, intercept + slope * place) for place, _ in points[:1] + points[-1:]]
    across, up = Scale.around(x), Scale.around([*y, *(value for _, value in ends)])
    # Float noise about a perfect line is not magnified into scatter.
    reach = max(map(abs, residuals), default=0.0)
    if reach <= 1e-15 * (max(map(abs, y), default=0.0) + abs(intercept)):
        reach = (up.high - up.low) / 100
    beneath = Scale.around([-1.1 * reach, 1.1 * reach])
    left = max(up.margin(), beneath.margin())
    upper = Frame(across, up, left, svg.WIDTH - 16, 10, 220)
    lower = Frame(across, beneath, left, upper.right, 236, 326)
    shown = thinned(residuals)
    parts = [
        upper.vertical_axis(y_label),
        svg.lines([[upper.point(*end) for end in ends]], svg.DARK),
        svg.dots(upper.point(*points[index]) for index in shown),
        lower.vertical_axis("Residual", most=5),
        lower.level(0, svg.DARK),
        svg.dots(lower.point(points[index][0], residuals[index]) for index in shown),
        lower.horizontal_axis(x_label),
    ]
    return svg.document(f"{y_label} against {x_label}, with the fitted line and its residuals", 372, parts)
