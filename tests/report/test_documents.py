"""What the documents say, in every format that people read."""

import io
import json
import re
import shutil
import zipfile

import pytest
from budgets import conforming, sample_cases
from documents import BUDGET, CERTIFICATE, DETAILS, FAILING, markdown_as_html, pages, rendered, seen, text_of
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from support import ROOT, run, write

import budgetc
from budgetc.report.markdown import escape

READ = ["html", "md", "pdf"]
HOSTILE = "<script>alert(1)</script> a|b *c* _d_ `e` [f](g) {{ 7*7 }} #h $i$ \\j &amp; @k ~~l~~ =1+1"


def example(name, format="html"):
    return seen(budgetc.render(budgetc.evaluate(budgetc.load(ROOT / "examples" / name)), format), format)


@pytest.mark.parametrize("format", READ)
def test_a_certificate_carries_all_that_iso_17025_asks(format):
    more = """\
  received: 2026-02-20
  location: At the customer's works
  deviations: Two cycles only
  remarks: Opinion withheld
  replaces: {id: C-16, reason: A misprint}
  standards: [{id: W-1, description: Reference weight, certificate: N-118, due: 2027-01-31}]
conformity: {lower: 0, upper: 2, rule: guard-band, specification: Class Z}
"""
    text = text_of(CERTIFICATE + more, format).replace("’", "'")
    for words in (
        *("Calibration certificate", "The Laboratory", "1 Lab Road", "At the customer's works", "C-17"),
        *("The Customer", "2 Client Road", "Substitution", "A weight", "0012345", "2026-02-20", "2026-03-02"),
        *("2026-03-04", "relate only to the item", "1.23 mg ± 0.10 mg", "Two cycles only", "The Signatory"),
        *("Head of mass", "copied only in full", "20.1 °C", "Through the reference weight", "W-1", "N-118"),
        *("2027-01-31", "Opinion withheld", "replaces certificate C-16", "A misprint", "Class Z", "Guard band"),
        *("0.10 mg to 1.90 mg", "TUR 10.0".replace(" ", ": " if format == "md" else " "), "= 2,", "95.45 %"),
        "End of certificate C-17",
    ):
        assert words in text
    assert "DRAFT" not in text


@pytest.mark.parametrize("detail", ["id", "issued", "method", "traceability", "customer", "approved_by"])
def test_a_missing_detail_stops_all_but_a_draft(detail):
    budget = re.sub(rf"  {detail}: .*\n", "", CERTIFICATE)
    with pytest.raises(budgetc.BudgetError, match=detail):
        rendered(budget)
    assert "(missing)" in text_of(budget, draft=True)


def test_a_report_shows_the_failure_first_and_a_certificate_is_refused():
    text = text_of(BUDGET + FAILING)
    assert text.index("“drift” failed: t gives 4.00 against a limit of 3") < text.index("1.23 mg")
    with pytest.raises(budgetc.BudgetError, match="drift"):
        rendered(CERTIFICATE + FAILING)


def many_points(count):
    points = "".join(f"  - {{label: P{n}, measurand: {{value: {n}}}}}\n" for n in range(count))
    return f"{CERTIFICATE}points:\n{points}"


def test_every_page_of_a_pdf_is_identified_and_repeats_its_headings():
    pdf = rendered(many_points(50) + FAILING, "pdf", draft=True)
    texts = pages(pdf)
    for number, page in enumerate(texts, 1):
        assert f"Page {number} of {len(texts)}" in page
        assert "Certificate C-17" in page
        assert "DRAFT: not valid" in page
    assert all("Point" in page for page in texts if "49.00 0.10" in page)
    assert "P0 0.00 0.10" in texts[1] and "49.00 0.10" in texts[2]
    assert "End of certificate" in texts[-1]
    assert b"<pdfaid:part>2</pdfaid:part>" in pdf


def test_all_formats_state_the_same_numbers():
    # By hand: U = 2 × 0.0123 = 0.025 V and 2 × 1.56 = 3.1 V.
    budget = f"""\
measurand: {{unit: V}}
coverage: {{k: 2}}
components: {{a: {{u: 0.0123}}}}
points:
  - {{label: low, measurand: {{value: -0.98765}}}}
  - {{label: high, measurand: {{value: 12345.678}}, components: {{a: {{u: 1.56}}}}}}
{DETAILS}"""
    stated = [("-0.988", "0.025"), ("12345.7", "3.1")]
    results = conforming(json.loads(rendered(budget, "json")))["results"]
    assert [(one["reported"]["value"], one["reported"]["U"]) for one in results] == stated
    texts = {format: text_of(budget, format).replace("−", "-") for format in READ}
    texts["pdf"] = re.sub(r"12 345", "12345", texts["pdf"])
    tree = etree.fromstring(rendered(budget, "dcc").encode())
    in_dcc = " ".join(tree.itertext()).split()
    in_xlsx = zipfile.ZipFile(io.BytesIO(rendered(budget, "xlsx")))
    cells = "".join(in_xlsx.read(name).decode() for name in in_xlsx.namelist() if "sheet" in name or "Strings" in name)
    for value, U in stated:
        for format, text in texts.items():
            assert f"{value} V ± {U} V" in text, format
        assert value in in_dcc and U in in_dcc
        assert value in cells and U in cells


@pytest.mark.parametrize("format", READ)
def test_a_users_text_stays_text(format):
    quoted = json.dumps(HOSTILE)
    budget = (
        CERTIFICATE.replace("A weight", quoted)
        .replace("C-17", quoted)
        .replace("{u: 0.03}", f"{{u: 0.03, description: {quoted}}}")
        + f"title: {quoted}\npoints: [{{label: {quoted}, group: {quoted}}}]\n"
    )
    document = rendered(budget, format)
    text = seen(document, format)
    assert text.replace(" ", "").count(HOSTILE.replace(" ", "")) >= 6
    if format != "pdf":
        assert "<script" not in document


def test_a_line_break_stays_inside_its_cell():
    table = markdown_as_html(rendered(BUDGET.replace("{u: 0.03}", '{u: 0.03, description: "one\\ntwo"}'), "md"))
    assert re.search(r"<td>one<br>two<br>Type B, normal</td>\s*</tr>", table)


@given(st.text("ab1 \\`*_[]()<>|~$#&;!-+=.:", min_size=1, max_size=12).map(str.strip).filter(bool))
def test_markdown_shows_any_text_as_it_is(text):
    for frame in ("{}", "# {}", "- {}", "| a |\n|---|\n| {} |"):
        markup = markdown_as_html(frame.format(escape(text)))
        assert seen(markup).removeprefix("a " * frame.startswith("|")) == " ".join(text.split())


def test_the_same_input_gives_the_same_bytes_anywhere(folder, monkeypatch):
    formats = "html,md,json,pdf,dcc,xlsx"
    files = {"jobs/a.yaml": "extends: _base.yaml\n" + DETAILS, "jobs/_base.yaml": BUDGET + "constants: {idle: 1}\n"}
    write(folder / "one", files)
    shutil.copytree(folder / "one", folder / "another place")
    assert run("build", "one/jobs/a.yaml", "-f", formats, "-o", "first").exit_code == 0
    monkeypatch.chdir(folder / "another place" / "jobs")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")
    assert run("build", "a.yaml", "-f", formats, "-o", folder / "second").exit_code == 0
    made = sorted((folder / "first").iterdir())
    assert len(made) == 6
    for path in made:
        assert path.read_bytes() == (folder / "second" / path.name).read_bytes(), path.name
        assert folder.name.encode() not in path.read_bytes()


def test_the_fingerprint_follows_a_data_file(folder):
    def imprint(readings):
        write(folder, {"r.csv": readings})
        budget = "components: {a: {readings: {file: r.csv}}}"
        return re.search(r"budgetc [\d.]+, input fingerprint \w{64}", rendered(budget, "md"))[0]

    assert imprint("1\n2\n3\n") == imprint("1\r\n2\r\n3\r\n") != imprint("1\n2\n4\n")


@pytest.mark.parametrize(
    ("measurand", "u", "stated"),
    [
        ("unit: V, value: 10.0000123, uncertainty_unit: µV", "1.5e-5", "y = 10.000012 V ± 30 µV"),
        ("unit: V, value: 10, uncertainty_unit: ppm", "1.5e-5", "relative U = 3.0 µV/V"),
        ("unit: deg, value: 30, uncertainty_unit: arcsec", "0.001", "y = 30.0000° ± 7.2″"),
        ("unit: F, value: 1.2345e-12", "1e-15", "y = 1.2345 × 10⁻¹² F ± 0.0020 × 10⁻¹² F"),
        ("unit: mg", "0.5", "U(y) = 1.0 mg"),
    ],
)
def test_how_a_result_is_stated(measurand, u, stated):
    assert stated in text_of(f"measurand: {{{measurand}}}\ncoverage: {{k: 2}}\ncomponents: {{a: {{u: {u}}}}}")


def test_the_cmc_is_noted_only_where_it_applied():
    assert "CMC" not in text_of(BUDGET + "cmc: 0.09\n")
    assert "1.23 mg ± 0.25 mg † " in text_of(BUDGET + "cmc: 0.25\n")


def test_the_table_of_points_has_the_columns_that_a_lab_prints():
    text = example("lab/jobs/dmm-2026-0502.yaml")
    assert "As found Point Applied V Indicated V Error V U µV k Limits V TUR Decision" in text
    # By hand: the CMC is 6 ppm of 10 V + 1 µV = 61 µV, the limit 400 µV, and 400/61 = 6.55.
    assert "10 V on 10 V 10 10.000420 0.000420 61 † 2.00 ±0.000400 6.5 Conditional fail" in text
    assert "mean of 4 readings" in text and "relative to range (10 V)" in text


def test_covariance_terms_complete_the_shares():
    # By hand: u_c² = 9 + 16 + 2 × 0.5 × 12 = 37.
    text = text_of("components: {a: {u: 3}, b: {u: 4}}\ncorrelations: [{between: [a, b], r: 0.5}]")
    assert re.search(r"24\.3 .* 43\.2 Covariance terms 32\.4 .* 100\.0", text)
    assert "a 1 0.500 b 0.500 1" in text


def test_models_fits_chains_and_simulations_are_shown():
    assert "<mfrac><mi" in rendered("model: a / b\ncomponents: {a: {value: 1, u: 0.01}, b: {value: 2, u: 0.01}}")
    assert "−0.000575 mm/K" in example("gum/h1-end-gauge.yaml")  # GUM H.1: −l_s α_s = −575 nm/K
    assert "R 1 −0.588 −0.485" in example("gum/h2-impedance.yaml")  # GUM table H.3
    assert "21.521 −0.171 −0.0031" in example("gum/h3-thermometer.yaml")  # GUM table H.6
    assert "1-reference.yaml 1 kg reference weight CR = 0.195 mg ± 0.044 mg" in example("chain/3-customer.yaml")
    assert "Control chart" in example("lab/jobs/weight-2026-0503.yaml")
    assert "standard deviations pooled in sp" in example("prover.yaml")
    simulated = example("monte-carlo/gauge-variation.yaml")
    assert "coverage interval 17 nm to 63 nm" in simulated and "JCGM 101; 1000000 trials; seed 1" in simulated


@pytest.mark.parametrize(
    "model",
    [
        "-a^2 + (a - b) / (a * b) - 1e-3 * sqrt(abs(a)) + atan2(a, b)^(-a)",
        "(" * 40 + "a" + " + b) * a" * 40,
        "a + b" * 1 + " + a" * 300,
    ],
)
def test_any_equation_is_set_in_a_pdf(model):
    budget = f"model: {model}\ncomponents: {{a: {{value: 1.01, u: 0.001}}, b: {{value: 2, u: 0.001}}}}"
    assert "Measurement model" in text_of(budget, "pdf")


def test_a_missing_glyph_is_an_error_rather_than_a_blank():
    with pytest.raises(budgetc.BudgetError, match=r"no font of the PDF has `校`.*--fonts"):
        rendered(BUDGET + "title: 校正\n", "pdf")


def test_every_sample_case_can_be_shown():
    shown = 0
    for path in (path for path in sample_cases() if path.parent.name != "monte-carlo"):
        try:
            evaluation = budgetc.evaluate(budgetc.load(path))
        except budgetc.BudgetError:
            continue
        shown += 1
        for format in ("html", "md"):
            assert not re.search(r"\b(nan|None|inf)\b", seen(budgetc.render(evaluation, format), format)), path
    assert shown > 90


def test_a_percentage_after_a_ratio_is_relative_and_said_to_be():
    budget = "measurand: {unit: mg/kg, uncertainty_unit: '%'}\ncoverage: {k: 2}\ncomponents: {a: {value: 50, u: 2}}"
    assert "50.0 mg/kg ± 4.0 mg/kg relative U = 8.0 %" in text_of(budget)


def test_the_inputs_of_a_model_without_units_are_shown_as_typed():
    text = text_of("measurand: {unit: '%', uncertainty_unit: ppm}\nmodel: a\ncomponents: {a: {value: 50, u: 0.002}}")
    assert "50 0.00200 ∞ 1 20.0" in text
