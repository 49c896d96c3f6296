from math import inf, sqrt

import numpy as np
import pytest
from budgets import flat, modelled, refusal, result, valid, warnings
from pytest import approx
from scipy import stats
from support import write

import budgetc
from budgetc import limits
from budgetc.engine.trials import Trials

RUN = "monte_carlo: {trials: 200000}\nconfidence: 95 %\n"
GRID = np.linspace(0, 1, 2001)[1:-1]


def draws(text):
    budget = budgetc.loads(text + RUN)
    trials = Trials(budget.monte_carlo, budget.measurements[0], 100_000, 1)
    trials.extend(100_000, None)
    return trials.deviations[0]


def curvilinear(x):
    """JCGM 101 6.4.3: a rectangle whose half-width is itself rectangular, here from 1 to 3."""
    xs = np.linspace(-3, 3, 1201)
    widths = 1 + 2 * GRID[:, None]
    return np.interp(x, xs, np.clip((xs + widths) / (2 * widths), 0, 1).mean(axis=0))


SHAPES = {
    "u: 2": stats.norm(0, 2).cdf,
    "u: 2, dof: 1": stats.t(1, 0, 2).cdf,
    "u: 2, dof: 4.5": stats.t(4.5, 0, 2).cdf,
    "s: 4, n: 4": stats.t(3, 0, 2).cdf,
    "components: {p: {u: 3}, q: {u: 4}}, dof: 3": stats.t(3, 0, 5).cdf,
    "half_width: 2, dof: 3": stats.uniform(-2, 4).cdf,
    "resolution: 2": stats.uniform(-1, 2).cdf,
    "u: 1, distribution: rectangular": stats.uniform(-sqrt(3), 2 * sqrt(3)).cdf,
    "half_width: 2, distribution: triangular": stats.triang(0.5, -2, 4).cdf,
    "half_width: 2, distribution: arcsine": stats.arcsine(-2, 4).cdf,
    "half_width: 2, distribution: trapezoidal, beta: 0.5": stats.trapezoid(0.25, 0.75, -2, 4).cdf,
    "half_width: 2, distribution: curvilinear, limit_uncertainty: 1": curvilinear,
}


@pytest.mark.parametrize("correlated", [False, True])
@pytest.mark.parametrize("component", SHAPES)
def test_each_sampler_has_its_exact_distribution(component, correlated):
    tie = "correlations: [{between: [a, b], r: 0.7}]\n" * correlated
    sample = draws(flat(f"a: {{{component}}}, b: {{u: 1, sensitivity: 0}}", rest=tie))
    assert stats.kstest(sample, SHAPES[component]).pvalue > 1e-4


def test_a_tied_group_shares_one_chi_square():
    sample = draws(
        flat("a: {u: 3, dof: 3}, b: {u: 4, dof: 3}", rest="correlations: [{between: [a, b], shared_s: true}]\n")
    )
    assert stats.kstest(sample, stats.t(3, 0, 5).cdf).pvalue > 1e-4


def test_a_copula_at_full_correlation_keeps_the_ranks():
    sample = draws(flat("a: {half_width: 1}, b: {half_width: 2}", rest="correlations: [{between: [a, b], r: 1}]\n"))
    assert stats.kstest(sample, stats.uniform(-3, 6).cdf).pvalue > 1e-4


def test_predictions_of_a_line_are_drawn_together():
    """y(3) − y(1) is twice the slope: s = √0.9, Sxx = 5."""
    line = "fits: {f: {x: [1, 2, 3, 4], y: [1, 3, 2, 4]}}\n"
    sample = draws(flat("p: {fit: f, at: 3}, q: {fit: f, at: 1, sensitivity: -1}", rest=line))
    assert stats.kstest(sample, stats.t(2, 0, 2 * sqrt(0.9 / 5)).cdf).pvalue > 1e-4


def test_a_chain_is_drawn_through_the_ancestors_models(folder):
    write(folder, {"x.yaml": flat("x: {u: 1}", ""), "square.yaml": modelled("x^2", "x: {from: x.yaml}")})
    assert stats.kstest(draws(flat("a: {from: square.yaml}", "")), stats.chi2(1).cdf).pvalue > 1e-4
    assert abs(draws(modelled("a - x^2", "a: {from: square.yaml}, x: {from: x.yaml}"))).max() < 1e-12


@pytest.mark.parametrize(
    "settings", ["trials: 150000", "trials: adaptive", "trials: 150000, method: two-level, outer: 50"]
)
def test_the_same_digits_whatever_the_threads(settings):
    budget = modelled("a * b", "a: {value: 1, u: 0.5, dof: 9}, b: {value: 1, half_width: 1}", rest="monte_carlo: {%s}")
    one, *others = (result(budget.replace("%s", settings), threads=threads) for threads in (1, 2, 5))
    assert others == [one, one]
    assert result(budget.replace("%s", settings + ", seed: 2")) != one


@pytest.mark.parametrize(("interval", "tails"), [("symmetric", [0.025, 0.975]), ("shortest", [0, 0.95])])
def test_the_interval_is_stated(interval, tails):
    rest = f"confidence: 95 %\ncoverage: {{method: monte-carlo}}\nmonte_carlo: {{trials: 400000, interval: {interval}}}"
    found = result(modelled("a^2", "a: {u: 1}", rest=rest + "\nconformity: {upper: 1, rule: simple}"))
    simulated, (low, high) = found["monte_carlo"], stats.chi2(1).ppf(tails)
    assert [simulated[key] for key in ("mean", "u", "low", "high")] == approx([1, sqrt(2), low, high], abs=0.04)
    assert (found["U"], found["k"]) == approx(((high - low) / 2, (high - low) / 2 / sqrt(2)), rel=0.01)
    assert (found["reported"]["low"], float(found["reported"]["high"])) == ("0.0", approx(high, abs=0.09))
    assert found["conformity"]["probability"] == approx(0.6827, abs=0.003)


def test_the_verdict_on_first_order():
    assert result(flat("a: {u: 1}", rest=RUN))["monte_carlo"]["agrees"] is True
    assert result(flat("a: {half_width: 2}", rest=RUN))["monte_carlo"]["agrees"] is False


def test_adaptive_trials_reach_two_digits(monkeypatch):
    budget = flat("a: {u: 0.6}", rest="confidence: 95 %\nmonte_carlo: {trials: adaptive}")
    found = result(budget)["monte_carlo"]
    assert (found["u"], found["high"]) == approx((0.6, 0.6 * 1.959964), abs=0.01)
    monkeypatch.setattr(limits, "ADAPTIVE_TRIALS", 40_000)
    assert "not-settled" in warnings(budget)


@pytest.mark.parametrize(("dof", "v_eff"), [("4", approx(4, rel=0.15)), ("inf", inf)])
def test_two_levels_recover_the_dof_of_one_input(dof, v_eff):
    found = result(flat(f"a: {{u: 2, dof: {dof}}}", rest="monte_carlo: {method: two-level}"))["monte_carlo"]
    assert (float(found["v_eff"]), found["u"]) == (v_eff, approx(2, rel=0.03))


def test_trials_without_a_value_are_counted():
    message = refusal(modelled("1 + sqrt(a)", "a: {value: 1, u: 1}", rest=RUN))
    place, code, count, rest = message.split(" ", 3)
    assert (place, code, int(count)) == ("3:12", "domain:", approx(200_000 * stats.norm.cdf(-1), rel=0.02))
    assert rest == (
        "of 200000 Monte Carlo trials have no finite value: `sqrt` meets the square root of a negative number; "
        "none can be dropped, so give the inputs distributions that stay inside the model's domain"
    )


def test_sections_that_are_not_asked_for_are_absent():
    found = valid(flat("a: {u: 1}"))
    assert "checks" not in found and not {"monte_carlo", "conformity", "correlations"} & found["results"][0].keys()
