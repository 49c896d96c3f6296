from collections import Counter

from support import run

from budgetc.stats.order import run_order


def test_printed_seed_repeats_the_order():
    first = run("order", 50).stdout
    _, seed, *order = first.split()
    assert sorted(map(int, order)) == list(range(1, 51))
    assert run("order", 50, "--seed", seed).stdout == first


def test_a_seed_keeps_its_order():
    # Python's generator starts 0.134, 0.847, 0.764 for seed 1: only the first and the last change places.
    assert run_order(4, 1) == [4, 2, 3, 1]


def test_every_order_is_as_likely():
    counts = Counter(tuple(run_order(3, seed)) for seed in range(6000))
    assert len(counts) == 6
    assert all(900 < count < 1100 for count in counts.values())


def test_nothing_to_order():
    assert run("order", 0).exit_code == 2
