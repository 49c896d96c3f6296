"""Jinja, in its sandbox, with a lab's templates laid over the built-in ones."""

from __future__ import annotations

import os
import traceback
from collections.abc import Callable, Mapping
from functools import lru_cache
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
from jinja2 import nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment

from budgetc import limits
from budgetc.diagnostics import BudgetError, Location, SourceFile, listed, quoted, suggestion
from budgetc.report.document import DRAFT_NOTICE, Document
from budgetc.source.decoding import decode
from budgetc.source.files import Files

OVERRIDABLE = (
    *("certificate.html", "report.html", "document.html", "style.css"),
    *("certificate.md", "report.md", "document.md"),
)
_BUILT_IN = "budgetc/"
"""Under this prefix a name always means the built-in template."""


class Templates(jinja2.BaseLoader):
    def __init__(self, folder: Path | None, finalize: Callable[[Any], Any], *, html: bool) -> None:
        self._folder = folder and Path(os.path.realpath(folder))
        self._files = Files(self._folder)
        self._own: dict[str, SourceFile] = {}
        self._checked: set[str] = set()
        self._environment = ImmutableSandboxedEnvironment(
            loader=self,
            autoescape=html,
            finalize=finalize,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=False,
        )
        # The same input must give the same bytes.
        del self._environment.globals["lipsum"], self._environment.filters["random"]
        if folder and not any((folder / name).exists() for name in OVERRIDABLE):
            message = f"this folder overrides no template; the names are {listed(OVERRIDABLE)}"
            raise Location(SourceFile(str(folder))).error("template", message)

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, None]:
        name = template.removeprefix(_BUILT_IN)
        if self._folder and name == template and os.path.lexists(self._folder / name):
            return self._read_own(self._folder, name), name, None
        if name not in (*OVERRIDABLE, "index.html"):
            raise jinja2.TemplateNotFound(template, f"there is no template {quoted(template)}")
        return _built_in(name), _BUILT_IN + name, None

    def _read_own(self, folder: Path, name: str) -> str:
        path = self._files.real(folder / name)
        if not path.is_relative_to(folder) or ".git" in (part.lower() for part in path.relative_to(folder).parts):
            if self._own:
                raise jinja2.TemplateNotFound(name, f"{quoted(name)} lies outside the folder of templates")
            raise Location(self._files.source(folder / name)).error("template", "this link leads outside its folder")
        file = self._own[name] = self._files.source(folder / name)
        at = Location(file)
        text = decode(self._files.read(path, name, at), at)
        file.lines = text.split("\n")
        return text

    def render(self, name: str, context: Mapping[str, Any]) -> str:
        try:
            if self._folder and name not in self._checked:
                self._refuse_unknown_blocks(name, limits.CHAIN)
                self._checked.add(name)
            return self._environment.get_template(name).render(context)
        except BudgetError:
            raise
        except Exception as error:
            if not self._own:
                raise
            raise self._fault(error) from None

    def _refuse_unknown_blocks(self, name: str, depth: int) -> set[str]:
        """Jinja passes over a block that the parent lacks, so a misspelt one would change nothing. Returns all."""
        source, filename, _ = self.get_source(self._environment, name)
        tree = self._environment.parse(source, name, filename)
        own = {block.name for block in tree.find_all(nodes.Block)}
        parent = tree.find(nodes.Extends)
        if not parent or not isinstance(parent.template, nodes.Const):
            return own
        if not depth:
            message = f"the template extends itself; name the built-in one as {quoted(_BUILT_IN + name)}"
            raise Location(self._own.get(name) or SourceFile(name), parent.lineno).error("template", message)
        inherited = self._refuse_unknown_blocks(str(parent.template.value), depth - 1)
        for block in tree.body if filename in self._own else ():
            if isinstance(block, nodes.Block) and block.name not in inherited:
                message = f"there is no block {quoted(block.name)}{suggestion(block.name, sorted(inherited))}"
                raise Location(self._own[filename], block.lineno).error("template", message)
        return own | inherited

    def _fault(self, error: Exception) -> BudgetError:
        """At the innermost line of the lab's templates, which Jinja puts in the traceback."""
        places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
        if isinstance(error, jinja2.TemplateSyntaxError):
            places.append((error.filename or "", error.lineno))
        name, line = next((place for place in reversed(places) if place[0] in self._own), (next(iter(self._own)), 1))
        said = error.message if isinstance(error, jinja2.TemplateError) else f"{type(error).__name__}: {error}"
        return Location(self._own[name], line or 1).error("template", f"in the template, {said}")

    def document(self, document: Document, extension: str, **more: object) -> str:
        """No template can drop what tells a draft from a certificate, or what `verify` looks for."""
        name = f"{document.kind}.{extension}"
        text = self.render(name, context_of(document) | more)
        if document.draft and "DRAFT" not in text:
            message = "the template does not mark a draft; add {% if draft %}{{ draft_notice }}{% endif %}"
            raise Location(self._own.get(name) or next(iter(self._own.values()))).error("template", message)
        return text if document.imprint in text else f"{text.rstrip()}\n\n<!-- {document.imprint} -->\n"


def cached(folder: Path | None, finalize: Callable[[Any], Any], *, html: bool) -> Templates:
    """Compiled once for a batch, and again when a long-running program finds the folder changed."""
    files = sorted(path for path in folder.iterdir() if path.is_file()) if folder else ()
    state = tuple((path.absolute(), path.stat().st_mtime_ns, path.stat().st_size) for path in files)
    return _compiled(folder, finalize, html, state)


@lru_cache(maxsize=4)
def _compiled(folder: Path | None, finalize: Callable[[Any], Any], html: bool, state: object) -> Templates:
    return Templates(folder, finalize, html=html)


def _built_in(name: str) -> str:
    return resources.files("budgetc.templates").joinpath(name).read_text(encoding="utf-8")


def context_of(document: Document) -> dict[str, object]:
    """Text and blocks only: through the Evaluation a template could reach files."""
    return {
        "draft": document.draft,
        "draft_notice": DRAFT_NOTICE,
        "heading": document.heading,
        "title": document.title,
        "id": document.id,
        "running_head": document.running_head,
        "laboratory": document.laboratory,
        "details": document.details,
        "imprint": document.imprint,
        "results": document.stated,
        "sections": document.sections,
        "body": document.body,
        "annex": document.annex,
    }
