"""Telling a damaged top-level declaration from an unusual one that is sound."""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.hints import Final
from typecheck_build.languages.elm.recovery.diagnosis import item_parses, tokens_of
from typecheck_build.languages.elm.syntax.characters import is_symbol
from typecheck_build.languages.elm.syntax.chunks import Chunk
from typecheck_build.languages.elm.syntax.header import Header
from typecheck_build.languages.elm.syntax.lexer import (
    CLOSE_BRACE,
    CLOSE_BRACKET,
    CLOSE_PAREN,
    COMMA,
    LOWER,
    OPEN_BRACE,
    SYMBOL,
    UNDERSCORE,
    Lexer,
)
from typecheck_build.languages.recovery.declarations import (
    Meant,
    meant_declaration,
    swallowed_names,
)

_HEAD: Final = re.compile(r"[\w\s]+[=:](?![=:])")
_INDENTED_HEAD: Final = re.compile(r"\n {1,4}\w(?:[\w\s(),.{}]|--.*)*+[=:](?![=:])")
_INSIDE_PATTERNS: Final = (UNDERSCORE, COMMA, CLOSE_PAREN, CLOSE_BRACKET, CLOSE_BRACE)
_NEEDS_MORE: Final = ("(", "[", "{", ",", "\\", " in", " then", " else", " of", " let", " if")


def meant(text: str, chunk: Chunk, header: Header | None) -> Meant | None:
    """What a declaration was meant to be, if its keyword is misspelt or lost."""
    source = text[chunk.start : chunk.end]
    tokens = tokens_of(source).all
    words = [token.text for token in tokens] + ["", ""]
    may_be_sound = (
        "=" in words and item_parses(source) and not _cannot_be_constructor(words, header, text)
    )
    reading = meant_declaration(tokens, "port", may_be_sound)
    if reading is not None and chunk.is_indented:
        # A lost keyword leaves its space behind, which the fix must take away.
        margin = text[text.rfind("\n", 0, chunk.start) + 1 : chunk.start]
        if not margin.strip(" "):
            edit = reading.problem.fixes[0].edits[0]
            edit.span = Span(edit.span.start - len(margin), edit.span.end)
    return reading


def _cannot_be_constructor(words: list[str], header: Header | None, module_text: str) -> bool:
    """Whether reading `tpye Id = ...` as a function of the pattern `Id` is certain to fail."""
    name, body = words[1], words[words.index("=") + 1 :]
    if body[0] == name and (body[1][:1].isalpha() or body[1] in ("(", "{")):
        return True  # it would have no argument in the pattern, and one in the body
    if header is None or name not in header.exposing.names:
        return False
    return re.search(rf"(?m)^type\b[^=]*?\b{name}\b", module_text) is None


def names_swallowed_by(text: str, declarations: list[Span]) -> set[str]:
    names: set[str] = set()
    for declaration in declarations:
        if _INDENTED_HEAD.search(text, declaration.start, declaration.end):
            names.update(swallowed_names(tokens_of(text[declaration.start : declaration.end])))
    return names


def is_like_declaration(source: str) -> bool:
    return _HEAD.match(source) is not None


def unopened_comment(text: str, start: int) -> Problem | None:
    """If the text from `start` on is a comment that has lost its `{-`. The origin is its end."""
    close = text.find("-}", start)
    if close < 0 or text.find("{-", start, close) >= 0:
        return None
    first, facts = Span(start, start + 1), {"opener": "{-", "closer": "-}"}
    return Problem("syntax-error", "no-opener", first, facts, origin=Span(close, close + 2))


def continues(text: str, above: Span, chunk: Chunk, has_body: bool) -> bool:
    """Whether `chunk` is the rest of the declaration above, and only lacks its indentation."""
    source = text[chunk.start : chunk.end]
    if _is_definition(source):
        return closes_let(text[above.start : above.end], source)
    if is_symbol(ord(text[above.end - 1])) or text.endswith(_NEEDS_MORE, 0, above.end):
        return True
    if not has_body or is_like_declaration(source):
        return False
    breaks = text.count("\n", above.end, chunk.start)
    may_be_arm = not chunk.word or "->" in source.partition("\n")[0]
    return breaks == 1 or (breaks == 2 and may_be_arm)


def _is_definition(source: str) -> bool:
    """Whether a name and patterns lead to `=` or `:`."""
    lexer = Lexer(source)
    if lexer.advance_leniently() != LOWER:
        return False
    while LOWER <= lexer.kind <= OPEN_BRACE or lexer.kind in _INSIDE_PATTERNS:
        lexer.advance_leniently()
    return (
        lexer.kind == SYMBOL
        and lexer.word.startswith(("=", ":"))
        and lexer.word not in ("==", "::")
    )


def closes_let(above: str, source: str) -> bool:
    """Whether `source` has the `in` that the declaration above it lacks."""
    return tokens_of(source).surplus("let", "in") < 0 < tokens_of(above).surplus("let", "in")
