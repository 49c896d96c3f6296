"""Columns of sound-looking numbers that hold something else."""

import pytest

from budgetc.diagnostics import BudgetError, Location, SourceFile
from budgetc.source.table import read_column


def read(text):
    return list(read_column(text.encode(), "d.csv", column="Reading", at=Location(SourceFile("b.yaml"))).values)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Reading\n1.1\n1.2\n1.6\n\n1.3\n", "row 6: `1.3` stands apart and is the mean"),
        ("Reading\n1.1\n1.2\n1.6\n\n1.3\n0.26\n", "row 6: `1.3` stands apart and is the mean"),
        ("Run,Reading\n1,1.1\n2,1.2\n3,1.6\n,3.9\n", "row 5: `3.9` stands apart and is the sum"),
        ("Reading\n1.1\n1.2\n1.5\n1.26666667\n", "row 5: `1.26666667` stands apart and is the mean"),
        pytest.param("Reading\n" + "1.25000\n1.75000\n" * 13_000 + "\n1.5\n", "row 26003", id="long"),
        ("Reading,Note\n18,12\n17,95\n", "row 2: `18,12` could be one number with a decimal comma"),
        ("Run,Reading\n18,12\n17,95\n18,17\n", "row 2: `18,12` could be"),
        ("Reading,Temperature\n18,12\n17,05\n", "row 2: `18,12` could be"),
        ("Run\tReading\n1\t980\n2\t1.200\n", "row 3: `1.200` could be 1.2 or 1200"),
        ("Run;Reading\n1;980\n2;1,200\n", "row 3: `1,200` could be 1.2 or 1200"),
        ("Run;Reading\n1;980,5\n2;1.200\n", "row 3: `1.200` could be 1.2 or 1200"),
    ],
)
def test_refused(text, words):
    with pytest.raises(BudgetError, match=words):
        read(text)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Reading\n1.1\n1.2\n1.6\n1.3\n", [1.1, 1.2, 1.6, 1.3]),
        ("Reading\n1.1\n1.2\n1.6\n\n1.4\n", [1.1, 1.2, 1.6, 1.4]),
        ("Reading\n1\n2\n3\n\n2\n3\n2\n", [1, 2, 3, 2, 3, 2]),
        ("Reading\n1\n\n2\n\n3\n\n2\n", [1, 2, 3, 2]),
        ("Reading\n5\n5\n5\n\n5\n", [5, 5, 5, 5]),
        ("Run,Reading\n3,12\n1,95\n2,17\n", [12, 95, 17]),
        ("Reading,Temperature\n18,21\n17,22\n", [18, 17]),
        ("sep=,\nReading,Note\n18,12\n17,95\n", [18, 17]),
        ("Run,Reading\n1,980\n2,1.200\n", [980, 1.2]),
    ],
)
def test_read(text, values):
    assert read(text) == values
