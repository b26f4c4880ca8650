"""Where a module writes each name that is no variable. Making this part parses the whole module."""

from __future__ import annotations

from typecheck_build.engine.cache.records import DamagedError, Reader, Writer
from typecheck_build.languages.names.source_map import LOCAL, Occurrence, SourceMap


def encode_positions(names: SourceMap) -> bytes:
    """Occurrences that differ only in their position are stored as one group."""
    groups: dict[str, list[int]] = {}
    _add(groups, names.header_occurrences())
    for declaration in names.declarations():
        _add(groups, names.occurrences(declaration))
    writer = Writer()
    writer.names(list(groups))
    writer.indexes([len(starts) for starts in groups.values()])
    writer.indexes([start for starts in groups.values() for start in starts])
    return writer.finish()


def _add(groups: dict[str, list[int]], occurrences: list[Occurrence]) -> None:
    for each in occurrences:
        if each.namespace != LOCAL:
            label = f"{each.namespace}{each.role}{each.module} {each.name}"
            groups.setdefault(label, []).append(each.start)


def decode_positions(data: bytes, word: str) -> list[list[Occurrence]]:
    """The groups whose name has `word` in it."""
    reader = Reader(data)
    labels, counts, starts = reader.names(), reader.indexes(), reader.indexes()
    if len(labels) != len(counts):
        raise DamagedError
    groups: list[list[Occurrence]] = []
    first = 0
    for number, label in enumerate(labels):
        if word in label:
            module, _, name = label[2:].partition(" ")
            own = starts[first : first + counts[number]]
            groups.append([Occurrence(start, name, label[:1], label[1:2], module) for start in own])
        first += counts[number]
    return groups
