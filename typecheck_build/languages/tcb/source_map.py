"""Where the names of a .tcb file are."""

from __future__ import annotations

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.problems import RefusalError, Span
from typecheck_build.checker.symbols import TYPE, VALUE
from typecheck_build.hints import final
from typecheck_build.languages.names.items import ItemNames
from typecheck_build.languages.names.source_map import (
    ALIAS,
    DEFINITION,
    FOREIGN,
    IMPORT,
    ITEM,
    MODULE,
    QUALIFIER,
    UNION,
    USE,
    Entry,
    ImportLayout,
    ImportLine,
    Occurrence,
    SourceMap,
    TopLevel,
)
from typecheck_build.languages.tcb.declaration import Declaration
from typecheck_build.languages.tcb.items import parse_item
from typecheck_build.languages.tcb.lexer import END, LOWER, UPPER, Lexer
from typecheck_build.languages.tcb.outline import TcbOutline
from typecheck_build.languages.tcb.prelude import PRELUDE
from typecheck_build.languages.tcb.type_syntax import (
    TypeSyntax,
    parse_signature,
    parse_type_declaration,
    type_words,
)


@final
class _TcbItemNames(ItemNames):
    def __init__(self, text: str, offset: int) -> None:
        super().__init__(text, offset)
        self.lexer = Lexer(text, 0, len(text))

    def skip_blanks(self, position: int) -> int:
        return self.lexer.skip_blanks(position)


@final
class TcbSourceMap(SourceMap):
    def __init__(self, outline: TcbOutline, dialect: Dialect) -> None:
        super().__init__(outline.text)
        self.outline = outline
        self.body = outline.body()
        self.dialect = dialect
        self._declarations: list[TopLevel] | None = None

    def declarations(self) -> list[TopLevel]:
        if self._declarations is None:
            found = [self.type_declaration(each) for each in self.body.types if each.name]
            for name, value in self.body.values.items():
                item = self.body.items.get(name)
                if item is None:
                    found.append(_top_level(value, FOREIGN))
                else:
                    start = item.definition.name_span.start
                    found.append(TopLevel(item.start, item.end, ITEM, name, start))
            self._declarations = sorted(found, key=_start)
        return self._declarations

    def type_declaration(self, declaration: Declaration) -> TopLevel:
        lexer = declaration.lexer()
        lexer.advance()
        top = _top_level(declaration, ALIAS if lexer.word == "alias" else UNION)
        for name in self.occurrences(top):
            if name.namespace == VALUE:
                top.constructors.append(Entry(name.start, name.end, name.name))
        return top

    def occurrences(self, declaration: TopLevel) -> list[Occurrence]:
        name, namespace = declaration.name, declaration.namespace()
        found = [Occurrence(declaration.name_start, name, namespace, DEFINITION)]
        lexer = Lexer(self.text, declaration.start, declaration.end)
        types: list[TypeSyntax]
        try:
            if declaration.kind == ITEM:
                return self.item_occurrences(name)
            if declaration.kind == FOREIGN:
                scheme = parse_signature(lexer)
                types = [*scheme.rows, scheme.type]
            else:
                parsed = parse_type_declaration(lexer)
                types = parsed.parts()
                for word, _ in parsed.constructors:
                    found.append(Occurrence(word.start, word.name, VALUE, DEFINITION))
        except RefusalError:
            return found
        found += [Occurrence(word.start, word.name, TYPE, USE) for word in type_words(types)]
        return sorted(found, key=_start)

    def item_occurrences(self, name: str) -> list[Occurrence]:
        item = self.body.items[name]
        names = _TcbItemNames(self.text[item.start : item.end], item.start)
        return names.occurrences(parse_item(self.text, item, names)[0], self.dialect)

    def imports(self) -> list[ImportLine]:
        lines: list[ImportLine] = []
        for each in self.outline.header:
            entries = [Entry(span.start, span.end, name) for name, span in each.exposed.items()]
            lines.append(
                ImportLine(each.start, each.module, each.qualifier, sorted(entries, key=_start))
            )
        return lines

    def header_occurrences(self) -> list[Occurrence]:
        found: list[Occurrence] = []
        for line in self.imports():
            module, alias = line.module, self.alias(line)
            found.append(Occurrence(line.start, module, MODULE, IMPORT, module))
            if alias is not None:
                found.append(Occurrence(alias.start, line.qualifier, QUALIFIER, DEFINITION, module))
            for entry in line.entries or []:
                if entry.name[0].istitle():  # it exposes a type and a constructor of that name
                    found.append(Occurrence(entry.start, entry.name, TYPE, IMPORT, module))
                found.append(Occurrence(entry.start, entry.name, VALUE, IMPORT, module))
        return found

    def token_after(self, position: int) -> Lexer:
        return Lexer(self.text, position, len(self.text))

    def alias(self, line: ImportLine) -> Span | None:
        lexer = self.token_after(line.end)
        if lexer.word == "as" and lexer.accept(LOWER) and lexer.word == line.qualifier:
            return lexer.span()
        return None

    def import_layout(self, line: ImportLine) -> ImportLayout:
        named = (self.alias(line) or line).end
        end = self.token_after(line.entries[-1].end).end if line.entries else named
        start = self.text.rfind("\nimport", 0, line.start) + 1
        first = self.outline.opening
        return ImportLayout(Span(max(start, first.start if first else 0), end), Span(named, end))

    def lists_constructors(self) -> bool:
        return True

    def implicit_qualifiers(self) -> list[str]:
        return [PRELUDE]

    def is_name(self, word: str, is_capitalised: bool) -> bool:
        lexer = Lexer(word, 0, len(word))
        is_bare = lexer.word == word and "." not in word
        return is_bare and lexer.accept(UPPER if is_capitalised else LOWER) and lexer.kind == END


def _start(span: Span) -> int:
    return span.start


def _top_level(declaration: Declaration, kind: str) -> TopLevel:
    start = declaration.name_span.start
    return TopLevel(declaration.start, declaration.end, kind, declaration.name, start)
