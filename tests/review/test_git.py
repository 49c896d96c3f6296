"""diff --rev, git difftool and the pre-commit hook, on real repositories."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from support import ROOT, run, write

from budgetc.spec.loader import Loader

PROCEDURE = "measurand: {unit: mg}\ncoverage: {k: 2}\ncomponents:\n  a: {u: 3}\n"
BUDGET = "extends: _procedure.yaml\ncomponents:\n  b: {u: 4}\n"
ALONE = "title: Alone\ncoverage: {k: 2}\nmeasurand: {unit: mg}\ncomponents:\n  a: {u: 1}\n"
LAB = {"_procedure.yaml": PROCEDURE, "mass.yaml": BUDGET, "alone.yaml": ALONE}
posix = pytest.mark.skipif(os.name == "nt", reason="needs symbolic links")


def git(*arguments):
    return subprocess.run(["git", *arguments], check=True, capture_output=True, encoding="utf-8").stdout


def commit(files):
    write(Path(), files)
    git("add", "-A")
    git("commit", "-qm", "Edit")


@pytest.fixture
def isolated(folder, monkeypatch):
    for name in [name for name in os.environ if name.startswith("GIT")]:
        monkeypatch.delenv(name)
    settings = {
        "GIT_CONFIG_GLOBAL": os.devnull,
        "GIT_CONFIG_NOSYSTEM": "1",
        "GIT_CEILING_DIRECTORIES": str(folder.parent),
    }
    for role in ("AUTHOR", "COMMITTER"):
        settings |= {f"GIT_{role}_NAME": "Test", f"GIT_{role}_EMAIL": "test@example.org"}
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    return folder


@pytest.fixture
def repository(isolated):
    git("init", "-q", "-b", "main", "--template=")
    return isolated


def changes(*arguments, rev="HEAD", status=1):
    ran = run("diff", "--format", "json", "--rev", rev, *arguments)
    assert ran.exit_code == status, ran.output
    return {budget["file"]: budget for budget in json.loads(ran.stdout)["budgets"]}


def statuses(*arguments, **options):
    return {file: budget["status"] for file, budget in changes(*arguments, **options).items()}


def U(budget):
    return pytest.approx([side and side["U"] for side in map(budget["results"][0].get, ("old", "new"))])


def test_budgets_whose_own_file_is_untouched(repository):
    commit(LAB | {"sub/user.yaml": "coverage: {k: 2}\nmeasurand: {unit: mg}\ncomponents: {m: {from: ../mass.yaml}}"})
    write(repository, {"_procedure.yaml": PROCEDURE.replace("3", "7.5")})
    found = changes()
    assert list(found) == ["mass.yaml", "sub/user.yaml"]
    for budget in found.values():
        assert (U(budget), budget["through"]) == ([10, 17], ["_procedure.yaml"])
    assert list(changes("_procedure.yaml")) == list(changes("sub")) == list(found)
    assert list(changes("mass.yaml")) == ["mass.yaml"]
    assert changes("alone.yaml", status=0) == {}


def test_data_files_and_the_logo_as_they_were(repository):
    budget = "coverage: {k: 2}\ncomponents: {a: {readings: {file: r.csv}}}\ncertificate: {laboratory: {logo: l.png}}"
    commit({"a.yaml": budget, "r.csv": "r\n0\n6\n", "l.png": b"\x89PNG\r\n\x1a\n1"})
    write(repository, {"r.csv": "r\n0\n8\n", "l.png": b"\x89PNG\r\n\x1a\n2"})
    found = changes()["a.yaml"]
    assert (U(found), found["through"]) == ([6, 8], ["l.png", "r.csv"])
    assert found["text"][0]["path"] == ["certificate", "laboratory", "logo"]


def test_a_budget_named_only_in_a_table_of_points(repository):
    user = "coverage: {k: 2}\nmeasurand: {unit: mg}\ncomponents: {a: {from: mass.yaml}}\npoints: {file: p.csv}"
    commit(LAB | {"user.yaml": user, "p.csv": "label,a.from\none,alone.yaml\n"})
    write(repository, {"alone.yaml": ALONE.replace("u: 1", "u: 2")})
    assert U(changes()["user.yaml"]) == [2, 4]


@pytest.mark.parametrize("name", ["_common.yaml", "common.yaml"])
def test_moving_lines_into_an_extended_file_is_no_change(repository, name):
    commit({"a.yaml": ALONE})
    settings, key, rest = ALONE.partition("components")
    write(repository, {name: settings, "a.yaml": f"extends: {name}\n{key}{rest}"})
    assert changes(status=0) == {}


def test_a_number_that_every_budget_overrides_shows(repository):
    commit(LAB | {"mass.yaml": BUDGET + "  a: {u: 1}"})
    write(repository, {"_procedure.yaml": PROCEDURE.replace("3", "5")})
    assert {file: budget["edits"][0]["new"] for file, budget in changes().items()} == {"_procedure.yaml": "5"}


def test_new_deleted_renamed_and_repaired_files(repository):
    commit(LAB | {"gone.yaml": "components: {z: {u: 9}}", "bad.yaml": "components: {a: {u: }", ".gitignore": "out/"})
    git("mv", "mass.yaml", "weight.yaml")
    git("rm", "-q", "gone.yaml")
    os.remove("alone.yaml")
    write(repository, {"µ/étalon 1.yaml": ALONE.replace("u: 1", "u: 2"), "bad.yaml": ALONE, "out/x.yaml": ALONE})
    write(repository, {"untracked.yaml": "model: x\ncomponents: {x: {u: 1}}"})
    assert statuses() == {
        "weight.yaml": "renamed",
        "gone.yaml": "removed",
        "µ/étalon 1.yaml": "renamed",
        "bad.yaml": "repaired",
        "untracked.yaml": "added",
    }
    moved = changes("µ")["µ/étalon 1.yaml"]
    assert (moved["old_file"], U(moved)) == ("alone.yaml", [2, 4])
    assert statuses("gone.yaml") == {"gone.yaml": "removed"}
    commit({})
    assert statuses(rev="HEAD~..HEAD")["µ/étalon 1.yaml"] == "renamed"


def test_a_budget_that_others_extend_is_still_a_budget(repository):
    commit({"base.yaml": ALONE, "user.yaml": "extends: base.yaml\ncomponents: {a: {u: 1}}"})
    write(repository, {"base.yaml": ALONE.partition("components")[0]})
    assert statuses(status=2) == {"base.yaml": "invalid"}
    os.rename("base.yaml", "_base.yaml")
    write(repository, {"user.yaml": "extends: _base.yaml\ncomponents: {a: {u: 1}}"})
    assert statuses() == {"base.yaml": "removed"}


def test_a_deleted_fragment_makes_its_users_invalid(repository):
    commit(LAB)
    os.remove("_procedure.yaml")
    assert statuses(status=2) == {"mass.yaml": "invalid"}


def test_ranges_ignore_the_work_tree(repository):
    commit(LAB)
    git("checkout", "-qb", "topic")
    commit({"_procedure.yaml": PROCEDURE.replace("3", "7.5")})
    git("checkout", "-q", "main")
    commit({"alone.yaml": ALONE.replace("u: 1", "u: 2")})
    write(repository, {"mass.yaml": "components: broken"})
    assert list(changes(rev="main..topic")) == ["alone.yaml", "mass.yaml"]
    assert {file: U(budget) for file, budget in changes(rev="main...topic").items()} == {"mass.yaml": [10, 17]}
    assert list(changes(rev="HEAD~..")) == ["alone.yaml"]


def test_before_the_first_commit_everything_is_new(repository):
    write(repository, LAB)
    assert statuses() == {"alone.yaml": "added", "mass.yaml": "added"}


def test_from_a_subfolder_and_from_outside(repository, monkeypatch):
    commit(LAB | {"sub/a.yaml": BUDGET.replace("_pro", "../_pro")})
    write(repository, {"_procedure.yaml": PROCEDURE.replace("3", "7.5")})
    monkeypatch.chdir("sub")
    assert list(changes()) == ["../mass.yaml", "a.yaml"]
    assert list(changes(".")) == ["a.yaml"]
    monkeypatch.chdir(repository.parent)
    assert list(changes(repository / "sub")) == [f"{repository.name}/sub/a.yaml"]


def test_other_yaml_files_are_passed_over(repository):
    commit(LAB | {"api.yaml": "openapi: 3\ninfo: {}\npaths: {}\ncomponents: {}"})
    write(repository, {".github/workflows/ci.yml": "on: push", "list.yml": "- !tag {{ x }", "api.yaml": "openapi: 4"})
    ran = run("diff", "--rev", "HEAD")
    assert (ran.exit_code, ran.stdout) == (0, "Passed over as not budgets: api.yaml and list.yml.\n\nNo change.\n")
    write(repository, {"typo.yaml": "measurand: {unit: g\ncomponets: {}", "alone.yaml": ""})
    assert statuses(status=2) == {"alone.yaml": "invalid", "typo.yaml": "invalid"}


def test_only_what_can_have_changed_is_loaded_even_with_autocrlf(repository, monkeypatch):
    git("config", "core.autocrlf", "true")
    commit({name: text.replace("\n", "\r\n") for name, text in (LAB | {"broken.yaml": "components: 1\n"}).items()})
    write(repository, {"alone.yaml": ALONE.replace("u: 1", "u: 2")})
    loaded, load = [], Loader.load
    monkeypatch.setattr(Loader, "load", lambda self, path, **more: loaded.append(path.name) or load(self, path, **more))
    assert list(changes()) == ["alone.yaml"]
    assert loaded == ["alone.yaml"] * 2


@posix
def test_links_are_followed_as_they_were(repository):
    os.symlink("v1", "current")
    files = {"v1/_procedure.yaml": PROCEDURE, "v2/_procedure.yaml": PROCEDURE.replace("3", "7.5")}
    commit(files | {"mass.yaml": BUDGET.replace("_pro", "current/_pro")})
    assert changes(status=0) == {}
    os.remove("current")
    os.symlink("v2", "current")
    assert U(changes()["mass.yaml"]) == [10, 17]


@posix
def test_a_link_may_not_leave_the_root_at_a_revision_either(repository, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside")
    write(outside, {"p.yaml": PROCEDURE})
    os.symlink(outside / "p.yaml", "_procedure.yaml")
    os.symlink("loop.yaml", "loop.yaml")
    commit({"mass.yaml": BUDGET})
    os.remove("_procedure.yaml")
    write(repository, {"_procedure.yaml": PROCEDURE})
    assert changes("mass.yaml")["mass.yaml"]["old_diagnostics"][0]["code"] == "outside-root"


def test_a_submodule_is_read_at_the_commit_that_was_recorded(repository, monkeypatch):
    git("init", "-q", "--template=", "shared")
    monkeypatch.chdir("shared")
    commit({"_procedure.yaml": PROCEDURE})
    monkeypatch.chdir(repository)
    commit({"mass.yaml": BUDGET.replace("_pro", "shared/_pro")})
    assert changes(status=0) == {}
    monkeypatch.chdir("shared")
    commit({"_procedure.yaml": PROCEDURE.replace("3", "7.5")})
    monkeypatch.chdir(repository)
    assert U(changes()["mass.yaml"]) == [10, 17]


def test_a_file_in_git_lfs(repository):
    old = b"r\n0\n6\n"
    digest = hashlib.sha256(old).hexdigest()
    pointer = f"version https://git-lfs.github.com/spec/v1\noid sha256:{digest}\nsize 6\n"
    commit({"a.yaml": "coverage: {k: 2}\ncomponents: {a: {readings: {file: r.csv}}}", "r.csv": pointer})
    write(repository, {"r.csv": old})
    assert changes(status=0) == {}
    write(repository, {"r.csv": "r\n0\n8\n"})
    assert "Git LFS" in changes()["a.yaml"]["old_diagnostics"][0]["message"]
    write(repository, {f".git/lfs/objects/{digest[:2]}/{digest[2:4]}/{digest}": old})
    assert U(changes()["a.yaml"]) == [6, 8]


def test_a_sparse_checkout_deletes_nothing(repository):
    commit(LAB | {"other/a.yaml": ALONE})
    git("sparse-checkout", "set", "--cone", "elsewhere")
    assert not (repository / "other").exists()
    assert changes(status=0) == {}


def test_nothing_is_written(repository):
    commit(LAB)
    os.utime("alone.yaml", (1, 1))  # git status would now rewrite the index
    write(repository, {"mass.yaml": BUDGET.replace("4", "5")})

    def state():
        return {path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes()) for path in repository.rglob("*")}

    before = state()
    assert list(changes()) == ["mass.yaml"]
    assert state() == before


def refusal(*arguments):
    ran = run("diff", *arguments)
    assert (ran.exit_code, ran.stdout, len(ran.stderr.splitlines())) == (2, "", 1)
    return ran.stderr


def test_outside_a_repository_and_without_git(isolated, monkeypatch):
    assert "is not in a git work tree" in refusal("--rev", "HEAD")
    monkeypatch.setenv("PATH", str(isolated))
    assert "needs git" in refusal("--rev", "HEAD")


def test_unknown_revisions_and_paths(repository):
    commit(LAB)
    for revision in ("nope", "HEAD..nope", "HEAD~5", "HEAD:mass.yaml"):
        assert "knows no revision" in refusal("--rev", revision)
    assert "no `mas.yaml` on either side" in refusal("--rev", "HEAD", "mas.yaml")
    assert "outside the repository" in refusal("--rev", "HEAD", ".", "..")


def test_a_leading_dash_is_never_an_option(repository):
    commit({"--all.yaml": ALONE})
    for revision in ("--all", "HEAD..--output=x", "-h...HEAD"):
        assert "is not a revision" in refusal(f"--rev={revision}")
    write(repository, {"--all.yaml": ALONE.replace("u: 1", "u: 2")})
    assert list(changes("--", "--all.yaml")) == ["--all.yaml"]


def difftool(*arguments):
    ran = subprocess.run(
        ["git", "difftool", "-y", "-x", "budgetc diff", *arguments], capture_output=True, encoding="utf-8", check=True
    )
    assert ran.stderr == ""
    return " ".join(ran.stdout.split())


def test_difftool_on_the_work_tree(repository, monkeypatch):
    commit({"_procedure.yaml": PROCEDURE, "sub/mass.yaml": BUDGET.replace("_pro", "../_pro"), "notes.md": "a"})
    write(repository, {"sub/mass.yaml": BUDGET.replace("_pro", "../_pro").replace("4", "7.2"), "notes.md": "b"})
    monkeypatch.chdir("sub")
    shown = difftool()
    assert shown.startswith("sub/mass.yaml ===")
    assert "± 10 mg → ± 16 mg" in shown  # 2·√(3² + 7.2²) = 15.6
    assert "Only sub/mass.yaml is taken as it was" in shown
    assert shown.endswith("1 budget changed; 1 stated result moved.")


def test_difftool_between_commits(repository):
    commit(LAB)
    os.rename("alone.yaml", "single.yaml")
    commit({"_procedure.yaml": PROCEDURE.replace("3", "7.5"), "new.yaml": "model: x\ncomponents: {x: {u: 1}}"})
    shown = difftool("HEAD~", "HEAD")
    for words in ("± 10 mg → ± 17 mg", "new.yaml (added)", "alone.yaml → single.yaml (renamed)"):
        assert words in shown


def test_difftool_on_a_deleted_file(repository, monkeypatch):
    """With the arguments and variables that git gives, as the two tests above start enough processes."""
    write(repository, {"_procedure.yaml": PROCEDURE, "tmp/git-blob-a1B2c3/mass.yaml": BUDGET})
    monkeypatch.setenv("BASE", "mass.yaml")
    monkeypatch.setenv("GIT_DIFF_PATH_TOTAL", "1")
    shown = run("diff", repository / "tmp/git-blob-a1B2c3/mass.yaml", "/dev/null").stdout
    assert shown.startswith("mass.yaml (removed)")
    assert "Stated: ± 10 mg" in shown


def test_the_hook_under_the_real_pre_commit(repository, monkeypatch, tmp_path_factory):
    """As a local hook, since installing the package into pre-commit's own environment needs the network."""
    manifest = ROOT / ".pre-commit-hooks.yaml"
    (hook,) = yaml.safe_load(manifest.read_text())
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path_factory.mktemp("pre-commit")))
    config = {"repos": [{"repo": "local", "hooks": [hook | {"language": "system"}]}]}
    commit(LAB | {".pre-commit-config.yaml": yaml.dump(config), "r.csv": "r\n1\n2\n"})
    commit({"data.yaml": "components: {a: {readings: {file: r.csv}}}"})

    def pre_commit(*arguments):
        return subprocess.run([shutil.which("pre-commit"), *arguments], capture_output=True, encoding="utf-8")

    assert pre_commit("validate-manifest", manifest).returncode == 0
    assert pre_commit("run", "budgetc-validate", "--all-files").returncode == 0
    write(repository, {"r.csv": "r\n1\nOVLD\n3\n"})
    git("add", "r.csv")
    ran = pre_commit("run", "budgetc-validate")
    assert (ran.returncode, "r.csv:3" in ran.stdout) == (1, True)
