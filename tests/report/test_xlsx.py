"""LibreOffice is the independent calculator: it gets workbooks from which every saved result has been taken out."""

import io
import re
import shutil
import subprocess
import zipfile
from math import hypot, sqrt

import pytest
from python_calamine import CalamineWorkbook
from support import write

import budgetc

FLAT = """
title: Flat
measurand: {unit: mg}
components:
  standard: {value: 1.5, U: 0.625, k: 2, dof: 12}
  stated: {U: 0.3, confidence: 95 %, dof: 7}
  normal: {U: 0.3, confidence: 99 %}
  drift: {half_width: 200 µg, sensitivity: -2}
  scale: {resolution: 0.1}
  trapezoid: {half_width: 0.2, distribution: trapezoidal, beta: 0.5}
  vague: {half_width: 0.2, distribution: curvilinear, limit_uncertainty: 0.05}
  repeats: {readings: [1.1, 1.4, 0.9, 1.2, 1.0, 1.3, 1.6, 0.7]}
  history: {pooled: [{s: 0.2, n: 5}, {s: 0.3, n: 4}], n: 2}
  heat:
    unit: K
    sensitivity: 0.2 mg/K
    components: {room: {half_width: 1, distribution: arcsine}, sensor: {u: 300 mK, dof: 5, sensitivity: 2}}
"""
EVERY_OPERATION = """
model: |
  p = sin(a) * cos(b) / tan(a) + asin(a) - acos(b) * atan(a) + atan2(a, b)
  q = sqrt(a) * exp(b) - ln(a) + log10(b) + a^b + b^2
  y = -p + q + sinh(a) * cosh(b) * tanh(a) + abs(-a) * min(a, b) - max(a, b)
components: {a: {value: 0.3, u: 0.001, dof: 5}, b: {value: 0.7, u: 0.002}}
"""
PRODUCT = """
measurand: {symbol: P, unit: mW}
model: P = V * I
components: {V: {value: 7.25 V, u: 0.1 V, dof: 4}, I: {value: 2 mA, u: 0.03 mA, dof: 9}}
correlations: [{between: [V, I], r: 0.5}]
"""
# JCGM 100 H.2.
IMPEDANCE = """
measurand: [{symbol: R, unit: Ω}, {symbol: X, unit: Ω}]
model: |
  R = V / I * cos(phi)
  X = V / I * sin(phi)
components:
  V: {unit: V, readings: [5.007, 4.994, 5.005, 4.990, 4.999]}
  I: {unit: mA, readings: [19.663, 19.639, 19.640, 19.685, 19.678]}
  phi: {unit: rad, readings: [1.0456, 1.0438, 1.0468, 1.0428, 1.0433]}
correlations: [{between: [V, I, phi], r: readings}]
"""
BUDGETS = {
    "flat": FLAT,
    "operations": EVERY_OPERATION,
    "product": PRODUCT,
    "impedance": IMPEDANCE,
    "fractional": "coverage: {dof: fractional}\ncomponents: {a: {u: 1, dof: 2.5}, b: {u: 0.5}}",
    "few": "components: {a: {u: 1, dof: 0.8}}",
    "many": "components: {a: {u: 1}, b: {u: 0.001, dof: 3}}",
    "zero": "components: {a: {u: 0, value: 1}}",
    "tiny": "components: {a: {u: 3e-100, dof: 3}, b: {u: 4e-100}}",
    "huge": "components: {a: {u: 3e200, dof: 3}, b: {u: 4e200}}",
    "trapezoid": "coverage: {method: trapezoidal}\ncomponents: {a: {half_width: 2}, b: {resolution: 2}, c: {u: 0.1}}",
    "rectangle": "coverage: {method: rectangular}\ncomponents: {a: {half_width: 2}}",
    "second": "order: 2\nmodel: a * b + c\ncomponents: {a: {value: 0, u: 1}, b: {value: 0, u: 2}, c: {u: 1, dof: 6}}",
    "fahrenheit": "measurand: {unit: °F}\nmodel: t + d\ncomponents: {t: {value: 68 °F, u: 1}, d: {value: 1 K, u: 1}}",
    "shared": "components: {a: {u: 1, dof: 4}, b: {u: 2, dof: 4}}\ncorrelations: [{between: [a, b], shared_s: true}]",
    "line": "fits: {f: {x: [1, 2, 3, 4], y: [1.1, 1.9, 3.2, 3.9]}}\n"
    "components: {a: {fit: f, at: 1}, b: {fit: f, at: 2}}",
    "left": "components: {a: {from: flat.yaml}, b: {u: 1 mg, dof: 3}}\nmeasurand: {unit: mg}",
    "chain": "components: {a: {from: flat.yaml}, b: {from: left.yaml}}\nmeasurand: {unit: mg}",
    "simulated": "coverage: {method: monte-carlo}\nmonte_carlo: {trials: 10000}\ncomponents: {a: {half_width: 1}}",
    "points": "components: {a: {u: 1}}\nconformity: {tolerance: 9, rule: simple}\npoints:\n"
    '  - {label: "1 [V]: it\'s", measurand: {value: 1}}\n  - {label: 2 V, group: A/B, measurand: {value: 20}}',
}


def rendered(text, **options):
    return budgetc.render(budgetc.evaluate(budgetc.loads(text)), "xlsx", **options)


def sheets(data):
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def figure(rows, label):
    return next(row[2] for row in rows if str(row[0]).startswith(label))


def part(data, name):
    return zipfile.ZipFile(io.BytesIO(data)).read(name).decode()


def without_results(data, old="", new=""):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w") as copy:
        for name in source.namelist():
            text = re.sub(r"</f><v>[^<]*</v>", "</f>", source.read(name).decode())
            copy.writestr(name, text.replace(f"<v>{old}</v>", f"<v>{new}</v>") if "worksheets" in name else text)
    return stream.getvalue()


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder = tmp_path_factory.mktemp("budgets")
    write(folder, {f"{name}.yaml": text for name, text in BUDGETS.items()})
    return {name: budgetc.render(budgetc.evaluate(budgetc.load(folder / f"{name}.yaml")), "xlsx") for name in BUDGETS}


@pytest.fixture(scope="module")
def recalculated(books, tmp_path_factory):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("books")
    files = {f"{name}.xlsx": without_results(data) for name, data in books.items()}
    files["edited.xlsx"] = without_results(books["product"], "7.25", "10")
    write(folder, files)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", *files]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return {name.removesuffix(".xlsx"): sheets((folder / "out" / name).read_bytes()) for name in files}


@pytest.mark.parametrize("name", BUDGETS)
def test_every_cell_recalculates_to_its_saved_result(books, recalculated, name):
    saved = sheets(books[name])
    assert list(saved) == list(recalculated[name])
    for sheet, rows in saved.items():
        for ours, theirs in zip(rows, recalculated[name][sheet], strict=True):
            assert theirs == [c if isinstance(c, str) else pytest.approx(c, rel=1e-8, abs=0) for c in ours], sheet


def test_an_edited_estimate_reaches_the_result(recalculated):
    rows = recalculated["edited"]["Budget"]
    u_c = sqrt(0.2**2 + 0.3**2 + 2 * 0.5 * 0.2 * 0.3)
    assert figure(rows, "Value of P") == pytest.approx(20)
    assert figure(rows, "Combined") == pytest.approx(u_c)
    assert figure(rows, "Effective") == pytest.approx(4)
    assert figure(rows, "Expanded") == pytest.approx(2.87 * u_c, rel=1e-3)  # JCGM 100, table G.2


def test_the_saved_results_are_the_published_ones(books):
    rows = sheets(books["impedance"])["1 R"]
    assert (round(figure(rows, "Value of R"), 3), round(figure(rows, "Combined"), 3)) == (127.732, 0.071)
    assert figure(sheets(books["tiny"])["Budget"], "Combined") == pytest.approx(hypot(3e-100, 4e-100), abs=0)


def labels(data):
    """What a workbook labels as not live, by the first cell of its row."""
    rows = (row for rows in sheets(data).values() for row in rows)
    return {row[0]: cell for row in rows for cell in row[1:] if "computed by budgetc" in str(cell)}


def test_only_what_cannot_be_live_is_a_labelled_value(books):
    for name in ("operations", "product", "fractional", "trapezoid", "rectangle", "fahrenheit", "shared", "tiny"):
        assert labels(books[name]) == {}, name
    assert labels(books["flat"]) == {"history": "stated and dof: computed by budgetc"}
    assert list(labels(books["impedance"])) == ["Correlation with X", "Correlation with R"]
    assert list(labels(books["second"])) == ["Variance from second-order terms"]
    assert "Expanded uncertainty U" in labels(books["simulated"])
    assert "Effective degrees of freedom v_eff" in labels(books["chain"])
    assert "Combined standard uncertainty u_c" not in labels(books["chain"])


def test_points_have_a_sheet_each_and_a_summary(books):
    found = sheets(books["points"])
    assert list(found) == ["Results", "1 1 V it s", "2 A B, 2 V"]
    assert [row[9] for row in found["Results"] if row[0] in found] == ["Pass", "Fail"]


def test_text_stays_text():
    texts = ["=1+1", "+SUM(A1)", "@A1", "{=A1}", "https://example.org", "<r><t>x</t></r>", "_x0041_"]
    components = "".join(f'  c{n}: {{description: "{text}", u: 1}}\n' for n, text in enumerate(texts))
    data = rendered(f'title: "=2+2 &P"\ncomponents:\n{components}')
    rows, xml = sheets(data)["Budget"], part(data, "xl/worksheets/sheet1.xml")
    assert rows[0][0] == "=2+2 &P"
    assert [row[1].strip() for row in rows if re.fullmatch(r"c\d", row[0])] == texts
    assert not {"1+1", "2+2 &amp;P", "A1"} & set(re.findall("<f[^>]*>(.*?)</f>", xml))
    assert "hyperlink" not in xml


def test_the_same_bytes_the_imprint_and_the_draft_mark():
    data, draft = rendered(FLAT), rendered(FLAT, draft=True)
    assert data == rendered(FLAT)
    assert "2000-01-01T00:00:00Z" in part(data, "docProps/core.xml")
    assert re.search(r"<t>budgetc \S+, input fingerprint [0-9a-f]{64}</t>", part(data, "xl/sharedStrings.xml"))
    for name in ("xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"):
        assert "DRAFT" in part(draft, name)
        assert "DRAFT" not in part(data, name)
