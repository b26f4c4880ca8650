"""A module's declarations by name and place. Only the first few tokens of each are read."""

from __future__ import annotations

from typecheck_build.checker.problems import RefusalError, Span, duplicate
from typecheck_build.hints import Final, final
from typecheck_build.languages.elm.builtins import is_privileged
from typecheck_build.languages.elm.syntax.characters import is_upper
from typecheck_build.languages.elm.syntax.chunks import CONFLICT, DOC, Chunk, Chunker
from typecheck_build.languages.elm.syntax.header import Infix
from typecheck_build.languages.elm.syntax.lexer import LOWER, UPPER, Lexer
from typecheck_build.languages.elm.syntax.preamble import Preamble, shifted
from typecheck_build.languages.elm.syntax.words import KEYWORDS
from typecheck_build.languages.protocol import Item

DEFINITION: Final = "definition"
ANNOTATION: Final = "annotation"  # one that no definition follows
PORT: Final = "port"
INFIX: Final = "infix"
UNION: Final = "union"
ALIAS: Final = "alias"

_KINDS: Final = {"type": UNION, "alias": ALIAS, "port": PORT}  # by keyword


@final
class Declaration(Span):
    """The span, kind and name of a top-level declaration. A definition includes its annotation."""

    def __init__(self, start: int, end: int, kind: str, name: str, name_start: int) -> None:
        super().__init__(start, end)
        self.kind = kind
        self.name = name
        self.name_start = name_start
        self.annotation_end = 0  # 0 if it has no annotation
        self.infix: Infix | None = None
        self.is_misnamed = False  # its annotation and its definition differ in name
        self.is_damaged = False  # its fault is reported, and only its names count

    def name_span(self) -> Span:
        return Span(self.name_start, self.name_start + len(self.name))


@final
class Contents:
    """The declarations that follow a module's preamble, and the errors found in splitting them."""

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
        # The previous chunk had an error, so errors in what may be its remainder are suppressed.
        self.is_adrift = preamble.has_lost_names
        self.last: Declaration | None = None
        self.allows_infix = is_privileged(package)
        self._swallowed: set[str] | None = None
        self.read_all()
        definitions = [
            value
            for value in self.values.values()
            if value.kind == DEFINITION and not value.is_damaged
        ]
        self.items = [Item(d.start, d.end, d.name, d.annotation_end > 0) for d in definitions]
        for annotation, _ in self.lone_annotations:
            # Uses of the name are still checked against the annotation.
            self.values.setdefault(annotation.name, annotation)

    def swallowed_names(self) -> set[str]:
        """The names of declarations that are indented by mistake, and so parsed as part of another.

        This tokenises the whole file, so call it only for a name that is missing.
        """
        if self._swallowed is None:
            from typecheck_build.languages.elm.recovery.declarations import names_swallowed_by

            declarations: list[Span] = [*self.values.values(), *self.types.values()]
            self._swallowed = names_swallowed_by(self.text, declarations)
        return self._swallowed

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
            # After a damaged header, the first of two may be the module's own.
            if doc is not None and not (self.is_adrift and self.is_first()):
                preamble.refuse("stray-doc-comment", doc.start, chunk.start + len(DOC))
            doc = chunk
            self.last = None
        if doc is not None:
            preamble.refuse("stray-doc-comment", doc.start, len(self.text))
        elif is_empty and not self.problems:
            preamble.refuse("no-declarations", len(self.text.rstrip()), len(self.text))
        # An empty file is one error: its importers report no missing names.
        if is_empty or preamble.chunker.is_cut_short or preamble.has_lost_names:
            self.is_incomplete = True
        if preamble.chunker.has_odd_lines and self.swallowed_names():
            self.is_incomplete = True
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
            elif word == CONFLICT:
                self.preamble.read_conflict(chunk)
                self.last = None
                self.is_adrift = True
            elif word and word not in KEYWORDS and self.is_annotation(chunk):
                self.read_annotated(chunk)
            elif word and word not in KEYWORDS and self.has_plain_head(chunk):
                self.read_definition(chunk)
            else:
                self.read_unusual(chunk)
        except RefusalError as refusal:
            if not self.is_adrift:
                self.preamble.report(refusal, chunk)
            self.last = None
            self.is_adrift = True

    def has_plain_head(self, chunk: Chunk) -> bool:
        """A quick test that nearly every sound definition passes, and few damaged ones."""
        text, after = self.text, chunk.start + len(chunk.word)
        equals = text.find("=", after, chunk.end)
        if equals < 0 or text.startswith("==", equals):
            return False
        head = text[after:equals]
        if is_upper(ord(text[after + 1])) or head.startswith(" alias "):
            return False  # as in `tpye Color`
        if "\n" in head or ":" in head or "->" in head or head.count("{") != head.count("}"):
            return False
        closers = text.count(" in\n", equals, chunk.end)
        return closers == 0 or closers <= text.count(" let", equals, chunk.end)

    def read_unusual(self, chunk: Chunk) -> None:
        from typecheck_build.languages.elm.recovery.declarations import continues

        last = self.last
        if self.read_as_meant(chunk):
            return
        if self.lacks_colon(chunk):
            self.read_annotated(chunk)
        elif last is not None and continues(self.text, last, chunk, last.kind == DEFINITION):
            last.end = chunk.end
            self.is_adrift = True
        elif self.is_adrift and "=" not in self.source(chunk):
            self.read_stray(chunk)
        elif chunk.word and chunk.word not in KEYWORDS and not self.is_misspelt_import(chunk):
            self.read_definition(chunk)
        else:
            self.read_stray(chunk)

    def read_as_meant(self, chunk: Chunk) -> bool:
        """Reads a declaration whose keyword is misspelt or lost, if that is what `chunk` is."""
        from typecheck_build.languages.elm.recovery.declarations import meant

        reading = meant(self.text, chunk, self.preamble.header)
        if reading is None:
            return False
        if not (chunk.is_indented and chunk.word):
            self.problems.append(shifted(reading.problem, chunk.start))
        kind = _KINDS.get(reading.keyword)
        if kind is None:
            self.has_late_import = self.is_adrift = True
            self.last = None
            return True
        name = reading.name
        declaration = Declaration(chunk.start, chunk.end, kind, name.text, chunk.start + name.start)
        declaration.is_damaged = True
        self.declare(self.values if kind == PORT else self.types, declaration, chunk)
        return True

    def read_stray(self, chunk: Chunk) -> None:
        """Reports a chunk that is no declaration. It may have lost its first token or its `{-`."""
        from typecheck_build.languages.elm.recovery.declarations import (
            is_like_declaration,
            unopened_comment,
        )

        preamble = self.preamble
        if self.is_first():
            self.has_late_import = True
        comment = unopened_comment(self.text, chunk.start)
        if comment is not None and comment.origin is not None:
            while preamble.chunk is not None and preamble.chunk.start < comment.origin.start:
                preamble.chunk = preamble.chunker.next()
            if not self.is_adrift:
                self.problems.append(comment)
            self.is_adrift = True
        elif self.is_capitalised_definition(chunk):
            self.is_adrift = True  # its annotation is reported for lacking it
        elif not self.is_adrift:
            self.is_incomplete = self.is_incomplete or is_like_declaration(self.source(chunk))
        raise self.lexer(chunk).unexpected("declaration")

    def is_capitalised_definition(self, chunk: Chunk) -> bool:
        last = self.last
        if last is None or last.kind != ANNOTATION or last.is_damaged:
            return False
        return self.text.startswith(last.name[0].upper() + last.name[1:], chunk.start)

    def source(self, span: Span) -> str:
        return self.text[span.start : span.end]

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

    def read_infix(self, chunk: Chunk) -> None:
        infix = self.preamble.parser(chunk).infix()
        start = self.text.find(infix.symbol, self.text.find("(", chunk.start))
        declaration = Declaration(chunk.start, chunk.end, INFIX, infix.symbol, start)
        declaration.infix = infix
        self.declare(self.values, declaration, chunk)

    def read_keyword_declaration(self, chunk: Chunk) -> None:
        was_incomplete, self.is_incomplete = self.is_incomplete, True
        lexer = self.lexer(chunk)
        lexer.advance()
        kind = PORT if chunk.word == "port" else ALIAS if lexer.take_word("alias") else UNION
        if kind == UNION and (lexer.kind == LOWER or _is_capitalised_keyword(lexer)):
            self.is_incomplete = was_incomplete
            if self.read_as_meant(chunk):
                return
            self.is_incomplete = True
        if kind == PORT and lexer.peek() != LOWER:
            raise lexer.unexpected("name")
        if kind != PORT and (lexer.peek() != UPPER or "." in lexer.word):
            raise lexer.unexpected("type-name")
        self.is_incomplete = was_incomplete
        declaration = Declaration(
            chunk.start, chunk.end, kind, lexer.word, chunk.start + lexer.start
        )
        self.declare(self.values if kind == PORT else self.types, declaration, chunk)

    def read_definition(self, chunk: Chunk) -> None:
        declaration = Declaration(chunk.start, chunk.end, DEFINITION, chunk.word, chunk.start)
        last = self.last
        if last is not None and last.kind == ANNOTATION:
            is_below = self.text.count("\n", last.end, chunk.start) == 1
            last.is_misnamed = declaration.is_misnamed = is_below
        self.declare(self.values, declaration, chunk)

    def read_annotated(self, chunk: Chunk) -> None:
        declaration = Declaration(chunk.start, chunk.end, DEFINITION, chunk.word, chunk.start)
        declaration.annotation_end = chunk.end
        following = self.preamble.chunk
        if following is None or following.word != chunk.word or self.is_annotation(following):
            self.read_lone_annotation(chunk, declaration)
            return
        declaration.name_start = following.start
        declaration.end = self.preamble.take().end
        declaration.is_damaged = chunk.is_indented
        self.declare(self.values, declaration, following)

    def read_lone_annotation(self, chunk: Chunk, declaration: Declaration) -> None:
        from typecheck_build.languages.elm.recovery.declarations import closes_let

        following, last = self.preamble.chunk, self.last
        if last is not None and closes_let(self.source(last), self.source(chunk)):
            last.end = chunk.end
            return
        declaration.kind = ANNOTATION
        is_before_conflict = following is not None and following.word == CONFLICT
        declaration.is_damaged = chunk.is_indented or is_before_conflict
        end = len(self.text) if following is None else following.start + len(following.word)
        self.lone_annotations.append((declaration, Span(chunk.start, max(end, chunk.end))))
        self.last = declaration
        self.is_adrift = False

    def is_annotation(self, chunk: Chunk) -> bool:
        after = self.preamble.chunker.skip_gap(chunk.start + len(chunk.word))
        return after < chunk.end and self.text[after] == ":"

    def lacks_colon(self, chunk: Chunk) -> bool:
        """Whether it defines nothing, and stands where the next chunk's annotation would."""
        following = self.preamble.chunk
        if following is None or not chunk.word or following.word != chunk.word:
            return False
        return self.text.find("=", chunk.start, chunk.end) < 0 and not self.is_annotation(following)

    def declare(
        self, table: dict[str, Declaration], declaration: Declaration, chunk: Chunk
    ) -> None:
        """`chunk` is the declaration's last."""
        if chunk.is_indented or self.preamble.is_cut_by_conflict():
            declaration.is_damaged = True
        self.last = declaration
        self.is_adrift = False
        first = table.setdefault(declaration.name, declaration)
        if first is not declaration:
            if table is self.types:
                self.repeated_types.append(declaration)
            variant = "type" if table is self.types else "value"
            spans = declaration.name_span(), first.name_span()
            self.problems.append(duplicate(variant, declaration.name, *spans))


def _is_capitalised_keyword(lexer: Lexer) -> bool:
    """As in `type Alias Name`. `type Alias = ...` declares a type of that name."""
    return lexer.word == "Alias" and not lexer.text.startswith((" =", "\n"), lexer.end)
