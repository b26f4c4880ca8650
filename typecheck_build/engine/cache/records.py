"""The byte format of everything that is stored or sent. It can hold data and nothing else.

A record is three lengths, then its numbers (64-bit, little-endian), its text (UTF-8) and its blobs.
"""

from __future__ import annotations

from librt.strings import (
    BytesWriter,
    read_i64_le,
    read_u16_le,
    read_u32_le,
    write_i64_le,
    write_u16_le,
    write_u32_le,
)

from typecheck_build.hints import Final, final, i64, u16, u32

_HEADER_SIZE: Final = 12


class DamagedError(Exception):
    """The bytes are not a record of the kind that was asked for."""


@final
class Writer:
    """Builds one record."""

    def __init__(self) -> None:
        self.number_part = BytesWriter()
        self.text_part: list[str] = []
        self.blob_part: list[bytes] = []

    def number(self, value: i64) -> None:
        write_i64_le(self.number_part, value)

    def numbers(self, values: list[int]) -> None:
        self.number(len(values))
        for value in values:
            self.number(value)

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
        packed = BytesWriter()
        for value in values:
            if value > 0xFFFF:
                self.number(4)
                self.blob(packed_words(values))
                return
            write_u16_le(packed, u16(value))
        self.number(2)
        self.blob(packed.getvalue())

    def blob(self, value: bytes) -> None:
        self.number(len(value))
        self.blob_part.append(value)

    def blobs(self, values: list[bytes]) -> None:
        self.number(len(values))
        for value in values:
            self.blob(value)

    def finish(self) -> bytes:
        numbers = self.number_part.getvalue()
        text = "".join(self.text_part).encode("utf-8", "surrogatepass")
        blob_size = sum(len(blob) for blob in self.blob_part)
        header = packed_words([len(numbers) // 8, len(text), blob_size])
        return b"".join([header, numbers, text, *self.blob_part])


@final
class Reader:
    """Reads one record in the order of writing. Bad bytes raise only `DamagedError`."""

    def __init__(self, data: bytes, start: i64 = 0) -> None:
        """The record is all of `data` from `start`."""
        self.data = data
        self.next_number: i64 = start + _HEADER_SIZE  # an offset in `data`, like `next_blob`
        self.numbers_end: i64 = self.next_number + 8 * word_after(data, start, 0)
        self.next_blob: i64 = self.numbers_end + word_after(data, start, 1)
        if self.next_blob + word_after(data, start, 2) != len(data):
            raise DamagedError
        self.text_part = _decode(data[self.numbers_end : self.next_blob])
        self.next_text: i64 = 0

    def number(self) -> i64:
        if self.is_at_end():
            raise DamagedError
        self.next_number += 8
        return read_i64_le(self.data, self.next_number - 8)

    def is_at_end(self) -> bool:
        return self.next_number == self.numbers_end

    def below(self, bound: i64) -> i64:
        value = self.number()
        if not 0 <= value < bound:
            raise DamagedError
        return value

    def count(self) -> int:
        """A number of things to come, each of which takes a number at least."""
        return self.below((self.numbers_end - self.next_number) // 8)

    def numbers(self) -> list[int]:
        return [int(self.number()) for _ in range(self.count())]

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
        width, data = self.number(), self.blob()
        if width == 2:
            return [int(read_u16_le(data, 2 * at)) for at in range(len(data) // 2)]
        return [int(word_at(data, at)) for at in range(len(data) // 4)]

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
    packed = BytesWriter()
    for value in values:
        write_u32_le(packed, u32(value))
    return packed.getvalue()


def word_at(words: bytes, index: i64) -> i64:
    return word_after(words, 0, index)


def word_after(data: bytes, start: i64, index: i64) -> i64:
    if start + 4 * index + 4 > len(data):
        raise DamagedError
    return i64(read_u32_le(data, start + 4 * index))
