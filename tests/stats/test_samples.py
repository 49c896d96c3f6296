import math
import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from budgetc.stats.binning import bin_count, count_in_bins
from budgetc.stats.intervals import summarise
from budgetc.stats.line import drifts, fit_line
from budgetc.stats.ranges import from_ranges
from budgetc.stats.samples import Sample, describe, from_duplicates, mean, pool, welch_satterthwaite

READINGS = [18.12, 17.95, 18.17, 18.45, 16.24, 17.82, 16.28, 16.32, 17.91, 15.98]
SCALES = [1, 1e-200, 1e200]


@pytest.mark.parametrize("scale", SCALES)
def test_handbook_readings(scale):
    summary = summarise([reading * scale for reading in READINGS], 0.95, 0.95)
    assert (summary.mean / scale, summary.s / scale) == approx((17.324, 0.98194), abs=5e-6)
    assert summary.mean_interval.half_width / scale == approx(0.702, abs=5e-4)
    assert summary.items_interval.half_width / scale == approx(2.221, abs=5e-4)


def test_known_sigma():
    assert summarise(READINGS, 0.95, 0.95, sigma=1).mean_interval.half_width == approx(1.959964 / math.sqrt(10))


@pytest.mark.parametrize("pairs", [500, 50_000])
@pytest.mark.parametrize("whole", ["1", "1000000", "10000000"])
def test_nist_strd_numacc(whole, pairs):
    sample = describe([float(f"{whole}.2")] + [float(f"{whole}.1"), float(f"{whole}.3")] * pairs)
    assert sample.mean == approx(float(f"{whole}.2"), rel=1e-15)
    assert sample.s == approx(0.1, rel=1e-8)
    assert describe([10000001, 10000003, 10000002]) == Sample(1, 2, 10000002, 3)


@pytest.mark.parametrize("n", [3, 49, 60_000])
@pytest.mark.parametrize("value", [0.1, 0.0, -1e308, 5e-324])
def test_readings_all_alike(value, n):
    assert describe([value] * n) == describe(np.full(n, value)) == Sample(0, n - 1, value, n)


@given(st.lists(st.floats(-1e100, 1e100).filter(lambda x: x == 0 or abs(x) > 1e-100), min_size=2, max_size=20))
def test_agrees_with_exact_fractions(readings):
    assert mean(readings) == approx(statistics.mean(readings), rel=1e-15, abs=0)
    assert describe(readings).s == approx(statistics.stdev(readings), rel=1e-13, abs=0)


@pytest.mark.parametrize("readings", [[], [1.0], [1.0, math.nan], [math.inf] * 60_000, [1.7e308, -1.7e308]])
def test_no_standard_deviation(readings):
    with pytest.raises(ValueError, match=r"reading|too large"):
        describe(readings)


@pytest.mark.parametrize("scale", SCALES)
def test_other_standard_deviations(scale):
    pooled = pool([Sample(1 * scale, 2), Sample(2 * scale, 6)])
    assert (pooled.s / scale, pooled.dof) == approx((math.sqrt(26 / 8), 8))
    pairs = from_duplicates([(a * scale, b * scale) for a, b in [(10.1, 10.4), (20.2, 19.8), (15, 15)]])
    assert (pairs.s / scale, pairs.dof) == approx((math.sqrt(0.25 / 6), 3))
    assert from_ranges([0.2 * scale, 0.5 * scale, 0.5 * scale], 5).s / scale == approx(0.4 / 2.37883, rel=1e-5)
    assert welch_satterthwaite([(3 * scale, 9), (4 * scale, math.inf)]) == approx(625 / 9)


def test_infinite_dof():
    assert pool([Sample(1, math.inf), Sample(5, 4)]) == Sample(1, math.inf)
    assert welch_satterthwaite([(0, 3)]) == welch_satterthwaite([(1, math.inf)]) == math.inf


@given(st.floats(1e-9, 1e9), st.integers(1, 30), st.integers(1, 99))
def test_whole_dof_stay_whole(u, count, dof):
    assert welch_satterthwaite([(u, dof)] * count) == count * dof


@pytest.mark.parametrize("scale", SCALES)
def test_gum_h3_thermometer(scale):
    t = [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
    b = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]
    line = fit_line([(x - 20) * scale for x in t], [y * scale for y in b])
    assert (line.intercept / scale, line.s / scale, line.dof) == approx((-0.1712, 0.0035, 9), abs=5e-5)
    assert (line.slope, line.s / line.root_sxx) == approx((0.00218, 0.00067), abs=5e-6)


@pytest.mark.parametrize(("x", "y"), [([1, 2], [1, 2]), ([0.1] * 3, [1, 2, 3]), ([1, 2, 3], [1, 2])])
def test_no_line(x, y):
    with pytest.raises(ValueError, match="line"):
        fit_line(x, y)


def test_drift():
    p = stats.linregress(range(10), READINGS).pvalue
    assert drifts(READINGS, 1 - p * 1.01)
    assert not drifts(READINGS, 1 - p * 0.99)
    assert drifts([1, 2, 3], 0.95)
    assert not drifts([0.1] * 7, 0.95)
    assert not drifts([1, 2], 0.95)


def test_bins():
    assert bin_count(20) == 7
    assert count_in_bins([2.5] * 4).counts == (4,)
    assert count_in_bins([0.1, 0.2, 0.3, 0.4, 0.5]).counts == (1, 1, 1, 2)
