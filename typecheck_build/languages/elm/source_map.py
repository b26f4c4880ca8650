"""Where the names of an Elm file are."""

from __future__ import annotations

from typecheck_build.checker.problems import Edit, RefusalError, Span
from typecheck_build.checker.symbols import TYPE, VALUE
from typecheck_build.hints import Final, final
from typecheck_build.languages.elm.builtins import DIALECT
from typecheck_build.languages.elm.realign import may_move_block, realign
from typecheck_build.languages.elm.syntax import contents
from typecheck_build.languages.elm.syntax.characters import PADDING, is_lower, is_upper, word_end
from typecheck_build.languages.elm.syntax.chunks import DOC, Chunk, Chunker
from typecheck_build.languages.elm.syntax.header import Exposing
from typecheck_build.languages.elm.syntax.items import parse_item
from typecheck_build.languages.elm.syntax.lexer import END, LOWER, SYMBOL, UPPER, Lexer
from typecheck_build.languages.elm.syntax.words import KEYWORDS
from typecheck_build.languages.names.items import ItemNames
from typecheck_build.languages.names.source_map import (
    ALIAS,
    DEFINITION,
    EXPORT,
    FOREIGN,
    IMPORT,
    ITEM,
    MENTION,
    MODULE,
    OPERATOR,
    QUALIFIER,
    UNION,
    USE,
    Entry,
    ImportLayout,
    ImportLine,
    Mentions,
    Occurrence,
    SourceMap,
    TopLevel,
)

_KINDS: Final = {
    contents.DEFINITION: ITEM,
    contents.ANNOTATION: FOREIGN,
    contents.PORT: FOREIGN,
    contents.INFIX: OPERATOR,
    contents.UNION: UNION,
    contents.ALIAS: ALIAS,
}
_DOCS: Final = "@docs"


@final
class _ElmItemNames(ItemNames):
    def __init__(self, text: str, offset: int) -> None:
        super().__init__(text, offset)
        self.chunker = Chunker(text)

    def skip_blanks(self, position: int) -> int:
        return self.chunker.skip_gap(position)


@final
class ElmSourceMap(SourceMap):
    def __init__(self, declared: contents.Contents) -> None:
        super().__init__(declared.text)
        self.contents = declared
        self.preamble = declared.preamble
        self._declarations: list[TopLevel] | None = None
        self._opening: list[Chunk] | None = None
        self._outside_items: dict[TopLevel, list[Occurrence]] = {}

    def declarations(self) -> list[TopLevel]:
        if self._declarations is None:
            self._declarations = []
            written = [*self.contents.values.values(), *self.contents.types.values()]
            for each in sorted(written, key=_start):
                top = TopLevel(each.start, each.end, _KINDS[each.kind], each.name, each.name_start)
                if top.kind == UNION:
                    for name in self.occurrences(top):
                        if name.namespace == VALUE:
                            top.constructors.append(Entry(name.start, name.end, name.name))
                self._declarations.append(top)
        return self._declarations

    def occurrences(self, declaration: TopLevel) -> list[Occurrence]:
        if declaration.kind != ITEM:
            if declaration not in self._outside_items:
                self._outside_items[declaration] = self.scan(declaration)
            return self._outside_items[declaration]
        source = self.text[declaration.start : declaration.end]
        names = _ElmItemNames(source, declaration.start)
        try:
            return names.occurrences(parse_item(source, names), DIALECT)
        except RefusalError:
            return [_definition(declaration)]

    def scan(self, declaration: TopLevel) -> list[Occurrence]:
        """The names in a declaration that is not an item. It has no locals, so tokens suffice."""
        found, after = [_definition(declaration)], declaration.name_span().end
        lexer = Lexer(self.text[after : declaration.end])
        follows_bar = False
        while lexer.advance_leniently() != END:
            start, word = after + lexer.start, lexer.word
            if lexer.kind == UPPER and follows_bar and declaration.kind == UNION:
                found.append(Occurrence(start, word, VALUE, DEFINITION))
            elif lexer.kind == UPPER:
                found.append(Occurrence(start, word, TYPE, USE))
            elif lexer.kind == LOWER and declaration.kind == OPERATOR:
                found.append(Occurrence(start, word, VALUE, USE))
            follows_bar = lexer.kind == SYMBOL and word in ("=", "|")
        return found

    def module_name(self) -> Span | None:
        return self.preamble.header

    def imports(self) -> list[ImportLine]:
        return [
            ImportLine(each.start, each.module, each.qualifier, _entries(each.exposing))
            for each in self.preamble.imports
            if not each.is_implicit
        ]

    def exports(self) -> list[Entry] | None:
        header = self.preamble.header
        return None if header is None else _entries(header.exposing)

    def header_occurrences(self) -> list[Occurrence]:
        found: list[Occurrence] = []
        header = self.preamble.header
        if header is not None and header.name:
            found.append(Occurrence(header.start, header.name, MODULE, DEFINITION))
            for each in header.effects.values():
                found.append(Occurrence(each.start, each.name, TYPE, USE))
        found += [self.listed(entry, EXPORT, "") for entry in self.exports() or []]
        for mentions in self.mentions():
            found += [self.listed(entry, MENTION, "") for entry in mentions.entries]
        for line in self.imports():
            found.append(Occurrence(line.start, line.module, MODULE, IMPORT, line.module))
            alias = self.alias(line)
            if alias is not None:
                name = line.qualifier
                found.append(Occurrence(alias.start, name, QUALIFIER, DEFINITION, line.module))
            found += [self.listed(entry, IMPORT, line.module) for entry in line.entries or []]
        return found

    def listed(self, entry: Entry, role: str, module: str) -> Occurrence:
        start = entry.start + int(self.text.startswith("(", entry.start))
        namespace = TYPE if is_upper(ord(entry.name[0])) else VALUE
        return Occurrence(start, entry.name, namespace, role, module)

    def opening(self) -> list[Chunk]:
        """The header, the module's doc comment and the imports."""
        if self._opening is None:
            self._opening = []
            declarations = self.declarations()
            chunker = Chunker(self.text[: declarations[0].start] if declarations else self.text)
            while (chunk := chunker.next()) is not None:
                self._opening.append(chunk)
        return self._opening

    def module_doc(self) -> Chunk | None:
        chunks = self.opening()
        has_doc = self.preamble.header is not None and len(chunks) > 1 and chunks[1].word == DOC
        return chunks[1] if has_doc else None

    def import_span(self, line: ImportLine) -> Span:
        for chunk in self.opening():
            if chunk.start <= line.start < chunk.end:
                return chunk
        return line

    def alias(self, line: ImportLine) -> Span | None:
        lexer = Lexer(self.text[line.end : self.import_span(line).end])
        if lexer.advance_leniently() == END or lexer.word != "as":
            return None
        if lexer.advance_leniently() != UPPER or lexer.word != line.qualifier:
            return None
        return Span(line.end + lexer.start, line.end + lexer.end)

    def import_layout(self, line: ImportLine) -> ImportLayout:
        whole = self.import_span(line)
        return ImportLayout(whole, Span((self.alias(line) or line).end, whole.end))

    def mentions(self) -> list[Mentions]:
        doc = self.module_doc()
        if doc is None:
            return []
        found: list[Mentions] = []
        text = self.text[: doc.end] + PADDING
        start = text.find(_DOCS, doc.start)
        while start >= 0:
            entries = _names_after(text, start + len(_DOCS))
            if entries:
                found.append(Mentions(start, entries[-1].end, entries))
            start = text.find(_DOCS, start + 1)
        return found

    def documented_start(self, declaration: TopLevel) -> int:
        declarations = self.declarations()
        ends = [each.end for each in declarations if each.end <= declaration.start]
        if not ends:
            chunks = self.opening()
            is_doc = bool(chunks) and chunks[-1].word == DOC and chunks[-1] is not self.module_doc()
            return chunks[-1].start if is_doc else declaration.start
        doc = Chunker(self.text[ends[-1] : declaration.start]).next()
        return ends[-1] + doc.start if doc is not None and doc.word == DOC else declaration.start

    def edits_for_layout(self, edits: list[Edit]) -> list[Edit]:
        starts = [edit.span.start for edit in edits if may_move_block(self.text, edit)]
        found: list[Edit] = []
        for each in self.declarations() if starts else []:
            if any(each.start <= start < each.end for start in starts):
                found += realign(self.text, each, edits)
        return found

    def edits_for_keeping(self, declarations: list[TopLevel]) -> list[Edit]:
        """A `port module` must declare a port."""
        header = self.preamble.header
        if header is None or header.flavour != "port":
            return []
        if any(each.kind == FOREIGN for each in declarations):
            return []
        start = self.opening()[0].start
        return [Edit(Span(start, self.text.rfind("module", start, header.start)), "")]

    def implicit_qualifiers(self) -> list[str]:
        return [each.qualifier for each in self.preamble.imports if each.is_implicit]

    def is_name(self, word: str, is_capitalised: bool) -> bool:
        if not word or word in KEYWORDS or word_end(word + PADDING, 1) != len(word):
            return False
        return is_upper(ord(word[0])) if is_capitalised else is_lower(ord(word[0]))


def _start(declaration: contents.Declaration) -> int:
    return declaration.start


def _definition(declaration: TopLevel) -> Occurrence:
    return Occurrence(declaration.name_start, declaration.name, declaration.namespace(), DEFINITION)


def _entries(exposing: Exposing) -> list[Entry] | None:
    if exposing.is_all:
        return None
    return [Entry(each.start, each.end, each.name, each.is_open) for each in exposing.listed]


def _names_after(text: str, position: int) -> list[Entry]:
    """The list that follows `@docs`. Its commas may carry it over several lines."""
    entries: list[Entry] = []
    while True:
        start = _skip_space(text, position)
        end = text.find(")", start) + 1 if text[start] == "(" else word_end(text, start)
        name = text[start:end].strip("()")
        if not name or name in KEYWORDS:
            return entries
        entries.append(Entry(start, end, name))
        position = _skip_space(text, end) + 1
        if text[position - 1] != ",":
            return entries


def _skip_space(text: str, position: int) -> int:
    while text[position].isspace():
        position += 1
    return position
