"""The `module` line, the imports and the `infix` declarations."""

from __future__ import annotations

from typecheck_build.checker.problems import Span
from typecheck_build.hints import Final, final
from typecheck_build.languages.elm.syntax.lexer import (
    CLOSE_BRACE,
    CLOSE_PAREN,
    COMMA,
    END,
    LOWER,
    NUMBER,
    OPEN_BRACE,
    OPEN_PAREN,
    SYMBOL,
    UPPER,
    Lexer,
)
from typecheck_build.languages.protocol import Import

RESERVED_SYMBOLS: Final = frozenset([".", "|", "->", "=", ":"])


@final
class Exposed(Span):
    """One name of an `exposing` list. It is open if `(..)` follows."""

    def __init__(self, start: int, end: int, name: str, is_type: bool, is_open: bool) -> None:
        super().__init__(start, end)
        self.name = name
        self.is_type = is_type
        self.is_open = is_open


@final
class Exposing:
    """An `exposing` list. `is_all` stands for `(..)`."""

    def __init__(self, is_all: bool, listed: list[Exposed]) -> None:
        self.is_all = is_all
        self.listed = listed
        self.names = {exposed.name for exposed in listed}
        self.open_types = {exposed.name for exposed in listed if exposed.is_open}

    def may_cover(self, name: str, is_constructor: bool) -> bool:
        """Whether the list may expose `name`. A constructor may belong to any of its open types."""
        return self.is_all or name in self.names or (is_constructor and bool(self.open_types))


NOTHING: Final = Exposing(False, [])
EVERYTHING: Final = Exposing(True, [])


@final
class Header(Span):
    """The `module` line, with the span of its name. A broken one exposes everything."""

    def __init__(self) -> None:
        super().__init__(0, 0)
        self.name = ""
        self.flavour = ""  # "port", "effect" or nothing
        self.exposing = EVERYTHING
        self.effects: dict[str, Exposed] = {}  # the types for `command` and `subscription`
        self.is_whole = False


@final
class ElmImport(Import):
    def __init__(self, start: int, end: int, module: str, is_implicit: bool) -> None:
        super().__init__(start, end, module, is_implicit)
        self.qualifier = module
        self.exposing = NOTHING
        self.is_whole = False


@final
class HeaderParser(Lexer):
    """Parses headers and imports in place, so that what precedes a syntax error is kept."""

    def __init__(self, source: str, offset: int) -> None:
        super().__init__(source)
        self.offset = offset

    def header(self, header: Header) -> None:
        self.begin()
        if self.word != "module":
            header.flavour = self.word
            self.advance()
        self.expect_word("module")
        header.start, header.end = self.offset + self.start, self.offset + self.end
        name = self.word
        self.expect(UPPER, "module-name")
        header.name = name
        if header.flavour == "effect":
            self.effects(header)
        self.expect_word("exposing")
        exposing = self.exposing()
        self.expect_end()
        header.exposing = exposing
        header.is_whole = True

    def effects(self, header: Header) -> None:
        self.expect_word("where")
        self.expect(OPEN_BRACE, "{")
        while not header.effects or self.take(COMMA):
            role = self.word
            if role in header.effects or not (
                self.take_word("command") or self.take_word("subscription")
            ):
                raise self.unexpected("effect")
            self.expect_symbol("=")
            start = self.start
            header.effects[role] = self.listed(start, self.expect_upper("type-name"), True, False)
        self.expect(CLOSE_BRACE, "}")

    def import_(self, into: list[ElmImport], is_implicit: bool) -> None:
        self.begin()
        self.expect_word("import")
        if self.peek() != UPPER:
            raise self.unexpected("module-name")
        entry = ElmImport(self.offset + self.start, self.offset + self.end, self.word, is_implicit)
        into.append(entry)
        self.advance()
        if self.take_word("as"):
            entry.qualifier = self.expect_upper("module-alias")
        if self.take_word("exposing"):
            entry.exposing = self.exposing()
        if self.kind != END:
            raise self.unexpected("import-end" if entry.exposing is NOTHING else "end", False)
        entry.is_whole = True

    def exposing(self) -> Exposing:
        self.expect(OPEN_PAREN, "(")
        if self.take_symbol(".."):
            self.expect(CLOSE_PAREN, ")")
            return EVERYTHING
        listed = [self.exposed()]
        while self.take(COMMA):
            listed.append(self.exposed())
        self.expect(CLOSE_PAREN, "comma-or-paren")
        return Exposing(False, listed)

    def exposed(self) -> Exposed:
        start, name = self.start, self.word
        if self.take(LOWER):
            return self.listed(start, name, False, False)
        if self.peek() == OPEN_PAREN:
            return self.listed(start, self.operator(), False, False)
        self.expect_upper("exposed")
        is_open = self.take(OPEN_PAREN)
        if is_open:
            self.expect_symbol("..")
            self.expect(CLOSE_PAREN, ")")
        return self.listed(start, name, True, is_open)

    def listed(self, start: int, name: str, is_type: bool, is_open: bool) -> Exposed:
        return Exposed(self.offset + start, self.offset + self.previous_end, name, is_type, is_open)

    def operator(self) -> str:
        """An operator in parentheses, with no space inside them."""
        self.expect(OPEN_PAREN, "(")
        symbol = self.word
        if self.peek() != SYMBOL or not self.is_glued() or symbol in RESERVED_SYMBOLS:
            raise self.unexpected("operator")
        self.advance()
        if not self.is_glued():
            raise self.unexpected("operator-end")
        self.expect(CLOSE_PAREN, "operator-end")
        return symbol

    def infix(self) -> Infix:
        self.begin()
        self.expect_word("infix")
        associativity = self.word
        if not (self.take_word("left") or self.take_word("right") or self.take_word("non")):
            raise self.unexpected("associativity")
        precedence = self.spelling()
        if len(precedence) != 1 or not self.take(NUMBER):
            raise self.unexpected("precedence")
        symbol = self.operator()
        self.expect_symbol("=")
        function = self.expect_lower("name")
        self.expect_end()
        return Infix(symbol, associativity, int(precedence), function)


@final
class Infix:
    def __init__(self, symbol: str, associativity: str, precedence: int, function: str) -> None:
        self.symbol = symbol
        self.associativity = associativity
        self.precedence = precedence
        self.function = function
