"""What one `import` line brings into an Elm module, read from the imported module's interface."""

from __future__ import annotations

from typecheck_build.checker.suggestions import NameIndex
from typecheck_build.checker.symbols import BROKEN, PATTERN, TYPE, VALUE, Symbol, Value
from typecheck_build.hints import final
from typecheck_build.languages.elm.exports import (
    ALIAS_TYPE,
    NOT_LISTABLE,
    OPERATOR,
    OTHER_TYPE,
    PROMISED,
    RECORD,
)
from typecheck_build.languages.elm.syntax.header import ElmImport, Infix
from typecheck_build.languages.elm.syntax.operators import Operator
from typecheck_build.languages.interface import Interface


@final
class Imported:
    """An import that found its module."""

    def __init__(self, entry: ElmImport, interface: Interface) -> None:
        self.entry = entry
        self.exposing = entry.exposing
        self.interface = interface
        self.indexes: dict[str, NameIndex] | None = None

    def unqualified(self, namespace: str, name: str) -> Symbol | None:
        """What a name means if the import's `exposing` list lets it in."""
        note = self.interface.note(name)
        if note is None:
            return None
        is_listed = name in self.exposing.names
        if not (is_listed or self.exposes(namespace, name)):
            return None
        symbol = self.interface.symbol(namespace, name)
        if is_listed and symbol is not BROKEN and not self.exposes(namespace, name):
            return None
        if isinstance(symbol, Value) and note.startswith(OPERATOR):
            return Operator(symbol.home, Infix(name, note[2:], int(note[1]), ""), symbol.scheme)
        return symbol

    def exposes(self, namespace: str, name: str) -> bool:
        """Whether the import's list covers one of the module's names."""
        exposing = self.exposing
        if exposing.is_all:
            return True
        if namespace == TYPE or not name[0].istitle():
            return name in exposing.names
        owner = self.owner(name)
        return name in exposing.names if owner == RECORD else owner in exposing.open_types

    def owner(self, name: str) -> str:
        """The type of an exported constructor, `RECORD` for that of an alias, or else nothing."""
        owner = (self.interface.note(name) or "")[1:] if name[0].istitle() else ""
        return RECORD if owner.startswith(RECORD) else owner

    def labels(self, name: str) -> list[str]:
        """The fields that the constructor of a record alias takes, in order."""
        return (self.interface.note(name) or "").partition(RECORD)[2].split()

    def can_list(self, name: str) -> bool:
        """Whether an `exposing` list may name this."""
        note = self.interface.note(name)
        return note is not None and not note.startswith(NOT_LISTABLE)

    def has_type(self, name: str) -> bool:
        return (self.interface.note(name) or "").startswith((ALIAS_TYPE, OTHER_TYPE))

    def has_alias(self, name: str) -> bool:
        return (self.interface.note(name) or "").startswith(ALIAS_TYPE)

    def may_withhold(self, name: str) -> bool:
        """Whether a fault in the module or in the import's list may be why a name is missing."""
        exposing = self.exposing
        if not self.interface.is_whole or (name in exposing.names and not self.can_list(name)):
            return True
        return name[0].istitle() and not all(self.has_type(each) for each in exposing.open_types)

    def names(self, namespace: str) -> list[str]:
        """All that the module declares and exports in a namespace, for suggestions."""
        return [name for name in self.interface.names() if self.declares(namespace, name)]

    def index(self, namespace: str) -> NameIndex:
        self.indexes = self.indexes or {}
        if namespace not in self.indexes:
            self.indexes[namespace] = NameIndex(self.names(namespace))
        return self.indexes[namespace]

    def declares(self, namespace: str, name: str) -> bool:
        if namespace == TYPE:
            return self.has_type(name)
        if not name[0].istitle():
            return namespace == VALUE and self.interface.note(name) != PROMISED
        owner = self.owner(name)
        return owner != "" and not (namespace == PATTERN and owner == RECORD)
