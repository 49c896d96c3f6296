"""Scalars as the schema expects them, encodings, and YAML's traps."""

from pathlib import Path

import pytest
from budgets import flat, refusal, result, valid
from support import write

import budgetc

TEXT = "measurand: {unit: µm}\ncomponents:\n  a: {u: 2 °C, sensitivity: 1.5 µm/K}\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_encodings_and_line_ends(folder, encoding, end):
    write(folder, {"b.yaml": TEXT.replace("\n", end).encode(encoding)})
    found = valid(Path("b.yaml"))
    assert found["results"][0]["u_c"] == 3
    assert found == valid(TEXT)


def test_another_code_page_is_not_garbled(folder):
    write(folder, {"b.yaml": "order: 1\ntitle: Гиря".encode("cp1251")})
    assert refusal(Path("b.yaml")).startswith("b.yaml:2:1 encoding")


def test_text_stays_as_typed():
    certificate = "certificate: {id: 1e3, item: {serial: 0012345, model: 1.10}, customer: {country: NO}}"
    found = budgetc.loads(flat("a: {u: 1}", rest=certificate)).certificate
    assert (found.id, found.item.serial, found.item.model, found.customer.country) == ("1e3", "0012345", "1.10", "NO")


def test_a_merge_key_gives_way():
    assert result(flat("a: &a {u: 3, dof: 5}, b: {u: 4, <<: *a}"))["u_c"] == 5


JOINED = "YAML joins this line and the next into `101 102`; a comma or a dash is missing, or else put it in quotes"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (flat("a: {readings: [101\n  102, 103]}"), f"2:29 syntax: {JOINED}"),
        ("components:\n  a:\n    readings:\n    - 101\n      102\n    - 103", f"4:7 syntax: {JOINED}"),
        (
            flat("a: {readings: [1,5 mg]}"),
            "2:29 decimal-comma: YAML takes the comma in `1,5 mg` for the end of a number; "
            "write decimal points, and a space after every comma of the list",
        ),
        (
            flat("a: {u: 0,5}"),
            "2:23 syntax: the comma splits `0,5` in two; write a decimal point and no thousands comma, "
            "or put text in quotes",
        ),
        (flat("a: {u: 1}, a: {u: 2}"), "2:25 repeated-key: `a` is repeated (first on line 2); keep only one"),
        ("components:\n\ta: {u: 1}", "2:1 syntax: YAML does not allow a tab here; use spaces"),
        ("title: 'x\ncomponents: {}", "1:8 syntax: this quote is never closed"),
        ("title: x\n---\ntitle: y", "3:1 syntax: a second YAML document starts here; keep one budget in a file"),
        ("title: \x1b[2J", "1:8 syntax: the control character U+001B cannot stand in a budget; delete it"),
        (
            "title: &a [*a]",
            "1:12 syntax: this alias has no finished anchor `&a` above it; text that starts with * needs quotes",
        ),
        ("```yaml\ntitle: x", "1:1 syntax: this is a Markdown code fence, not part of the budget; delete the line"),
        (
            "title:\xa0x\norder: 1",
            "1:7 syntax: a no-break space follows the colon, as in pasted text; type a plain space",
        ),
        ("# nothing", "1:1 wrong-type: the file is empty; `budgetc init` writes a starter budget"),
    ],
)
def test_traps(text, message):
    assert refusal(text) == message
