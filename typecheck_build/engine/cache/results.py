"""What is remembered of an item and of a module. `cache/README.md` describes how they fit."""

from __future__ import annotations

from typecheck_build.checker.symbols import VALUE, Input
from typecheck_build.engine.cache.records import DamagedError, Reader, Writer
from typecheck_build.hints import Final, final

# The parts of a module's result that the engine itself reads. `incremental/parts.py` makes them.
INTERFACE: Final = "interface"
ITEMS: Final = "items"
LOOKUPS: Final = "lookups"


@final
class ItemResult:
    """The result of checking one item. Positions count from its start, so it can move freely."""

    def __init__(self, name: str, digest: int, inputs: list[Input]) -> None:
        self.name = name
        self.digest = digest  # of its text
        self.inputs = inputs
        self.group = 0  # a digest of the texts of all items that were inferred together with it
        self.needed: list[str] = []  # the values that it uses outside every function
        self.problems: list[bytes] = []
        self.scheme = b""  # only if it was inferred

    @property
    def keys(self) -> list[str]:
        return [input.key for input in self.inputs]

    def value_names(self) -> list[str]:
        return [input.name for input in self.inputs if input.namespace == VALUE]


@final
class _InputTable:
    """Items of one module look up much the same names, so each input is stored only once."""

    def __init__(self) -> None:
        self.inputs: list[Input] = []
        self.by_name: dict[str, Input] = {}  # the first of each name
        self.namesakes: dict[tuple[str, str, int], Input] = {}  # the few others

    def index(self, input: Input) -> int:
        if input.index < len(self.inputs) and self.inputs[input.index] is input:
            return input.index
        first = self.by_name.setdefault(input.name, input)
        if first.namespace != input.namespace or first.fingerprint != input.fingerprint:
            key = (input.namespace, input.name, input.fingerprint)
            first = self.namesakes.setdefault(key, input)
        if first is input:
            input.index = len(self.inputs)
            self.inputs.append(input)
        return first.index


def encode_items(results: list[ItemResult]) -> bytes:
    """Equal results give equal bytes, wherever each was made."""
    table = _InputTable()
    inputs = [table.index(input) for result in results for input in result.inputs]
    writer = Writer()
    writer.text("".join([input.namespace for input in table.inputs]))
    writer.names([input.name for input in table.inputs])
    for input in table.inputs:
        writer.number(input.fingerprint)
    writer.names([result.name for result in results])
    writer.numbers([result.digest for result in results])
    writer.indexes([len(result.inputs) for result in results])
    writer.indexes(inputs)
    # Most items have none of the rest.
    for position, result in enumerate(results):
        if result.needed or result.problems or result.scheme:
            writer.number(position)
            writer.number(result.group)
            writer.names(result.needed)
            writer.blobs(result.problems)
            writer.blob(result.scheme)
    return writer.finish()


def decode_items(data: bytes) -> list[ItemResult]:
    try:
        return _read_items(Reader(data))
    except IndexError:
        raise DamagedError from None


def _read_items(reader: Reader) -> list[ItemResult]:
    namespaces = reader.text()
    table = [Input(namespaces[at], name, reader.number()) for at, name in enumerate(reader.names())]
    names, digests = reader.names(), reader.numbers()
    counts, inputs = reader.indexes(), reader.indexes()
    results: list[ItemResult] = []
    start = 0
    for position, name in enumerate(names):
        own = inputs[start : start + counts[position]]
        start += len(own)
        results.append(ItemResult(name, digests[position], [table[at] for at in own]))
    while not reader.is_at_end():
        result = results[reader.below(len(results))]
        result.group, result.needed = reader.number(), reader.names()
        result.problems, result.scheme = reader.blobs(), reader.blob()
    return results


@final
class ModuleResult:
    """A checked module. It is valid while its text has `digest` and its imports have `links`."""

    def __init__(
        self,
        digest: int,
        links: list[int],
        item_count: int,
        diagnostics: list[bytes],
        parts: dict[str, int],
    ) -> None:
        self.digest = digest
        self.links = links
        self.item_count = item_count
        self.diagnostics = diagnostics
        self.parts = parts  # the hash of each. They are stored apart, and read only when needed.

    def relinked(self, links: list[int]) -> ModuleResult:
        return ModuleResult(self.digest, links, self.item_count, self.diagnostics, self.parts)

    def encode(self) -> bytes:
        writer = Writer()
        writer.number(self.digest)
        writer.numbers(self.links)
        writer.number(self.item_count)
        writer.blobs(self.diagnostics)
        writer.names(list(self.parts))
        for digest in self.parts.values():
            writer.number(digest)
        return writer.finish()


def decode_module(data: bytes) -> ModuleResult:
    reader = Reader(data)
    digest, links = reader.number(), reader.numbers()
    item_count, diagnostics = reader.number(), reader.blobs()
    parts = {name: reader.number() for name in reader.names()}
    if INTERFACE not in parts:
        raise DamagedError
    return ModuleResult(digest, links, item_count, diagnostics, parts)


def pack(identity: int, key: int, result: ModuleResult, parts: dict[str, bytes]) -> bytes:
    """A result with its parts, in one piece that is ready to store. It ends with the interface."""
    writer = Writer()
    writer.number(identity)
    writer.number(key)
    writer.blob(result.encode())
    for name in _packing_order(result):
        writer.blob(parts[name])
    return writer.finish()


def _packing_order(result: ModuleResult) -> list[str]:
    return [*[name for name in result.parts if name != INTERFACE], INTERFACE]


@final
class Unpacked:
    """What `pack` was given."""

    def __init__(self, packed: bytes) -> None:
        reader = Reader(packed)
        self.identity: int = reader.number()
        self.key: int = reader.number()
        self.encoded_result = reader.blob()
        self.result = decode_module(self.encoded_result)
        self.parts = {name: reader.blob() for name in _packing_order(self.result)}
