import json
import subprocess
import sys

import pytest
from documents import BUDGET, CERTIFICATE, FAILING, seen
from support import COMMAND, run, write


def names(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def test_html_and_markdown_are_the_default(folder):
    write(folder, {"jobs/a.b.yaml": CERTIFICATE})
    done = run("build", "jobs/a.b.yaml")
    assert (done.exit_code, done.stdout) == (0, "wrote build/a.b.html\nwrote build/a.b.md\n")
    assert names(folder / "build") == ["a.b.html", "a.b.md"]


@pytest.mark.parametrize(("fault", "status", "named"), [(FAILING, 1, "`drift` failed"), ("dofs: 1\n", 2, "`dofs`")])
def test_an_earlier_certificate_does_not_pass_for_the_current_one(folder, fault, status, named):
    write(folder, {"a.yaml": CERTIFICATE, "build/notes.txt": "mine", "build/a.xlsx": "mine too"})
    run("build", "a.yaml", "-f", "html,md,dcc")
    write(folder, {"a.yaml": CERTIFICATE + fault})
    done = run("build", "a.yaml")
    assert done.exit_code == status and named in done.stderr and "removed build/a.xml" in done.stderr
    assert names(folder / "build") == ["a.xlsx", "notes.txt"]


def test_a_current_document_in_another_format_stays(folder):
    write(folder, {"a.yaml": CERTIFICATE})
    run("build", "a.yaml", "-f", "json")
    run("build", "a.yaml", "-f", "md")
    assert names(folder / "build") == ["a.json", "a.md"]


def test_after_a_failed_check_come_only_a_draft_a_report_or_json(folder):
    write(folder, {"c.yaml": CERTIFICATE + FAILING, "r.yaml": BUDGET + FAILING})
    assert run("build", "c.yaml", "r.yaml", "-f", "md,json").exit_code == 1
    assert names(folder / "build") == ["c.json", "r.json", "r.md"]
    assert json.loads((folder / "build/c.json").read_text())["status"] == "fail"
    assert run("build", "c.yaml", "--draft").exit_code == 1
    assert (folder / "build/c.md").read_text(encoding="utf-8").startswith("> **DRAFT")


def test_a_failed_check_upstream_blocks_the_certificate(folder):
    write(folder, {"up.yaml": BUDGET + FAILING, "c.yaml": CERTIFICATE.replace("{u: 0.03}", "{from: up.yaml}")})
    done = run("build", "c.yaml")
    assert done.exit_code == 1 and "up.yaml: drift" in done.stderr
    assert not (folder / "build").exists()


def test_an_overdue_standard_only_warns_on_a_draft(folder):
    write(folder, {"c.yaml": CERTIFICATE + "  standards: [{id: W, due: 2026-03-01}]\n"})
    refused, drafted = run("build", "c.yaml"), run("build", "c.yaml", "--draft")
    assert (refused.exit_code, refused.stderr.count("[overdue-standard]"), drafted.exit_code) == (2, 1, 0)
    assert "warning: the standard `W` was overdue" in drafted.stderr


def test_a_folder_is_built_past_a_bad_file_with_an_index(folder):
    files = {"a #1.yaml": CERTIFICATE, "bad.yaml": "title: <b>\n", "deep/r.yml": BUDGET, "_part.yaml": "title: x\n"}
    write(folder / "jobs", files | {".hidden/x.yaml": "no"})
    done = run("build", "jobs", "-f", "html")
    assert done.exit_code == 2 and done.stdout.endswith("3 budgets: 2 built, 1 invalid\n")
    assert names(folder / "build") == ["a #1.html", "deep/r.html", "index.html"]
    index = (folder / "build/index.html").read_text(encoding="utf-8")
    assert 'href="./a%20%231.html"' in index
    assert "C-17 m = 1.23 mg ± 0.10 mg Built" in seen(index) and "bad Invalid" in seen(index)


def test_an_index_goes_when_a_budget_in_it_is_rebuilt_otherwise(folder):
    write(folder, {"jobs/a.yaml": BUDGET})
    run("build", "jobs")
    run("build", "jobs/a.yaml")
    assert (folder / "build/index.html").exists()
    write(folder, {"jobs/a.yaml": BUDGET + "title: changed\n"})
    run("build", "jobs/a.yaml")
    assert names(folder / "build") == ["a.html", "a.md"]


@pytest.mark.parametrize(
    ("files", "code"),
    [
        ({"a.yaml": CERTIFICATE, "b.yaml": CERTIFICATE}, "duplicate-id"),
        ({"a.yaml": BUDGET, "A.yml": BUDGET}, "duplicate-output"),
        ({"index.yaml": BUDGET}, "duplicate-output"),
    ],
)
def test_rivals_are_refused_and_the_rest_built(folder, files, code):
    write(folder / "jobs", files | {"sound.yaml": BUDGET})
    done = run("build", "jobs", "-f", "html")
    assert done.exit_code == 2 and done.stderr.count(f"[{code}]") == len(files)
    assert names(folder / "build") == ["index.html", "sound.html"]


@pytest.mark.skipif(sys.platform == "win32", reason="links need privileges")
def test_no_output_leaves_the_output_folder(folder):
    write(folder, {"jobs/deep/a.yaml": BUDGET, "jobs/b.yaml": BUDGET, "other/a.md": "mine", "build/x": ""})
    (folder / "build/deep").symlink_to(folder / "other")
    (folder / "build/b.md").symlink_to(folder / "other/a.md")
    assert "outside the output folder" in run("build", "jobs").stderr
    assert names(folder / "other") == ["a.md"] and (folder / "other/a.md").read_text() == "mine"


def test_a_users_own_file_beside_the_budget_is_not_overwritten(folder):
    write(folder, {"a.yaml": BUDGET, "a.md": "my notes"})
    done = run("build", "a.yaml", "-o", ".")
    assert done.exit_code == 2 and (folder / "a.md").read_text() == "my notes"


def test_without_the_extra_one_line_says_how_to_install_it(folder, monkeypatch):
    write(folder, {"a.yaml": BUDGET})
    monkeypatch.setitem(sys.modules, "typst", None)
    done = run("build", "a.yaml", "-f", "pdf")
    assert done.exit_code == 2 and done.stderr.count("\n") == 1 and "budgetc[pdf]" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "said"),
    [(["_a.yaml"], "fragment"), (["_a.yaml", "-f", "doc"], "no format"), (["gone.yaml"], "no file")],
)
def test_nothing_to_build_is_invalid_usage(folder, arguments, said):
    write(folder, {"_a.yaml": BUDGET})
    done = run("build", *arguments)
    assert done.exit_code == 2 and said in done.stderr


@pytest.mark.parametrize(("format", "count"), [("html", 250), ("pdf", 12)])
def test_several_processes_give_the_bytes_of_one(folder, monkeypatch, format, count):
    write(folder, {f"jobs/{n}.yaml": CERTIFICATE.replace("C-17", f"C-{n}") for n in range(count)})
    for cores in "12":
        monkeypatch.setenv("BUDGETC_THREADS", cores)
        subprocess.run([*COMMAND, "build", "jobs", "-f", format, "-o", cores], check=True)
    assert len(names(folder / "2")) == count + 1
    assert all(path.read_bytes() == (folder / "2" / path.name).read_bytes() for path in (folder / "1").iterdir())


@pytest.mark.parametrize(
    "arguments", [["a"], ["typo/a.yaml"], ["a.yaml", "--templates", "look"], ["a.yaml", "-f", "html,dcc"]]
)
def test_a_slip_on_the_command_line_removes_no_current_document(folder, arguments):
    budget = CERTIFICATE.replace("city:", "email:")
    write(folder, {"jobs/a.yaml": budget, "a.yaml": budget, "look/certificate.html": "{{ slip }}"})
    run("build", "jobs", "-f", "html,md,json")
    done = run("build", *arguments)
    assert done.exit_code == 2 and "removed" not in done.stderr
    assert {"a.html", "a.json", "a.md"} <= set(names(folder / "build"))


def test_a_missing_budget_is_named_as_typed(folder):
    assert "there is no file `typo/a.yaml`" in run("build", "typo/a.yaml").stderr


def test_a_file_that_budgetc_did_not_write_is_never_removed(folder):
    write(folder, {"a.yaml": CERTIFICATE + FAILING, "build/a.md": "my notes"})
    assert run("build", "a.yaml").exit_code == 1
    assert names(folder / "build") == ["a.md"]


def test_a_renamed_certificate_goes_and_other_orphans_are_named(folder):
    write(folder, {"jobs/old/a.yaml": CERTIFICATE, "jobs/r.yaml": BUDGET, "build/notes.md": "mine"})
    run("build", "jobs", "-f", "md")
    (folder / "jobs/old/a.yaml").rename(folder / "jobs/b.yaml")
    (folder / "jobs/r.yaml").unlink()
    done = run("build", "jobs", "-f", "md")
    assert "removed build/old/a.md" in done.stderr and "left build/r.md, which no budget" in done.stderr
    assert names(folder / "build") == ["b.md", "index.html", "notes.md", "r.md"]
