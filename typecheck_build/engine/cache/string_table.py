"""Strings as bytes, of which a reader can find or decode one without touching the others."""

from __future__ import annotations

from typecheck_build.engine.cache.records import DamagedError, Reader, Writer, packed_words, word_at
from typecheck_build.hints import final, i64


def name_hash(name: str) -> i64:
    """FNV-1a, of 32 bits. Unlike the built-in `hash`, it is equal in every process."""
    hash: i64 = 0x811C9DC5
    for index in range(i64(len(name))):
        hash = (hash ^ ord(name[index])) * 0x01000193 & 0xFFFFFFFF
    return hash


def _tag(hash: i64) -> i64:
    """One byte of a hash, which tells most names in other slots apart. An empty slot has 0."""
    return hash >> 24 | 1


def write_strings(writer: Writer, strings: list[str], searchable: int) -> None:
    """The first few can also be searched for, in a hash table with linear probing."""
    starts = [0]
    for string in strings:
        starts.append(starts[-1] + len(string))
    size = 1 << (2 * searchable).bit_length()  # so it is less than half full
    tags, indexes = [0] * size, [0] * size
    for index in range(searchable):
        hash = name_hash(strings[index])
        slot = hash & (size - 1)
        while tags[slot]:
            slot = (slot + 1) & (size - 1)
        tags[slot], indexes[slot] = _tag(hash), index
    writer.text("".join(strings))
    writer.blob(packed_words(starts))
    writer.blob(bytes(tags))
    writer.blob(packed_words(indexes))


@final
class StringTable:
    """What `write_strings` wrote."""

    def __init__(self, reader: Reader) -> None:
        self.text = reader.text()
        self.starts = reader.blob()
        self.tags = reader.blob()
        self.indexes = reader.blob()
        self.decoded: list[str | None] = [None] * (len(self.starts) // 4 - 1)

    def string(self, index: i64) -> str:
        if index >= len(self.decoded):
            raise DamagedError
        string = self.decoded[index]
        if string is None:
            string = self.text[word_at(self.starts, index) : word_at(self.starts, index + 1)]
            self.decoded[index] = string
        return string

    def find(self, name: str, hash: i64) -> i64:
        """The index of a searchable string, or -1."""
        tags, wanted = self.tags, _tag(hash)
        size: i64 = len(tags)
        for step in range(size):
            slot = (hash + step) & (size - 1)
            tag: i64 = tags[slot]
            if tag == 0:
                break
            if tag == wanted:
                index = word_at(self.indexes, slot)
                if self.string(index) == name:
                    return index
        return -1
