import pytest
from documents import BUDGET, CERTIFICATE, rendered, seen
from support import run, write

EXTENDS = '{% extends "budgetc/certificate.html" %}\n'


def with_templates(folder, files, budget=CERTIFICATE, format="html", **options):
    write(folder / "look", files)
    return rendered(budget, format, templates=folder / "look", **options)


def test_one_block_is_overridden(folder):
    own = EXTENDS + "{% block letterhead %}Own head of {{ laboratory.name }}{% endblock %}"
    text = seen(with_templates(folder, {"certificate.html": own}))
    assert "Own head of The Laboratory" in text and "1.23 mg ± 0.10 mg" in text


def test_the_stylesheet_is_replaced_but_a_draft_stays_marked(folder):
    document = with_templates(folder, {"style.css": "h1 { color: teal }"}, draft=True)
    assert "color: teal" in document and ".cover header" not in document
    assert "watermark {" in document and "counter(pages)" in document


@pytest.mark.parametrize(("format", "shown"), [("html", "&lt;b&gt;*"), ("md", "&lt;b&gt;\\*")])
def test_a_whole_template_escapes_text_and_keeps_the_imprint(folder, format, shown):
    own = "{{ title }} {{ results[0].value }} {{ results[0].U }} {{ results[0].U_unit }}"
    document = with_templates(folder, {f"report.{format}": own}, BUDGET + "title: <b>*\n", format)
    assert document.startswith(f"{shown} 1.23 0.10 mg\n\n<!-- budgetc ")


@pytest.mark.parametrize(
    ("template", "said"),
    [
        (
            EXTENDS + "{% block heading %}\n{{ customr }}{% endblock %}",
            "certificate.html:3:1: error: in the template, 'customr'",
        ),
        ("\n{% if %}", "certificate.html:2:1: error: in the template, Expected an expression"),
        (
            EXTENDS + "{% block heding %}{% endblock %}",
            ":2:1: error: there is no block `heding`; did you mean `heading`?",
        ),
        ('{% extends "certificate.html" %}', "extends itself"),
        ("{{ title.__class__.__mro__ }}", "is unsafe"),
        ("{{ sections.clear() }}", "is unsafe"),
        ('{% include "../c.yaml" %}', "look/certificate.html:1:1: error: in the template, `../c.yaml` lies outside"),
        ('{% include "gone.html" %}', "there is no template `gone.html`"),
        ("{{ 1 / 0 }}", "ZeroDivisionError"),
        ("no mark", "does not mark a draft"),
    ],
)
def test_a_faulty_template_is_a_located_error(folder, template, said):
    write(folder, {"c.yaml": CERTIFICATE, "look/certificate.html": template})
    done = run("build", "c.yaml", "--templates", "look", "--draft")
    assert done.exit_code == 2 and said in done.stderr
    assert not (folder / "build").exists()


def test_a_folder_that_overrides_nothing_is_refused(folder):
    write(folder, {"c.yaml": CERTIFICATE, "look/certificat.html": ""})
    assert "overrides no template" in run("build", "c.yaml", "--templates", "look").stderr
