import contextlib
import datetime
import io
import zipfile

import pytest
import xlsxwriter
from budgets import flat, refusal, result, valid

from budgetc import limits
from budgetc.diagnostics import BudgetError, Location, SourceFile
from budgetc.source.table import read_column, read_table

AT = Location(SourceFile("budget.yaml"))
SHEET = "xl/worksheets/sheet1.xml"


def workbook(change=None):
    """Two readings in C4 and C5, under a title and a header; and a second, empty sheet."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Data")
        book.add_worksheet("Other")
        sheet.write("B2", "Balance 7")
        for row, cells in enumerate([("Run", "Reading"), (1, 1.234), (2, "2,5")], 2):
            sheet.write_row(row, 1, cells)
        if change:
            change(book, sheet)
    return stream.getvalue()


def edited(data, part, old, new):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target:
        assert old in source.read(part)
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new) if name == part else source.read(name))
    return stream.getvalue()


def read(data, sheet=None):
    return read_column(data, "d.xlsx", column="Reading", sheet=sheet, at=AT).values


def test_numbers_text_and_formulas():
    assert read(workbook(lambda _, sheet: sheet.write_formula("C6", "=B5*2", None, 4))) == [1.234, 2.5, 4]


def test_choosing_a_sheet():
    data = workbook(lambda book, _: book.get_worksheet_by_name("Other").write("A1", "note"))
    assert read(data, "data") == [1.234, 2.5]
    for sheet in (None, "Third"):
        with pytest.raises(BudgetError, match=r"budget\.yaml.*`Data` \w+ `Other`"):
            read(data, sheet)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda _, sheet: sheet.write_formula("C6", "=1/0", None, "#DIV/0!"), "#DIV/0!"),
        (lambda _, sheet: sheet.write("C6", True), "TRUE"),
        (lambda book, sheet: sheet.write("C6", datetime.date(2026, 3, 4), book.add_format({"num_format": 14})), "2026"),
        (lambda book, sheet: sheet.write("C6", 0.005, book.add_format({"num_format": "0.0%"})), "0.5 %"),
        (lambda _, sheet: sheet.write_formula("C6", "=AVERAGE(C4:C5)", None, 1.867), "sums up"),
    ],
)
def test_last_cell_is_no_reading(change, words):
    with pytest.raises(BudgetError, match=f"d.xlsx:6:.*row 6: .*{words}"):
        read(workbook(change))


@pytest.mark.parametrize("result", [b"", b"<v></v>"])
def test_formula_without_its_result(result):
    data = edited(workbook(lambda _, sheet: sheet.write_formula("C6", "=B5*2", None, 77)), SHEET, b"<v>77</v>", result)
    with pytest.raises(BudgetError, match=r"row 6.*without its result"):
        read(data)


def test_table_of_a_workbook():
    table = read_table(workbook(), "d.xlsx", wanted=["run"])
    assert table.headings == ["", "Run", "Reading"]
    assert [[table.normalised(cell) for cell in row] for row in table.rows] == [["", "1", "1.234"], ["", "2", "2.5"]]


def test_limits(monkeypatch):
    with pytest.raises(BudgetError, match=r"5000000 cells.*\[limit\]"):
        read(workbook(lambda _, sheet: sheet.write("XFD1048576", 1)))
    monkeypatch.setattr(limits, "DATA_BYTES", 10**6)
    with pytest.raises(BudgetError, match=r"unpacks.*1 MB \[limit\]"):
        read(edited(workbook(), SHEET, b"<sheetData>", b"<sheetData>" + b" " * 10**6))
    with pytest.raises(BudgetError, match=r"more text.*\[limit\]"):
        read(workbook(lambda _, sheet: sheet.write_column("E1", ["x" * 30_000] * 40)))


def test_damage():
    data = workbook()
    for damaged in (data[:900], b"\xd0\xcf\x11\xe0" + data, edited(data, SHEET, b'"s"><v>0<', b'"s"><v>99<')):
        with pytest.raises(BudgetError, match="data-file"):
            read(damaged)
    for place in range(4, len(data), 97):
        with contextlib.suppress(BudgetError):
            assert read(data[:place] + b"\xff" + data[place + 1 :]) == [1.234, 2.5]


def test_a_unit_that_only_the_number_format_shows(folder):
    def save(heading, *formats):
        with xlsxwriter.Workbook(folder / "d.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["label", heading])
            for row, code in enumerate(formats, 1):
                sheet.write(row, 0, f"p{row}")
                sheet.write(row, 1, 4 + row, book.add_format({"num_format": code}))

    column = flat("x: {readings: {file: d.xlsx, column: x}}", "V")
    points = flat("x: {u: 1 V}", "V", "points: {file: d.xlsx}")
    save("x", '0.0 "mV"', r"0.0\ \m\V")
    assert result(column)["value"] == pytest.approx(0.0055)
    assert [one["value"] for one in valid(points)["results"]] == pytest.approx([0.005, 0.006])
    save("x (V)", "0.0", '0.0" mV"')
    assert "shown in `mV`" in refusal(column) and "shown in mV" in refusal(points)
    save("x", '0.0,"kV"', '0.0,"kV"')
    assert result(column)["value"] == 5.5
