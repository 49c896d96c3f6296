"""Whatever is done to a sound budget, the outcome is a result or a diagnostic that the result schema accepts."""

import json
import os
import re

import pytest
import yaml
from budgets import outcome, sample_cases
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT

import budgetc

EXAMPLES = int(os.environ.get("BUDGETC_MUTATIONS", 300))
SAMPLES = [path for path in sample_cases() if path.parent.name not in ("errors", "typed")]
SAMPLES += sorted((ROOT / "examples").rglob("[!_]*.yaml")) * 3
SCHEMA = json.loads((ROOT / "schemas" / "budget.schema.json").read_text(encoding="utf-8"))
WORDS = [
    *("0", "-1", "1", "2", "0.5", "1e-300", "1e300", "-1e300", "1e-160", "1e160", "1e15", "0.001", "99.9999999 %"),
    *("inf", "nan", "null", "", "true", "a", "result", "readings", "1 %", "1 % of value", "20 °C", "1e300 km", "°F"),
    *("1 K", "1 deg", "%", "mg", "monte-carlo", "two-level", "trapezoidal", "curvilinear", "non-binary", "anova"),
]
SECTIONS = [
    {"order": "2"},
    {"cmc": "1 %"},
    {"coverage": {"method": "monte-carlo"}, "monte_carlo": {"trials": "4000"}},
    {"monte_carlo": {"trials": "4000", "method": "two-level", "outer": "20"}},
    {"conformity": {"tolerance": "1", "rule": "z540-method-6"}},
    {"points": [{"label": "p"}, {"label": "q", "measurand": {"unit": "g"}}]},
]


def keys_of(schema):
    if isinstance(schema, dict):
        yield from schema.get("properties", ())
        for child in schema.values():
            yield from keys_of(child)


KEYS = sorted(set(keys_of(SCHEMA)))


def slots(tree):
    for key, child in tree.items() if isinstance(tree, dict) else enumerate(tree) if isinstance(tree, list) else ():
        yield tree, key
        yield from slots(child)


def sound_tree(path):
    tree = yaml.load(path.read_text(encoding="utf-8"), yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader)
    if "monte_carlo" in tree:
        tree["monte_carlo"]["trials"] = "4000"
    return tree


def mutate(tree, chance):
    places = list(slots(tree))
    owner, key = chance.choice(places)
    other, other_key = chance.choice(places)
    copied = json.loads(json.dumps(other[other_key]))
    match chance.randrange(8):
        case 0 if len(places) > 1 and owner is not tree:
            del owner[key]
        case 1:
            owner[key] = copied
        case 2 if isinstance(owner, dict):
            owner[chance.choice(KEYS)] = chance.choice(
                [copied, chance.choice(WORDS), [], {}, ["null"], [{"s": "null"}]]
            )
        case 3:
            tree.update(json.loads(json.dumps(chance.choice(SECTIONS))))
        case _:
            numbers = [(one, name) for one, name in places if str(one[name])[:1].isdigit() and name != "trials"]
            owner, key = chance.choice(numbers or places)
            owner[key] = chance.choice(WORDS[:12] if chance.random() < 0.8 else WORDS)


def require_an_answer(path, text):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(path.parent)
        found = outcome(text)
        assert found["results"] or found["diagnostics"]
        if found["results"]:
            page = budgetc.render(budgetc.evaluate(budgetc.loads(text)), "html", draft=True)
            assert "nan" in text or not re.search(r"\b(nan|NaN)\b", page)


@settings(max_examples=EXAMPLES * 2)
@given(st.sampled_from(SAMPLES), st.randoms(use_true_random=True))
def test_changed_trees(path, chance):
    tree = sound_tree(path)
    for _ in range(chance.randint(1, 3)):
        mutate(tree, chance)
    require_an_answer(path, json.dumps(tree, ensure_ascii=False).replace('"null"', "null"))


@settings(max_examples=EXAMPLES)
@given(
    st.sampled_from(SAMPLES),
    st.floats(0, 1),
    st.integers(0, 5),
    st.text(" \n\t:,-[]{}#&*!|>'\"%?0.e\u2028", max_size=3),
)
def test_changed_text(path, where, removed, inserted):
    text = yaml.dump(sound_tree(path), default_flow_style=None, allow_unicode=True).replace("'", "")
    start = int(where * len(text))
    require_an_answer(path, text[:start] + inserted + text[start + removed :])
