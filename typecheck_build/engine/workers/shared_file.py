"""Memory that forked workers share with their parent, so that bulky bytes are copied just once."""

from __future__ import annotations

import os

from typecheck_build.hints import Final, final, i64

_REGION_SIZE: Final = 1 << 36  # only the pages that are written take memory


@final
class SharedFile:
    """Each process appends to a region of its own, and reads whatever it is told the offset of.

    Workers append the interfaces and results that they make, and the parent the interfaces from the
    cache. The file has no name, so the system frees it with the last process that holds it open.
    """

    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self.end: i64 = 0  # of what this process has appended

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
        """Nothing once it is closed."""
        return os.pread(self.descriptor, size, offset) if self.descriptor >= 0 else b""

    def read_parked(self, parked: list[int]) -> list[bytes]:
        """`parked` has the offset and the size of each."""
        return [self.read(parked[at], parked[at + 1]) for at in range(0, len(parked), 2)]
