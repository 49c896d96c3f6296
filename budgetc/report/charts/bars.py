"""Each component's share of the variance."""

import math
from collections.abc import Sequence

from budgetc.report.charts import svg

_MOST_BARS = 40
_PITCH = 22


def contributions(labels: Sequence[str], shares: Sequence[float], texts: Sequence[str]) -> str:
    """Bars in the given order; of very many, the largest. A negative share runs to the left, hollow."""
    bars = list(zip(labels, (share if math.isfinite(share) else 0.0 for share in shares), texts, strict=True))
    largest = sorted(range(len(bars)), key=lambda index: -abs(bars[index][1]))[:_MOST_BARS]
    rows = [(svg.shortened(bars[i][0], 210), bars[i][1], svg.shortened(bars[i][2], 120)) for i in sorted(largest)]
    low, high = (extreme([0.0, *(share for _, share, _ in rows)]) for extreme in (min, max))
    labels_end = 4 + max((svg.text_width(label) for label, _, _ in rows), default=0)
    left = labels_end + 10 + max((svg.text_width(words) + 6 for _, share, words in rows if share < 0), default=0)
    right = svg.WIDTH - 10 - max((svg.text_width(words) for _, share, words in rows if share >= 0), default=0)

    def x(share: float) -> float:
        return left + (right - left) * ((share - low) / (high - low or 1))

    parts = []
    for place, (label, share, words) in enumerate(rows):
        y = 15 + place * _PITCH
        parts += [
            svg.text(labels_end, y, label, "end"),
            svg.box(x(0), y - 7, x(share), y + 7, svg.WHITE if share < 0 else svg.GREY, svg.DARK),
            svg.text(x(share) - 6, y, words, "end") if share < 0 else svg.text(x(share) + 6, y, words),
        ]
    height = 8 + len(rows) * _PITCH
    parts.append(svg.line((x(0), 3), (x(0), height - 3)))
    if len(bars) > len(rows):
        parts.append(svg.text(x(0), height + 8, f"and {len(bars) - len(rows)} more, none larger"))
        height += _PITCH
    return svg.document("Contributions to the variance", height, parts)
