"""Where numbers, strings, characters and comments end, and whether they are well formed."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem, RefusalError, Span
from typecheck_build.hints import Final, i64
from typecheck_build.languages.elm.syntax.characters import is_digit, is_hex, is_inner, word_end

_ESCAPES: Final = {"n": "\n", "r": "\r", "t": "\t", '"': '"', "'": "'", "\\": "\\"}


def syntax_error(variant: str, start: int, end: int, **facts: str) -> RefusalError:
    return RefusalError(Problem("syntax-error", variant, Span(start, end), facts))


def number_end(text: str, start: i64) -> i64:
    position = _digits_end(text, start)
    if ord(text[start]) == ord("0"):
        if position > start + 1:
            raise syntax_error("leading-zero", start, position)
        if ord(text[position]) == ord("x"):
            return _hex_end(text, start)
        if ord(text[position]) != ord(".") and is_inner(ord(text[position])):
            raise syntax_error("number", start, word_end(text, position))
    if ord(text[position]) == ord("."):
        if not is_digit(ord(text[position + 1])):
            raise syntax_error("number-dot", start, position + 1)
        position = _digits_end(text, position + 1)
    code = ord(text[position])
    if code == ord("e") or code == ord("E"):
        sign = ord(text[position + 1])
        digits = position + 2 if sign == ord("+") or sign == ord("-") else position + 1
        if is_digit(ord(text[digits])):
            return _digits_end(text, digits)
    if is_inner(code):
        raise syntax_error("number", start, word_end(text, position))
    return position


def _digits_end(text: str, position: i64) -> i64:
    while is_digit(ord(text[position])):
        position += 1
    return position


def _hex_end(text: str, start: i64) -> i64:
    position = start + 2
    while is_hex(ord(text[position])):
        position += 1
    if position == start + 2 or is_inner(ord(text[position])):
        raise syntax_error("number", start, word_end(text, position))
    return position


def is_whole(number: str) -> bool:
    return number.isdigit() or number.startswith("0x")


def string_end(codes: bytes, start: i64, size: i64) -> i64:
    is_block = opens_block(codes, start)
    position = start + 3 if is_block else start + 1
    while position < size:
        code: i64 = codes[position]
        if code == ord('"'):
            if not is_block:
                return position + 1
            if opens_block(codes, position):
                return position + 3
        elif code == ord("\\"):
            position = _escape_end(codes, position) - 1
        elif code == ord("\n") and not is_block:
            break
        position += 1
    if is_block:
        raise syntax_error("endless-block-string", start, start + 3)
    raise syntax_error("endless-string", start, min(position, size))


def opens_block(codes: bytes, position: i64) -> bool:
    """Whether two more quotes follow the one at `position`."""
    return codes[position + 1] == ord('"') and codes[position + 2] == ord('"')


def character_end(codes: bytes, start: i64, size: i64) -> i64:
    position = start + 1
    count: i64 = 0
    while position < size and codes[position] != ord("\n"):
        if codes[position] == ord("'"):
            if count != 1:
                raise syntax_error("character-length", start, position + 1)
            return position + 1
        position = _escape_end(codes, position) if codes[position] == ord("\\") else position + 1
        count += 1
    raise syntax_error("endless-character", start, start + 1)


def _escape_end(codes: bytes, start: i64) -> i64:
    if chr(codes[start + 1]) in _ESCAPES:
        return start + 2
    if codes[start + 1] != ord("u"):
        raise syntax_error("escape", start, start + 2)
    position = start + 3
    while is_hex(codes[position]):
        position += 1
    is_braced = codes[start + 2] == ord("{") and codes[position] == ord("}")
    digits = codes[start + 3 : position]
    if not is_braced or not 4 <= len(digits) <= 6 or int(digits, 16) > 0x10FFFF:
        raise syntax_error("unicode-escape", start, position + 1 if is_braced else start + 2)
    return position + 1


def quoted_end(codes: bytes, start: i64, size: i64) -> i64:
    """The end of a string or a character of one line, whatever faults it has."""
    quote: i64 = codes[start]
    position = start + 1
    while position < size and codes[position] != ord("\n"):
        code: i64 = codes[position]
        position += 1
        if code == quote:
            break
        if code == ord("\\") and codes[position] != ord("\n"):
            position += 1
    return min(position, size)


def block_string_end(codes: bytes, start: i64, size: i64) -> i64:
    """The end of a string in triple quotes, whatever faults it has, or -1 if it never closes."""
    position = start + 3
    while position < size:
        code: i64 = codes[position]
        if code == ord('"') and opens_block(codes, position):
            return position + 3
        position += 2 if code == ord("\\") else 1
    return -1


def canonical(literal: str) -> str:
    """One spelling for all the literals of one value, so that patterns can be compared."""
    if literal.startswith("0x"):
        digits = literal[2:].lstrip("0").lower()
        return str(int(literal, 16)) if len(digits) < 1000 else digits + "h"
    if literal.startswith('"""'):
        literal = literal[2:-2].replace("\r", "")
    pieces: list[str] = []
    position = 0
    while (escape := literal.find("\\", position)) >= 0:
        pieces.append(literal[position:escape])
        if literal[escape + 1] == "u":
            position = literal.index("}", escape) + 1
            pieces.append(chr(int(literal[escape + 3 : position - 1], 16)))
        else:
            position = escape + 2
            pieces.append(_ESCAPES[literal[escape + 1]])
    return "".join(pieces) + literal[position:]


def comment_end(codes: bytes, start: i64, size: i64) -> i64:
    """The end of the block comment that opens at `start`, or -1 if it never closes."""
    depth: i64 = 1
    position = start + 2
    while position < size:
        code: i64 = codes[position]
        position += 1
        if code == ord("-") and codes[position] == ord("}"):
            position += 1
            depth -= 1
            if depth == 0:
                return position
        elif code == ord("{") and codes[position] == ord("-"):
            position += 1
            depth += 1
    return -1
