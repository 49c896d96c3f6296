import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgetc import limits
from budgetc.diagnostics import BudgetError, Location, SourceFile
from budgetc.source.table import read_column, read_paired_columns, read_table

AT = Location(SourceFile("budget.yaml"), 7, 3)
VALUES = [18.12, -17.95, 1018.0]


def column(text, name="Reading", **options):
    return read_column(text if isinstance(text, bytes) else text.encode(), "d.csv", column=name, at=AT, **options)


def faults(text, name="Reading", **options):
    with pytest.raises(BudgetError) as caught:
        column(text, name, **options)
    return caught.value.diagnostics


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings(encoding, end):
    found = column(end.join(["Run,Reading (µg)", "1,18.12", "2,-17.95", "3,1018"]).encode(encoding))
    assert (found.values, found.heading, found.unit) == (VALUES, "Reading (µg)", "µg")


@pytest.mark.parametrize(
    "text",
    [
        "Los 7, Waage 2;\n;\nRun;Reading\n1;18,12\n2;-17,95\n3;1.018,0\n;\n",
        "Run\t READING \n1\t+1.812E+01\n\n2\t-1.795000E+01\n3\t1018.\n",
        "sep=;\nRun;Reading\n1;18.12\n2;−17.95\n3;1\u00a0018\u00a0\n",
        '"Run","Reading"\n"1", "18,12" \n"2","-17,95"\n"3","1018"\n',
        "Temperature,20.1\n\nRun,Reading\n1,18.12,\n2,-17.95,\n3,1018.0,\n",
        "Reading\nRun,Reading\n1,18.12\n2,-17.95\n3,1018\n",
        "Reading\n18,12\n-17,95\n1018\n",
        "Reading,Other\n18.12,1\n-17.95,OVLD\n1018,3\n,4\n,5\n",
        'Reading,Note\n18.12,"two\nlines; one, cell"\n-17.95\n1018,5" gauge\n',
        "Run,Reading,,,\n1,18.12,,Mean,339\n2,-17.95,,,\n3,1018,,,\n",
        "Load,Reading\nMin,18.12\nHalf,-17.95\nMax,1018\n",
    ],
)
def test_files_as_saved(text):
    assert column(text).values == VALUES


@pytest.mark.parametrize("top", ["", "\n\n", "Error\n", "Balance 7, March\nx\n", "Lot,7\nReading\n", "Log\n\nx\n"])
def test_lone_column_needs_no_name(top):
    assert column(top + "18.12\n-17.95\n\n1018\n", None).values == VALUES


@pytest.mark.parametrize("heading", ["Reading (mg)", "Reading [mg]", "Reading / mg", "reading/mg"])
def test_unit_in_heading(heading):
    assert column(f"{heading}\n1\n").unit == column(f"{heading}\n1\n", heading).unit == "mg"


def test_case_tells_columns_apart():
    assert column("u,U\n1,2\n", "U").values == [2]


@pytest.mark.parametrize(
    "cell", ["OVLD", "#DIV/0!", "nan", "inf", "1_000", "1,200", "1,5", "9.9E37", "-9.91E+37", "1e999", "1e-999", "5 mg"]
)
def test_bad_cell(cell):
    (fault,) = faults(f'Run,Reading\n1,18.12\n\n2,"{cell}"\n3,17.95\n')
    assert (fault.file, fault.line, fault.column, fault.code, fault.source) == (
        "d.csv",
        4,
        3,
        "data-cell",
        f'2,"{cell}"',
    )
    assert fault.message.startswith(f"d.csv, row 4: `{cell}`")


@pytest.mark.parametrize(
    ("text", "name", "line", "words"),
    [
        ("Run,Reading\n1,1.5\n2,\n3,1.5\n", "Reading", 3, "empty"),
        ("Run,Reading\n1,18,12\n", "Reading", 2, "decimal comma"),
        ("Run,Reading,Note\n1,18,12,\n", "Reading", 2, "decimal comma"),
        ("Run,Reading,\n1,18,12\n", "Reading", 2, "decimal comma"),
        ("Run\tReading\n1\t1,200\n2\t950\n", "Reading", 2, "1.2 or 1200"),
        ("Run;Reading\n1;1.200\n2;950\n", "Reading", 2, "1.2 or 1200"),
        ("T;Reading\n20.5;1,200\n", "Reading", 2, "1.2 or 1200"),
        ("Run,Reading\n1,1.5\n2,2.5\n\nMean:,2.0\n", "Reading", 5, "Mean"),
        ("Run,Reading\n1,1.5\n2,2.5\nMax,2.5\n", "Reading", 4, "Max"),
        ("Reading,Note\n1.5,\n2.5,\n4.0,Total\n", "Reading", 4, "Total"),
        ("Reading\n1.5\nReading\n2.5\n", "Reading", 3, "not a number"),
        ('Reading,Note\n1.5,"\n2.5,"\n3.5,\n', "Reading", 2, "quotation"),
        ('Reading,Note\n1.5,"open\n2.5,\n', "Reading", 2, "quotation"),
        ("Mass, g\n18,12\n17,95\n", "Mass", 2, "two columns"),
        ("18,12\n17,95\n", None, 1, "two columns"),
        ("Title\n1,18\n2,17\n3,19\n", None, 2, "two columns"),
        ("1 234.5\n2 234.6\n", None, 1, "one number or two"),
        ("OVLD\n1.5\n2.5\n", None, 1, "OVLD"),
        ("1.5x\n1.5\n2.5\n", None, 1, "1.5x"),
        ("about 1.5\n1.5\n2.5\n", None, 1, "about 1.5"),
        ("---\n1.5\n2.5\n", None, 1, "---"),
        ("1.5\nlost\n2.5\n", None, 2, "lost"),
        ("Reading\nOVLD\n2.5\n", None, 2, "OVLD"),
        ("Reading\nlost\n2.5\n", None, 2, "lost"),
    ],
)
def test_never_skipped_or_guessed(text, name, line, words):
    fault = faults(text, name)[0]
    assert (fault.file, fault.line) == ("d.csv", line)
    assert words in fault.message


@pytest.mark.parametrize(
    ("text", "name", "words"),
    [
        ("Title\nRun,Reading\n1,2.5\n", "Mass", "`Run` and `Reading`"),
        ("Run,Reading\n1,2.5\n", None, "`Run` or `Reading`"),
        ("1,2.5\n2,2.5\n", None, "several columns"),
        ("Title\n1,2.5\n2,2.5\n", None, "several columns"),
        ("Reading,Reading\n1.5,2.5\n", "Reading", "more than one"),
        ("1.5\n2.5\n", "Reading", "no header"),
        ("Reading\n", "Reading", "no numbers"),
    ],
)
def test_faulty_request(text, name, words):
    (fault,) = faults(text, name)
    assert (fault.file, fault.line, fault.code) == ("budget.yaml", 7, "data-column")
    assert words in fault.message


def test_every_bad_cell_up_to_twenty():
    assert [fault.line for fault in faults("Reading\n" + "x\n" * 50)] == list(range(2, 22))


def test_size_limit(monkeypatch):
    monkeypatch.setattr(limits, "DATA_BYTES", 10**6)
    (fault,) = faults(b"1\n" * 10**6)
    assert (fault.code, "1 MB" in fault.message) == ("limit", True)


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), ("\t", ".")])
@pytest.mark.parametrize("label", ["12345", "Müller"])
def test_long_files_are_held_to_the_same_rules(separator, mark, label):
    text = f"Run{separator}Reading\n" + f"{label * 8}{separator}18{mark}25\n" * 5000
    found = column(text).values
    assert (type(found).__name__, len(found), set(found)) == ("ndarray", 5000, {18.25})
    other = "18,25" if mark == "." else "18.25"
    for row in ["1|", "1|9.9E37", "1|1e999", "1|1e-999", "1|nan", "1|1|2", "Mean|18", f"1|{other}", "1|1_0"]:
        assert faults(text + f"{row}\n1|2\n".replace("|", separator))[0].line == 5002


def test_pairs():
    first, second = read_paired_columns(b"A,B,C\n1,2,x\n3,4,\n,,y\n", "d.csv", columns=("B", "A"), at=AT)
    assert (first.values, second.values) == ([2, 4], [1, 3])
    with pytest.raises(BudgetError, match="row 3"):
        read_paired_columns(b"A,B\n1,2\n3,\n", "d.csv", columns=("A", "B"), at=AT)


def test_table():
    text = "Voltmeter\n\n Label ;u;Note\nfirst;1,5 mV;a, b\n\n1.2.2026;±0,25\nthird;1,250 mV\n"
    table = read_table(text.encode(), "d.csv", wanted=["label"])
    assert table.headings == ["Label", "u", "Note"]
    assert [[table.normalised(cell) for cell in row] for row in table.rows] == [
        ["first", "1.5 mV", "a, b"],
        ["1.2.2026", "±0.25", ""],
        ["third", "1.250 mV", ""],
    ]
    assert (table.heading_at(1)[1:], table.rows[0][1].at[1:]) == ((3, 9), (4, 7))
    assert table.file.lines[3] == "first;1,5 mV;a, b"


def test_table_refuses_a_doubtful_number():
    table = read_table(b'label,u\na,"1,200 mV"\n', "d.csv")
    with pytest.raises(BudgetError, match="1200"):
        table.normalised(table.rows[0][1])


@given(st.lists(st.sampled_from([*'1.,;\t\n\n" -ex±', "Reading", "200", "sep="])).map("".join))
def test_any_text_is_read_or_refused(text):
    for name in (None, "Reading"):
        with contextlib.suppress(BudgetError):
            column(text, name)
    with contextlib.suppress(BudgetError):
        table = read_table(text.encode(), "d.csv")
        assert all(isinstance(table.normalised(cell), str) for row in table.rows for cell in row)
