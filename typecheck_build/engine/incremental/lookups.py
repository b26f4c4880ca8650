"""The names that a module asks of its imports. A change to any other name cannot affect it."""

from __future__ import annotations

from typecheck_build.checker.symbols import Symbol
from typecheck_build.engine.cache.interface_reader import StoredInterface
from typecheck_build.engine.cache.string_table import name_hash
from typecheck_build.hints import Final, final, i64
from typecheck_build.languages.interface import Interface

_EVERYTHING: Final = b""


@final
class Lookups:
    """The unqualified names that a module looked up in any import, found or not."""

    def __init__(self) -> None:
        self.names: dict[str, None] = {}
        self.is_everything = False  # it listed an import's names, or read an import's scope
        self.sent: list[bytes] = []  # to the parent, which gives them back to be merged
        self.merged: list[bytes] = []
        # One name is often asked of many imports in a row.
        self.last: str | None = None
        self.last_hash: i64 = 0

    def add(self, name: str) -> i64:
        """Returns the name's hash."""
        if name is not self.last:
            self.last, self.last_hash = name, name_hash(name)
            self.names[name] = None
        return self.last_hash

    def add_encoded(self, data: bytes) -> None:
        """Merges the lookups that some process recorded. A name may then be listed twice."""
        self.is_everything = self.is_everything or data == _EVERYTHING
        if data not in self.sent:
            self.merged.append(data)

    def encode(self) -> bytes:
        if self.is_everything:
            return _EVERYTHING
        return b"".join([delimited("\0".join(list(self.names))), *self.merged])

    def send(self) -> bytes:
        """As `encode`, but `add_encoded` will know these bytes and skip them."""
        self.sent.append(self.encode())
        return self.sent[-1]


def delimited(name: str) -> bytes:
    """A name as it stands in encoded lookups, so that finding it there takes no decoding."""
    return f"\0{name}\0".encode("utf-8", "surrogatepass")


def includes_any(lookups: bytes, delimited_names: list[bytes]) -> bool:
    return any(lookups == _EVERYTHING or name in lookups for name in delimited_names)


@final
class RecordingInterface(Interface):
    """Wraps an interface, and records each name that one importer looks up in it."""

    def __init__(self, interface: StoredInterface, lookups: Lookups) -> None:
        super().__init__(interface.is_whole)
        self.interface = interface
        self.lookups = lookups

    def symbol(self, namespace: str, name: str) -> Symbol | None:
        return self.interface.symbol_at(namespace, self.index(name))

    def note(self, name: str) -> str | None:
        return self.interface.note_at(self.index(name))

    def index(self, name: str) -> i64:
        return self.interface.strings.find(name, self.lookups.add(name))

    def names(self) -> list[str]:
        self.lookups.is_everything = True
        return self.interface.names()
