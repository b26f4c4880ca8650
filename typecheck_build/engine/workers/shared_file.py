"""Memory that forked workers share with their parent, which holds each interface just once."""

from __future__ import annotations

import os

from librt.strings import BytesWriter, read_i64_le, write_i64_le

from typecheck_build.engine.incremental.program import Module
from typecheck_build.hints import Final, final, i64

# A place is four numbers: a module's index, and its interface's fingerprint, offset and size.
PLACE_SIZE: Final = 32


@final
class SharedFile:
    """The parent appends, and a worker reads just what it needs, once it is told where that lies.

    The file has no name, so the system frees it with the last process that holds `descriptor`.
    """

    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self.size: i64 = 0  # in the parent
        self.places: dict[int, tuple[int, int]] = {}  # the offset and the size, by fingerprint

    def append(self, modules: list[Module], interfaces: list[bytes]) -> bytes | None:
        """Returns their places, or None if the file cannot grow."""
        data, places = b"".join(interfaces), BytesWriter()
        try:
            if os.pwrite(self.descriptor, data, self.size) < len(data):
                return None
        except OSError:
            return None
        for position, module in enumerate(modules):
            write_i64_le(places, module.index)
            write_i64_le(places, module.state.interface)
            write_i64_le(places, self.size)
            write_i64_le(places, len(interfaces[position]))
            self.size += len(interfaces[position])
        return places.getvalue()

    def learn(self, places: bytes, at: i64) -> tuple[int, int]:
        """Notes one place. Returns its module's index and its fingerprint."""
        fingerprint = read_i64_le(places, at + 8)
        self.places[fingerprint] = (read_i64_le(places, at + 16), read_i64_le(places, at + 24))
        return read_i64_le(places, at), fingerprint

    def read(self, fingerprint: int) -> bytes | None:
        place = self.places.get(fingerprint)
        return None if place is None else os.pread(self.descriptor, place[1], place[0])
