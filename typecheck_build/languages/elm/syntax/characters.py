"""Classes of characters, by code point: compiled, comparing integers allocates nothing."""

from __future__ import annotations

from typecheck_build.hints import Final, i64

# Put after any text that is scanned, so that looking ahead needs no test for the end.
PADDING: Final = "\0" * 8


def ascii_codes(text: str) -> bytes:
    """One byte per character, with `?` for any beyond ASCII. Compiled, bytes scan twice as fast."""
    return text.encode("ascii", "replace")


def is_lower(code: i64) -> bool:
    if code < 128:
        return ord("a") <= code <= ord("z")
    return _category(code) == "Ll"


def is_upper(code: i64) -> bool:
    if code < 128:
        return ord("A") <= code <= ord("Z")
    return _category(code) in ("Lu", "Lt")


def is_digit(code: i64) -> bool:
    return ord("0") <= code <= ord("9")


def is_hex(code: i64) -> bool:
    return is_digit(code) or ord("a") <= code <= ord("f") or ord("A") <= code <= ord("F")


def is_inner(code: i64) -> bool:
    """Whether a name can go on with this character."""
    if code >= ord("a"):
        return code <= ord("z") or (code >= 128 and chr(code).isalpha())
    return ord("A") <= code <= ord("Z") or is_digit(code) or code == ord("_")


def is_symbol(code: i64) -> bool:
    """One of `! % & * + - . / : < = > ? ^ |`."""
    if code > ord("?"):
        return code == ord("|") or code == ord("^")
    if code >= ord(":"):
        return code != ord(";")
    if code >= ord("*"):
        return code <= ord("/") and code != ord(",")
    return code == ord("&") or code == ord("%") or code == ord("!")


def word_end(text: str, position: i64) -> i64:
    while is_inner(ord(text[position])):
        position += 1
    return position


_IS_ASCII_INNER: Final = bytes([is_inner(code) for code in range(128)])


def ascii_word_end(codes: bytes, position: i64) -> i64:
    """Like `word_end`, but it also stops at a letter beyond ASCII."""
    is_ascii_inner = _IS_ASCII_INNER
    while is_ascii_inner[codes[position]]:
        position += 1
    return position


def _category(code: i64) -> str:
    from unicodedata import category

    return category(chr(code))


def is_capitalised(name: str) -> bool:
    return name != "" and is_upper(ord(name[0]))
