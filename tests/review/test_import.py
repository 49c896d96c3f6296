"""Expected values are worked out here from the sheets' inputs, or are those that the named publication prints."""

import io
import json
from math import hypot, sqrt

import pytest
import xlsxwriter
import yaml
from support import run, write

# The layout and figures of UKAS M3003 K.1.
UKAS = """\
Calibration of a 10 kΩ resistor,,,,,,,
,,,,,,,
Symbol,Source of uncertainty,Value ± ppm,Probability distribution,Divisor,ci,ui(Rx) ppm,vi or veff
Rs,Reference resistor,0.5,normal,2,1,0.25,∞
δRD,Drift,0.5,rectangular,√3,1,0.289,∞
δRT,Oil bath,0.25,rectangular,SQRT(3),1,0.144,∞
Vs,Voltmeter across Rs,0.2,rectangular,√3,-1,0.115,∞
Vx,Voltmeter across Rx,0.2,rectangular,1.73,1,0.115,∞
V,Repeatability,0.071,normal,1,1,0.071,4
uc(Rx),Combined standard uncertainty,,normal,,,0.445,>500
U,Expanded uncertainty,,normal (k=2),,,0.891,>500
"""
# The layout of EA-4/02 S2: two rows of headings, and a last row that nothing calls a total.
EA = """\
quantity,estimate,standard uncertainty,probability distribution,sensitivity coefficient,uncertainty contribution
Xi,xi,u(xi),,ci,ui(y)
mS,10 000.005 g,22.5 mg,normal,1.0,22.5 mg
δmD,0.000 g,8.66 mg,rectangular,1.0,8.66 mg
δm,0.020 g,14.4 mg,normal,1.0,14.4 mg
δmC,0.000 g,5.77 mg,rectangular,1.0,5.77 mg
δB,0.000 g,5.77 mg,rectangular,1.0,5.77 mg
mX,10 000.025 g,,,,29.2 mg
"""
HEAD = "Source,Value,Distribution,Divisor,Sensitivity,DoF\n"


def imported(folder, sheet, *options):
    """The evaluated result of the imported budget, and what the import said."""
    write(folder, {"sheet.csv": sheet})
    outcome = run("import", "sheet.csv", *options)
    assert outcome.exit_code == 0, outcome.stderr
    write(folder, {"budget.yaml": outcome.stdout})
    evaluated = run("eval", "budget.yaml", "--json")
    assert evaluated.exit_code == 0, evaluated.stdout
    return json.loads(evaluated.stdout)["results"][0], " ".join(outcome.stderr.split())


def workbook(sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows, 1):
                for column, cell in enumerate(row, 1):
                    if isinstance(cell, tuple):
                        sheet.write_formula(line, column, cell[0], None, cell[1])
                    else:
                        sheet.write(line, column, cell)
    return stream.getvalue()


def test_the_ukas_layout(folder):
    result, said = imported(folder, UKAS)
    assert (round(result["u_c"], 3), result["k"], round(result["U"], 3), result["unit"]) == (0.445, 2, 0.891, "ppm")
    assert list(result["components"]) == ["Rs", "δRD", "δRT", "Vs", "Vx", "V"]
    assert result["components"]["V"]["dof"] == 4
    assert result["components"]["Vs"]["sensitivity"] == -1
    assert "C Value ± ppm the uncertainty as stated" in said
    assert "gets the same u_c, U" in said
    assert "warning" not in said
    assert yaml.safe_load((folder / "budget.yaml").read_bytes())["title"] == "Calibration of a 10 kΩ resistor"


def test_the_ea_layout(folder):
    result, said = imported(folder, EA)
    assert (result["measurand"], result["unit"], result["value"]) == ("mX", "g", 10000.025)
    assert result["u_c"] == pytest.approx(hypot(22.5, 8.66, 14.4, 5.77, 5.77) / 1000)
    assert "Row 8 (`mX`) is taken for the result" in said
    assert "warning" not in said


def test_a_german_sheet(folder):
    sheet = (
        "Einflussgröße Beschreibung;Wert [µm];Verteilung;Teiler;Sensitivitätskoeffizient;Freiheitsgrade\r\n"
        "Normal;0,08;Normal;2;1;50\r\nDrift;0,05;Rechteck;1,732;0,5;\r\n"
    )
    result, _ = imported(folder, sheet.encode("cp1252"))
    assert (result["u_c"], result["unit"]) == (pytest.approx(hypot(0.04, 0.025 / sqrt(3))), "µm")


def test_a_workbook_with_formulas(folder):
    rows = [
        ["Balance"],
        ["Source", "Value (mg)", "Distribution", "Divisor", "Standard uncertainty"],
        ["Reference", 0.03, "Normal", 2, ("=C4/E4", 0.015)],
        ["Buoyancy", 0.012, "Rectangular", ("=SQRT(3)", sqrt(3)), ("=C5/E5", 0.012 / sqrt(3))],
        ["Combined uncertainty", "", "", "", ("=SQRT(SUMSQ(F4:F5))", sqrt(0.000273))],
    ]
    book = workbook({"Notes": [["none"]], "Budget": rows})
    result, said = imported(folder, book, "--sheet", "Budget")
    assert result["u_c"] == pytest.approx(sqrt(0.000273))
    assert "gets the same u_c" in said
    assert "several sheets" in run("import", "sheet.csv").stderr


@pytest.mark.parametrize(
    ("row", "u", "dof", "warning"),
    [
        ("6,Normal,2,1,", 3, "inf", None),
        ("±6,Normal (k=3),,1,∞", 2, "inf", None),
        ("6,normal 95 %,,1,inf", 6 / 1.959964, "inf", None),
        ("6,R,,1,-", 6 / sqrt(3), "inf", None),
        ("6,Uniform,2√3,1,", 6 / sqrt(12), "inf", None),
        ("6,Triangular,2.45,1,", 6 / sqrt(6), "inf", None),
        ("6,Triangular,√24,1,", 6 / sqrt(24), "inf", None),
        ("6,T,√6,1,", 6 / sqrt(6), "inf", None),
        ("6,U-shaped,1.41,1,", 6 / sqrt(2), "inf", None),
        ("6,Normal,√10,1,9", 6 / sqrt(10), 9, None),
        ("6,Normal,1.732,1,2", 6 / sqrt(3), 2, None),
        ("6,Student's t,2.26,1,9", 6 / 2.26, 9, None),
        ("6,Normal,√10,1,", 6 / sqrt(10), "inf", "no degrees of freedom"),
        ("6,Normal,1,1,>100", 6, 100, "taken as 100"),
        ("6,Rectangular,2,1,", 6 / sqrt(3), "inf", "the sheet divides by 2, but the divisor of a rectangular"),
        ("6,Rectangular,1,1,", 6, "inf", "taken as a standard uncertainty"),
        ("6,Normal,√3,1,", 6 / sqrt(3), "inf", "unusual for a normal"),
        ("6,Normal k=2,3,1,", 2, "inf", "but says k = 2"),
        ("6,,1.732,1,", 6 / sqrt(3), "inf", "taken as rectangular"),
        ("6,Trapezoidal,2,1,", 3, "inf", "beta"),
        ("6,Normal,2,,", 3, "inf", "no sensitivity"),
        ("negligible,Normal,2,1,", 0, "inf", "written as exact"),
    ],
)
def test_a_row(folder, row, u, dof, warning):
    result, said = imported(folder, f"{HEAD}Other,20,Normal,1,1,\nThis,{row}\n")
    assert (result["components"]["this"]["u"], result["components"]["this"]["dof"]) == (pytest.approx(u, 1e-5), dof)
    assert warning in said if warning else "[sheet-" not in said
    assert ("# Check:" in (folder / "budget.yaml").read_text("utf-8")) == bool(warning)


@pytest.mark.parametrize(
    ("sheet", "u_c", "unit", "value"),
    [
        ("Source,Value,Unit,Distribution\nA,3,mg,Normal k=1\nB,4000,µg,Normal k=1\n", 5, "mg", None),
        ("Source,Value,,Divisor\nA,6,mg,2\nB,4,mg,1\n", 5, "mg", None),
        ("Source,Value,Divisor\n,(mg),\nA,6,2\nB,4,1\n", 5, "mg", None),
        ("Unit:,mg\nSource,Value,Divisor\nA,6,2\nB,4,1\n", 5, "mg", None),
        ("No.,Component,Expanded uncertainty (k=2) in mV\n1,A,6\n2,B,8\n", 5, "mV", None),
        ("Source,Standard uncertainty / mm\nA,3\nTotal station,4\nTotal,5\n", 5, "mm", None),
        ("Source,u\nA,3\nExpanded uncertainty of the reference,4\nCombined uncertainty,5\n", 5, None, None),
        ("Symbol,Value,Divisor,Sensitivity\nU,6,2,1\nk,4,1,1\n", 5, None, None),
        ("Source,Value,Uncertainty,Unit,k\nA,10,6,g,2\nB,2,4,g,1\n", 5, "g", 12),
        ("Source,Estimate,Value,Divisor,c\nA,10,6,2,1\nB,2,4,1,-1\n", 5, None, 8),
        ("Quantity,Value,Standard uncertainty,Distribution\na,100,3,normal\nb,200,4,normal\ny,300,5,\n", 5, None, 300),
        ("Source,Value,Distribution,Std. unc.\nA,6,normal,3\nB,6.928203,rect,4\n", 5, None, None),
        ("Source,Value,Unit,k,Sensitivity,Contribution (mg)\nA,6,mg,2,1,3\nB,2,°C,1,2,4\n", 5, "mg", None),
        ("Source,Value,Unit,k,Sensitivity,Contribution (mg)\nA,6,mg,2,1,3\nB,4000,µg,1,0.001,4\n", 5, "mg", None),
        ("Source,Value,Unit,k,Sensitivity,Contribution (mg)\nA,6,mg,2,1,3\nB,2000,µg,1,0.002,4\n", 5, "mg", None),
        ("Source,Value,Unit,k,Sensitivity,Contribution (mg)\nA,6,mg,2,1,3\nB,2000,µg,1,2,4\n", 5, "mg", None),
        ("Source,Value,Unit,k,Sensitivity,Contribution (mg)\nA,6,mg,2,1,3\nB,2,%,1,2,4\n", 5, "mg", None),
        ("Source,Value,Unit,k,Sensitivity,Unit,ui(y),Unit\nA,6,V,2,1,,3,V\nB,2,A,1,2,V/A,4,V\n", 5, "V", None),
        ("Source,Value（mg）,Divisor,Do F\n-,-,-,-\nA,6,2,3\nB,4,1,3\nTotal,5,3,6\n", 5, "mg", None),
        ("Component,Description,Estimate,Divisor,Std Unc\nus,Weight,6,2,3\nsp,Process,4,1,4\n", 5, None, None),
        ("Source,u (mg),Contribution (%)\nA,3,36\nB,4,64\n", 5, "mg", None),
        ("Source,Estimate,Rel. standard uncertainty (%)\nA,100 mg,3\nB,20 mL,4\n", 5, "%", None),
        ("Source,Value,Divisor\nType A,,\nA,6,2\nType B,,\nB,4,1\nSubtotal,4,\n", 5, None, None),
    ],
)
def test_layouts(folder, sheet, u_c, unit, value):
    result, said = imported(folder, sheet)
    assert (result["u_c"], result["unit"], result["value"]) == (pytest.approx(u_c), unit, value)
    assert "sheet-differs" not in said


def test_where_the_sheets_arithmetic_differs(folder):
    sheet = (
        "Source,Value (mg),Divisor,Standard uncertainty\nA,6,2,3\nB,4,1,2.0\n"
        "Combined uncertainty,,,3.6\nCoverage factor,,,2\nExpanded uncertainty,,,7.2\n"
    )
    _, said = imported(folder, sheet)
    assert "sheet.csv:3:7: warning: the sheet has u of b = 2 mg, but budgetc gets 4 mg" in said
    assert "sheet.csv:4:24: warning: the sheet has u_c = 3.6 mg, but budgetc gets 5 mg" in said
    assert "the sheet has U = 7.2 mg, but budgetc gets 10 mg" in said
    assert run("import", "sheet.csv", "--strict").exit_code == 1


def test_a_k_from_students_t_is_not_fixed(folder):
    imported(folder, "Source,u,dof\nA,3,4\nuc,3,\nCoverage factor,2.78,\n")
    budget = yaml.safe_load((folder / "budget.yaml").read_bytes())
    assert (budget["confidence"], "coverage" in budget) == ("95 %", False)


def test_estimates_of_a_product_are_not_added_up(folder):
    sheet = "Quantity,Estimate,Standard uncertainty,Sensitivity\nV,10,1,2\nI,2,0.1,10\n"
    result, said = imported(folder, sheet)
    assert result["value"] is None
    assert "kept as comments" in said
    assert imported(folder, f"{sheet}Result,20,,\n")[0]["value"] == 20


@pytest.mark.parametrize(
    ("sheet", "warning"),
    [
        ("Source,u\nA,3\nB,4\nAll together,5\n", "if it is their total"),
        ("Source,u,n\nA,3,10\nB,4,1\n", "the column C (`n`) holds numbers, but is not used"),
        ("Source,VALUE (ΜM),Divisor\nA,3,1\n", "`ΜM` is no known unit"),
        ("Source,Standard uncertainty,Divisor\nA,3,2\n", "(`Divisor`) holds numbers, but is not used"),
        ("Source,u\nA,3\nA,4\n", "same source"),
        ("Source,u\nA,3\nTotal,3\nB,4\n", "is left out"),
        ("Source,Sensitivity,Standard uncertainty\nA,2,3\n", "if they include them already"),
        ("Source,Value,Unit,k,c,Contribution (mg)\nA,3,°C,1,1,3\n", "°C is not mg"),
        ("Source,Value,Unit,k,c,Contribution (mg)\nA,3,µg,1,1,3\n", "but budgetc gets 0.003 mg"),
    ],
)
def test_what_is_doubtful_is_said(folder, sheet, warning):
    assert warning in imported(folder, sheet)[1]


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        ("", "no row of headings"),
        ("1;2\n3;4\n", "no row of headings"),
        (HEAD, "no component beneath"),
        ("Source,Value\nA,3\n", "2:3: error: nothing says whether this is a standard or an expanded"),
        ("Source,Contribution\nA,3\n", "no column holds the uncertainties"),
        ("Source,Value 1 V,Value 10 V,Divisor\nA,1,2,2\n", "could each be"),
        ("Source,Value,Standard uncertainty\nA,6,3\nB,100,4\n", "could hold estimates or uncertainties"),
        (f"{HEAD}A,3,Lognormal,1,1,\n", "no known distribution"),
        (f"{HEAD}A,3,T,,1,\n", "triangular or Student's t"),
        (f"{HEAD}A,-3,Normal,1,1,\n", "cannot be negative"),
        (f"{HEAD}A,,Normal,1,1,\n", "the uncertainty is missing"),
        (f"{HEAD}A,#REF!,Normal,1,1,\n", "spreadsheet's error"),
        (f"{HEAD}A,3,Normal,0,1,\n", "cannot be read as a divisor"),
        (f"{HEAD}A,3,Normal,0.5,1,\n", "is it a multiplier"),
        (f"{HEAD}A,3,Normal,1,1,0\n", "degrees of freedom"),
        (f'{HEAD}A,"1,200",Normal,1,1,\n', "could be 1.2 or 1200"),
        ("Source,Value,Divisor\nA,0,5,2\n", "decimal comma"),
        (f"{HEAD}A,3,Normal,1,1,\n{HEAD}B,3,Normal,1,1,\n", "a second table"),
        ("Source,u,Unit\nA,3,mg\nB,1,°C\n", "give it with `--unit`"),
        ("Unit,mg\nSource,u,Unit\nA,3,mg\nB,1,°C\n", "needs a sensitivity"),
        ("Source,u,Unit,c\nA,3,mg,1\nB,1,µg,0.5\n", "may or may not include the conversion"),
        ("Source,u,Unit,c\nA,3,mg,1\nB,1,K,2 V/K\n", "3:1: error: component `b`: a sensitivity in V/K"),
    ],
)
def test_refusals(folder, sheet, message):
    write(folder, {"sheet.csv": sheet})
    outcome = run("import", "sheet.csv", "-o", "out.yaml")
    assert outcome.exit_code == 2
    assert message in outcome.stderr
    assert not (folder / "out.yaml").exists()


def test_columns_and_the_unit_can_be_named(folder):
    sheet = "What,Low range,High range\nA,3,6\nB,4,8\n"
    result, _ = imported(folder, sheet, "--column", "source=What", "--column", "standard=High range", "--unit", "mV")
    assert (result["u_c"], result["unit"]) == (10, "mV")
    assert "is not ROLE=HEADING" in run("import", "sheet.csv", "--column", "size=B").stderr


def test_a_given_unit_does_not_rescale_the_sheets_sensitivities(folder):
    result, _ = imported(folder, "Source,u,Unit,c,Contribution (µm)\nA,3,µm,1,3\nB,2,K,2,4\n", "--unit", "mm")
    assert (result["u_c"], result["unit"]) == (pytest.approx(0.005), "mm")


def test_text_stays_text(folder):
    texts = ["null", "Lot #12: 'a'", "=1+1", "- x", "yes", "1e3", "{a}", "*b", "010"]
    imported(folder, "Source,u\n" + "".join(f"{text},1\n" for text in texts))
    components = yaml.safe_load((folder / "budget.yaml").read_bytes())["components"]
    assert [component["description"] for component in components.values()] == texts


def test_a_file_is_written_but_never_overwritten(folder):
    write(folder, {"sheet.csv": UKAS, "old.yaml": "mine"})
    assert run("import", "sheet.csv", "-o", "new.yaml").stdout == ""
    assert (folder / "new.yaml").read_text("utf-8") == run("import", "sheet.csv").stdout
    assert run("import", "sheet.csv", "-o", "old.yaml").exit_code == 2
    assert (folder / "old.yaml").read_text() == "mine"
