import math

import pytest
from pytest import approx
from scipy import stats

from budgetc.stats.samples import Sample, describe
from budgetc.stats.significance import anova, f_max, f_test, f_two_sample, t_one_sample, t_two_sample

A = [7.2, 7.6, 6.9, 8.2, 7.3, 7.8, 6.6, 6.9, 5.5, 7.4, 5.7, 6.2]
B = [7.5, 8.7, 7.7, 7.5, 6.7, 11.2, 7.0, 10.7, 7.0, 8.6, 6.1, 6.3, 7.8, 8.7, 6.1]


@pytest.fixture(params=[1, 1e-200, 1e200])
def scale(request):
    return request.param


def scaled(scale, *groups):
    return [describe([reading * scale for reading in group]) for group in groups]


def test_variances(scale):
    a, b = scaled(scale, A, B)
    ratio = stats.tvar(B) / stats.tvar(A)
    one, two = f_test(a, b, 0.95), f_two_sample(a, b, 0.95)
    assert (one.statistic, one.limit, *one.dof) == approx((1 / ratio, stats.f.isf(0.05, 11, 14), 11, 14))
    assert (two.statistic, two.limit, *two.dof) == approx((ratio, stats.f.isf(0.025, 14, 11), 14, 11))
    most = f_max([Sample(scale, 3), Sample(3 * scale, 5), Sample(2 * scale, 4)], 0.95)
    assert (most.statistic, most.limit, *most.dof) == approx((9, 15.4577, 3, 4), abs=5e-5)


def test_one_sample_takes_the_dof_of_s():
    outcome = t_one_sample(Sample(0.25, 60, 10.3, 4), 10, 0.95)
    assert (outcome.statistic, outcome.limit) == approx((2.4, 2.000), abs=5e-4)


@pytest.mark.parametrize(
    ("variances", "used", "pooled_s", "dof"),
    [
        ("unequal", "unequal", False, 22.22854172),
        ("equal", "equal", False, 25),
        ("pooled", "pooled", True, 25),
        ("auto", "unequal", False, 22.22854172),
    ],
)
def test_two_means(scale, variances, used, pooled_s, dof):
    outcome = t_two_sample(*scaled(scale, A, B), variances, 0.95)
    assert outcome.statistic == approx(stats.ttest_ind(A, B, equal_var=pooled_s).statistic)
    assert (outcome.limit, *outcome.dof) == approx((stats.t.isf(0.025, dof), dof))
    assert outcome.variances == used


def test_auto_takes_like_variances_as_equal():
    assert t_two_sample(describe(A), describe(A[1:]), "auto", 0.95).variances == "equal"


def test_unbalanced_anova(scale):
    groups = [[10.1, 10.3, 10.2], [10.6, 10.4, 10.5, 10.7], [10.0, 10.2]]
    outcome = anova(scaled(scale, *groups), 0.95)
    assert (outcome.statistic, *outcome.dof) == approx((stats.f_oneway(*groups).statistic, 2, 6))
    # Mean squares 0.175 and 0.015; n₀ = 26/9.
    assert (outcome.s_within / scale, outcome.s_between / scale) == approx((0.015**0.5, (0.16 * 9 / 26) ** 0.5))
    assert anova([describe(A), describe(A)], 0.95).s_between == 0


def test_undefined_statistics():
    flat, other = describe([1, 1, 1]), describe(A)
    for test, arguments in [
        (f_test, (other, flat)),
        (f_two_sample, (flat, other)),
        (f_max, ([other, flat],)),
        (t_one_sample, (flat, 2)),
        (t_two_sample, (flat, flat, "auto")),
        (anova, ([flat, flat],)),
    ]:
        with pytest.raises(ValueError, match="is 0"):
            test(*arguments, 0.95)
    with pytest.raises(ValueError, match="mean"):
        t_one_sample(Sample(1, 4), 0, 0.95)
    with pytest.raises(ValueError, match="infinite"):
        f_max([Sample(1, 4), Sample(1, math.inf)], 0.95)
