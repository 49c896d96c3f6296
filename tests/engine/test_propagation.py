"""The law of propagation, against GTC and against Cauchy's integral."""

import itertools
import json
import math
import random

import GTC
import numpy as np
import pytest
from budgets import flat, modelled, refusal, result, valid, warnings
from pytest import approx

# Each is defined, smooth and moderate for any real argument.
SHAPES = [
    *("({} + {})", "({} - {})", "({} * {})", "({} / (2 + {}**2))", "(2 + sin({}))**cos({})", "atan2({}, 2 + cos({}))"),
    *("sqrt(1 + {}**2)", "exp(sin({}))", "ln(2 + cos({}))", "log10(3 + tanh({}))", "tan(atan({}) / 2)"),
    *("asin(sin({}) / 2)", "acos(cos({}) / 2)", "sinh(cos({}))", "cosh(sin({}))", "(-{})"),
]
FUNCTIONS = ("sqrt", "exp", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh")


def expression(chance, names, depth):
    if not depth:
        return chance.choice(names)
    shape = chance.choice(SHAPES[:6] if chance.random() < 0.4 else SHAPES)
    return "(" + shape.format(*(expression(chance, names, depth - 1) for _ in range(shape.count("{}")))) + ")"


def random_model(chance, names):
    return " + ".join(f"{name} * {expression(chance, names, chance.randint(1, 3))}" for name in names)


@pytest.mark.parametrize("seed", range(120))
def test_random_models_agree_with_gtc(seed):
    chance = random.Random(seed)
    components, correlations, inputs = {}, [], {}
    for group in range(chance.randint(1, 4)):
        # GTC defines v_eff for correlated inputs where they have the same dof.
        dof = chance.choice([math.inf, 2, 5, 17.5])
        names = [f"x{group}{member}" for member in range(chance.randint(1, 3))]
        values, us = ([chance.uniform(*span) for _ in names] for span in [(-2, 2), (0.001, 0.1)])
        if len(names) == 1:
            inputs[names[0]] = GTC.ureal(values[0], us[0], dof)
        else:
            inputs.update(zip(names, GTC.multiple_ureal(values, us, dof), strict=True))
        for name, value, u in zip(names, values, us, strict=True):
            components[name] = {"value": value, "u": u, "dof": str(dof)}
        for pair in itertools.combinations(names, 2):
            correlations.append({"between": pair, "r": chance.uniform(-0.49, 0.49)})
            GTC.set_correlation(correlations[-1]["r"], *map(inputs.get, pair))
    models = {symbol: random_model(chance, list(inputs)) for symbol in "pq"}
    scope = {name: getattr(GTC, name) for name in FUNCTIONS} | {"ln": GTC.log} | inputs
    p, q = (eval(model, scope) for model in models.values())
    budget = {
        "measurand": [{"symbol": symbol} for symbol in models],
        "model": "\n".join(f"{symbol} = {model}" for symbol, model in models.items()),
        "components": components,
        "correlations": correlations,
    }
    results = valid(json.dumps(budget))["results"]
    for found, wanted in zip(results, (p, q), strict=True):
        if wanted.u < 1e-15:  # The terms have cancelled, and GTC then has no v_eff.
            assert found["u_c"] < 1e-15
            return
        assert (found["value"], found["u_c"], float(found["v_eff"])) == approx(
            (wanted.x, wanted.u, wanted.df), rel=1e-9
        )
        for name, row in found["components"].items():
            assert row["sensitivity"] == approx(GTC.reporting.sensitivity(wanted, inputs[name]), rel=1e-9)
        shares = sum(row["share"] for row in found["components"].values())
        assert shares + found.get("covariance_share", 0) == approx(1)
    assert results[0]["correlations"] == {"q": approx(GTC.get_correlation(p, q), abs=1e-9)}


COMPLEX = {name: getattr(np, name.replace("a", "arc", 1) if name[0] == "a" else name) for name in FUNCTIONS}
COMPLEX |= {"ln": np.log, "atan2": lambda y, x: np.arctan(y / x)}


@pytest.mark.parametrize("seed", range(40))
def test_second_order_agrees_with_cauchys_integral(seed):
    """On small circles about the estimates, the Fourier coefficients are those of the Taylor series."""
    chance = random.Random(seed)
    names, radius, steps = ["a", "b", "c"], 0.03, 12
    values, us = ([chance.uniform(*span) for _ in names] for span in [(-1, 1), (0.02, 0.08)])
    model = random_model(chance, names)
    circles = np.meshgrid(*[x + radius * np.exp(2j * np.pi * np.arange(steps) / steps) for x in values], indexing="ij")
    series = np.fft.fftn(eval(model, COMPLEX | dict(zip(names, circles, strict=True)))).real / steps**3

    def derivative(*by):
        orders = tuple(by.count(index) for index in range(3))
        return series[orders] * math.prod(map(math.factorial, orders)) / radius ** len(by)

    first = sum((derivative(i) * us[i]) ** 2 for i in range(3))
    higher = sum(
        (derivative(i, j) ** 2 / 2 + derivative(i) * derivative(i, j, j)) * (us[i] * us[j]) ** 2
        for i, j in itertools.product(range(3), repeat=2)
    )
    components = ", ".join(
        f"{name}: {{value: {x}, u: {u}, dof: 5}}" for name, x, u in zip(names, values, us, strict=True)
    )
    found = result(modelled(model, components, rest="order: 2"))
    assert found["u_c"] ** 2 - first == approx(higher, rel=1e-6)
    assert found["v_eff"] == approx(first**2 / sum((derivative(i) * us[i]) ** 4 / 5 for i in range(3)))


@pytest.mark.parametrize("count", [3, 20, 100])
def test_second_order_of_many_inputs(count):
    """The sum of n squared standard normals has the variance 2n."""
    model = " + ".join(f"x{number}^2" for number in range(count))
    components = ", ".join(f"x{number}: {{u: 1}}" for number in range(count))
    assert result(modelled(model, components, rest="order: 2"))["u_c"] == approx(math.sqrt(2 * count))
    assert "nonlinear" in warnings(modelled(model, components))


def test_at_second_order_a_nested_component_is_one_input():
    assert result(modelled("a^2", "a: {components: {p: {u: 3}, q: {u: 4}}}", rest="order: 2"))["u_c"] == approx(
        25 * 2**0.5
    )


def test_second_order_refuses_correlated_inputs():
    rest = "order: 2\ncorrelations: [{between: [a, b], r: 0.5}]"
    assert "`order: 2` holds for independent inputs" in refusal(modelled("a * b", "a: {u: 1}, b: {u: 1}", rest=rest))


@pytest.mark.parametrize(("u", "warned"), [(0.45, False), (0.46, True)])
def test_the_warning_starts_at_five_per_cent(u, warned):
    """For a² at 1, the terms raise u_c by the factor √(1 + u²/2), which is 1.05 at u = 0.453."""
    assert warnings(modelled("a^2", f"a: {{value: 1, u: {u}}}")) == ["nonlinear"] * warned


@pytest.mark.parametrize(
    ("correlation", "u_c", "v_eff"),
    [
        ("r: 1", 7, 4),
        ("r: -1", 1, 4),
        ("r: 0", 5, 625 / (81 / 4 + 256 / 9)),
        ("shared_s: true", 5, 4),
    ],
)
def test_tied_components_are_one_term(correlation, u_c, v_eff):
    found = result(
        flat("a: {u: 3, dof: 4}, b: {u: 4, dof: 9}", rest=f"correlations: [{{between: [a, b], {correlation}}}]")
    )
    assert (found["u_c"], found["v_eff"]) == approx((u_c, v_eff))


def test_paired_readings_give_the_scatter_of_their_differences():
    a, b = [5.1, 5.4, 4.8, 5.3], [2.0, 2.5, 1.9, 2.1]
    components = f"a: {{readings: {a}}}, b: {{readings: {b}, sensitivity: -1}}"
    found = result(flat(components, rest="correlations: [{between: [a, b], r: readings}]"))
    assert (found["u_c"], found["v_eff"]) == approx((np.std(np.subtract(a, b), ddof=1) / 2, 3))


SIZES = {
    "length": {"m": 1, "mm": 1e-3, "µm": 1e-6, "in": 0.0254},
    "mass": {"kg": 1, "g": 1e-3, "lb": 0.45359237},
    "time": {"s": 1, "ms": 1e-3, "min": 60},
    "angle": {"rad": 1, "deg": math.pi / 180, "arcsec": math.pi / 648_000},
    "step": {"K": 1, "mK": 1e-3, "°C": 1, "°F": 5 / 9},
    "coefficient": {"1/K": 1, "ppm/K": 1e-6, "%/°F": 0.018},
    "force": {"N": 1, "kN": 1e3, "g·cm/s²": 1e-5},
}


def restated(choose):
    def of(kind, size):
        unit = choose(list(SIZES[kind]))
        return f"{size / SIZES[kind][unit]!r} {unit}"

    return f"""
        measurand: {{unit: N}}
        order: 2
        constants: {{t0: {choose(["20 °C", "68 °F"])}, alpha: {of("coefficient", 0.01)}}}
        model: m * l * (1 + alpha * (t - t0)) * cos(w) / T^2 + f
        cmc: {of("force", 0.01)}
        conformity: {{lower: {of("force", 0.5)}, upper: {of("force", 0.9)}, rule: non-binary}}
        components:
          m: {{value: {of("mass", 2)}, U: 1 % + {of("mass", 0.01)}, k: 2, dof: 9}}
          l: {{limits: [{of("length", 0.98)}, {of("length", 1.02)}]}}
          T: {{readings: [{of("time", 1.99)}, {of("time", 2.02)}, {of("time", 2)}]}}
          w: {{value: {of("angle", 0.3)}, resolution: {of("angle", 0.02)}}}
          t: {{value: {choose(["25 °C", "77 °F"])}, components: {{p: {{u: {of("step", 0.4)}}}}}}}
          f: {{value: {of("force", 0.2)}, pooled: [{{s: {of("force", 0.01)}, n: 4}}, {{s: {of("force", 0.02)}, n: 6}}]}}
    """


@pytest.mark.parametrize("seed", range(25))
def test_other_units_change_nothing(seed):
    def figures(found):
        contributions = [row["contribution"] for row in found["components"].values()]
        return [*map(found.get, ("value", "u_c", "v_eff", "U")), found["conformity"]["probability"], *contributions]

    plain, found = result(restated(lambda units: units[0])), result(restated(random.Random(seed).choice))
    assert figures(found) == approx(figures(plain), rel=1e-11)
    assert found["reported"] == plain["reported"]


def test_an_exact_input_needs_no_derivative():
    found = valid(modelled("x^n", "x: {value: -3, u: 0.01}, n: {value: 2, u: 0}"))
    assert (found["results"][0]["u_c"], found["diagnostics"]) == (approx(0.06), [])
    found = valid(modelled("sqrt(x) + z", "x: {value: 0, u: 0}, z: {u: 0.1}"))
    assert (found["results"][0]["u_c"], found["diagnostics"]) == (approx(0.1), [])
    assert "no finite derivative" in refusal(modelled("x^n", "x: {value: -3, u: 0.01}, n: {value: 2, u: 0.1}"))
