"""A module's declarations by name and place. Only the first few tokens of each are read."""

from __future__ import annotations

from typing import Final, final

from typecheck_build.checker.problems import RefusalError, Span, duplicate
from typecheck_build.languages.elm.builtins import is_privileged
from typecheck_build.languages.elm.syntax.characters import is_symbol, is_upper
from typecheck_build.languages.elm.syntax.chunks import DOC, Chunk, Chunker
from typecheck_build.languages.elm.syntax.header import Infix
from typecheck_build.languages.elm.syntax.lexer import (
    CLOSE_BRACE,
    CLOSE_BRACKET,
    CLOSE_PAREN,
    COMMA,
    KEYWORDS,
    LOWER,
    OPEN_BRACE,
    SYMBOL,
    UNDERSCORE,
    UPPER,
    Lexer,
)
from typecheck_build.languages.elm.syntax.preamble import Preamble, shifted
from typecheck_build.languages.protocol import Item

DEFINITION: Final = "definition"
ANNOTATION: Final = "annotation"  # one that no definition follows
PORT: Final = "port"
INFIX: Final = "infix"
UNION: Final = "union"
ALIAS: Final = "alias"

_INSIDE_PATTERNS: Final = (UNDERSCORE, COMMA, CLOSE_PAREN, CLOSE_BRACKET, CLOSE_BRACE)
_NEEDS_MORE: Final = ("(", "[", "{", ",", "\\", " in", " then", " else", " of", " let", " if")


@final
class Declaration(Span):
    def __init__(self, start: int, end: int, kind: str, name: str, name_start: int) -> None:
        super().__init__(start, end)
        self.kind = kind
        self.name = name
        self.name_start = name_start
        self.annotation_end = 0  # or nothing, without an annotation
        self.infix: Infix | None = None

    def name_span(self) -> Span:
        return Span(self.name_start, self.name_start + len(self.name))


@final
class Contents:
    def __init__(self, preamble: Preamble, package: str) -> None:
        self.preamble = preamble
        self.text = preamble.text
        self.problems = preamble.problems
        self.values: dict[str, Declaration] = {}
        self.types: dict[str, Declaration] = {}
        self.repeated_types: list[Declaration] = []
        self.lone_annotations: list[tuple[Declaration, Span]] = []  # each with what follows it
        self.is_incomplete = False  # a fault hides some of its names
        self.has_late_import = False
        self.is_adrift = False  # what came last was refused, so what follows may be the rest of it
        self.last: Declaration | None = None
        self.allows_infix = is_privileged(package)
        self.read_all()
        definitions = [value for value in self.values.values() if value.kind == DEFINITION]
        self.items = [Item(d.start, d.end, d.name, d.annotation_end > 0) for d in definitions]
        for annotation, _ in self.lone_annotations:
            # It still serves its users.
            self.values.setdefault(annotation.name, annotation)

    def read_all(self) -> None:
        preamble = self.preamble
        doc = preamble.doc
        is_empty = True
        while preamble.chunk is not None:
            chunk = preamble.take()
            if chunk.word != DOC:
                doc = None
                is_empty = is_empty and chunk.word == "infix" and self.allows_infix
                self.read(chunk)
                continue
            if doc is not None:
                preamble.refuse("stray-doc-comment", doc.start, chunk.start + len(DOC))
            doc = chunk
            self.last = None
        if doc is not None:
            preamble.refuse("stray-doc-comment", doc.start, len(self.text))
        elif is_empty and not self.problems:
            preamble.refuse("no-declarations", len(self.text.rstrip()), len(self.text))
        self.is_incomplete = self.is_incomplete or preamble.chunker.is_cut_short
        preamble.chunker = Chunker("")  # it holds a second copy of the text

    def read(self, chunk: Chunk) -> None:
        word = chunk.word
        try:
            if word == "infix" and self.allows_infix:
                self.read_infix(chunk)
                return
            self.allows_infix = False
            if word == "type" or word == "port":
                self.read_keyword_declaration(chunk)
            elif word == "import":
                if not self.is_adrift:
                    self.preamble.refuse("late-import", chunk.start, chunk.start + len(word))
                self.has_late_import = self.is_adrift = True
            elif self.continues_last(chunk):
                assert self.last is not None
                self.last.end = chunk.end
                self.is_adrift = True
            elif word and word not in KEYWORDS and not self.is_misspelt_import(chunk):
                self.read_value(chunk)
            else:
                self.read_stray(chunk)
        except RefusalError as refusal:
            self.problems.append(shifted(refusal.problem, chunk.start))
            self.last = None
            self.is_adrift = True

    def read_stray(self, chunk: Chunk) -> None:
        """It may be an import or a type that has lost its keyword, and with it some names."""
        if self.is_first():
            self.has_late_import = True
        elif is_upper(ord(self.text[chunk.start])) and not self.is_adrift:
            self.is_incomplete = True
        if not self.is_adrift:
            raise self.lexer(chunk).unexpected("declaration")

    def is_first(self) -> bool:
        return not (self.values or self.types or self.lone_annotations)

    def is_misspelt_import(self, chunk: Chunk) -> bool:
        if not self.is_first():
            return False
        after = self.preamble.chunker.skip_gap(chunk.start + len(chunk.word))
        is_capital = after < chunk.end and is_upper(ord(self.text[after]))
        return is_capital and self.text.find("=", after, chunk.end) < 0

    def lexer(self, chunk: Chunk) -> Lexer:
        lexer = Lexer(self.text[chunk.start : chunk.end])
        lexer.begin()
        return lexer

    def continues_last(self, chunk: Chunk) -> bool:
        """Whether this is the rest of the declaration above, and only lacks its indentation."""
        if self.last is None:
            return False
        ending = self.text[self.last.end - 5 : self.last.end]
        is_unfinished = ending != "" and (
            is_symbol(ord(ending[-1])) or ending.endswith(_NEEDS_MORE)
        )
        return is_unfinished and not self.is_definition(chunk)

    def is_definition(self, chunk: Chunk) -> bool:
        """Whether a name and patterns lead to `=` or `:`."""
        if not chunk.word or chunk.word in KEYWORDS:
            return False
        try:
            lexer = self.lexer(chunk)
            while lexer.kind <= OPEN_BRACE or lexer.kind in _INSIDE_PATTERNS:
                lexer.advance()
        except RefusalError:
            return False
        return lexer.kind == SYMBOL and lexer.word in ("=", ":")

    def read_infix(self, chunk: Chunk) -> None:
        infix = self.preamble.parser(chunk).infix()
        start = self.text.find(infix.symbol, self.text.find("(", chunk.start))
        declaration = Declaration(chunk.start, chunk.end, INFIX, infix.symbol, start)
        declaration.infix = infix
        self.declare(self.values, declaration)

    def read_keyword_declaration(self, chunk: Chunk) -> None:
        was_incomplete, self.is_incomplete = self.is_incomplete, True
        lexer = self.lexer(chunk)
        lexer.advance()
        kind = PORT if chunk.word == "port" else ALIAS if lexer.take_word("alias") else UNION
        if kind == PORT and lexer.peek() != LOWER:
            raise lexer.unexpected("name")
        if kind != PORT and (lexer.peek() != UPPER or "." in lexer.word):
            raise lexer.unexpected("type-name")
        self.is_incomplete = was_incomplete
        declaration = Declaration(
            chunk.start, chunk.end, kind, lexer.word, chunk.start + lexer.start
        )
        self.declare(self.values if kind == PORT else self.types, declaration)

    def read_value(self, chunk: Chunk) -> None:
        declaration = Declaration(chunk.start, chunk.end, DEFINITION, chunk.word, chunk.start)
        if not self.is_annotation(chunk) and not self.lacks_colon(chunk):
            self.declare(self.values, declaration)
            return
        declaration.annotation_end = chunk.end
        following = self.preamble.chunk
        if following is None or following.word != chunk.word or self.is_annotation(following):
            declaration.kind = ANNOTATION
            end = len(self.text) if following is None else following.start + len(following.word)
            self.lone_annotations.append((declaration, Span(chunk.start, max(end, chunk.end))))
            self.last = declaration
            self.is_adrift = False
            return
        declaration.name_start = following.start
        declaration.end = self.preamble.take().end
        self.declare(self.values, declaration)

    def is_annotation(self, chunk: Chunk) -> bool:
        after = self.preamble.chunker.skip_gap(chunk.start + len(chunk.word))
        return after < chunk.end and self.text[after] == ":"

    def lacks_colon(self, chunk: Chunk) -> bool:
        """Whether it defines nothing, and stands where the next chunk's annotation would."""
        following = self.preamble.chunk
        if following is None or following.word != chunk.word:
            return False
        return self.text.find("=", chunk.start, chunk.end) < 0

    def declare(self, table: dict[str, Declaration], declaration: Declaration) -> None:
        self.last = declaration
        self.is_adrift = False
        first = table.setdefault(declaration.name, declaration)
        if first is not declaration:
            if table is self.types:
                self.repeated_types.append(declaration)
            variant = "type" if table is self.types else "value"
            spans = declaration.name_span(), first.name_span()
            self.problems.append(duplicate(variant, declaration.name, *spans))
