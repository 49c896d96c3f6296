from math import hypot
from pathlib import Path

import pytest
from budgets import flat, modelled, refusal, result, valid, warnings
from GTC import type_a
from pytest import approx
from support import write

from budgetc.engine import evaluator
from budgetc.source.files import Files
from budgetc.spec.loader import Loader

CHAIN = {
    "ref.yaml": flat("r: {value: 1000, u: 12, dof: 6}"),
    "a.yaml": flat("ref: {from: ref.yaml}, own: {value: 2, u: 3, dof: 4}"),
    "b.yaml": flat("ref: {from: ref.yaml}, own: {value: 1 mg, u: 4}", "g"),
    "sum.yaml": flat("a: {from: a.yaml}, b: {from: b.yaml}"),
}


def test_a_shared_ancestor_correlates(folder):
    write(folder, CHAIN)
    found = result(Path("sum.yaml"))
    assert (found["value"], found["u_c"], found["v_eff"]) == approx((2003, hypot(24, 5), 601**2 / (24**4 / 6 + 81 / 4)))
    found = result(modelled("a - b", "a: {from: a.yaml, value: 1010}, b: {from: b.yaml}", "mg"))
    assert (found["value"], found["u_c"], found["v_eff"]) == approx((9, 5, 625 / (81 / 4)))


@pytest.mark.parametrize("step", [1, -1])
def test_each_file_is_read_and_evaluated_once_in_a_run(folder, monkeypatch, step):
    write(folder, CHAIN)
    read, evaluated = [], []

    class Counting(Files):
        def content(self, path, most):
            read.append(path.name)
            return super().content(path, most)

    propagate = evaluator.propagate
    monkeypatch.setattr(
        evaluator, "propagate", lambda budget, *rest: evaluated.append(budget.at.file.name) or propagate(budget, *rest)
    )
    loader, engine = Loader(Counting()), evaluator.Evaluator()
    for name in list(CHAIN)[::step]:
        engine.evaluate(loader.load(Path(name)))
    assert sorted(read) == sorted(evaluated) == sorted(CHAIN)


def test_a_cycle_names_its_members(folder):
    write(folder, {"a.yaml": flat("x: {from: b.yaml}"), "b.yaml": flat("x: {from: a.yaml}")})
    wanted = "b.yaml:2:24 cycle: budgets draw from each other in a cycle: a.yaml -> b.yaml -> a.yaml"
    assert refusal(Path("a.yaml")) == wanted


def test_choosing_a_point(folder):
    points = "points: [{label: p, group: found}, {label: p, group: left, components: {a: {u: 2}}}]"
    write(folder, {"a.yaml": flat("a: {u: 1}", rest=points)})
    assert result(flat("x: {from: a.yaml, point: p, group: left}"))["u_c"] == 2
    assert refusal(flat("x: {from: a.yaml, point: p}")).endswith("add `group:` `found` or `left`")


def test_an_ancestors_failed_check_fails_this_budget(folder):
    check = "checks: {c: {test: t, observed: 4, accepted: {mean: 0, s: 1}}}"
    write(folder, CHAIN | {"ref.yaml": CHAIN["ref.yaml"] + check})
    found = valid(Path("sum.yaml"))
    assert (found["status"], list(found["checks"])) == ("fail", ["ref.yaml: c"])


def test_first_order_is_queried_where_the_ancestor_needed_monte_carlo(folder):
    rest = "coverage: {method: monte-carlo}\nmonte_carlo: {trials: 10000}"
    write(folder, {"a.yaml": modelled("x^2", "x: {u: 1}", "mg", rest)})
    assert warnings(Path("a.yaml")) == []
    assert warnings(flat("a: {from: a.yaml}, b: {u: 1}")) == ["nonlinear"]


X, Y = [1, 2, 3, 4, 6, 9], [9.1, 6.8, 5.3, 2.9, -1.2, -6.7]
LINE = f"fits: {{f: {{x: {X}, y: {Y}, x_unit: g, y_unit: V}}}}"


def figures(found):
    return found["value"], found["u_c"], found["v_eff"]


def test_predictions_agree_with_gtc():
    fit = type_a.line_fit(X, Y)
    intercept, slope = fit.a_b
    at_5, x = intercept + slope * 5, fit.x_from_y([4.0, 4.4])
    for model, components, unit, wanted in [
        ("p", "p: {fit: f, at: 5000 mg}", "V", at_5),
        ("p - q", "p: {fit: f, at: 5}, q: {fit: f, at: 2}", "mV", 3000 * slope),
        ("x", "x: {fit: f, responses: [4.0, 4.4]}", "g", x),
        ("p * x", "p: {fit: f, at: 5}, x: {fit: f, responses: [4.0, 4.4]}", "V·g", at_5 * x),
    ]:
        assert figures(result(modelled(model, components, unit, LINE))) == approx((wanted.x, wanted.u, 4), rel=1e-9)


def test_a_line_without_units_takes_that_of_the_component_above():
    line = "fits: {f: {x: [1, 2, 3], y: [1, 3, 2]}}"
    assert result(flat("a: {unit: g, components: {p: {fit: f, at: 2}}}", "mg", line))["value"] == approx(2000)


def test_kelvin_is_not_read_off_a_line_in_celsius():
    line = "fits: {f: {x: [20, 50, 90], y: [1, 3, 2], x_unit: °C}}"
    assert refusal(flat("p: {fit: f, at: 77 K}", rest=line)).startswith("2:30 temperature")


def test_dof_stated_on_one_route_do_not_raise_those_of_another(folder):
    write(folder, {"a.yaml": flat("a: {u: 1, dof: 10}")})
    assert result(flat("p: {from: a.yaml, dof: 1000}, q: {from: a.yaml}"))["v_eff"] == 10
    assert result(flat("p: {from: a.yaml, dof: 4}, q: {from: a.yaml}"))["v_eff"] == 4


def test_second_order_terms_of_the_same_inputs_are_queried(folder):
    square = modelled("a^2 + a", "a: {from: a.yaml}", "", "order: 2")
    write(folder, {"a.yaml": flat("a: {value: 0, u: 1}", ""), "p.yaml": square, "q.yaml": square})
    assert warnings(flat("p: {from: p.yaml}, q: {from: q.yaml}", "")) == ["nonlinear"]
    assert warnings(flat("p: {from: p.yaml}, q: {from: p.yaml}", "")) == []
    twins = "measurand: [{symbol: p}, {symbol: q}]\nmodel: |\n  p = a*b\n  q = 2*a*b\norder: 2\n"
    assert set(warnings(twins + "components: {a: {value: 1, u: 0.5}, b: {value: 0, u: 1}}")) == {"nonlinear"}
