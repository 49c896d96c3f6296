"""Files to Budgets. A Loader reads each file once, however many budgets extend it or draw from it."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from budgetc import limits
from budgetc.diagnostics import AlreadyReported, BudgetError, Diagnostic, Location, Log, SourceFile, quoted
from budgetc.source import yaml_tree
from budgetc.source.decoding import decode, tidy
from budgetc.source.files import Files, is_fragment
from budgetc.source.merge import children, descend
from budgetc.source.nodes import Mapping, Node, Scalar, Sequence
from budgetc.spec import schema, size
from budgetc.spec.assemble import assemble
from budgetc.spec.attachments import Attachments
from budgetc.spec.budget import Budget
from budgetc.spec.fields import Fields
from budgetc.spec.overlay import overlay
from budgetc.spec.quantities import as_number
from budgetc.spec.recent import Recent
from budgetc.version import FORMAT


@dataclass(frozen=True)
class _Layer:
    """One file, through the schema check."""

    start: Location
    tree: Mapping
    parents: tuple[Scalar, ...]
    diagnostics: tuple[Diagnostic, ...]


class Loader:
    def __init__(self, files: Files | None = None) -> None:
        self.files = files or Files()
        self._layers: dict[Path, _Layer] = {}
        self._budgets: dict[tuple[Path, Path], Budget | BudgetError] = {}
        self._recent: Recent[tuple[Path, Path], Budget] = Recent()
        self._failures: list[tuple[Path, Path]] = []
        self._chain: list[Path] = []
        self._depths: dict[Budget, int] = {}

    def load(self, path: Path, *, confined: bool = False) -> Budget:
        """`confined` refuses a link that leaves the root; it is for files that were found rather than named."""
        real, root, at = self._open(path, confined)
        # A chain that was too long from another budget may be short enough from this one.
        for key in self._failures:
            del self._budgets[key]
        self._failures.clear()
        if known := self._budgets.get((real, root)):
            return _outcome(known)
        budget = self._recent.take((real, root)) or self._budget(
            self._layers.get(real) or self._read(real, at.file.name, at), root
        )
        self._recent.keep((real, root), budget, budget)
        return budget

    def loads(self, text: str, name: str = "<text>") -> Budget:
        """Paths in the text start from the current folder."""
        at = Location(SourceFile(name))
        if len(text.encode(errors="replace")) > limits.BUDGET_BYTES:
            raise at.error("limit", f"the text is larger than the limit of {limits.BUDGET_BYTES // 10**6} MB")
        return self._budget(_layer(tidy(text), at.file), self.files.root_of(self.files.real(Path())))

    def tree(self, path: Path, *, confined: bool = False) -> tuple[Mapping, tuple[Diagnostic, ...]]:
        """A budget or fragment with all that it extends, and the warnings so far. Nothing is computed."""
        real, root, at = self._open(path, confined)
        log = Log()
        with log.catching():
            tree = self._merged(self._read(real, at.file.name, at), root, log, set(), fragment=is_fragment(path))
        log.raise_if_failed()
        return tree, log.diagnostics

    def _open(self, path: Path, confined: bool) -> tuple[Path, Path, Location]:
        real, folder = self.files.real(path), self.files.real(path.parent)
        root = self.files.root_of(folder)
        at = Location(SourceFile(os.fspath(path).replace(os.sep, "/")))
        if confined:
            self.files.confine(real, path.name, at, root)
        return real, root, at

    def _read(self, path: Path, written: str, at: Location) -> _Layer:
        file = self.files.source(path)
        return _layer(decode(self.files.read(path, written, at), Location(file), prose=True), file)

    def _budget(self, layer: _Layer, root: Path) -> Budget:
        log = Log()
        path = layer.start.file.path
        read = {path} if path else set()
        self._chain.append(path or Path())
        try:
            with log.catching():
                tree = self._merged(layer, root, log, read)
                self._read_ahead(tree, root)
                sources = Attachments(
                    self.files, root, log, read, lambda other, name: self._ancestor(other, name, root)
                )
                budget = assemble(tree, layer.start, sources)
        except RecursionError:
            raise layer.start.error("limit", "the nesting, over the whole chain of files, is too deep") from None
        finally:
            self._chain.pop()
        log.raise_if_failed()
        return budget

    def _read_ahead(self, tree: Mapping, root: Path) -> None:
        """From here, so that the depths of a chain's files do not add up. Faults are reported where they matter."""
        points = tree.entries.get("points")
        owners = (tree, *points.items) if isinstance(points, Sequence) else (tree,)
        for name in {(name.text, name.at.file): name for owner in owners for name in _drawn_from(owner)}.values():
            with suppress(BudgetError):
                self._ancestor(self.files.locate(name.text, name.at, root), name, root)

    def _ancestor(self, path: Path, name: Scalar, root: Path) -> Budget:
        _refuse_cycle(self._chain, path, name, "budgets draw from each other")
        key = (path, root)
        if key not in self._budgets:
            try:
                self._budgets[key] = found = self._recent.take(key) or self._budget(
                    self._layers.get(path) or self._read(path, name.text, name.at), root
                )
                self._depths[found] = 1 + max(map(self._depths.__getitem__, found.ancestors), default=0)
            except BudgetError as error:
                if all(_stands_at(fault, name.at) for fault in error.diagnostics):
                    raise  # A file that cannot be read is reported at every place that names it.
                self._budgets[key] = error
                self._failures.append(key)
        budget = _outcome(self._budgets[key])
        _refuse_long_chain(len(self._chain) + self._depths[budget], name)
        return budget

    def _merged(self, layer: _Layer, root: Path, log: Log, read: set[Path], fragment: bool = False) -> Mapping:
        """Each file is merged once, above those that it extends, so a diamond neither grows nor undoes a change."""
        ordered: dict[Path | None, _Layer] = {}
        failed: set[Path] = set()

        def visit(current: _Layer, trail: list[Path]) -> None:
            log.extend(current.diagnostics)
            faults = Log()
            for name in current.parents:
                with faults.catching():
                    path = self.files.locate(name.text, name.at, root)
                    _refuse_cycle(trail, path, name, "files extend each other")
                    if path in failed:
                        raise AlreadyReported
                    if path not in ordered:
                        read.add(path)
                        failed.add(path)
                        if path not in self._layers:
                            self._layers[path] = self._read(path, name.text, name.at)
                        visit(self._layers[path], [*trail, path])
                        failed.remove(path)
            faults.raise_if_failed()
            ordered[current.start.file.path] = current

        visit(layer, [layer.start.file.path or Path()])
        merged = None
        for current in ordered.values():
            merged = overlay(merged, current.tree, log, fragment=fragment)
        assert merged
        return merged


def _drawn_from(owner: Node) -> Iterator[Scalar]:
    for _, component in children(descend(owner, "components")):
        if isinstance(name := descend(component, "from"), Scalar) and not name.is_null:
            yield name
        yield from _drawn_from(component)


def _stands_at(fault: Diagnostic, at: Location) -> bool:
    return (fault.file, fault.line, fault.column) == (at.file.name, at.line, at.column)


def _outcome(known: Budget | BudgetError) -> Budget:
    if isinstance(known, BudgetError):
        raise BudgetError(known.diagnostics)
    return known


def _refuse_cycle(trail: list[Path], path: Path, name: Scalar, what: str) -> None:
    if path in trail:
        members = " -> ".join(member.name for member in (*trail[trail.index(path) :], path))
        raise name.at.error("cycle", f"{what} in a cycle: {members}")
    _refuse_long_chain(len(trail) + 1, name)


def _refuse_long_chain(length: int, name: Scalar) -> None:
    if length > limits.CHAIN:
        raise name.at.error("limit", f"with {quoted(name.text)} the chain is over the limit of {limits.CHAIN} files")


def _layer(text: str, file: SourceFile) -> _Layer:
    log = Log()
    with log.catching():
        tree = yaml_tree.parse(text, file, log)
        _refuse_before_checking(tree)
        tree = schema.check(tree, log)
        fields = Fields(tree, "the budget", Location(file))
        parents: list[Scalar] = []
        if "extends" in fields:
            several = isinstance(fields.node("extends"), Sequence)
            parents = fields.scalars("extends") if several else [fields.scalar("extends")]
        for key in ("extends", "format"):
            tree.entries.pop(key, None)
        return _Layer(Location(file), tree, tuple(parents), log.diagnostics)
    raise BudgetError(log.diagnostics)


def _refuse_before_checking(tree: Mapping) -> None:
    """A newer format's keys would all seem misspelt, and the schema check of a huge file takes long."""
    version = descend(tree, "format")
    if isinstance(version, Scalar) and (as_number(version.text) or 0) > FORMAT:
        message = f"this file has format {version.text}, and this release reads up to {FORMAT}; upgrade budgetc"
        raise version.at.error("newer-format", message)
    size.refuse_too_many_components(tree)
    size.refuse_too_much_work(tree)
