"""Which files a budget uses, found without checking or evaluating it, so that untouched budgets cost little."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from budgetc import limits
from budgetc.diagnostics import BudgetError, Location, Log
from budgetc.source import yaml_tree
from budgetc.source.decoding import decode
from budgetc.source.merge import descend
from budgetc.source.nodes import Mapping, Node, Scalar, Sequence
from budgetc.spec.loader import Loader
from budgetc.spec.schema import schema_text

_NAME_YAML = ("extends", "from")
_NAME_DATA = ("file", "logo")
# A backslash could spell one of these keys with escapes.
_MAY_NAME = re.compile("|".join((*_NAME_YAML, *_NAME_DATA, r"\\")))
_TOP_KEY = re.compile(r"^[\"']?(\w[\w-]*)[\"']?\s*:", re.MULTILINE)
_ANYWHERE = {"format", "title", "description"}


class _Names(NamedTuple):
    files: list[tuple[str, Path]]
    """Each with the key that names it."""
    hidden: bool = False
    """Whether a table of points may name further budgets in its cells."""


class Uses:
    """Of one side. It may find a file too many, never one too few."""

    def __init__(self, loader: Loader) -> None:
        self._loader, self._files = loader, loader.files
        self._names: dict[tuple[Path, Path], _Names] = {}
        self.extended: set[Path] = set()
        """Among the files found so far."""

    def of(self, path: Path) -> set[Path]:
        """Real paths, its own among them."""
        root = self._files.root_of(self._files.real(path.parent))
        waiting = [self._files.real(path)]
        found, parsed, hidden = set(waiting), set(waiting), False
        while waiting:
            current = waiting.pop()
            if (current, root) not in self._names:
                self._names[current, root] = self._read(current, root)
            names = self._names[current, root]
            hidden |= names.hidden
            for key, other in names.files:
                found.add(other)
                if key == "extends":
                    self.extended.add(other)
                if key in _NAME_YAML and other not in parsed:
                    parsed.add(other)
                    waiting.append(other)
        if hidden:
            try:
                found |= self._loader.load(path, confined=True).files
            except BudgetError as error:
                found |= {self._files.real(Path(one.file)) for one in error.diagnostics}
        return found

    def content(self, path: Path) -> bytes:
        with suppress(OSError):
            return self._files.content(self._files.real(path), limits.BUDGET_BYTES)
        return b""

    def _text(self, path: Path) -> str:
        content = self.content(path)
        with suppress(BudgetError):
            return decode(content, Location(self._files.source(path)))
        return content.decode(errors="replace")

    def _tree(self, path: Path, text: str) -> Mapping | None:
        with suppress(BudgetError):
            return yaml_tree.parse(text, self._files.source(path), Log())
        return None

    def _read(self, path: Path, root: Path) -> _Names:
        text = self._text(path)
        tree = self._tree(path, text) if _MAY_NAME.search(text) else None
        table = descend(tree, "points", "file")
        files, hidden = [], False
        for key, name in _naming(tree):
            with suppress(BudgetError, OSError):
                files.append((key, other := self._files.locate(name.text, name.at, root)))
                if name is table:
                    content = self._files.content(other, limits.DATA_BYTES)
                    hidden = b"\0" in content or b"from" in content.lower()
        return _Names(files, hidden)

    def is_budget(self, path: Path) -> bool:
        """Whether it is meant as one, sound or not: at least half of its keys are a budget's."""
        text = self._text(path)
        tree = self._tree(path, text)
        keys = set(tree.entries if tree else _TOP_KEY.findall(text))
        known = keys & _budget_keys()
        return bool(known - _ANYWHERE) and (2 * len(known) >= len(keys) or "measurand" in known)


@cache
def _budget_keys() -> frozenset[str]:
    return frozenset(json.loads(schema_text())["properties"])


def _naming(node: Node | None, key: str = "") -> Iterator[tuple[str, Scalar]]:
    if isinstance(node, Mapping):
        for name, child in node.entries.items():
            yield from _naming(child, name)
    elif isinstance(node, Sequence):
        for item in node.items:
            yield from _naming(item, key)
    elif isinstance(node, Scalar) and (key in _NAME_YAML or key in _NAME_DATA):
        yield key, node
