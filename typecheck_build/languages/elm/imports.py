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
from typecheck_build.languages.elm.syntax.characters import is_capitalised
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
        is_exposed = self.exposes(namespace, name)
        if not is_exposed and name not in self.exposing.names:
            return None
        symbol = self.interface.symbol(namespace, name)
        if not is_exposed:
            return symbol if symbol is BROKEN else None
        if isinstance(symbol, Value) and note.startswith(OPERATOR):
            infix = Infix(name, note[2:], int(note[1]), "")
            return Operator(symbol.home, infix, symbol.scheme, symbol.fingerprint)
        return symbol

    def exposes(self, namespace: str, name: str) -> bool:
        """Whether the import's list covers one of the module's names."""
        exposing = self.exposing
        if exposing.is_all:
            return True
        if namespace == TYPE or not is_capitalised(name):
            return name in exposing.names
        owner = self.owner(name)
        return name in exposing.names if owner == RECORD else owner in exposing.open_types

    def owner(self, name: str) -> str:
        """The type of an exported constructor, `RECORD` for that of an alias, or else nothing."""
        owner = (self.interface.note(name) or "")[1:] if is_capitalised(name) else ""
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
        return is_capitalised(name) and not all(self.has_type(each) for each in exposing.open_types)

    def names(self, namespace: str) -> list[str]:
        """The names that the module declares and exports in a namespace, for suggestions."""
        return [name for name in self.interface.names() if self.declares(namespace, name)]

    def index(self, namespace: str) -> NameIndex:
        self.indexes = self.indexes or {}
        if namespace not in self.indexes:
            self.indexes[namespace] = NameIndex(self.names(namespace))
        return self.indexes[namespace]

    def declares(self, namespace: str, name: str) -> bool:
        if namespace == TYPE:
            return self.has_type(name)
        if not is_capitalised(name):
            return namespace == VALUE and self.interface.note(name) != PROMISED
        owner = self.owner(name)
        return owner != "" and not (namespace == PATTERN and owner == RECORD)


@final
class Offer:
    """A candidate meaning of an unqualified name, with the import that exposes it."""

    def __init__(self, imported: Imported, symbol: Symbol) -> None:
        self.imported = imported
        self.symbol = symbol


@final
class ExposingImports:
    """The imports that have an `exposing` list, indexed so that a lookup asks only a few."""

    def __init__(self, imports: list[Imported]) -> None:
        self.imports = [each for each in imports if each.exposing.is_all or each.exposing.listed]
        self.of_anything: list[Imported] = []  # with `(..)`
        self.of_constructors: list[Imported] = []  # those, and any with `Type(..)`
        self.by_name: dict[str, list[Imported]] = {}
        for imported in self.imports:
            exposing = imported.exposing
            if exposing.is_all:
                self.of_anything.append(imported)
            if exposing.is_all or exposing.open_types:
                self.of_constructors.append(imported)
            for listed in exposing.listed:
                self.by_name.setdefault(listed.name, []).append(imported)

    def offers(self, namespace: str, name: str, is_constructor: bool) -> list[Offer]:
        """The candidates for a name, in the order of the imports. An import may occur twice."""
        offers: list[Offer] = []
        _add_offers(
            offers, self.of_constructors if is_constructor else self.of_anything, namespace, name
        )
        listing = self.by_name.get(name)
        if listing is not None:
            _add_offers(offers, listing, namespace, name)
        if len(offers) > 1:
            offers.sort(key=_position)
        return offers


def _add_offers(offers: list[Offer], imports: list[Imported], namespace: str, name: str) -> None:
    for imported in imports:
        symbol = imported.unqualified(namespace, name)
        if symbol is not None:
            offers.append(Offer(imported, symbol))


def _position(offer: Offer) -> int:
    """The implicit imports are at 0, and no two of them expose one name."""
    return offer.imported.entry.start
