"""What is remembered of an item and of a module. `cache/README.md` describes how they fit."""

from __future__ import annotations

from typing import final

from typecheck_build.checker.fingerprint import hash_bytes
from typecheck_build.checker.symbols import VALUE
from typecheck_build.engine.cache.records import DamagedError, Reader, Writer


@final
class Inputs:
    """Each name that an item looked up, behind its namespace, and the fingerprint that it got."""

    def __init__(self, keys: list[str], fingerprints: list[int]) -> None:
        if len(keys) != len(fingerprints):
            raise DamagedError
        self.keys = keys
        self.fingerprints = fingerprints

    def encode(self) -> bytes:
        writer = Writer()
        writer.names(self.keys)
        writer.numbers(self.fingerprints)
        return writer.finish()


@final
class ItemResult:
    """Positions count from the start of the item, so it holds wherever the item moves."""

    def __init__(
        self,
        name: str,
        digest: int,
        group: int,
        inputs: bytes,
        needed: list[str],
        problems: list[bytes],
        scheme: bytes,
    ) -> None:
        self.name = name
        self.digest = digest  # of its text
        self.group = group  # of the texts of all that were checked together with it
        self.encoded_inputs = inputs  # most runs never look inside
        self.needed = needed
        self.problems = problems
        self.scheme = scheme  # empty for an annotated item

    def inputs(self) -> Inputs:
        reader = Reader(self.encoded_inputs)
        return Inputs(reader.names(), reader.numbers())

    def value_names(self) -> list[str]:
        return [key[1:] for key in self.inputs().keys if key.startswith(VALUE)]


def encode_items(results: list[ItemResult]) -> bytes:
    writer = Writer()
    writer.number(len(results))
    for result in results:
        writer.text(result.name)
        writer.number(result.digest)
        writer.number(result.group)
        writer.blob(result.encoded_inputs)
        writer.names(result.needed)
        writer.blobs(result.problems)
        writer.blob(result.scheme)
    return writer.finish()


def decode_items(data: bytes) -> list[ItemResult]:
    reader = Reader(data)
    return [_read_item(reader) for _ in range(reader.count())]


def _read_item(reader: Reader) -> ItemResult:
    name, digest, group = reader.text(), reader.number(), reader.number()
    inputs, needed = reader.blob(), reader.names()
    return ItemResult(name, digest, group, inputs, needed, reader.blobs(), reader.blob())


@final
class Interface:
    """A module as its importers see it: a fingerprint a name."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.fingerprint = hash_bytes(data)

    def changed_names(self, other: Interface) -> list[str]:
        ours, theirs = self.table(), other.table()
        changed = [name for name in ours if ours[name] != theirs.get(name)]
        return changed + [name for name in theirs if name not in ours]

    def table(self) -> dict[str, int]:
        reader = Reader(self.data)
        return {name: reader.number() for name in reader.texts()}


def interface_of(table: dict[str, int]) -> Interface:
    writer = Writer()
    names = sorted(table)
    writer.texts(names)
    for name in names:
        writer.number(table[name])
    return Interface(writer.finish())


@final
class ModuleResult:
    """True while the module's text has this digest and its imports have these fingerprints."""

    def __init__(
        self,
        digest: int,
        links: list[int],
        interface: int,
        items: int,
        item_count: int,
        inferred_count: int,
        diagnostics: list[bytes],
    ) -> None:
        self.digest = digest
        self.links = links
        # These two are hashes. What they name is stored apart, and read only after a change.
        self.interface = interface
        self.items = items
        self.item_count = item_count
        self.inferred_count = inferred_count
        self.diagnostics = diagnostics

    def relinked(self, links: list[int]) -> ModuleResult:
        return ModuleResult(
            self.digest,
            links,
            self.interface,
            self.items,
            self.item_count,
            self.inferred_count,
            self.diagnostics,
        )

    def encode(self) -> bytes:
        writer = Writer()
        writer.number(self.digest)
        writer.numbers(self.links)
        for number in (self.interface, self.items, self.item_count, self.inferred_count):
            writer.number(number)
        writer.blobs(self.diagnostics)
        return writer.finish()


def decode_module(data: bytes) -> ModuleResult:
    reader = Reader(data)
    digest, links = reader.number(), reader.numbers()
    interface, items = reader.number(), reader.number()
    total, inferred = reader.number(), reader.number()
    return ModuleResult(digest, links, interface, items, total, inferred, reader.blobs())
