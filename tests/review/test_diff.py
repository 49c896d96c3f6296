"""diff of two files or folders. Expected figures are worked by hand, mostly from 3-4-5 triangles with k = 2."""

import json
import math
import os
import threading

import jsonschema
import pytest
from markdown_it import MarkdownIt
from scipy import stats
from support import ROOT, run, write

SCHEMA = jsonschema.Draft202012Validator(json.loads((ROOT / "schemas/diff.schema.json").read_text()))
HEAD = "measurand: {unit: mg, value: 1}\ncoverage: {k: 2}\n"
FLAT = HEAD + "components:\n  a: {u: 3}\n  b: {u: 4}\n"
MODEL = (
    "coverage: {k: 2}\nconstants: {c: 1}\nmodel: y = c*a*b\ncomponents:\n  a: {value: 1, u: 3}\n  b: {value: 1, u: 4}\n"
)
POINTS = (
    "measurand: {unit: V}\ncoverage: {k: 2}\nconstants: {range: 5 V}\ncomponents:\n  meter: {u: 1 % of range}\n"
    "points:\n  - {label: low, constants: {range: 1 V}}\n  - {label: high, constants: {range: 10 V}}\n"
)


@pytest.fixture
def diff(folder):
    """Compares two texts, and gives the one changed budget of the JSON, or None."""

    def compare(old, new):
        write(folder, {"old.yaml": old, "new.yaml": new})
        budgets = report("old.yaml", "new.yaml")["budgets"]
        return budgets[0] if budgets else None

    return compare


def report(*arguments):
    ran = run("diff", *arguments, "--format", "json")
    data = json.loads(ran.stdout)
    SCHEMA.validate(data)
    assert ran.exit_code == ["same", "different", "error"].index(data["status"])
    return data


def edits(budget, kind="edits"):
    return [(".".join(edit["path"]), edit["action"], edit["old"], edit["new"]) for edit in budget[kind]]


def test_each_edit_accounts_for_what_it_does_alone(diff):
    (result,) = diff(FLAT, FLAT.replace("u: 3", "u: 5").replace("u: 4", "u: 12"))["results"]
    assert (result["old"]["U"], result["new"]["U"], result["change_in_U"]) == pytest.approx((10, 26, 16))
    a, b = 2 * math.hypot(5, 4) - 10, 2 * math.hypot(3, 12) - 10
    assert result["effects"] == pytest.approx({"components.a": a, "components.b": b})
    assert result["remainder"] == pytest.approx(16 - a - b)


def test_edits_that_cancel_are_both_shown(diff):
    (result,) = diff(FLAT, HEAD + "components: {a: {u: 4}, b: {u: 3}}")["results"]
    assert result["change_in_U"] == 0
    assert result["effects"] == pytest.approx({"components.a": 2 * 32**0.5 - 10, "components.b": 2 * 18**0.5 - 10})


def test_dof_and_confidence_act_through_k(diff):
    old = "confidence: 95 %\ncomponents: {a: {u: 1, dof: 4}}"
    (result,) = diff(old, old.replace("95", "99").replace("4", "9"))["results"]
    before = stats.t.ppf(0.975, 4)
    assert (result["old"]["v_eff"], result["new"]["v_eff"]) == (4, 9)
    assert result["effects"] == pytest.approx(
        {"components.a": stats.t.ppf(0.975, 9) - before, "confidence": stats.t.ppf(0.995, 4) - before}
    )


def test_an_effect_keeps_the_correlations(diff):
    old = FLAT + "correlations: [{between: [a, b], r: 1}]"
    (result,) = diff(old, old.replace("u: 3", "u: 5").replace("u: 4", "u: 5"))["results"]
    assert result["effects"] == pytest.approx({"components.a": 4, "components.b": 2})
    assert result["remainder"] == 0


def test_in_a_model_the_edited_input_is_the_cause_and_not_the_one_that_it_weights(diff):
    (result,) = diff(MODEL, MODEL.replace("a: {value: 1", "a: {value: 2").replace("c: 1", "c: 3"))["results"]
    assert result["effects"] == pytest.approx({"components.a": 2 * math.hypot(3, 8) - 10, "constants.c": 20})


def test_a_new_input_and_its_place_in_the_model_are_one_edit(diff):
    budget = diff(MODEL, MODEL.replace("a*b", "a*b + d").replace("c: 1", "c: 2") + "  d: {u: 12}")
    assert ("model.y", "changed", "c * a * b", "c * a * b + d") in edits(budget)
    assert budget["results"][0]["effects"] == pytest.approx({"model, components.d": 16, "constants.c": 10})


def test_a_correlated_component_goes_together_with_its_correlation(diff):
    old = FLAT + "  c: {u: 1}\ncorrelations: [{between: [a, c], r: 1}]"
    effects = diff(old, FLAT.replace("k: 2", "k: 3"))["results"][0]["effects"]
    assert effects == pytest.approx({"coverage": 32**0.5, "components.c, correlations": 10 - 2 * 32**0.5})


def test_components_added_removed_and_renamed(diff):
    old = FLAT + "  c: {description: Drift, u: 1}\n  d: {description: Air, u: 2}\n"
    new = (
        HEAD + "components: {first: {u: 3}, b: {u: 4}, drift: {description: Drift, u: 12}, e: {description: Oil, u: 2}}"
    )
    assert edits(diff(old, new)) == [
        ("components.first", "renamed", "a", "first"),
        ("components.drift", "renamed", "c", "drift"),
        ("components.drift.u", "changed", "1 mg", "12 mg"),
        ("components.e", "added", None, "u: 2 mg, description: Oil"),
        ("components.d", "removed", "u: 2 mg, description: Air", None),
    ]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("a: {u: 0.012}", "a: {u: 12 µg}"),
        ("a: {u: 0.012, value: 1000}", "a: {unit: g, u: 1.2e-5, value: 1}"),
        ("a: {half_width: 1}", "a: {half_width: 1, distribution: uniform, dof: inf, sensitivity: 1, type: B}"),
        ("a: {u: 0.01 %, value: 2}", "a: {u: 100 ppm of value, value: 2}"),
        ("a: {readings: [1, 2, 4]}", "a: {readings: {file: r.csv}, n: 3}"),
        ("a: {pooled: [{s: 1, n: 5}, {s: 2, n: 5}]}", "a: {pooled: [{s: 1, n: 5, dof: 4}, {n: 5, s: 2.0}]}"),
        ("a: {u: 1}\nconfidence: 95 %", "a: {u: 1}\nconfidence: 0.95\nrounding: {digits: 2}\nformat: 1"),
        (
            "a: {u: 1}\nconformity: {rule: simple, nominal: 1, tolerance: 9}",
            "a: {u: 1}\nconformity: {rule: simple, lower: -8, upper: 10}",
        ),
        (
            "a: &x {u: 1}\n  b: *x\n  c: *x\ncorrelations: [{between: [a, b, c], r: 0.5}]",
            "c: {u: 1}\n  b: {u: 1}\n  a: {u: 1}\n"
            "correlations: [{between: [b, a], r: 0.5}, {between: [c, a], r: 0.5}, {between: [b, c], r: 0.5}]",
        ),
    ],
)
def test_another_spelling_is_no_change(diff, folder, old, new):
    write(folder, {"r.csv": "Reading\n1\n2\n4\n"})
    assert diff(f"{HEAD}components:\n  {old}", f"{HEAD}components:\n  {new}") is None


def test_a_model_may_be_typed_in_another_way(diff):
    assert diff(MODEL.replace("c*a*b", "a**2 + b*c*1.0"), MODEL.replace("y = c*a*b", "(a ^ 2) + (b*c)*1")) is None
    assert diff(MODEL.replace("c*a*b", "a-(b-c)"), MODEL.replace("c*a*b", "a-b-c"))["edits"][0]["old"] == "a - (b - c)"


@pytest.mark.parametrize(
    ("old", "new", "edit"),
    [
        ("duplicates: [[1, 2], [5, 7]]", "duplicates: [[3, 2], [5, 7]]", ("duplicates.first.1", "1 mg", "3 mg")),
        ("U: 0, k: 2", "U: 0, k: 3", ("k", "2", "3")),
        ("u: 1, value: 10000000.00000001", "u: 1, value: 10000000.00000002", ("value", None, "10000000.00000002 mg")),
    ],
)
def test_a_number_that_moves_nothing_shows(diff, old, new, edit):
    ((place, _, before, after),) = edits(diff(f"{FLAT}  c: {{{old}}}", f"{FLAT}  c: {{{new}}}"))
    assert (place, edit[1] and before, after) == (f"components.c.{edit[0]}", *edit[1:])


def test_temperatures_are_not_converted_like_differences(diff):
    old = "measurand: {unit: K}\nmodel: kelvin(t)\ncomponents: {t: {value: 20 °C, u: 1 K}}"
    assert edits(diff(old, old.replace("20 °C", "36 °F")))[0] == ("components.t.value", "changed", "20 °C", "36 °F")


def test_a_reading_put_into_a_list(diff):
    old = FLAT + "  c: {readings: [1, 2, 3]}"
    assert ("components.c.readings.2", "added", None, "9 mg") in edits(diff(old, old.replace("1, 2", "1, 9, 2")))


def test_another_unit_of_the_result_is_a_change_but_not_of_U(diff):
    budget = diff(
        FLAT, "measurand: {unit: g, value: 1 mg}\ncoverage: {k: 2}\ncomponents: {a: {u: 0.003}, b: {u: 0.004}}"
    )
    assert edits(budget) == [("measurand.unit", "changed", "mg", "g")]
    assert budget["results"][0]["change_in_U"] == 0


def test_text_is_listed_apart(diff):
    budget = diff(FLAT + "certificate: {item: {serial: 012}}", FLAT + "title: T\ncertificate: {item: {serial: 12}}")
    assert edits(budget, "text") == [("title", "added", None, "T"), ("certificate.item.serial", "changed", "012", "12")]
    assert budget["edits"] == budget["results"] == []


def test_an_edit_at_every_point_is_listed_once(diff):
    budget = diff(POINTS, POINTS.replace("1 %", "2 %").replace("range: 10", "range: 20"))
    assert [(edit["path"], edit["points"]) for edit in budget["edits"]] == [
        (["components", "meter", "u"], None),
        (["constants", "range"], ["high"]),
    ]
    low, high = budget["results"]
    assert low["effects"] == pytest.approx({"components.meter": 0.02})
    assert high["effects"] == pytest.approx({"components.meter": 0.2, "constants.range": 0.2})
    assert high["remainder"] == pytest.approx(0.2)


def test_points_added_removed_and_relabelled(diff):
    budget = diff(POINTS, POINTS.replace("low", "1 V").replace("high, constants: {range: 10 V}", "mid"))
    assert [edit[1:] for edit in edits(budget)] == [
        ("renamed", "low", "1 V"),
        ("added", None, "mid"),
        ("removed", "high", None),
    ]
    assert [(result["point"], bool(result["old"])) for result in budget["results"]] == [("mid", False), ("high", True)]


def test_a_number_that_every_point_overrides_shows(diff):
    assert edits(diff(POINTS, POINTS.replace("5 V", "6 V"))) == [("constants.range", "changed", "5 V", "6 V")]
    assert diff(POINTS, POINTS.replace("5 V", "5000 mV")) is None


def test_several_measurands(diff):
    old = "measurand: [{symbol: p}, {symbol: q}]\ncoverage: {k: 2}\nmodel: |\n  p = a\n  q = 2*b\n"
    old += "components: {a: {u: 1}, b: {u: 1}}"
    results = diff(old, old.replace("u: 1", "u: 2"))["results"]
    assert {one["measurand"]: one["effects"] for one in results} == {"p": {"components.a": 2}, "q": {"components.b": 4}}


def test_monte_carlo_figures_show_and_a_reordering_does_not(diff):
    old = FLAT + "monte_carlo: {trials: 5000}"
    assert diff(old, HEAD + "components: {b: {u: 4}, a: {u: 3}}\nmonte_carlo: {trials: 5000}") is None
    assert edits(diff(old, old.replace("5000", "5000, seed: 2"))) == [("monte_carlo.seed", "changed", "1", "2")]
    assert "Monte Carlo low" in run("diff", "old.yaml", "new.yaml").stdout


def test_effects_on_a_simulated_U(diff):
    old = "confidence: 95 %\ncoverage: {method: monte-carlo}\nmonte_carlo: {trials: 50000}\n"
    old += "components: {a: {half_width: 1}}"
    (result,) = diff(old, old.replace("95", "90").replace("width: 1", "width: 2"))["results"]
    # A share p of a rectangle lies within p times its half-width.
    assert result["effects"] == pytest.approx({"components.a": 0.95, "confidence": -0.05}, abs=0.01)


def test_a_shared_ancestor_stays_shared_and_is_listed(folder):
    total = HEAD + "components: {p: {from: ref.yaml}, q: {from: ref.yaml, sensitivity: %s}}"
    write(folder, {"a/ref.yaml": FLAT, "a/sum.yaml": total % 1, "b/sum.yaml": total % 2})
    write(folder, {"b/ref.yaml": FLAT.replace("u: 3", "u: 6").replace("u: 4", "u: 8")})
    reference, total = report("a/sum.yaml", "b/sum.yaml")["budgets"]
    assert edits(reference)[0] == ("components.a.u", "changed", "3 mg", "6 mg")
    # U is 2·(1 + sensitivity)·u_ref, since both draw on one source.
    assert total["results"][0]["effects"] == pytest.approx({"components.q": 10, "from ref.yaml": 20})


def test_an_effect_reads_each_data_file_on_its_own_side(folder):
    budget = HEAD + "components: {a: {readings: {file: r.csv}}, b: {u: %s}}"
    write(folder, {"a/x.yaml": budget % 4, "a/r.csv": "r\n0\n6\n", "b/x.yaml": budget % 0, "b/r.csv": "r\n0\n15\n"})
    # Two readings d apart have u = d/2.
    effects = report("a", "b")["budgets"][0]["results"][0]["effects"]
    assert effects == pytest.approx({"components.a": 2 * 8.5 - 10, "components.b": -4})


def test_too_much_work_is_left_unapportioned(diff, monkeypatch):
    monkeypatch.setattr("budgetc.review.diff.effects.ALLOWANCE", 1)
    (result,) = diff(FLAT, FLAT.replace("u: 3", "u: 5").replace("u: 4", "u: 12"))["results"]
    assert (result["effects"], result["remainder"]) == ({}, 16)
    assert "not apportioned" in run("diff", "old.yaml", "new.yaml").stdout


JUDGED = (
    FLAT
    + "conformity: {upper: 12, rule: guard-band}\nchecks: {drift: {test: t, observed: 1, accepted: {mean: 0, s: 1}}}"
)


def test_flips_come_first(folder):
    write(folder, {"a.yaml": JUDGED, "b.yaml": JUDGED.replace("u: 4", "u: 7").replace("observed: 1", "observed: 4")})
    assert run("diff", "a.yaml", "b.yaml").stdout.splitlines()[:4] == [
        "Checks and decisions that flipped",
        "=================================",
        "- b.yaml: check drift: pass (1.00, limit 3) → fail (4.00, limit 3)",
        "- b.yaml: conformity of y: pass → fail",
    ]


def test_deleting_a_failed_check_is_a_flip(folder):
    write(folder, {"a.yaml": JUDGED.replace("observed: 1", "observed: 4"), "b.yaml": JUDGED.partition("checks")[0]})
    assert report("a.yaml", "b.yaml")["flips"] == [{"file": "b.yaml", "check": "drift", "old": "fail", "new": None}]


def test_invalid_sides(diff):
    faulty = FLAT.replace("u: 3", "u: -3")
    repaired = diff(faulty, FLAT)
    assert (repaired["status"], repaired["old_diagnostics"][0]["line"]) == ("repaired", 4)
    assert run("diff", "old.yaml", "new.yaml").exit_code == 1
    assert diff(faulty, faulty)["status"] == "invalid"
    ran = run("diff", "old.yaml", "new.yaml")
    assert (ran.exit_code, ran.stderr.split(":")[:2]) == (2, ["new.yaml", "4"])
    assert "new.yaml:4" in run("diff", "old.yaml", "new.yaml", "--format", "md").stdout


def test_a_draft_may_have_faulty_dates(folder):
    write(folder, {"a.yaml": FLAT, "b.yaml": FLAT + "certificate: {calibrated: 2026-03-02, issued: 2026-03-01}"})
    assert [run("diff", "a.yaml", "b.yaml", *more).exit_code for more in ([], ["--draft"])] == [2, 1]


@pytest.mark.parametrize("arguments", [[], ["a.yaml"], ["gone.yaml", "a.yaml"], ["a.yaml", "."], ["--rev", ""]])
def test_bad_usage(folder, arguments):
    write(folder, {"a.yaml": FLAT})
    ran = run("diff", *arguments)
    assert (ran.exit_code, ran.stdout) == (2, "")


def test_folders(folder):
    write(folder, {"a/same.yaml": FLAT, "a/gone.yaml": MODEL, "a/_unused.yaml": "confidence: 95 %"})
    write(folder, {"b/same.yaml": "extends: _all.yaml", "b/_all.yaml": FLAT, "b/sub/new.yaml": POINTS})
    write(folder, {"b/_unused.yaml": "confidence: 99 %"})
    assert {one["file"]: one["status"] for one in report("a", "b")["budgets"]} == {
        "a/gone.yaml": "removed",
        "b/_unused.yaml": "changed",
        "b/sub/new.yaml": "added",
    }


def test_root(folder):
    write(folder, {"_all.yaml": FLAT, "sub/a.yaml": "extends: ../_all.yaml"})
    assert [run("diff", "sub/a.yaml", "sub/a.yaml", "--root", root).exit_code for root in (".", "sub")] == [0, 2]


@pytest.mark.skipif(os.name == "nt", reason="needs a named pipe")
def test_a_pipe_stands_where_the_other_side_does(folder):
    write(folder, {"sub/_all.yaml": FLAT, "sub/a.yaml": "extends: _all.yaml\ntitle: B"})
    os.mkfifo("pipe")
    threading.Thread(target=(folder / "pipe").write_text, args=["extends: _all.yaml\ntitle: A"], daemon=True).start()
    assert edits(report("pipe", "sub/a.yaml")["budgets"][0], "text") == [("title", "changed", "A", "B")]


def test_text_fits_80_columns_and_holds_no_control_character(folder):
    points = "".join(
        f"  - {{label: {'a long label ' * 5}{n}, measurand: {{value: 1234567.123456{n}}}}}\n" for n in range(5)
    )
    old = f"measurand: {{unit: mmol/mol}}\ncomponents: {{{'a' * 90}: {{u: 1.2345e-7, dof: 12}}}}\n"
    for tail in ("", f"points:\n{points}"):
        write(folder, {"a.yaml": old + tail, "b.yaml": old.replace("45e", "46e") + tail + 'title: "\\e[2J\\nB"'})
        shown = run("diff", "a.yaml", "b.yaml").stdout
        assert max(map(len, shown.splitlines())) <= 80
        assert r'"\x1b[2J\nB"' in shown


def test_markdown_keeps_text_as_text(folder):
    words = "*a* | <b>x</b> [c](d) `e`"
    write(folder, {"a.yaml": FLAT, "b.yaml": f"{FLAT}  '{words}': {{u: 1}}\ntitle: '@all #12'"})
    text = run("diff", "a.yaml", "b.yaml", "--format", "md").stdout
    html = MarkdownIt().enable("table").render(text)
    assert ">*a* | &lt;b&gt;x&lt;/b&gt; [c](d) `e`</td>" in html
    assert "@all" not in text
    assert "@all #12" in html.replace("<!-- -->", "")
