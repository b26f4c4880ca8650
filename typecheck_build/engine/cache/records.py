"""The byte format of everything that is stored or sent. It can hold data and nothing else.

A record is three lengths, then its numbers (64-bit, little-endian), its text (UTF-8) and its blobs.
Keeping like with like lets each part be packed by one call into C.
"""

from __future__ import annotations

import struct

from typecheck_build.hints import Final, final, i64

_HEADER: Final = struct.Struct("<III")
_HEADER_SIZE: Final = 12


class DamagedError(Exception):
    """The bytes are not a record of the kind that was asked for."""


@final
class Writer:
    """Builds one record."""

    def __init__(self) -> None:
        self.number_part: list[int] = []
        self.text_part: list[str] = []
        self.blob_part: list[bytes] = []

    def number(self, value: int) -> None:
        self.number_part.append(value)

    def numbers(self, values: list[int]) -> None:
        self.number(len(values))
        self.number_part.extend(values)

    def text(self, value: str) -> None:
        self.number(len(value))
        self.text_part.append(value)

    def texts(self, values: list[str]) -> None:
        self.number(len(values))
        for value in values:
            self.text(value)

    def names(self, values: list[str]) -> None:
        """Quicker than `texts`, for strings that hold no NUL."""
        self.number(len(values))
        self.text("\0".join(values))

    def indexes(self, values: list[int]) -> None:
        """Smaller than `numbers`, for those from 0 up to 32 bits."""
        is_wide = len(values) > 0 and max(values) > 0xFFFF
        self.number(int(is_wide))
        self.blob(struct.pack(f"<{len(values)}{'I' if is_wide else 'H'}", *values))

    def blob(self, value: bytes) -> None:
        self.number(len(value))
        self.blob_part.append(value)

    def blobs(self, values: list[bytes]) -> None:
        self.number(len(values))
        for value in values:
            self.blob(value)

    def finish(self) -> bytes:
        count = len(self.number_part)
        numbers = struct.pack(f"<{count}q", *self.number_part)
        text = "".join(self.text_part).encode("utf-8", "surrogatepass")
        blobs = b"".join(self.blob_part)
        return b"".join([_HEADER.pack(count, len(text), len(blobs)), numbers, text, blobs])


@final
class Reader:
    """Reads one record in the order of writing. Bad bytes raise only `DamagedError`."""

    def __init__(self, data: bytes) -> None:
        if len(data) < _HEADER_SIZE:
            raise DamagedError
        sizes: tuple[int, int, int] = _HEADER.unpack_from(data)
        count, text_size, blob_size = sizes
        text_start = _HEADER_SIZE + 8 * count
        blob_start = text_start + text_size
        if blob_start + blob_size != len(data):
            raise DamagedError
        self.data = data
        self.number_part: tuple[int, ...] = struct.unpack_from(f"<{count}q", data, _HEADER_SIZE)
        self.text_part = _decode(data[text_start:blob_start])
        self.next_number = 0
        self.next_text = 0
        self.next_blob = blob_start

    def number(self) -> int:
        if self.next_number >= len(self.number_part):
            raise DamagedError
        self.next_number += 1
        return self.number_part[self.next_number - 1]

    def is_at_end(self) -> bool:
        return self.next_number == len(self.number_part)

    def below(self, bound: int) -> int:
        value = self.number()
        if not 0 <= value < bound:
            raise DamagedError
        return value

    def count(self) -> int:
        """A number of things to come, each of which takes a number at least."""
        return self.below(len(self.number_part) - self.next_number)

    def numbers(self) -> list[int]:
        size = self.count()
        self.next_number += size
        return list(self.number_part[self.next_number - size : self.next_number])

    def text(self) -> str:
        start = self.next_text
        self.next_text = start + self.below(len(self.text_part) - start + 1)
        return self.text_part[start : self.next_text]

    def texts(self) -> list[str]:
        return [self.text() for _ in range(self.count())]

    def names(self) -> list[str]:
        count, joined = self.number(), self.text()
        names = joined.split("\0") if count else []
        if len(names) != count:
            raise DamagedError
        return names

    def indexes(self) -> list[int]:
        code, width = ("I", 4) if self.below(2) else ("H", 2)
        data = self.blob()
        return list(struct.unpack_from(f"<{len(data) // width}{code}", data))

    def blob(self) -> bytes:
        start = self.next_blob
        self.next_blob = start + self.below(len(self.data) - start + 1)
        return self.data[start : self.next_blob]

    def blobs(self) -> list[bytes]:
        return [self.blob() for _ in range(self.count())]


def _decode(data: bytes) -> str:
    try:
        return data.decode("utf-8", "surrogatepass")
    except UnicodeDecodeError:
        raise DamagedError from None


def packed_words(values: list[int]) -> bytes:
    """Numbers of 32 bits, for a reader that wants only a few of them."""
    return struct.pack(f"<{len(values)}I", *values)


def word_at(words: bytes, index: i64) -> i64:
    at = 4 * index
    if at + 4 > len(words):
        raise DamagedError
    return (
        i64(words[at])
        | i64(words[at + 1]) << 8
        | i64(words[at + 2]) << 16
        | i64(words[at + 3]) << 24
    )
