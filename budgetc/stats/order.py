"""A random run order."""

import random


def run_order(n: int, seed: int) -> list[int]:
    """1 to n, shuffled. Python keeps `random()` the same for a seed in every release, but not `shuffle()`."""
    draw = random.Random(seed).random
    order = list(range(1, n + 1))
    for last in range(n - 1, 0, -1):
        chosen = int(draw() * (last + 1))
        order[last], order[chosen] = order[chosen], order[last]
    return order
