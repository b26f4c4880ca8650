"""Patterns."""

from __future__ import annotations

from typecheck_build.checker.limits import CHAIN
from typecheck_build.checker.patterns import (
    AsPattern,
    Binder,
    ConstructorPattern,
    ListPattern,
    LiteralPattern,
    Pattern,
    RecordPattern,
    TuplePattern,
    Wildcard,
)
from typecheck_build.checker.problems import RefusalError, Span, too_complex
from typecheck_build.languages.elm import builtins
from typecheck_build.languages.elm.syntax.lexer import (
    CHARACTER,
    CLOSE_BRACE,
    CLOSE_BRACKET,
    CLOSE_PAREN,
    COMMA,
    LOWER,
    NUMBER,
    OPEN_BRACE,
    OPEN_BRACKET,
    OPEN_PAREN,
    STRING,
    UNDERSCORE,
    UPPER,
)
from typecheck_build.languages.elm.syntax.literals import canonical, is_whole, syntax_error
from typecheck_build.languages.elm.syntax.type_parser import TypeParser


def starts_pattern(kind: int) -> bool:
    return kind <= OPEN_BRACE or kind == UNDERSCORE


class PatternParser(TypeParser):
    def pattern(self) -> Pattern:
        self.descend()
        start = self.start
        pattern = self.applied_pattern()
        if self.take_symbol("::"):
            heads = [pattern]
            rest = self.applied_pattern()
            while self.take_symbol("::"):
                heads.append(rest)
                rest = self.applied_pattern()
            pattern = self.list_pattern(start, heads, rest)
        if self.take_word("as"):
            binder = self.binder("name")
            pattern = AsPattern(start, binder.end, pattern, binder)
        self.depth -= 1
        return pattern

    def applied_pattern(self) -> Pattern:
        start, name = self.start, self.word
        if not self.take(UPPER):
            return self.simple_pattern()
        arguments = self.simple_patterns()
        return ConstructorPattern(start, self.previous_end, name, arguments)

    def simple_patterns(self) -> list[Pattern]:
        patterns: list[Pattern] = []
        while starts_pattern(self.peek()):
            patterns.append(self.simple_pattern())
            self.limit_chain(len(patterns))
        return patterns

    def simple_pattern(self) -> Pattern:
        kind, start, end, name = self.peek(), self.start, self.end, self.word
        if kind in (NUMBER, STRING, CHARACTER):
            return self.literal_pattern()
        if not starts_pattern(kind):
            raise self.unexpected("pattern")
        self.advance()
        if kind == LOWER:
            return Binder(start, end, name)
        if kind == UNDERSCORE:
            return Wildcard(start, end)
        if kind == UPPER:
            return ConstructorPattern(start, end, name, [])
        if kind == OPEN_BRACKET:
            return self.list_pattern(start, self.patterns(CLOSE_BRACKET, "comma-or-bracket"), None)
        if kind == OPEN_PAREN:
            parts = self.patterns(CLOSE_PAREN, "comma-or-paren")
            self.limit_tuple(len(parts), start)
            return parts[0] if len(parts) == 1 else TuplePattern(start, self.previous_end, parts)
        return self.record_pattern(start)

    def patterns(self, closer: int, expected: str) -> list[Pattern]:
        patterns: list[Pattern] = []
        if not self.take(closer):
            while not patterns or self.take(COMMA):
                patterns.append(self.pattern())
            self.expect(closer, expected)
        return patterns

    def list_pattern(self, start: int, heads: list[Pattern], rest: Pattern | None) -> Pattern:
        if len(heads) > CHAIN:
            raise RefusalError(too_complex("chain", Span(start, self.previous_end), CHAIN))
        return ListPattern(start, self.previous_end, heads, rest)

    def record_pattern(self, start: int) -> Pattern:
        fields: list[Binder] = []
        if not self.take(CLOSE_BRACE):
            while not fields or self.take(COMMA):
                fields.append(self.binder("field-name"))
            self.expect(CLOSE_BRACE, "comma-or-brace")
        return RecordPattern(start, self.previous_end, fields)

    def binder(self, expected: str) -> Binder:
        return Binder(self.start, self.end, self.expect_lower(expected))

    def literal_pattern(self) -> Pattern:
        kind, start, end, text = self.kind, self.start, self.end, self.spelling()
        if kind == NUMBER and not is_whole(text):
            raise syntax_error("float-pattern", start, end)
        self.advance()
        type = builtins.INT if kind == NUMBER else builtins.STRING
        if kind == CHARACTER:
            type = builtins.CHAR
        return LiteralPattern(start, end, canonical(text), type)
