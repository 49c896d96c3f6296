import pytest
from support import run

from budgetc.stats.tables import TABLES


@pytest.mark.parametrize("name", TABLES)
def test_usual_table_fits_the_terminal(name):
    lines = run("table", name).stdout.splitlines()
    assert len(lines) > 15
    assert max(map(len, lines)) <= 80


@pytest.mark.parametrize(
    ("arguments", "values"),
    [
        ("t --dof 9", [2.262]),
        ("t --dof inf --confidence 99", [2.576]),
        ("normal --z 1", [0.8413, 0.6827]),
        ("F --dof1 2 --dof2 12", [3.885]),
        ("f --dof1 9 --dof2 9 --confidence 97.5%", [4.026]),
        ("F-max --groups 3 --dof 4", [15.4577]),
        ("d2 --groups 3 --size 2", [1.23105, 2.817]),
        ("sigma --dof 10", [0.698717, 1.754934]),
        ("tolerance --n 10 --proportion 90", [2.85631]),
        ("poisson --mean 2.5 --events 5", [0.066801]),
    ],
)
def test_one_value(arguments, values):
    lines = run("table", *arguments.split()).stdout.splitlines()
    assert [float(line.split()[-1]) for line in lines] == pytest.approx(values, rel=2e-4)


def test_some_arguments_narrow_the_table():
    assert ["12", "3.89"] in [line.split() for line in run("table", "F", "--dof1", "2").stdout.splitlines()]


@pytest.mark.parametrize("arguments", ["chi", "t --dof 0", "t --dof 1,5", "t --n 4", "d2 --size 1", "poisson --mean 0"])
def test_refused(arguments):
    assert run("table", *arguments.split()).exit_code == 2


def test_a_significance_level_is_not_taken_for_a_confidence():
    done = run("table", "t", "--dof", "5", "--confidence", "0.05")
    assert done.exit_code == 2 and "a confidence is at least 50 %" in done.stderr
