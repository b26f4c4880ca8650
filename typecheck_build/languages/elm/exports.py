"""What an Elm module offers to those that import it."""

from __future__ import annotations

from typing import final

from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.checker.suggestions import near_names
from typecheck_build.checker.symbols import BROKEN, PATTERN, TYPE, VALUE, Symbol
from typecheck_build.languages.elm.declared import Declared
from typecheck_build.languages.elm.syntax.contents import Contents
from typecheck_build.languages.elm.syntax.header import EVERYTHING, Exposed, Exposing
from typecheck_build.languages.protocol import Scope


def _as_meant(exposing: Exposing, contents: Contents) -> Exposing:
    """A misspelt export is reported in the header, so importers get what it probably meant."""
    meant: list[Exposed] = []
    for exposed in exposing.listed:
        table = contents.types if exposed.is_type else contents.values
        if exposed.name not in table:
            for name in near_names(exposed.name, list(table)):
                meant.append(Exposed(0, 0, name, exposed.is_type, exposed.is_open))
    return Exposing(False, exposing.listed + meant) if meant else exposing


@final
class Exports:
    def __init__(self, scope: Scope, contents: Contents) -> None:
        self.contents = contents
        self.declared = Declared(scope, contents)
        header = contents.preamble.header
        self.exposing = EVERYTHING if header is None else _as_meant(header.exposing, contents)
        self.symbols: dict[str, Symbol | None] = {}

    def is_incomplete(self) -> bool:
        """Whether a fault may hide names that the header lets out without listing them."""
        if not self.contents.is_incomplete:
            return False
        return self.exposing.is_all or not self.exposing.open_types.issubset(self.contents.types)

    def symbol(self, namespace: str, name: str) -> Symbol | None:
        key = namespace + name
        if key not in self.symbols:
            symbol: Symbol | None = None
            if self.is_exposed_by(self.exposing, namespace, name):
                symbol = self.declared.symbol(namespace, name)
            if symbol is None and self.is_empty_promise(namespace, name):
                symbol = BROKEN
            self.symbols[key] = symbol
        return self.symbols[key]

    def is_empty_promise(self, namespace: str, name: str) -> bool:
        """Whether the header lists a name that nothing declares, which is this module's fault."""
        if name not in self.exposing.names or name in self.contents.types:
            return False
        return name[:1].istitle() or (namespace == VALUE and name not in self.contents.values)

    def is_exposed_by(self, exposing: Exposing, namespace: str, name: str) -> bool:
        """Whether a list, this module's or an importer's, lets one of this module's names out."""
        if exposing.is_all:
            return True
        if namespace == TYPE or not name[:1].istitle():
            return name in exposing.names
        if not exposing.open_types and name not in exposing.names:
            return False
        owner = self.declared.owner(name)
        if owner is None:
            return False
        is_record = name not in self.declared.index.unions()
        return owner.name in (exposing.names if is_record else exposing.open_types)

    def exposed_by(self, exposing: Exposing, namespace: str, name: str) -> Symbol | None:
        symbol = self.symbol(namespace, name)
        if symbol is BROKEN and name in exposing.names:
            return symbol
        return symbol if symbol and self.is_exposed_by(exposing, namespace, name) else None

    def may_offer(self, name: str, is_constructor: bool) -> bool:
        """A quick first test, since every open import is asked about every name."""
        if is_constructor and name in self.declared.index.unions():
            return True
        return self.offers(name)

    def offers(self, name: str) -> bool:
        """Whether an importer may list a name. It takes no parsing to say."""
        if not self.exposing.is_all:
            return name in self.exposing.names
        return name in self.contents.values or name in self.contents.types

    def lets_down(self, exposing: Exposing, name: str) -> bool:
        """Whether a fault here or in an importer's list may be why `name` did not arrive."""
        if self.is_incomplete() or (name in exposing.names and not self.offers(name)):
            return True
        return name[:1].istitle() and any(
            not self.offers(other) or other not in self.contents.types
            for other in exposing.open_types
        )

    def declared_names(self, namespace: str) -> list[str]:
        types = list(self.contents.types)
        if namespace == TYPE:
            return types
        constructors = list(self.declared.index.unions())
        if namespace == PATTERN:
            return constructors
        records = [name for name in types if self.declared.owner(name) is not None]
        return [*self.contents.values, *constructors, *records]

    def names(self, namespace: str) -> list[str]:
        names = self.declared_names(namespace)
        return [name for name in names if self.is_exposed_by(self.exposing, namespace, name)]

    def fingerprints(self) -> dict[str, int]:
        table = {"": int(self.is_incomplete())}
        for name in {*self.names(VALUE), *self.names(TYPE), *self.exposing.names}:
            if name[:1].istitle():
                table[name] = self.upper_fingerprint(name)
            else:
                table[name] = (self.symbol(VALUE, name) or BROKEN).fingerprint
        # A name that is only promised is as broken as one that fails to parse, but not suggested.
        for name in self.exposing.names:
            if name not in self.contents.values and name not in self.contents.types:
                table[name] += 1
        return table

    def upper_fingerprint(self, name: str) -> int:
        """A capitalised name may be a type and a constructor at once."""
        type, owner = self.symbol(TYPE, name), self.declared.owner(name)
        words = [""]
        if type is not None:
            declaration = self.contents.types.get(name)
            words.append(f"{type.fingerprint} {declaration.kind if declaration else ''}")
        if owner is not None and self.is_exposed_by(self.exposing, VALUE, name):
            meaning = self.declared.meaning(owner)
            value = meaning.constructors.get(name) or BROKEN
            family = 0 if meaning.family is None else meaning.family.fingerprint
            words.append(f"{owner.name} {value.fingerprint} {family}")
        return hash_text(" ".join(words))
