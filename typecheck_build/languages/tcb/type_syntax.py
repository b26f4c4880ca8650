"""Types as they are written, and their parser. `kinding` gives them meaning."""

from __future__ import annotations

from typecheck_build.checker.kinds import ROW, STAR, ArrowKind, Kind
from typecheck_build.checker.limits import ARITY
from typecheck_build.checker.problems import RefusalError, Span, too_complex
from typecheck_build.checker.types import ARROW, PRODUCT, SUM, Con, tuple_constructor
from typecheck_build.hints import final
from typecheck_build.languages.tcb.lexer import END, LOWER, UPPER, Lexer


class TypeSyntax(Span):
    """The base class of parsed types, whose names are not yet resolved."""


@final
class Word(TypeSyntax):
    """A variable, or the name of a type."""

    def __init__(self, start: int, end: int, name: str, is_variable: bool) -> None:
        super().__init__(start, end)
        self.name = name
        self.is_variable = is_variable
        self.kind: Kind | None = None  # as written where a variable is declared


@final
class BuiltIn(TypeSyntax):
    def __init__(self, start: int, end: int, constructor: Con) -> None:
        super().__init__(start, end)
        self.constructor = constructor


@final
class Unit(TypeSyntax):
    """`()`, which is the empty row wherever a row is expected."""


@final
class Application(TypeSyntax):
    """Functions, tuples, products and sums are applications too. `head` is never one."""

    def __init__(self, start: int, end: int, head: TypeSyntax, arguments: list[TypeSyntax]) -> None:
        super().__init__(start, end)
        self.head = head
        self.arguments = arguments


@final
class Fields(TypeSyntax):
    def __init__(self, start: int, end: int, fields: list[tuple[Word, TypeSyntax]]) -> None:
        super().__init__(start, end)
        self.fields = fields


@final
class SchemeSyntax(Span):
    """`rows` holds three for each equation. Without `forall`, `listed` is None."""

    def __init__(
        self, start: int, listed: list[Word] | None, rows: list[TypeSyntax], type: TypeSyntax
    ) -> None:
        super().__init__(start, type.end)
        self.listed = listed
        self.rows = rows
        self.type = type


@final
class TypeDeclaration:
    """An alias has a `body`, and any other type has `constructors`, perhaps none."""

    def __init__(self, name: Word, parameters: list[Word]) -> None:
        self.name = name
        self.parameters = parameters
        self.body: TypeSyntax | None = None
        self.constructors: list[tuple[Word, list[TypeSyntax]]] = []

    def parts(self) -> list[TypeSyntax]:
        if self.body is not None:
            return [self.body]
        return [field for _, fields in self.constructors for field in fields]


def parse_type_declaration(lexer: Lexer) -> TypeDeclaration:
    lexer.expect("type")
    is_alias = lexer.word == "alias" and lexer.accept(LOWER)
    declaration = TypeDeclaration(_bare_word(lexer, UPPER), _parameters(lexer))
    if is_alias:
        lexer.expect("=")
        declaration.body = parse_type(lexer)
    elif lexer.kind != END:
        lexer.expect("=")
        while not declaration.constructors or lexer.accept("|"):
            declaration.constructors.append((_bare_word(lexer, UPPER), _atoms(lexer)))
    lexer.expect(END)
    return declaration


def parse_signature(lexer: Lexer) -> SchemeSyntax:
    """A whole declaration `name : scheme`, with or without `foreign`."""
    lexer.accept("foreign")
    lexer.bare_name(LOWER)
    lexer.expect(":")
    scheme = parse_scheme(lexer)
    lexer.expect(END)
    return scheme


def parse_scheme(lexer: Lexer) -> SchemeSyntax:
    start = lexer.start
    listed = None
    if lexer.accept("forall"):
        listed = [_parameter(lexer), *_parameters(lexer)]
        lexer.expect(".")
    rows: list[TypeSyntax] = []
    type = parse_type(lexer)
    if lexer.kind == "+" and _is_row(type):
        while not rows or lexer.accept(","):
            rows.append(_row(lexer) if rows else type)
            for mark in ("+", "~"):
                lexer.expect(mark)
                rows.append(_row(lexer))
        lexer.expect("=>", ", =>")
        type = parse_type(lexer)
    return SchemeSyntax(start, listed, rows, type)


def parse_type(lexer: Lexer) -> TypeSyntax:
    beside = lexer.descend()
    chain = [_application(lexer)]
    while lexer.accept("->"):
        chain.append(_application(lexer))
        lexer.limit_chain(len(chain) - 1)
    lexer.ascend(beside, len(chain) - 1)
    type = chain.pop()
    while chain:
        parameter = chain.pop()
        type = _built_in(parameter.start, lexer.last_end, ARROW, [parameter, type])
    return type


def _application(lexer: Lexer) -> TypeSyntax:
    start = lexer.start
    head = _atom(lexer)
    arguments = _atoms(lexer)
    if not arguments:
        return head
    if isinstance(head, Application):
        return Application(start, lexer.last_end, head.head, head.arguments + arguments)
    return Application(start, lexer.last_end, head, arguments)


def _atoms(lexer: Lexer) -> list[TypeSyntax]:
    atoms: list[TypeSyntax] = []
    while lexer.kind in (UPPER, LOWER, "(", "{", "<"):
        atoms.append(_atom(lexer))
        lexer.limit_chain(len(atoms))
    return atoms


def _atom(lexer: Lexer) -> TypeSyntax:
    start = lexer.start
    if lexer.kind == UPPER:
        return Word(start, lexer.end, lexer.expect(UPPER), is_variable=False)
    if lexer.kind == LOWER:
        return _bare_word(lexer, LOWER)
    if lexer.accept("("):
        return _parenthesised(lexer, start)
    constructor, closing = (PRODUCT, "}") if lexer.kind == "{" else (SUM, ">")
    if not lexer.accept("{"):
        lexer.expect("<", "a type")
    row: TypeSyntax
    is_alias = lexer.kind == UPPER and not lexer.is_followed_by(":")
    if is_alias or lexer.kind == "(" or (lexer.kind == LOWER and lexer.is_followed_by(closing)):
        row = _row(lexer)
        lexer.expect(closing)
    else:
        row = _fields(lexer, start, closing)
    return _built_in(start, lexer.last_end, constructor, [row])


def _parenthesised(lexer: Lexer, start: int) -> TypeSyntax:
    if lexer.accept(")"):
        return Unit(start, lexer.last_end)
    if lexer.at_label() and lexer.is_followed_by(":"):
        return _fields(lexer, start, ")")
    if lexer.accept("->"):
        lexer.expect(")")
        return BuiltIn(start, lexer.last_end, ARROW)
    parts = [] if lexer.kind == "," else [parse_type(lexer)]
    size = 1
    while lexer.accept(","):
        size += 1
        if parts:
            parts.append(parse_type(lexer))
    lexer.expect(")", ", )")
    if size == 1:
        return parts[0]
    check_arity(size, Span(start, lexer.last_end))
    return _built_in(start, lexer.last_end, tuple_constructor(size), parts)


def check_arity(size: int, span: Span) -> None:
    if size > ARITY:
        raise RefusalError(too_complex("arity", span, ARITY))


def _row(lexer: Lexer) -> TypeSyntax:
    start = lexer.start
    if lexer.kind == LOWER:
        return _bare_word(lexer, LOWER)
    if lexer.kind == UPPER:
        beside = lexer.descend()
        alias = _application(lexer)
        lexer.ascend(beside)
        return alias
    lexer.expect("(", "row")
    return _fields(lexer, start, ")")


def _is_row(type: TypeSyntax) -> bool:
    if isinstance(type, Application):
        return isinstance(type.head, Word) and not type.head.is_variable
    return isinstance(type, (Fields, Unit, Word))


def _fields(lexer: Lexer, start: int, closing: str) -> Fields:
    fields: list[tuple[Word, TypeSyntax]] = []
    while lexer.accept(",") if fields else lexer.kind != closing:
        label = Word(lexer.start, lexer.end, lexer.label(), is_variable=False)
        lexer.expect(":")
        fields.append((label, parse_type(lexer)))
    lexer.expect(closing, f", {closing}")
    return Fields(start, lexer.last_end, fields)


def _parameters(lexer: Lexer) -> list[Word]:
    parameters: list[Word] = []
    while lexer.kind in (LOWER, "("):
        parameters.append(_parameter(lexer))
    return parameters


def _parameter(lexer: Lexer) -> Word:
    if not lexer.accept("("):
        return _bare_word(lexer, LOWER)
    word = _bare_word(lexer, LOWER)
    lexer.expect(":")
    word.kind = _kind(lexer)
    lexer.expect(")")
    return word


def _kind(lexer: Lexer) -> Kind:
    beside = lexer.descend()
    chain: list[Kind] = []
    while not chain or lexer.accept("->"):
        if lexer.accept("("):
            chain.append(_kind(lexer))
            lexer.expect(")")
        elif lexer.word == "Row" and lexer.accept(UPPER):
            chain.append(ROW)
        else:
            lexer.expect("*", "kind")
            chain.append(STAR)
    lexer.ascend(beside)
    kind = chain.pop()
    while chain:
        kind = ArrowKind(chain.pop(), kind)
    return kind


def _bare_word(lexer: Lexer, kind: str) -> Word:
    return Word(lexer.start, lexer.end, lexer.bare_name(kind), is_variable=kind == LOWER)


def _built_in(start: int, end: int, constructor: Con, arguments: list[TypeSyntax]) -> TypeSyntax:
    head = BuiltIn(start, end, constructor)
    return Application(start, end, head, arguments) if arguments else head


def type_words(types: list[TypeSyntax]) -> list[Word]:
    """The names of types in them, but no variables or labels."""
    words: list[Word] = []
    stack = list(types)
    while stack:
        type = stack.pop()
        if isinstance(type, Application):
            stack += [type.head, *type.arguments]
        elif isinstance(type, Fields):
            stack += [field for _, field in type.fields]
        elif isinstance(type, Word) and not type.is_variable:
            words.append(type)
    return words
