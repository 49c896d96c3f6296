import pytest
from documents import CERTIFICATE, FAILING
from support import run, write

import budgetc


def built(folder, format, *flags):
    write(folder, {"c.yaml": CERTIFICATE})
    run("build", "c.yaml", "-f", format, *flags)
    (document,) = (folder / "build").iterdir()
    return document


def verdict(document, *flags):
    done = run("verify", document, "c.yaml", *flags)
    return done.exit_code, " ".join(done.stdout.split())


def edit(document, old, new):
    assert old in document.read_bytes()
    document.write_bytes(document.read_bytes().replace(old, new))


@pytest.mark.parametrize("format", ["html", "md", "json", "pdf", "dcc", "xlsx"])
def test_a_document_holds_until_its_budget_changes(folder, format):
    document = built(folder, format)
    write(folder, {"c.yaml": f"# a comment\n{CERTIFICATE}"})
    assert verdict(document)[0] == 0
    write(folder, {"c.yaml": CERTIFICATE.replace("0.03", "0.06")})
    status, said = verdict(document)
    assert status == 1 and "made from other input" in said


@pytest.mark.parametrize("format", ["html", "md", "json", "dcc"])
def test_an_edited_number_is_found_though_the_fingerprint_is_intact(folder, format):
    document = built(folder, format)
    edit(document, b"1.23", b"1.32")
    status, said = verdict(document)
    assert status == 1 and "fingerprint is intact" in said and "1.32" in said and "1.23" in said


def test_a_pdf_with_anything_added_is_found(folder):
    document = built(folder, "pdf")
    document.write_bytes(document.read_bytes() + b"\n%an incremental update")
    assert verdict(document)[0] == 1


def test_another_version_is_said_to_be_so(folder):
    document = built(folder, "html")
    edit(document, f"budgetc {budgetc.__version__}".encode(), b"budgetc 0.9.0")
    status, said = verdict(document)
    assert status == 1 and "another version, budgetc 0.9.0" in said and "all else in it is the same" in said


def test_line_ends_are_no_edit(folder):
    document = built(folder, "md")
    edit(document, b"\n", b"\r\n")
    assert verdict(document)[0] == 0


def test_a_draft_is_called_one_and_cannot_be_unmarked(folder):
    write(folder, {"c.yaml": CERTIFICATE + FAILING})
    run("build", "c.yaml", "-f", "md", "--draft")
    document = folder / "build/c.md"
    assert "it is the DRAFT" in verdict(document)[1]
    edit(document, b"DRAFT: not valid for issue", b"")
    status, said = verdict(document)
    assert status == 1 and "gives no certificate now" in said


def test_a_labs_templates_are_named_again(folder):
    write(folder, {"look/style.css": "p { margin: 0 }"})
    document = built(folder, "html", "--templates", "look")
    assert verdict(document, "--templates", "look")[0] == 0
    assert "other --templates" in verdict(document)[1]


def test_swapped_arguments_are_invalid_usage(folder):
    document = built(folder, "md")
    done = run("verify", "c.yaml", document)
    assert done.exit_code == 2 and "give the document, then the budget" in done.stderr


@pytest.mark.parametrize("format", ["html", "md", "json", "pdf", "dcc", "xlsx"])
def test_a_number_that_was_only_retyped_is_told_from_a_change(folder, format):
    document = built(folder, format)
    for typed, same in (("30 µg", True), ("60 µg", False)):
        write(folder, {"c.yaml": CERTIFICATE.replace("0.03", typed)})
        status, said = verdict(document)
        assert (status, "all else in it is the same" in said) == (1, same)
