"""The package as pip installs it, outside the checkout. Its dependencies are this environment's, so no network."""

import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


@pytest.fixture
def source(tmp_path):
    copy = tmp_path / "source"
    for name in ("budgetc", "schemas", "templates"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    return copy


def installed(requirement, tmp_path):
    site = tmp_path / "site"
    subprocess.run([*PIP, "install", *OFFLINE, "--no-compile", "--target", site, requirement], check=True)
    work = tmp_path / "work"
    work.mkdir()

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(site)}
        return subprocess.check_output([sys.executable, *arguments], cwd=work, env=environment, encoding="utf-8")

    assert python("-c", "import budgetc.templates as t; print(t.__file__)").startswith(str(site))
    return site / "budgetc", work, python


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc"}


def test_the_wheel_is_complete_and_builds_a_certificate(source, tmp_path):
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, source], check=True)
    package, work, python = installed(next(tmp_path.glob("*.whl")), tmp_path)
    data = {path for path in files_in(source) if path.parts[0] in ("schemas", "templates")}
    assert files_in(package) == files_in(source / "budgetc") | data
    python("-m", "budgetc", "init")
    python("-m", "budgetc", "build", "budget.yaml", "-f", "html,pdf")
    assert "Calibration certificate" in (work / "build/budget.html").read_text(encoding="utf-8")


def test_pip_installs_from_git(source, tmp_path):
    git = ["git", "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in (["init", "-q"], ["add", "."], ["commit", "-q", "-m", "All"]):
        subprocess.run([*git, *command], check=True)
    _, _, python = installed(f"git+{source.as_uri()}", tmp_path)
    assert '"$schema"' in python("-m", "budgetc", "schema")
