"""A top-level declaration, known by its first tokens."""

from __future__ import annotations

from typecheck_build.checker.problems import Span
from typecheck_build.hints import Final, final
from typecheck_build.languages.tcb.lexer import LOWER, UPPER, Lexer

SIGNATURE: Final = "signature"
DEFINITION: Final = "definition"


@final
class Declaration(Span):
    """`kind` is `SIGNATURE`, `DEFINITION`, or else the kind of its first token."""

    def __init__(self, text: str, start: int, end: int) -> None:
        super().__init__(start, end)
        self.text = text
        lexer = self.lexer()
        self.kind = lexer.kind
        if (lexer.accept("type") and lexer.word == "alias") or self.kind == "foreign":
            lexer.advance()
        is_named = lexer.kind == (UPPER if self.kind == "type" else LOWER) and "." not in lexer.word
        self.name = lexer.word if is_named else ""
        self.name_span = lexer.span()
        if self.kind == LOWER and is_named:
            self.kind = SIGNATURE if lexer.is_followed_by(":") else DEFINITION

    def source(self) -> str:
        return self.text[self.start : self.end]

    def lexer(self) -> Lexer:
        return Lexer(self.text, self.start, self.end)


def annotates(signature: Declaration, definition: Declaration) -> bool:
    is_pair = signature.kind == SIGNATURE and definition.kind == DEFINITION
    return is_pair and signature.name == definition.name
