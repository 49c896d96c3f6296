"""No path leaves the root."""

from pathlib import Path

import pytest
from budgets import flat, refusal, result
from support import write

import budgetc

SVG = "<svg xmlns='http://www.w3.org/2000/svg' xmlns:x='http://www.w3.org/1999/xlink'>%s</svg>"
ONE = flat("a: {u: 1}")
LOGO = ONE + "certificate: {laboratory: {logo: '%s'}}"
NAMING = {
    "extends": "extends: '%s'",
    "from": flat("a: {from: '%s'}"),
    "readings": flat("a: {readings: {file: '%s'}}"),
    "duplicates": flat("a: {duplicates: {file: '%s', columns: [A, B]}}"),
    "points": ONE + "points: {file: '%s'}",
    "logo": LOGO,
}


@pytest.mark.parametrize("key", NAMING)
@pytest.mark.parametrize("way", ["../lab-old/x", "..\\lab-old\\x", "{}/lab-old/x", "link", "door/x", "C:/x", ".git/x"])
def test_ways_out(folder, key, way):
    written = way.format(folder)
    write(folder, {"lab-old/x": ONE, "lab/.git/x": ONE, "lab/b.yaml": NAMING[key] % written})
    (folder / "lab/link").symlink_to(folder / "lab-old/x")
    (folder / "lab/door").symlink_to(folder / "lab-old")
    assert refusal(Path("lab/b.yaml")).split()[1] == "outside-root:"


def test_an_ancestor_has_the_same_root(folder):
    write(folder, {"x": ONE, "lab/.git/x": "", "lab/a.yaml": "extends: ../x", "lab/b.yaml": flat("a: {from: a.yaml}")})
    assert refusal(Path("lab/b.yaml")).startswith("lab/a.yaml:1:10 outside-root")


def test_which_folder_is_the_root(folder, monkeypatch):
    write(folder, {"lab/_a.yaml": ONE, "lab/jobs/b.yaml": "extends: ../_a.yaml", "elsewhere/x": ""})
    job = folder / "lab/jobs/b.yaml"
    assert result(job)["u_c"] == 1
    monkeypatch.chdir("elsewhere")
    assert "outside-root" in refusal(job)
    assert budgetc.load(job, root=folder).files == {job, folder / "lab/_a.yaml"}
    (folder / "lab/.git").mkdir()
    assert result(job)["u_c"] == 1


@pytest.mark.parametrize("name", ["folder", "loop", "x" * 300])
def test_what_is_no_file(folder, name):
    (folder / "folder").mkdir()
    (folder / "loop").symlink_to("loop")
    assert refusal(f"extends: {name}").startswith("1:10 missing-file")


@pytest.mark.parametrize(
    "content",
    ["<script/>", "<g onload='f()'/>", "<image href='o.png' x:href='#a'/>", "<style><g/>@import 'o.css';</style>"],
)
def test_a_logo_is_only_a_picture(folder, content):
    write(folder, {"l.svg": SVG % content})
    assert refusal(LOGO % "l.svg").startswith("3:34 logo")
