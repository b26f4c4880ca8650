"""Memory that forked workers share with their parent, which holds each interface just once."""

from __future__ import annotations

import os

from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.hints import final


@final
class SharedFile:
    """The parent appends, and a worker reads just what it needs, once it is told where that lies.

    The file has no name, so the system frees it with the last process that holds `descriptor`.
    """

    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self.places: dict[int, tuple[int, int]] = {}  # the offset and the size, by fingerprint

    def append(self, blobs: dict[int, bytes], writer: Writer) -> bool:
        """Writes what `learn` reads, unless the file cannot grow."""
        data = b"".join(list(blobs.values()))
        try:
            offset = os.lseek(self.descriptor, 0, os.SEEK_END)
            if os.write(self.descriptor, data) < len(data):
                return False
        except OSError:
            return False
        writer.number(offset)
        writer.numbers(list(blobs))
        writer.indexes([len(blob) for blob in blobs.values()])
        return True

    def learn(self, reader: Reader) -> None:
        offset, fingerprints = reader.number(), reader.numbers()
        for position, size in enumerate(reader.indexes()):
            self.places[fingerprints[position]] = (offset, size)
            offset += size

    def read(self, fingerprint: int) -> bytes | None:
        place = self.places.get(fingerprint)
        return None if place is None else os.pread(self.descriptor, place[1], place[0])
