"""A module's exported names as completion candidates."""

from __future__ import annotations

import re

from typecheck_build.analysis.editor.ranking import Candidate
from typecheck_build.checker.symbols import Symbol, Unresolved
from typecheck_build.languages.interface import Interface


class Exports:
    """The names of one interface, searchable by prefix. Each symbol is decoded on first use."""

    def __init__(self, interface: Interface, fingerprint: int) -> None:
        self.interface = interface
        self.fingerprint = fingerprint
        self.names = [name for name in interface.names() if name[:1].isalpha()]
        self.lines = "".join(f"\n{name}" for name in self.names)
        self.lower_lines = self.lines.lower()
        self.known: dict[str, Candidate | None] = {}

    def starting_with(self, typed: str) -> list[str]:
        """Ignores case. Most modules have no match, which one substring search shows."""
        if f"\n{typed.lower()}" not in self.lower_lines:
            return []
        return re.findall(rf"\n({re.escape(typed)}.*)", self.lines, re.IGNORECASE)

    def candidates(self, namespace: str, names: list[str]) -> list[Candidate]:
        known = self.known
        for name in names:
            if namespace + name not in known:
                known[namespace + name] = candidate(name, self.interface.symbol(namespace, name))
        return [each for name in names if (each := known[namespace + name]) is not None]


def candidate(name: str, symbol: Symbol | None) -> Candidate | None:
    if symbol is None or isinstance(symbol, Unresolved) or not name[:1].isalpha():
        return None
    return Candidate(name, symbol, getattr(symbol, "scheme", None))
