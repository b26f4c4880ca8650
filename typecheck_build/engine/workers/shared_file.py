"""Memory that forked workers share with their parent, so that bulky bytes are copied just once."""

from __future__ import annotations

import os

from librt.strings import read_i64_le

from typecheck_build.checker.fingerprint import packed_numbers
from typecheck_build.hints import Final, final, i64

# A place is four numbers: a module's index, and its interface's fingerprint, offset and size.
PLACE_SIZE: Final = 32
_REGION_SIZE: Final = 1 << 36  # only the pages that are written take memory


def encode_place(index: int, fingerprint: int, offset: int, size: int) -> bytes:
    return packed_numbers([index, fingerprint, offset, size])


@final
class SharedFile:
    """Each process appends to a region of its own, and reads whatever it is told the offset of.

    Workers append the interfaces and results that they make, and the parent the interfaces from the
    cache. The file has no name, so the system frees it with the last process that holds it open.
    """

    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self.end: i64 = 0  # of what this process has appended
        self.places: dict[int, tuple[int, int]] = {}  # the offset and the size, by fingerprint

    def close(self) -> None:
        descriptor, self.descriptor = self.descriptor, -1
        if descriptor >= 0:
            os.close(descriptor)

    def use_region(self, number: int) -> None:
        """The parent has region 0."""
        self.end = number * _REGION_SIZE

    def append(self, data: bytes) -> i64:
        """Returns its offset, or -1 if the file cannot grow."""
        try:
            if os.pwrite(self.descriptor, data, self.end) < len(data):
                return -1
        except (OSError, OverflowError):
            return -1
        self.end += len(data)
        return self.end - len(data)

    def read(self, offset: int, size: int) -> bytes:
        return os.pread(self.descriptor, size, offset)

    def learn(self, places: bytes, at: i64) -> tuple[int, int]:
        """Notes one place. Returns its module's index and its fingerprint."""
        fingerprint = read_i64_le(places, at + 8)
        self.places[fingerprint] = (read_i64_le(places, at + 16), read_i64_le(places, at + 24))
        return read_i64_le(places, at), fingerprint

    def interface(self, fingerprint: int) -> bytes | None:
        place = self.places.get(fingerprint)
        return None if place is None else self.read(place[0], place[1])

    def read_parked(self, parked: list[int]) -> list[bytes]:
        """`parked` has the offset and the size of each."""
        return [self.read(parked[at], parked[at + 1]) for at in range(0, len(parked), 2)]
