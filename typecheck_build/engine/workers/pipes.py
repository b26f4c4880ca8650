"""Messages between forked processes. A message is its length and then its bytes."""

from __future__ import annotations

import os

from librt.strings import read_i64_le

from typecheck_build.checker.fingerprint import packed_numbers
from typecheck_build.hints import Final, final

_LENGTH_BYTES: Final = 8


@final
class Pipes:
    """One process's ends of two pipes."""

    def __init__(self, incoming: int, outgoing: int) -> None:
        self.incoming = incoming
        self.outgoing = outgoing

    def send(self, data: bytes) -> None:
        length = packed_numbers([len(data)])
        written = os.writev(self.outgoing, [length, data])
        if written < _LENGTH_BYTES + len(data):
            rest = memoryview(length + data)[written:]
            while len(rest):
                rest = rest[os.write(self.outgoing, rest) :]

    def receive(self) -> bytes:
        return self._read(read_i64_le(self._read(_LENGTH_BYTES), 0))

    def _read(self, size: int) -> bytes:
        parts: list[bytes] = []
        while size:
            parts.append(os.read(self.incoming, size))
            if not parts[-1]:
                raise EOFError
            size -= len(parts[-1])
        return b"".join(parts)
