"""`extends` and `points`."""

from pathlib import Path

import pytest
from budgets import flat, modelled, refusal, result, valid
from pytest import approx
from support import write

JOB = Path("job.yaml")


def test_merging(folder):
    write(
        folder,
        {
            "lab/_a.yaml": flat("a: {readings: {file: a.csv}}, b: {u: 9, dof: 4}, c: {u: 99}"),
            "lab/a.csv": "Reading\n1\n7\n",
            "_b.yaml": "components: {b: {u: 4}, d: {readings: [5, 6, 7]}}",
            "job.yaml": "extends: [lab/_a.yaml, _b.yaml]\ncomponents: {c: null, d: {readings: [1, 1]}}",
        },
    )
    found = result(JOB)
    assert (found["value"], found["u_c"], list(found["components"])) == (5, approx(5), ["a", "b", "d"])
    assert found["components"]["b"]["dof"] == 4


def test_a_diamond_does_not_undo_a_change(folder):
    left = "extends: _base.yaml\ncomponents: {a: {u: 2}}"
    write(folder, {"_base.yaml": flat("a: {u: 1}"), "_l.yaml": left, "_r.yaml": "extends: _base.yaml"})
    assert result("extends: [_l.yaml, _r.yaml]")["u_c"] == 2


def test_an_error_points_into_the_file_where_it_stands(folder):
    write(folder, {"_a.yaml": "\ncomponents:\n  a: {u: 1, dof: 0}"})
    assert refusal("extends: _a.yaml").startswith("_a.yaml:3:18 bad-value")


def test_a_cycle_names_its_members(folder):
    write(folder, {"job.yaml": "extends: _a.yaml", "_a.yaml": "extends: job.yaml"})
    assert refusal(JOB) == "_a.yaml:1:10 cycle: files extend each other in a cycle: job.yaml -> _a.yaml -> job.yaml"


LINE = "fits: {f: {x: [1, 2, 3], y: [1, 2, 4], x_unit: V}}"
TWO = "measurand: [{symbol: p, unit: g}, {symbol: q, unit: %s}]\n"


@pytest.mark.parametrize(
    ("base", "change"),
    [
        (flat("a: {u: 1}"), "measurand: {unit: g}"),
        (flat("a: {u: 1, unit: g}"), "components: {a: {unit: mg}}"),
        (flat("a: {u: 1, value: 5 g}"), "components: {a: {value: 5 mg}}"),
        (flat("a: {components: {p: {u: 1}}}"), "components: {a: {unit: g}}"),
        (flat("a: {u: 1 mg}", rest="cmc: 5"), "measurand: {unit: g}"),
        (modelled("2 * a", "a: {value: 5, u: 1 %}", "mg"), "measurand: {unit: g}"),
        (flat("a: {fit: f, at: 2}", rest=LINE), "fits: {f: {x: [1000, 2000, 3000], x_unit: mV}}"),
        (
            TWO % "g" + 'model: "p = a\\nq = a"\ncomponents: {a: {value: 1 g, u: 1}}\n'
            "conformity: {measurand: q, upper: 2, rule: simple}",
            TWO % "mg",
        ),
    ],
)
def test_a_unit_cannot_change_over_bare_numbers(folder, base, change):
    write(folder, {"_base.yaml": base})
    assert refusal(f"extends: _base.yaml\n{change}").split()[1] == "unit-changed:"


@pytest.mark.parametrize("base", [flat("a: {u: 2 mg}"), modelled("a", "a: {value: 5 mg, u: 2}", "mg")])
def test_a_unit_can_change_over_numbers_with_units(folder, base):
    write(folder, {"_base.yaml": base})
    assert result("extends: _base.yaml\nmeasurand: {unit: g}")["u_c"] == approx(0.002)


def test_null_must_remove_something():
    assert refusal(flat("a: {u: 1, dof: null}")).startswith("2:24 nothing-to-remove")


METER = flat("x: {readings: [0, 1]}, m: {u: 1 % of range}", "V", "constants: {range: 1 V}\n")


def test_a_table_gives_what_a_list_does(folder):
    table = "Label;Group;range (mV);x.1;x.2;x.3;cmc\nlow;As found;100;1,0;1,2;;0\nlow;As left;2000;2;4;6;9\n"
    write(folder, {"p.csv": table})
    listed = """points:
    - {label: low, group: As found, constants: {range: 0.1}, components: {x: {readings: [1, 1.2]}}, cmc: 0}
    - {label: low, group: As left, constants: {range: 2}, components: {x: {readings: [2, 4, 6]}}, cmc: 9}
    """
    first, second = valid(METER + "points: {file: p.csv}")["results"]
    assert [first, second] == valid(METER + listed)["results"]
    assert (first["value"], first["components"]["m"]["u"], second["reported"]["U"]) == approx((1.1, 0.001, "9.0"))


@pytest.mark.parametrize(
    ("table", "start"),
    [
        ("label,rnage\np,1\n", "p.csv:1:7 data-column: the column `rnage` names nothing in the budget; did you mean"),
        ("label,range\np,\n", "p.csv:2:3 data-cell: the cell under `range` is blank in row 2"),
        ("label,x.1,x.2,x.3\np,1,,3\n", "p.csv:2:6 data-cell: the cell before `x.3` is blank in row 2"),
        ("label,range\np,OVLD\n", "p.csv:2:3 bad-value: `range`: `OVLD` is not a number"),
        ("label,range\np,1\np,2\n", "p.csv:3:1 conflict: at point `p`: this point: the label `p` is repeated"),
    ],
)
def test_faults_in_a_table(folder, table, start):
    write(folder, {"p.csv": table})
    assert refusal(METER + "points: {file: p.csv}").startswith(start)


def test_results_run_over_points_then_measurands():
    budget = TWO % "g" + 'model: "p = a\\nq = 2 * a"\ncomponents: {a: {value: 1 g, u: 1}}\n'
    found = valid(budget + "points: [{label: one}, {label: two, components: {a: {value: 5}}}]")["results"]
    wanted = [("one", "p", 1), ("one", "q", 2), ("two", "p", 5), ("two", "q", 10)]
    assert [(each["point"], each["measurand"], each["value"]) for each in found] == wanted


def test_a_point_cannot_change_the_unit_of_a_check():
    check = "checks: {c: {test: F, observed: {s: 2, n: 5}, accepted: a}}\n"
    budget = flat("a: {s: 1 mg, dof: 9}", rest=check + "points: [{label: p, measurand: {unit: g}}]")
    assert refusal(budget).endswith("has bare numbers, and a point changes the measurand's unit; add `unit`")
