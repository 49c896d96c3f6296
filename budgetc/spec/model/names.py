"""Which declared name a name in a model means."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable


def twin(name: str) -> str:
    """Two keyboards give two µ and two Ω that look the same. θ and ϑ do not, and may well be two quantities."""
    return name if name.isascii() else unicodedata.normalize("NFC", name).replace("\u03bc", "µ")


class Names:
    def __init__(self, declared: Iterable[str]) -> None:
        self.declared = dict.fromkeys(declared)
        self._twins = {twin(name): name for name in self.declared}

    def meant(self, spelt: str) -> str | None:
        return spelt if spelt in self.declared else self._twins.get(twin(spelt))
