"""The manual, run as a reader would run it. CONTRIBUTING.md gives the conventions."""

import doctest
import os
import re
import runpy
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import click
import pytest
from support import ROOT, write

import budgetc
from budgetc.cli.app import COMMANDS
from budgetc.cli.app import budgetc as application
from budgetc.report.document import compose
from budgetc.report.templating import context_of

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def pages(holding=""):
    return pytest.mark.parametrize(
        "page", [one for one in PAGES if re.search(holding, text_of(one))], ids=lambda p: p.name
    )


def tidy(text):
    """Documents set thin and no-break spaces, which a page shows as plain ones."""
    return "\n".join(re.sub(r"[^\S\n]", " ", line).rstrip() for line in text.strip().split("\n"))


def shell(command):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("GIT", "COLUMNS"))}
    environment |= {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONUNBUFFERED": "1",
        "PYTHONIOENCODING": "utf-8",
        "GIT_CONFIG_GLOBAL": os.devnull,
    }
    merged = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(command, shell=True, env=environment, encoding="utf-8", **merged)


def run_console(block):
    for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, shown = step.partition("\n")
        done = shell(command)
        pattern = ".*".join(re.escape(part.strip("\n")) for part in tidy(shown).split("..."))
        assert re.fullmatch(pattern, tidy(done.stdout), re.DOTALL), f"$ {command}\n{done.stdout}"
        status = 2 if ": error: " in shown else 1 if " diff " in command or " NOT " in shown else 0
        assert done.returncode == status, f"$ {command}\n{done.stdout}"


@pytest.mark.skipif(sys.platform == "win32", reason="the manual's commands are written for a POSIX shell")
@pages("```(console|pycon)")
def test_what_a_page_shows_is_what_happens(page, folder):
    names = {}
    for language, title, content in BLOCK.findall(text_of(page)):
        if title:
            write(folder, {title: content})
        elif language == "console":
            run_console(content)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(content, names, page.name, None, 0)
            assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
            names = test.globs
    budgets = [path for path in folder.glob("*.yaml") if not path.name.startswith("_") and page.stem != "limits"]
    assert all(budgetc.evaluate(budgetc.load(path)).status == "pass" for path in budgets)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", BLOCK.sub("", text_of(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pages(r"\]\(")
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https:)([^)]+)\)", BLOCK.sub("", text_of(page))):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists() and target.resolve().is_relative_to(ROOT), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"{page.name})" not in text_of("README.md")] == []


def test_the_generated_pages_are_fresh():
    for path, text in runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]():
        assert text_of(path) == text, "run `make generated`"


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_is_documented(name):
    manual = "\n".join(text_of(page) for page in PAGES if f"budgetc {name}" in text_of(page) or page.stem == "commands")
    options = [one.opts for one in application.get_command(None, name).params if isinstance(one, click.Option)]
    assert f"`{name}" in text_of("docs/commands.md")
    assert [
        spellings for spellings in options if not any(re.search(rf"[` ]{one}\b", manual) for one in spellings)
    ] == []


def test_all_that_a_template_receives_is_documented():
    document = compose(budgetc.evaluate(budgetc.load(ROOT / "examples/mass.yaml")))
    names = [*context_of(document), *document.details, *document.sections]
    names += [field.name for record in (document.stated[0], document.laboratory) for field in fields(record)]
    names += re.findall(r"{% block (\w+)", "".join(text_of(path) for path in (ROOT / "templates").glob("*.[hm]*")))
    assert [name for name in names if f"`{name}`" not in text_of("docs/templates.md")] == []


def test_the_architecture_page_matches_the_folders():
    package = ROOT / "budgetc"
    files = [path for path in package.glob("*/**/*") if path.suffix in (".py", ".yaml")]
    present = {f"{path.parent.relative_to(package).as_posix()}/" for path in files}
    present |= {path.name for path in package.glob("*.py")} - {"__init__.py"}
    cells = re.findall(r"^\| (`.+?`) \|", text_of("docs/architecture.md"), re.MULTILINE)
    assert set(re.findall(r"`(.+?)`", " ".join(cells))) == present
