"""Coverage-guided fuzzing of the parsers. pytest does not collect it; keep each find as a test of its parser.

pip install --target /tmp/atheris atheris
PYTHONPATH=/tmp/atheris python tests/fuzz/parsers.py quantities -max_total_time=150 -artifact_prefix=/tmp/

The targets are quantities, units, expressions and tables. Further arguments go to libFuzzer.
"""

import contextlib
import json
import math
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["budgetc"]):
    from budgetc.diagnostics import BudgetError, Location, SourceFile
    from budgetc.engine.evaluator import Evaluator
    from budgetc.source.table import read_column, read_table
    from budgetc.spec import quantities, units
    from budgetc.spec.loader import Loader

# libFuzzer sees no further than the call of a regular expression, so it is given the words.
NUMBERS = "0 1 5 12 200 000 0.5 1e300 1e-300 e E . , - + − ⁻ ² ³ ^ ** × ± ( ) inf nan"
UNITS = "m kg µ K °C °F ° % ppm %RH ft Hz rpm rad dB / * · of reading"
MODEL = "a b t w z n pi sqrt( ln( exp( abs( min( max( atan2( tan( asin( kelvin( = y= # * / ^2"
TABLE = 'Reading Run label Mean (mg) OVLD sep= ; | " 18,12 1.200 #N/A'
BUDGET = """measurand: {unit: %s}
order: %d
constants: {n: 2}
components:
  a: {value: 0.5, u: 0.1, dof: 4}
  b: {value: -2 mm, half_width: 0.1}
  t: {value: 20 °C, u: 0.1}
  w: {value: 30 deg, u: 1}
  z: {u: 1}
model: %s
"""


def fuzz_quantities(text):
    for read in (quantities.parse_confidence, quantities.parse_reliability, quantities.parse_date):
        with contextlib.suppress(ValueError):
            read(text)
    with contextlib.suppress(ValueError):
        assert all(0 <= term.number < math.inf for term in quantities.parse_uncertainty(text))
    try:
        found = quantities.parse_quantity(text)
    except ValueError:
        return
    assert math.isfinite(found.number)
    assert quantities.parse_quantity(f"{found.number!r} {found.unit or ''}") == found


def fuzz_units(text):
    try:
        unit = units.parse_unit(text)
    except ValueError:
        return
    assert unit.factor > 0
    assert units.parse_unit(unit.text) == unit
    assert units.ratio(unit, unit) == 1


def fuzz_expressions(text):
    budget = BUDGET % (("''", "mm", "K")[len(text) % 3], len(text) % 2 + 1, json.dumps(text, ensure_ascii=False))
    with contextlib.suppress(BudgetError):
        json.dumps(Evaluator().evaluate(Loader().loads(budget)).to_dict(), allow_nan=False)


def fuzz_tables(data):
    for column in (None, "Reading"):
        with contextlib.suppress(BudgetError):
            found = read_column(data, "d.csv", column=column, at=Location(SourceFile("b.yaml")))
            assert all(map(math.isfinite, found.values))
    with contextlib.suppress(BudgetError):
        table = read_table(data, "d.csv", wanted=["label"])
        assert all(isinstance(table.normalised(cell), str) for row in table.rows for cell in row)


def as_text(target):
    return lambda data: target(data.decode(errors="ignore"))


TARGETS = {
    "quantities": (as_text(fuzz_quantities), f"{NUMBERS} {UNITS}", "0.0035 % of reading + 1 234.5e-3 µV"),
    "units": (as_text(fuzz_units), f"{NUMBERS} {UNITS}", "W/(m²·K^-1)"),
    "expressions": (as_text(fuzz_expressions), f"{NUMBERS} {MODEL}", "sqrt(a) * sin(w) + max(z, a)^n"),
    "tables": (fuzz_tables, f"{NUMBERS} {TABLE}", "Title\nRun,Reading\n1,18.12\n2,17.95\n3,18\n\n,18.02\n"),
}

if __name__ == "__main__":
    target, words, seed = TARGETS[sys.argv[1]]
    folder = Path(tempfile.mkdtemp(prefix="budgetc-fuzz-"))
    (folder / "corpus").mkdir()
    (folder / "corpus" / "seed").write_bytes(seed.encode())
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in (*words.split(), " ", "\n", "\t"))
    (folder / "words").write_text("".join(f'"{word}"\n' for word in escaped))
    options = [f"-dict={folder / 'words'}", "-max_len=200", "-timeout=20", *sys.argv[2:], str(folder / "corpus")]
    atheris.Setup([sys.argv[0], *options], target)
    atheris.Fuzz()
