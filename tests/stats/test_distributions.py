import math

import pytest
from pytest import approx
from scipy import stats

from budgetc.stats.distributions import (
    coverage_factor,
    coverage_probability,
    f_upper,
    normal_cdf,
    poisson,
    t_cdf,
)
from budgetc.stats.hartley import f_max_exceeded, f_max_upper
from budgetc.stats.intervals import sigma_factors
from budgetc.stats.ranges import d2, d2_star, d3, range_dof
from budgetc.stats.tolerance import tolerance_factor


@pytest.mark.parametrize("dof", [0.3, 1, 2.5, 9, 120, 99_999, 1e5, 2e6, 1e12, math.inf])
@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.9545, 0.9999])
def test_coverage_factor_agrees_with_scipy(confidence, dof):
    k = coverage_factor(confidence, dof)
    assert k == approx(stats.t.isf((1 - confidence) / 2, dof), rel=1e-8)
    assert coverage_probability(k, dof) == approx(confidence, rel=1e-9)


@pytest.mark.parametrize(("dof", "k"), [(1, 13.97), (2, 4.53), (10, 2.28), (50, 2.05), (math.inf, 2.00)])
def test_gum_table_g2(dof, k):
    assert coverage_factor(0.9545, dof) == approx(k, abs=0.005)


def test_far_tails():
    assert t_cdf(-1e200, 1) == approx(1 / (math.pi * 1e200), rel=1e-10, abs=0)
    assert (t_cdf(-math.inf, 3), t_cdf(0, 3), t_cdf(1e200, 3)) == (0, 0.5, 1)


@pytest.mark.parametrize(("confidence", "dof"), [(1, 5), (0, 5), (0.95, 0), (0.95, math.nan), (0.95, 1e-4)])
def test_impossible_coverage_factor(confidence, dof):
    with pytest.raises(ValueError, match=r"confidence|freedom"):
        coverage_factor(confidence, dof)


def test_normal_and_poisson():
    assert normal_cdf(0.75) == approx(0.77337, abs=5e-6)
    assert [round(coverage_probability(k, math.inf), 4) for k in (1, 2, 3)] == [0.6827, 0.9545, 0.9973]
    assert (poisson(5, 2.5), poisson(0, 2.5)) == approx((0.066801, 0.082085), abs=5e-7)
    assert poisson(2000, 2100) == approx(stats.poisson.pmf(2000, 2100), rel=1e-9)


@pytest.mark.parametrize("dof1", [0.5, 2, 9, 1e4, 3e6])
@pytest.mark.parametrize("dof2", [0.5, 12, 1e5, 2e6])
def test_f_agrees_with_scipy(dof1, dof2):
    assert f_upper(0.05, dof1, dof2) == approx(stats.f.isf(0.05, dof1, dof2), rel=1e-8)


def test_f_from_printed_tables():
    assert f_upper(0.025, 9, 9) == approx(4.03, abs=0.005)
    assert f_upper(0.05, 10, math.inf) == approx(1.8307, abs=5e-5)
    assert f_upper(0.05, math.inf, 10) == approx(2.5379, abs=5e-5)
    assert f_upper(0.05, math.inf, math.inf) == 1


@pytest.mark.parametrize(("groups", "dof", "limit"), [(3, 4, 15.4577), (5, 4, 25.2114), (5, 10, 6.3387)])
def test_f_max_check_figures(groups, dof, limit):
    assert f_max_upper(0.05, groups, dof) == approx(limit, abs=5e-5)
    assert f_max_exceeded(limit + 1e-3, 0.05, groups, dof)
    assert not f_max_exceeded(limit - 1e-3, 0.05, groups, dof)


@pytest.mark.parametrize("dof", [0.2, 1, 2.5, 30, 1e4, 1e7])
@pytest.mark.parametrize("alpha", [0.5, 0.05, 1e-6])
def test_f_max_of_two_is_two_sided_f(alpha, dof):
    assert f_max_upper(alpha, 2, dof) == approx(stats.f.isf(alpha / 2, dof, dof), rel=1e-7)


@pytest.mark.parametrize(
    ("groups", "size", "factor", "dof"), [(1, 2, 1.41421, 1), (3, 2, 1.23105, 2.817), (3, 5, 2.37883, 11.10)]
)
def test_d2_star_check_figures(groups, size, factor, dof):
    assert d2_star(groups, size) == approx(factor, abs=5e-6)
    assert range_dof(groups, size) == approx(dof, rel=5e-4)


def test_range_moments():
    assert (d2(2), d3(2)) == approx((2 / math.sqrt(math.pi), math.sqrt(2 - 4 / math.pi)), rel=1e-12)
    assert range_dof(1, 2) == 1
    # Tippett, Biometrika 17 (1925).
    assert (d2(25), d3(25), d2(1000)) == approx((3.931, 0.708, 6.483), abs=5e-4)


@pytest.mark.parametrize(("proportion", "k"), [(0.90, 2.85631), (0.95, 3.39343), (0.99, 4.43691)])
def test_tolerance_check_figures(proportion, k):
    assert tolerance_factor(10, 0.95, proportion) == approx(k, abs=5e-6)


def test_tolerance_factor_at_the_ends():
    assert tolerance_factor(2, 0.95, 0.95) == approx(36.519, abs=1e-3)  # ISO 16269-6
    for n in (10**5, 10**5 + 1, 10**6):
        howe = stats.norm.isf(0.025) * math.sqrt((n - 1) * (1 + 1 / n) / stats.chi2.ppf(0.05, n - 1))
        assert tolerance_factor(n, 0.95, 0.95) == approx(howe, rel=1e-7)


def test_sigma_check_figures():
    assert sigma_factors(0.95, 10) == approx((0.698717, 1.754934), abs=5e-7)


@pytest.mark.parametrize("confidence", [0.5, 0.6827, 0.9, 0.95, 0.9545, 0.99, 0.9973, 0.9999])
def test_the_series_for_whole_dof_agree_with_scipy(confidence):
    for dof in [*range(1, 130), 333, 1000, 1999, 2000, 2000.5, 54321]:
        k = coverage_factor(confidence, dof)
        # By the tail, since the quantiles of older SciPy are themselves good to eight digits only.
        assert 2 * stats.t.sf(k, dof) == pytest.approx(1 - confidence, rel=1e-7 if dof > 2000 else 1e-10, abs=0)
        assert coverage_probability(k, dof) == pytest.approx(confidence, abs=1e-12)
