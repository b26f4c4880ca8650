"""Small edits to Elm source. Each mutator tries one token, and gives None if it does not fit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from .source import Source, Token

_LITERALS = ["0", "7", "1.5", "0x1F", '"text"', "'c'", "()", "[]", "{}", "True", "Nothing"]
_OPERATORS = ["+", "-", "*", "/", "//", "^", "==", "/=", "<", ">=", "&&", "||", "++", "::"]
_OPERATORS += ["|>", "<|", ">>", "<<"]
_TYPES = ["Int", "Float", "String", "Bool", "()", "{}", "a", "msg", "number", "comparable"]
_PUNCTUATION = ["=", ":", "->", "|", ".."]
_BRACKETS = {"open": "([{", "close": ")]}"}
_NEARBY = 60  # tokens on either side, whose names are likely to be in scope
_TRIES = 5000


@dataclass(frozen=True)
class Edit:
    start: int
    end: int
    text: str

    def apply(self, text: str) -> str:
        return text[: self.start] + self.text + text[self.end :]


Mutator = Callable[[Source, int, Random], Edit | None]


def _replace(token: Token, choices: list[str], random: Random) -> Edit | None:
    others = sorted(set(choices) - {token.text})
    return Edit(token.start, token.end, random.choice(others)) if others else None


def _nearby(source: Source, index: int, *kinds: str) -> list[str]:
    tokens = source.tokens[max(index - _NEARBY, 0) : index + _NEARBY]
    return [token.text for token in tokens if token.kind in kinds]


def _argument(source: Source, index: int) -> tuple[int, int, int] | None:
    """The offsets of the argument that starts at `index`, and the index after it."""
    if not 0 < index < len(source.tokens):
        return None
    before, first = source.tokens[index - 1], source.tokens[index]
    follows_term = before.kind in ("lower", "upper", "literal", "field", "close")
    after = source.term_end(index)
    if after is None or not follows_term or before.end == first.start or not first.column:
        return None
    return first.start, source.tokens[after - 1].end, after


def _is_in_type(source: Source, index: int) -> bool:
    """Whether the nearest `:` or `=` before a token is a `:`, with no declaration in between."""
    for position in range(index, -1, -1):
        token = source.tokens[position]
        if token.text in (":", "=") or not token.column:
            return token.text == ":"
    return False


def swap_arguments(source: Source, index: int, random: Random) -> Edit | None:
    first = _argument(source, index)
    second = first and _argument(source, first[2])
    if not first or not second:
        return None
    text = source.text
    swapped = text[second[0] : second[1]] + text[first[1] : second[0]] + text[first[0] : first[1]]
    return Edit(first[0], second[1], swapped)


def drop_argument(source: Source, index: int, random: Random) -> Edit | None:
    argument = _argument(source, index)
    return argument and Edit(source.tokens[index - 1].end, argument[1], "")


def change_name(source: Source, index: int, random: Random) -> Edit | None:
    token = source.tokens[index]
    if token.kind not in ("lower", "upper"):
        return None
    is_typo = random.random() < 0.15
    choices = [token.text + "x"] if is_typo else _nearby(source, index, token.kind)
    return _replace(token, choices, random)


def change_field(source: Source, index: int, random: Random) -> Edit | None:
    token = source.tokens[index]
    if token.kind == "field":
        return _replace(token, [*_nearby(source, index, "field"), token.text + "x"], random)
    around = [other.text for other in source.tokens[max(index - 1, 0) : index + 2]]
    if token.kind == "lower" and around[0] in ("{", ",", "|") and around[-1] in ("=", ":"):
        return change_name(source, index, random)
    return None


def change_literal(source: Source, index: int, random: Random) -> Edit | None:
    token = source.tokens[index]
    return _replace(token, _LITERALS, random) if token.kind == "literal" else None


def change_operator(source: Source, index: int, random: Random) -> Edit | None:
    token = source.tokens[index]
    is_operator = token.kind == "symbol" and token.text not in _PUNCTUATION
    return _replace(token, _OPERATORS, random) if is_operator else None


def change_annotation(source: Source, index: int, random: Random) -> Edit | None:
    token = source.tokens[index]
    if token.kind not in ("lower", "upper") or not _is_in_type(source, index):
        return None
    return _replace(token, _TYPES, random)


def drop_annotation(source: Source, index: int, random: Random) -> Edit | None:
    texts = [token.text for token in source.tokens[index : index + 2]]
    if texts[1:] != [":"] or source.tokens[index].kind != "lower" or not source.starts_line(index):
        return None
    return _drop_block(source, index)


def drop_arm(source: Source, index: int, random: Random) -> Edit | None:
    token = source.tokens[index]
    if not token.column or not source.starts_line(index):
        return None
    line = [other.text for other in source.tokens[index : index + 30] if other.line == token.line]
    is_arm = line[-1] == "->" and "\\" not in line and ":" not in line
    return _drop_block(source, index) if is_arm else None


def drop_import(source: Source, index: int, random: Random) -> Edit | None:
    return _drop_block(source, index) if source.tokens[index].text == "import" else None


def _drop_block(source: Source, index: int) -> Edit:
    return Edit(source.tokens[index].start, source.tokens[source.block_end(index) - 1].end, "")


def drop_token(source: Source, index: int, random: Random) -> Edit | None:
    token = source.tokens[index]
    return Edit(token.start, token.end, "")


def shift_indent(source: Source, index: int, random: Random) -> Edit | None:
    token = source.tokens[index]
    column = max(token.column + random.choice([-8, -4, -4, -2, -1, 1, 2, 4]), 0)
    if not source.starts_line(index) or column == token.column:
        return None
    return Edit(token.start - token.column, token.start, " " * column)


def drop_keyword(source: Source, index: int, random: Random) -> Edit | None:
    return drop_token(source, index, random) if source.tokens[index].kind == "keyword" else None


def misspell_keyword(source: Source, index: int, random: Random) -> Edit | None:
    token = source.tokens[index]
    if token.kind != "keyword":
        return None
    word, at = token.text, random.randrange(len(token.text) - 1)
    swapped = word[:at] + word[at + 1] + word[at] + word[at + 2 :]
    slips = [word.title(), swapped, word[:at] + word[at + 1 :], word[: at + 1] + word[at:]]
    return _replace(token, slips, random)


def drop_bracket(source: Source, index: int, random: Random) -> Edit | None:
    return drop_token(source, index, random) if source.tokens[index].kind in _BRACKETS else None


def change_bracket(source: Source, index: int, random: Random) -> Edit | None:
    """Doubles it, or makes it one of another shape."""
    token = source.tokens[index]
    if token.kind not in _BRACKETS:
        return None
    return _replace(token, [*_BRACKETS[token.kind], token.text * 2], random)


SYNTAX_MUTATORS: list[Mutator] = [drop_keyword, misspell_keyword, drop_bracket, change_bracket]
MUTATORS: list[Mutator] = [
    swap_arguments,
    drop_argument,
    change_name,
    change_field,
    change_literal,
    change_operator,
    change_annotation,
    drop_annotation,
    drop_arm,
    drop_import,
    drop_token,
    shift_indent,
    *SYNTAX_MUTATORS,
]


def mutate(source: Source, random: Random, mutators: list[Mutator] = MUTATORS) -> tuple[str, Edit]:
    """An edit that changes the text, and the name of its mutator. There must be a token."""
    while True:
        mutator = random.choice(mutators)
        for index in random.sample(range(len(source.tokens)), min(len(source.tokens), _TRIES)):
            edit = mutator(source, index, random)
            if edit is not None and edit.text != source.text[edit.start : edit.end]:
                return mutator.__name__, edit
