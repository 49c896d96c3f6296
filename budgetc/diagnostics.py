"""The one record for everything that budgetc has to say about a file."""

from __future__ import annotations

import bisect
import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

Severity = Literal["error", "warning"]


@dataclass(frozen=True)
class Diagnostic:
    file: str
    line: int
    column: int
    severity: Severity
    code: str
    message: str
    source: str = field(default="", compare=False)
    """The text of that line, to show beneath the message."""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}: {self.severity}: {self.message} [{self.code}]"


class BudgetError(Exception):
    """Invalid input. `diagnostics` holds every error and warning that was found."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class AlreadyReported(BudgetError):
    """Ends work that depends on something faulty, so that one fault gives one message."""

    def __init__(self) -> None:
        super().__init__(())


@dataclass(eq=False)
class SourceFile:
    name: str
    """What messages call the file."""
    path: Path | None = None
    lines: list[str] = field(default_factory=list, repr=False)


class Location(NamedTuple):
    """A place in a file. Lines and columns count from 1."""

    file: SourceFile
    line: int = 1
    column: int = 1

    def diagnostic(self, severity: Severity, code: str, message: str) -> Diagnostic:
        lines = self.file.lines
        source = lines[self.line - 1] if 0 < self.line <= len(lines) else ""
        return Diagnostic(self.file.name, self.line, self.column, severity, code, message, source)

    def error(self, code: str, message: str) -> BudgetError:
        return BudgetError([self.diagnostic("error", code, message)])


class Log:
    """Gathers diagnostics, so that one run reports every fault."""

    def __init__(self) -> None:
        self._found: dict[Diagnostic, None] = {}
        self.failed = False

    def extend(self, diagnostics: Iterable[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            self._found[diagnostic] = None
            self.failed |= diagnostic.severity == "error"

    def error(self, at: Location, code: str, message: str) -> None:
        self.extend([at.diagnostic("error", code, message)])

    def warn(self, at: Location, code: str, message: str) -> None:
        self.extend([at.diagnostic("warning", code, message)])

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Record a fault in the block, and go on after it."""
        try:
            yield
        except BudgetError as error:
            self.extend(error.diagnostics)
            self.failed = True

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return tuple(sorted(self._found, key=lambda found: (found.file, found.line, found.column)))

    def raise_if_failed(self) -> None:
        if self.failed:
            raise BudgetError(self.diagnostics)


def _neighbours(word: str, names: list[str]) -> list[str]:
    ordered = sorted(names)
    middle = bisect.bisect(ordered, word)
    return ordered[max(middle - 10, 0) : middle + 10]


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that was probably meant."""
    folded = {name.casefold(): name for name in known}
    word, names = word.casefold()[:80], list(folded)
    if len(names) > 100:  # Comparing with thousands takes long, so only those that start or end alike are tried.
        backwards = _neighbours(word[::-1], [name[::-1] for name in names])
        names = _neighbours(word, names) + [name[::-1] for name in backwards]
    close = difflib.get_close_matches(word, names, n=1, cutoff=0.65)
    return folded[close[0]] if close else None


def listed(words: Iterable[str], conjunction: str = "and", most: int = 14) -> str:
    """`a, b and c`, cut short where there are many."""
    names = list(words)
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1} more"]
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else "".join(names)


def quoted(text: str) -> str:
    """A user's words inside a message."""
    return f"`{text if len(text) <= 60 else text[:57] + '...'}`"


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else all of them."""
    names = list(known)
    if meant := nearest(word, names):
        return f"; did you mean {quoted(meant)}?"
    return f"; known here: {listed(map(quoted, names))}" if names else ""
