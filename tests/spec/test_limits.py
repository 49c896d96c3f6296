"""Each limit holds at its size, and is named beyond it."""

from pathlib import Path

import pytest
from budgets import errors, flat, modelled, refusal, result
from pytest import approx
from support import write

import budgetc
from budgetc import limits

ONE = "a: {value: 1, u: 1}"


def many(count):
    return ", ".join(f"c{number}: {{u: 1}}" for number in range(count))


def points(count):
    return "points:\n" + "".join(f"- {{label: p{number}}}\n" for number in range(count))


LAUGHS = "a0: &a0 [1, 1]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 40))
BEYOND = {
    "bytes": ("#" * 5_000_001, "limit of 5 MB"),
    "nesting": ("title: " + "[" * 101 + "]" * 101, "limit of 100 levels"),
    "far deeper nesting": ("title: " + "[" * 100_000, "limit of 100 levels"),
    "expression": (modelled("(" * 101 + "a" + ")" * 101, ONE), "limit of 100"),
    "aliases": (LAUGHS, "limit of 1,000,000 nodes"),
    "aliases of a long text": (f"a: &a {'x' * 100_000}\nb: [{'*a, ' * 600}]", "limit of 1,000,000 nodes"),
    "nodes": ("a: [" + "1," * 1_001_000 + "]", "limit of 1,000,000 nodes"),
    "an alias of a long list": ("a: &a [" + "1," * 501_000 + "]\nb: *a", "limit of 1,000,000 nodes"),
    "far more components": (flat(many(50_000)), "limit of 5,000 components"),
    "components": (flat(many(5001)), "limit of 5,000 components"),
    "nested components": (flat(f"a: &a {{components: {{{many(2500)}}}}}, b: *a"), "limit of 5,000 components"),
    "points": (flat(ONE, rest=points(10_001)), "limit of 10,000 points"),
    "rows": (flat(many(501), rest=points(1000)), "limit of 500,000"),
    "model at every point": (modelled("a + " * 20_000 + "a", ONE, rest=points(200)), "limit of 5,000,000"),
    "trials": (flat(ONE, rest="monte_carlo: {trials: 100000001}"), "limit of 100,000,000 trials"),
    "trials at every point": (flat(ONE, rest="monte_carlo: {}\n" + points(101)), "limit of 100,000,000"),
}


@pytest.mark.parametrize("name", BEYOND)
def test_beyond(name):
    text, named = BEYOND[name]
    with pytest.raises(budgetc.BudgetError) as caught:
        budgetc.loads(text)
    (found,) = caught.value.diagnostics
    assert found.code == "limit" and found.message.endswith(named)


def test_files_beyond(folder, monkeypatch):
    monkeypatch.setattr(limits, "DATA_BYTES", 1_000_000)
    write(folder, {"b.yaml": "#" * 5_000_001, "d.csv": "1\n" * 500_001, "p.csv": "label\n" + "p\n" * 20_000})
    assert refusal("extends: b.yaml") == "1:10 limit: `b.yaml` is larger than the limit of 5 MB"
    assert refusal(flat("a: {readings: {file: d.csv}}")).endswith("`d.csv` is larger than the limit of 1 MB")
    assert refusal(flat(ONE, rest="points: {file: p.csv}")).endswith("the limit of 10,000 points")


def test_depth_and_length_of_an_expression():
    assert result(modelled("abs(" * 100 + "a" + ")" * 100, ONE))["u_c"] == 1
    assert result(modelled(" + ".join(["a"] * 3000), ONE))["u_c"] == 3000


def test_a_chain_of_diamonds_is_neither_exponential_nor_too_deep(folder):
    def link(number):
        drawn = nested = f"{{from: {number + 1}.yaml}}"
        for _ in range(20):
            nested = f"{{components: {{p: {nested}}}}}"
        return flat(f"a: {nested}, b: {drawn}", "")

    write(folder, {f"{number}.yaml": link(number) for number in range(50)})
    write(folder, {"50.yaml": modelled("abs(" * 99 + "a" + ")" * 99, ONE)})
    assert result(Path("1.yaml"))["u_c"] == approx(2**49)
    assert {error.split(": ")[1] for error in errors(Path("0.yaml"))} == {
        "with `50.yaml` the chain is over the limit of 50 files"
    }


@pytest.mark.parametrize("end", [flat(ONE), "extends: missing.yaml"])
def test_diamonds_of_extends(folder, end):
    for number in range(24):
        both = f"extends: [l{number + 1}.yaml, r{number + 1}.yaml]"
        write(folder, {f"l{number}.yaml": both, f"r{number}.yaml": both})
    write(folder, {"l24.yaml": end, "r24.yaml": "title: x"})
    if "missing" in end:
        assert "missing-file" in refusal(Path("l0.yaml"))
    else:
        assert result(Path("l0.yaml"))["u_c"] == 1


def test_a_chain_of_extends(folder):
    write(folder, {f"{number}.yaml": f"extends: {number + 1}.yaml" for number in range(50)} | {"50.yaml": flat(ONE)})
    assert result(Path("1.yaml"))["u_c"] == 1
    assert refusal(Path("0.yaml")).endswith("the chain is over the limit of 50 files")
