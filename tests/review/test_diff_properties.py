"""Reformatting never yields a difference, and a changed number always does."""

import copy
import json
from decimal import Decimal
from random import Random

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from support import run, write

# Every number whose text ends in ` mg` may be respelt in another unit.
FLAT = """
title: Weight
measurand: {unit: mg, value: 0.412 mg}
confidence: 0.95
rounding: {digits: 1}
constants: {span: 200 mg}
components:
  standard: {U: 0.03 mg, k: 2, dof: 120}
  certified: {U: 0.02 mg, confidence: 0.95, reliability: 0.25}
  nothing: {U: 0 mg, k: 2, sensitivity: 0}
  process: {pooled: [{s: 0.021 mg, n: 5}, {readings: [0.1 mg, 0.12 mg, 0.15 mg]}], n: 2}
  air: {half_width: 0.012 mg, distribution: trapezoidal, beta: 0.5}
  drift: {limits: [0.01 mg, 0.03 mg]}
  pairs: {duplicates: [[1.01 mg, 1.02 mg], [2.01 mg, 2.04 mg]]}
  spans: {ranges: {values: [0.02 mg, 0.03 mg], size: 3}}
  sheet: {u: 0.01 % of span}
  balance: {components: {step: {resolution: 0.01 mg}, again: {s: 0.01 mg, dof: 9}}}
correlations: [{between: [standard, air], r: 0.5}]
checks:
  scatter: {test: F, observed: {s: 0.027 mg, dof: 2}, accepted: process, confidence: 0.95}
  control: {test: t, observed: 0.231 mg, accepted: {readings: [0.2 mg, 0.22 mg, 0.25 mg]}}
  other: {test: En, observed: {value: 0.21 mg, U: 0.03 mg}, reference: {value: 0.195 mg, U: 0.04 mg}}
conformity: {nominal: 0.4 mg, tolerance: 0.5 mg, rule: guard-band, guard_band: 1.5}
cmc: 0.001 mg
certificate: {id: 412, environment: {Pressure: 1013}}
"""
MODEL = """
measurand: {symbol: m, unit: mg}
coverage: {k: 2.01}
constants: {tare: 5 mg}
model: m = 1.5 * (gross - tare) * gain + offset + found
fits: {line: {x: [1 mg, 2 mg, 3 mg, 4 mg], y: [1.1 mg, 2.05 mg, 2.9 mg, 4.2 mg]}}
components:
  gross: {value: 50 mg, u: 0.1 mg}
  gain: {value: 1.01, u: 0.002}
  offset: {fit: line, at: 2.5 mg}
  found: {fit: line, responses: [2.1 mg, 2.3 mg]}
monte_carlo: {trials: 2500, seed: 7}
points:
  - {label: light, components: {gross: {value: 20 mg}}}
  - {label: heavy, constants: {tare: 6 mg}, components: {gross: {value: 90 mg}}}
"""
BUDGETS = [yaml.load(text, yaml.BaseLoader) for text in (FLAT, MODEL)]
PREFIXES = {"mg": 0, "µg": 3, "ug": 3, "g": -3}


def respelt(node, random, units):
    if isinstance(node, dict):
        return {key: respelt(node[key], random, units) for key in random.sample(list(node), len(node))}
    if isinstance(node, list):
        return [respelt(item, random, units) for item in node]
    if node.endswith(" mg"):
        unit = random.choice(units)
        return f"{Decimal(node[:-3]).scaleb(PREFIXES[unit]):{random.choice('ef')}} {unit}"
    return node


def split(node, random):
    """The part that moves into an `extends` file, and the part that stays."""
    moved, kept = {}, {}
    for key, value in node.items():
        if key in ("components", "checks", "certificate") and len(value) > 1:
            for name in value:
                random.choice([moved, kept]).setdefault(key, {})[name] = value[name]
        else:
            # The unit lies beneath, since a layer may not change that of inherited numbers.
            (moved if key in ("measurand", "model") else random.choice([moved, kept]))[key] = value
    return moved, kept


def typed(tree, random):
    style = {"default_flow_style": random.choice([True, False, None]), "indent": random.choice([2, 4])}
    lines = yaml.dump(tree, sort_keys=False, allow_unicode=True, width=10**6, **style).splitlines()
    end = random.choice(["\n", "\r\n"])
    return "".join(line + random.choice(["", "  # 0.5 mg", f"{end}# u: 1{end}"]) + end for line in lines)


def compared(folder, files):
    write(folder, files)
    ran = run("diff", folder / "old.yaml", folder / "new.yaml", "--format", "json")
    return ran.exit_code, json.loads(ran.stdout)["budgets"]


@settings(max_examples=20)
@given(st.sampled_from(BUDGETS), st.randoms(use_true_random=True))
def test_reformatting_is_no_change(tmp_path_factory, budget, random):
    moved, kept = split(respelt(budget, random, list(PREFIXES)), random)
    files = {"old.yaml": yaml.dump(budget), "_base.yaml": typed(moved, random)}
    files["new.yaml"] = typed(kept | {"extends": "_base.yaml"}, random)
    assert compared(tmp_path_factory.mktemp("diff"), files) == (0, [])


def numbers(node, place=()):
    if isinstance(node, str):
        yield from [place] if node[0].isdigit() else []
    else:
        for key in node if isinstance(node, dict) else range(len(node)):
            yield from numbers(node[key], (*place, key))


def changed(budget, place, power):
    """One number is raised: a whole one by 1, any other by that power of ten."""
    owner = tree = copy.deepcopy(budget)
    for key in place[:-1]:
        owner = owner[key]
    number, *rest = owner[place[-1]].split(" ")
    whole = number.isdigit() and not rest
    owner[place[-1]] = " ".join([f"{Decimal(number) + (1 if whole else Decimal(10) ** power):f}", *rest])
    return tree


PLACES = [(budget, place) for budget in BUDGETS for place in numbers(budget)]


def assert_shown(folder, budget, place, power, random):
    new = respelt(changed(budget, place, power), random, ["mg"])
    status, (found,) = compared(folder, {"old.yaml": yaml.dump(budget), "new.yaml": typed(new, random)})
    edits = found["edits"] + found["text"]
    assert status == 1
    assert {edit["path"][0] for edit in edits} == {place[2] if place[0] == "points" else place[0]}
    assert all(edit["old"] != edit["new"] for edit in edits)


@settings(max_examples=10)
@given(st.sampled_from(PLACES), st.integers(-12, -3), st.randoms(use_true_random=True))
def test_a_changed_number_is_a_change(tmp_path_factory, chosen, power, random):
    assert_shown(tmp_path_factory.mktemp("diff"), *chosen, power, random)


# The numbers of one list are all read alike, so the last stands for them.
KINDS = {".".join(key for key in place if isinstance(key, str)): (budget, place) for budget, place in PLACES}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_number_shows_in_its_twelfth_decimal(tmp_path, kind):
    budget, place = KINDS[kind]
    if budget is BUDGETS[0] and place[0] == "components":
        budget = {key: budget[key] for key in ("measurand", "constants", "components")}
    assert_shown(tmp_path, budget, place, -12, Random(kind))
