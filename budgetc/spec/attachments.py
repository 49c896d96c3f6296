"""The data files, logo and other budgets that one budget names, and the fingerprint of them all."""

from __future__ import annotations

import hashlib
import json
import struct
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

from budgetc import limits
from budgetc.diagnostics import Location, Log, quoted
from budgetc.source import nodes
from budgetc.source.files import Files
from budgetc.source.images import Image, read_image
from budgetc.source.nodes import Node, Scalar
from budgetc.spec.budget import Budget
from budgetc.spec.fields import Fields
from budgetc.spec.units import Unit

if TYPE_CHECKING:
    from budgetc.source.table import Column, Table

_Result = TypeVar("_Result")
# Under these keys the order is that of a document's rows.
_ORDERED = ("components", "checks", "environment", "fits")


class Attachments:
    def __init__(
        self, files: Files, root: Path, log: Log, read: set[Path], load: Callable[[Path, Scalar], Budget]
    ) -> None:
        self.log = log
        self.read = read
        self.ancestors: dict[Budget, None] = {}
        self.unapplied: dict[Unit, Location] = {}
        self._done: dict[Hashable, Any] = {}
        self._files, self._root, self._load = files, root, load
        self._digests: set[str] = set()
        self._columns: dict[tuple[Path, str, str], tuple[Sequence[float], str | None]] = {}

    @contextmanager
    def apart(self) -> Iterator[Log]:
        """A log of its own for the block. Failure carries over; the caller passes on the messages."""
        outer, self.log = self.log, Log()
        try:
            with self.log.catching():
                yield self.log
        finally:
            outer.failed |= self.log.failed
            self.log = outer

    def once(self, key: Hashable, compute: Callable[[], _Result]) -> _Result:
        if key not in self._done:
            self._done[key] = compute()
        return cast(_Result, self._done[key])

    def _locate(self, name: Scalar) -> Path:
        path = self.once((name.text, name.at.file), lambda: self._files.locate(name.text, name.at, self._root))
        self.read.add(path)
        return path

    def _content(self, request: Fields) -> tuple[bytes, str]:
        name = request.scalar("file")
        path = self._locate(name)
        return self._files.read(path, name.text, name.at, data=True), self._files.source(path).name

    def _noted(self, request: Fields, column: Column) -> tuple[Sequence[float], str | None]:
        """The numbers rather than the bytes, so that saving a file in another form changes no fingerprint."""
        values = column.values if isinstance(column.values, list) else list(map(float, column.values))
        digest = hashlib.sha256(json.dumps([_canonical(request.mapping), column.unit]).encode())
        for start in range(0, len(values), 65_536):
            part = values[start : start + 65_536]
            digest.update(struct.pack(f"<{len(part)}d", *part))
        self._digests.add(digest.hexdigest())
        return values, column.unit

    def note(self, node: Node) -> None:
        self._digests.add(_digest(_canonical(node)))

    def column(self, request: Fields) -> tuple[Sequence[float], str | None]:
        from budgetc.source.table import read_column

        heading, sheet = request.text("column"), request.text("sheet")
        key = self._locate(request.scalar("file")), heading, sheet
        if key not in self._columns:
            column = read_column(*self._content(request), column=heading or None, sheet=sheet or None, at=request.at)
            if not heading and (taken := column.heading) and not column.unit and taken == taken.upper():
                message = f"{quoted(taken)} is taken for the heading, but could be a failed reading; add `column:`"
                self.log.warn(request.at, "column-heading", f"{message} with that word if it is the heading")
            self._columns[key] = self._noted(request, column)
        return self._columns[key]

    def pair(self, request: Fields) -> list[tuple[Sequence[float], str | None]]:
        return self.once(request.mapping, lambda: self._pair(request))

    def _pair(self, request: Fields) -> list[tuple[Sequence[float], str | None]]:
        from budgetc.source.table import read_paired_columns

        request.node("columns")
        first, second = (heading.text for heading in request.scalars("columns"))
        sheet = request.text("sheet") or None
        columns = read_paired_columns(*self._content(request), columns=(first, second), sheet=sheet, at=request.at)
        return [self._noted(request, column) for column in columns]

    def table(self, request: Fields) -> Table:
        from budgetc.source.table import read_table

        return read_table(
            *self._content(request), sheet=request.text("sheet") or None, wanted=("label",), most=limits.POINTS + 1
        )

    def image(self, name: Scalar) -> Image:
        image = read_image(self._files.read(self._locate(name), name.text, name.at), name.text, name.at)
        self._digests.add(hashlib.sha256(image.content).hexdigest())
        return image

    def budget(self, path: Scalar) -> Budget:
        ancestor = self._load(self._locate(path), path)
        if ancestor not in self.ancestors:
            self.ancestors.update(dict.fromkeys((*ancestor.ancestors, ancestor)))
            self.read |= ancestor.files
        self._digests.add(_digest([path.text, ancestor.fingerprint]))
        return ancestor

    def fingerprint(self, tree: nodes.Mapping) -> str:
        return _digest([_canonical(tree), sorted(self._digests)])


def _canonical(node: Node, ordered: bool = False) -> object:
    if isinstance(node, nodes.Mapping):
        keys = node.entries if ordered else sorted(node.entries)
        return {key: _canonical(node.entries[key], key in _ORDERED) for key in keys}
    if isinstance(node, nodes.Sequence):
        return [_canonical(item) for item in node.items]
    return node.text if isinstance(node, Scalar) else None


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()
