"""Sharing one string among the occurrences of a name, so that it is allocated and hashed once."""

from __future__ import annotations

from librt.strings import read_i64_le

from typecheck_build.hints import Final, final, i64

KEYWORDS: Final = frozenset(
    [
        "if",
        "then",
        "else",
        "case",
        "of",
        "let",
        "in",
        "type",
        "module",
        "where",
        "import",
        "exposing",
        "as",
        "port",
    ]
)


@final
class Word:
    """A name or a symbol. `head` and `tail` are its first and last eight bytes."""

    def __init__(self, text: str, head: i64, tail: i64) -> None:
        self.text = text
        self.size: i64 = len(text)
        self.head = head
        self.tail = tail
        self.is_keyword = text in KEYWORDS


_SLOTS: Final = 1 << 10
_MIXER: Final = 0x2545F4914F6CDD1D
# A direct-mapped cache. A larger one is no quicker, since it falls out of the processor's own.
_RECENT: Final[list[Word]] = [Word("", 0, 0)] * _SLOTS


def ascii_word(text: str, codes: bytes, start: i64, end: i64) -> Word:
    """`text[start:end]`, which must be ASCII. `codes` has the same text, with padding."""
    size = end - start
    head = read_i64_le(codes, start)
    if size < 8:
        head = tail = head & ((1 << 8 * size) - 1)
    else:
        tail = read_i64_le(codes, end - 8)
    slot = ((head * _MIXER + tail + size) * _MIXER >> 48) & (_SLOTS - 1)
    word = _RECENT[slot]
    is_alike = word.head == head and word.tail == tail and word.size == size
    if not is_alike or (size > 16 and word.text != text[start:end]):
        word = _RECENT[slot] = Word(text[start:end], head, tail)
    return word
