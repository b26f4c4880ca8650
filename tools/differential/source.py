"""A rough reading of an Elm file. It shares no code with tcb, and so none of its mistakes."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

KEYWORD = r"(?:if|then|else|case|of|let|in|type|alias|module|where|import|exposing|as|port)\b"
_TOKEN = re.compile(
    rf"""
      (?P<blank>   \s+ | --[^\n]* )
    | (?P<comment> \{{- )
    | (?P<shader>  \[glsl\|.*?\|\] )
    | (?P<literal> \"\"\"(?:\\.|[^\\])*?\"\"\" | "(?:\\.|[^\\"\n])*" | '(?:\\.|[^\\'\n])*'
                 | 0x[0-9A-Fa-f]+ | \d+(?:\.\d+)?(?:[eE][-+]?\d+)? )
    | (?P<keyword> {KEYWORD} )
    | (?P<lower>   (?:[A-Z]\w*\.)*[a-z]\w* )
    | (?P<upper>   [A-Z]\w*(?:\.[A-Z]\w*)* )
    | (?P<field>   \.[a-z]\w* )
    | (?P<symbol>  [-+*/=.<>:&|^?%!]+ )
    | (?P<open>    [(\[{{] )
    | (?P<close>   [)\]}}] )
    | (?P<other>   . )
    """,
    re.VERBOSE | re.DOTALL,
)
_COMMENT_EDGE = re.compile(r"\{-|-\}")


@dataclass(frozen=True)
class Token:
    kind: str
    text: str
    start: int
    line: int
    column: int  # from 0

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def _tokenize(text: str) -> Iterator[Token]:
    line_starts = [0, *(newline.end() for newline in re.finditer("\n", text))]
    position = 0
    while found := _TOKEN.match(text, position):
        start, position = found.span()
        if found.lastgroup == "comment":
            position = _comment_end(text, start)
        elif found.lastgroup != "blank":
            line = bisect_right(line_starts, start)
            yield Token(found.lastgroup or "", found[0], start, line, start - line_starts[line - 1])


def _comment_end(text: str, start: int) -> int:
    depth = 0
    for edge in _COMMENT_EDGE.finditer(text, start):
        depth += 1 if edge[0] == "{-" else -1
        if not depth:
            return edge.end()
    return len(text)


class Source:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = list(_tokenize(text))

    def imports(self) -> list[str]:
        pairs = zip(self.tokens, self.tokens[1:], strict=False)
        return [name.text for word, name in pairs if word.text == "import"]

    def declaration_starts(self) -> list[int]:
        """The first line of each declaration. An annotation and its definition are one."""
        starts: list[int] = []
        annotated = ""
        for token, following in zip(self.tokens, self.tokens[1:], strict=False):
            if token.column == 0:
                if token.text != annotated:
                    starts.append(token.line)
                annotated = token.text if following.text == ":" else ""
        return starts

    def term_end(self, index: int) -> int | None:
        """The index after the name, literal or bracketed group that starts at `index`."""
        depth = 0
        for position in range(index, len(self.tokens)):
            kind = self.tokens[position].kind
            depth += (kind == "open") - (kind == "close")
            if depth <= 0:
                if position == index and kind not in ("lower", "upper", "literal", "field"):
                    return None
                while self.is_glued_field(position + 1):
                    position += 1
                return position + 1
        return None

    def is_glued_field(self, index: int) -> bool:
        if index >= len(self.tokens):
            return False
        token = self.tokens[index]
        return token.kind == "field" and token.start == self.tokens[index - 1].end

    def starts_line(self, index: int) -> bool:
        token = self.tokens[index]
        return not self.text[token.start - token.column : token.start].strip()

    def block_end(self, index: int) -> int:
        """The index of the next token that is no further right than the one at `index`."""
        column = self.tokens[index].column
        later = range(index + 1, len(self.tokens))
        return next((n for n in later if self.tokens[n].column <= column), len(self.tokens))
