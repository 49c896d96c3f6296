"""Set DCC_SCHEMA to the path of PTB's dcc.xsd 3.3.0 to validate against it."""

import os
import re
from pathlib import Path

import pytest
from lxml import etree
from support import ROOT, run, write

import budgetc
from budgetc.report.formats.dcc import dsi
from budgetc.spec.units import parse_unit

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
CERTIFICATE = """
certificate:
  id: C-1
  calibrated: 2026-03-02
  issued: 2026-03-04
  laboratory: {name: Lab, address: 1 Road, city: Town, country: NO}
  customer: {name: Firm, address: 2 Road, city: Ville, country: fr}
  item: {description: Weight, serial: "007"}
  method: Substitution
  environment: {Temperature: 20.10 °C ± 0.3 °C, Air: still, Room: 20 C}
  traceability: To the SI
  approved_by: {name: Signatory, role: Head}
"""
PLAIN = "measurand: {unit: mg, value: 0.4}\ncoverage: {k: 2}\ncomponents: {a: {u: 0.03}, b: {u: 0.04}}\n" + CERTIFICATE
POINTS = f"""
measurand: {{name: Error, unit: µV}}
constants: {{applied: 1 V}}
components: {{a: {{u: 1}}}}
cmc: 2.5
conformity: {{tolerance: 10, rule: non-binary, specification: Data sheet}}
points:
  - {{label: 1 V, group: As found, measurand: {{value: 11}}, standards: [2 A]}}
  - {{label: 2 V, group: As found, measurand: {{value: -20}}, constants: {{applied: 2 V}}}}
  - {{label: 1 V, group: As left, measurand: {{value: 1}}}}
  - {{label: 2 V, group: As left, measurand: {{value: 9}}, constants: {{applied: 2 V}}}}
{CERTIFICATE}
  columns: [applied]
  received: 2026-03-01
  location: On site
  replaces: {{id: C-0, reason: Wrong serial}}
  standards: [{{id: "1"}}, {{id: 2 A, description: Calibrator, certificate: N-5, due: 2027-01-31}}]
"""
HOSTILE = r'"<a b=\"c\">&amp; ]]> <!-- \x01\x0b\uFFFE é "'
BUDGETS = {
    "plain": PLAIN,
    "points": POINTS,
    "simulated": "confidence: 90 %\ncoverage: {method: monte-carlo}\nmonte_carlo: {trials: 100000}\n"
    "components: {a: {value: 5, half_width: 1}}" + CERTIFICATE,
    "no value": "components: {a: {u: 1}}" + CERTIFICATE,
    "small k": "confidence: 50 %\ncomponents: {a: {value: 5, u: 1}}" + CERTIFICATE,
    "tiny": "measurand: {unit: A}\ncomponents: {a: {value: -1.2345e-15, u: 1e-18}}" + CERTIFICATE,
    "psi": PLAIN.replace("unit: mg", "unit: psi") + "conformity: {upper: 1, rule: guard-band}",
    "two": "measurand: [{symbol: p}, {symbol: q}]\nmodel: |\n  p = a + b\n  q = a\n"
    "components: {a: {value: 1, u: 3}, b: {value: 1, u: 4}}" + CERTIFICATE,
    "hostile": re.sub("Weight|Firm|Substitution|Town|C-1|still|Head", lambda _: HOSTILE, PLAIN),
}


def rendered(text, draft=False):
    return budgetc.render(budgetc.evaluate(budgetc.loads(text), draft=draft), "dcc", draft=draft)


def finder(text, draft=False):
    tree = etree.fromstring(rendered(text, draft).encode())
    return lambda path: [getattr(found, "text", found) for found in tree.xpath(f"//{path}", namespaces=NAMESPACES)]


class Beside(etree.Resolver):
    """Finds a schema that is imported by its web address among the files beside dcc.xsd."""

    def __init__(self, folder):
        self.folder = folder

    def resolve(self, url, public_id, context):
        found = next(self.folder.rglob(url.rpartition("/")[2]), None) if url.startswith("http") else None
        return self.resolve_filename(str(found), context) if found else None


@pytest.fixture(scope="module")
def schema():
    if not os.environ.get("DCC_SCHEMA"):
        pytest.skip("DCC_SCHEMA is not set")
    path, parser = Path(os.environ["DCC_SCHEMA"]), etree.XMLParser(no_network=True)
    parser.resolvers.add(Beside(path.parent))
    return etree.XMLSchema(etree.parse(str(path), parser))


def faults(schema, xml):
    schema.validate(etree.fromstring(xml.encode()))
    return [fault.message for fault in schema.error_log]


@pytest.mark.parametrize("name", BUDGETS)
def test_it_is_valid(schema, name):
    assert faults(schema, rendered(BUDGETS[name])) == []


def test_a_bare_draft_is_valid_and_the_schema_does_refuse(schema):
    place = "{city: Town, country: DE}"
    bare = (
        f"components: {{a: {{u: 1}}}}\ncertificate: {{calibrated: 2026-03-02, laboratory: {place}, customer: {place}}}"
    )
    assert faults(schema, rendered(bare, draft=True)) == []
    assert faults(schema, rendered(PLAIN).replace(">NO<", ">Norway<"))


def test_every_example_certificate_is_valid(schema):
    budgets = [budgetc.load(path) for path in sorted((ROOT / "examples").rglob("[!_]*.yaml"))]
    certificates = [budget for budget in budgets if budget.certificate]
    assert certificates
    for budget in certificates:
        assert faults(schema, budgetc.render(budgetc.evaluate(budget), "dcc")) == [], budget.title


def test_the_result_keeps_its_rounded_digits():
    find = finder(PLAIN)
    assert find("dcc:result//si:real//*[not(*)]") == ["0.40", "\\milli\\gram", "0.10", "2", "0.9545"]
    assert find("dcc:countryCode") == ["NO", "FR"]
    assert find("dcc:item//dcc:value") == ["007"]


def test_conditions_are_numbers_only_where_that_is_sure():
    find = finder(PLAIN)
    assert find("dcc:influenceCondition//si:real/*") == ["20.10", "\\degreecelsius"]
    assert find("dcc:influenceCondition//dcc:text/*") == ["still", "20 C"]


def test_points_groups_limits_and_decisions():
    find = finder(POINTS)
    assert find("dcc:measurementResult/dcc:name/*") == ["As found", "As left"]
    assert find("dcc:result/dcc:data/dcc:quantity[1]/si:real/si:value") == ["1", "2", "1", "2"]
    assert find("*[@refType='basic_measuredValue']/si:real/si:value") == ["11.0", "-20.0", "1.0", "9.0"]
    assert find("si:valueExpandedMU") == ["2.5"] * 4
    assert sum("CMC" in text for text in find("dcc:quantity/dcc:description/*")) == 4
    assert find("dcc:conformity") == ["conditionalFail", "fail", "pass", "conditionalPass"]
    assert list(map(float, find("dcc:metaData//si:value")[:4])) == [-10, 10, -7.5, 7.5]
    assert find("dcc:measuringEquipment[@id = //dcc:result/@refId]/dcc:name/*") == ["Calibrator"]
    assert find("dcc:reportAmendedSubstituted/*") == ["substituted", "C-0"]
    assert {"Wrong serial", "On site"} <= set(find("dcc:declaration/*"))


def test_intervals():
    u, *rest = finder(BUDGETS["simulated"])("si:coverageIntervalMU/*")
    assert (float(u), rest) == (pytest.approx(3**-0.5, abs=0.005), ["4.10", "5.90", "0.90"])
    assert finder(BUDGETS["small k"])("si:coverageIntervalMU/*") == ["1.00", "4.33", "5.67", "0.50"]


def test_an_uncertainty_alone_is_no_measured_value():
    find = finder(BUDGETS["no value"])
    assert find("*[@refType='basic_measuredValue']") == []
    assert find("dcc:result//si:value") == ["2.0"]


def test_correlations_between_measurands():
    assert finder(BUDGETS["two"])("dcc:metaData//si:value") == ["0.600", "0.600"]


def test_a_unit_outside_the_si_is_marked_and_defined():
    find = finder(BUDGETS["psi"])
    assert find("dcc:nonSIUnit") == ["|psi"]
    assert find("dcc:nonSIDefinition")[0].startswith("1 psi = 6894.757")


@pytest.mark.parametrize(
    ("unit", "spelt"),
    [
        ("", r"\one"),
        ("um", r"\micro\metre"),
        ("kg/m^3", r"\kilogram\metre\tothe{-3}"),
        ("mg/L", r"\milli\gram\litre\tothe{-1}"),
        ("µV/V", r"\micro\volt\volt\tothe{-1}"),
        ("kNm", r"\kilo\newton\metre"),
        ("V/Nm", r"\volt\newton\tothe{-1}\metre\tothe{-1}"),
        ("MΩ", r"\mega\ohm"),
        ("hPa", r"\hecto\pascal"),
        ("cd", r"\candela"),
        ("min", r"\minute"),
        ("rpm", r"\minute\tothe{-1}"),
        ("1/K", r"\kelvin\tothe{-1}"),
        ("dB", r"\decibel"),
        ("pH", "|pH"),
        ("ft", "|ft"),
        ("°F", "|°F"),
        ("mV/psi", "|mV/psi"),
    ],
)
def test_units(unit, spelt):
    assert dsi.spelt(parse_unit(unit)) == spelt


def test_text_stays_text():
    (name,) = finder(BUDGETS["hostile"])("dcc:item/dcc:name/*")
    assert name.split() == ["<a", 'b="c">&amp;', "]]>", "<!--", "é"]


def test_the_same_bytes_the_imprint_and_the_draft_mark():
    assert rendered(POINTS) == rendered(POINTS)
    assert re.search(r">budgetc \S+, input fingerprint [0-9a-f]{64}<", rendered(PLAIN))
    assert "DRAFT" not in rendered(PLAIN)
    assert finder(PLAIN, draft=True)("dcc:uniqueIdentifier") == ["DRAFT C-1"]


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        ("components: {a: {u: 1}}", "1:1", "has no `certificate` block"),
        (PLAIN.replace(", city: Town, country: NO", ""), "9:3", "`laboratory.city` and `laboratory.country`"),
        (PLAIN.replace(", city: Ville", ""), "10:3", "needs `customer.city`"),
        (PLAIN.replace("country: fr", "country: France"), "10:3", "not `France`"),
    ],
)
def test_what_only_this_format_needs(folder, text, place, message):
    write(folder, {"job.yaml": text})
    outcome = run("build", "job.yaml", "-f", "dcc")
    assert outcome.exit_code == 2
    assert re.search(f"job.yaml:{place}: error: .*{re.escape(message)}", outcome.stderr)
    assert run("build", "job.yaml", "-f", "md").exit_code == 0
