"""A module's own declarations as symbols. Each is parsed when something first asks for it."""

from __future__ import annotations

from typecheck_build.checker.limits import TYPE_SIZE, TypeTooLargeError
from typecheck_build.checker.problems import Problem, RefusalError, Span, too_complex
from typecheck_build.checker.symbols import (
    BROKEN,
    PATTERN,
    TYPE,
    Constructor,
    Family,
    Symbol,
    TypeName,
    Unresolved,
    Value,
)
from typecheck_build.checker.types import ERROR, ERROR_SCHEME, Row, Scheme, Type, function_of
from typecheck_build.hints import Final, final
from typecheck_build.languages.arity import takes_fewer
from typecheck_build.languages.elm.boundary import port_problem
from typecheck_build.languages.elm.builtins import constructor
from typecheck_build.languages.elm.syntax.characters import is_capitalised
from typecheck_build.languages.elm.syntax.contents import (
    ALIAS,
    DEFINITION,
    PORT,
    UNION,
    Contents,
    Declaration,
)
from typecheck_build.languages.elm.syntax.lexer import UPPER
from typecheck_build.languages.elm.syntax.operators import Operator
from typecheck_build.languages.elm.syntax.pattern_parser import PatternParser
from typecheck_build.languages.elm.syntax.preamble import shifted
from typecheck_build.languages.elm.syntax.type_index import TypeIndex
from typecheck_build.languages.elm.syntax.type_parser import TypeParser
from typecheck_build.languages.protocol import Scope, Unrecorded

_RECORD_IN_PATTERN: Final = Unresolved("unknown-name", "record-constructor", [])


@final
class Meaning:
    """What one declaration defines, and what is wrong with it."""

    def __init__(self) -> None:
        self.symbol: Symbol = BROKEN
        self.constructors: dict[str, Value] = {}
        self.family: Family | None = None
        self.labels: list[str] = []  # of a record alias, in the order that its constructor takes
        self.problems: list[Problem] = []
        self.suspects: list[str] = []  # types in a faulty union that may be meant as constructors
        self.is_parsed = False
        self.has_syntax_error = False


@final
class Declared:
    """Resolves the declarations of one module to symbols, lazily and with memoisation."""

    def __init__(self, scope: Scope, contents: Contents) -> None:
        self.scope = scope
        self.contents = contents
        self.index = TypeIndex(contents)
        self.meanings: dict[Declaration, Meaning] = {}
        self.unions: dict[Declaration, Symbol] = {}

    def symbol(self, namespace: str, name: str) -> Symbol | None:
        if namespace == TYPE:
            declaration = self.contents.types.get(name)
            return None if declaration is None else self.type(declaration)
        declaration = self.contents.values.get(name)
        if declaration is not None:
            return self.meaning(declaration).symbol
        owner = self.owner(name)
        if owner is None:
            return None
        meaning = self.meaning(owner)
        value = meaning.constructors.get(name)
        if value is None or namespace != PATTERN:
            return value or BROKEN
        return _RECORD_IN_PATTERN if meaning.family is None else Constructor(value, meaning.family)

    def owner(self, name: str) -> Declaration | None:
        """The type declaration that gives a constructor."""
        if not is_capitalised(name):
            return None
        union = self.index.unions().get(name)
        if union is not None:
            return union
        alias = self.contents.types.get(name)
        if alias is None:
            return None
        if alias.kind != ALIAS:
            return alias if self.type(alias) is BROKEN else None
        meaning = self.meaning(alias)
        return alias if meaning.constructors or meaning.symbol is BROKEN else None

    def may_have_lost(self, namespace: str, name: str) -> bool:
        """Whether a fault in this module may be why it does not declare a name."""
        if self.contents.is_incomplete or name in self.contents.swallowed_names():
            return True
        if namespace == TYPE or not is_capitalised(name):
            return False
        unions = [self.meaning(each) for each in self.contents.types.values() if each.kind == UNION]
        return any(name in union.suspects or union.has_syntax_error for union in unions)

    def type(self, declaration: Declaration) -> Symbol:
        if declaration.kind == ALIAS or declaration.is_damaged:
            return self.meaning(declaration).symbol
        # A union's symbol needs only its head, so its constructors can refer to it.
        symbol = self.unions.get(declaration)
        if symbol is None:
            parser = self.parser(declaration, declaration.end)
            try:
                self.type_head(parser, declaration)
                home, parameters = self.scope.home, list(parser.variables.values())
                body = constructor(home, declaration.name, len(parameters))
                symbol = TypeName(home, declaration.name, parameters, body, False)
                # It may have been meant as an alias, or to have more parameters.
                if (
                    parser.peek() != UPPER
                    or "." in parser.word
                    or self.index.lacks_parameter(declaration)
                ):
                    symbol = BROKEN
            except RefusalError:
                symbol = BROKEN
            self.unions[declaration] = symbol
        return symbol

    def parser(self, declaration: Declaration, end: int) -> TypeParser:
        return TypeParser(self.contents.text[declaration.start : end], Unrecorded(self.scope))

    def meaning(self, declaration: Declaration) -> Meaning:
        meaning = self.meanings.get(declaration)
        if meaning is not None:
            return meaning
        meaning = Meaning()
        if declaration.is_damaged:
            return meaning
        if declaration.kind == DEFINITION and not declaration.annotation_end:
            scheme = self.scope.context.inferred(declaration.name)
            meaning.symbol = Value(self.scope.home, declaration.name, scheme)
        elif declaration.infix is not None:
            self.read_operator(declaration, meaning)
        else:
            self.read(declaration, meaning)
        if declaration.is_misnamed:
            meaning.symbol = BROKEN  # either name may be the wrong one, and hide an import
        self.meanings[declaration] = meaning
        return meaning

    def read(self, declaration: Declaration, meaning: Meaning) -> None:
        parser = self.parser(declaration, declaration.annotation_end or declaration.end)
        try:
            if declaration.kind == UNION:
                self.read_union(parser, declaration, meaning)
            elif declaration.kind == ALIAS:
                self.read_alias(parser, declaration, meaning)
            else:
                self.read_signature(parser, declaration, meaning)
            meaning.is_parsed = True
            problems = parser.environment.problems
        except RefusalError as refusal:
            from typecheck_build.languages.elm.recovery.diagnosis import diagnose_declaration

            problems = [diagnose_declaration(refusal.problem, parser.text[: parser.size])]
            meaning.has_syntax_error = True
        except TypeTooLargeError:
            problems = [too_complex("type", Span(0, 1), TYPE_SIZE)]
        meaning.problems = [shifted(problem, declaration.start) for problem in problems]

    def read_signature(
        self, parser: TypeParser, declaration: Declaration, meaning: Meaning
    ) -> None:
        parser.begin()
        parser.take_word("port")
        parser.expect_lower("name")
        parser.expect_symbol(":")
        annotation = parser.annotation()
        parser.expect_end()
        if declaration.kind == PORT and not parser.environment.problems:
            problem = port_problem(annotation.scheme.type, annotation)
            if problem is not None:
                parser.environment.report(problem)
        scheme = annotation.scheme
        if declaration.kind == DEFINITION and self.has_extra_parameters(declaration, scheme.type):
            scheme = ERROR_SCHEME  # the item reports the error, so callers do not
        meaning.symbol = Value(self.scope.home, declaration.name, scheme)

    def has_extra_parameters(self, declaration: Declaration, type: Type) -> bool:
        """Whether a definition has more parameters than its annotation has arrows."""
        text, start = self.contents.text, declaration.name_start
        end = text.find("=", start, declaration.end)
        # Counting spaces clears nearly every definition without parsing its patterns.
        if end < 0 or not takes_fewer(type, text.count(" ", start, end - 1)):
            return False
        parser = PatternParser(text[start:end], Unrecorded(self.scope))
        try:
            parser.begin()
            return takes_fewer(type, len(parser.simple_patterns()) - 1)
        except RefusalError:
            return False

    def read_operator(self, declaration: Declaration, meaning: Meaning) -> None:
        infix = declaration.infix
        assert infix is not None
        function = self.symbol("", infix.function)
        if function is None:
            facts = {"name": infix.function}
            meaning.problems.append(Problem("unknown-name", "value", declaration, facts))
        scheme = function.scheme if isinstance(function, Value) else ERROR_SCHEME
        meaning.symbol = Operator(self.scope.home, infix, scheme)

    def type_head(self, parser: TypeParser, declaration: Declaration) -> dict[str, Span]:
        parser.begin()
        while parser.start <= declaration.name_start - declaration.start:
            parser.advance()
        return parser.parameters()

    def read_union(self, parser: TypeParser, declaration: Declaration, meaning: Meaning) -> None:
        self.type_head(parser, declaration)
        variants = parser.variants()
        parser.expect_end()
        symbol = self.type(declaration)
        doubtful: list[str] = []
        if parser.environment.problems:
            from typecheck_build.languages.elm.recovery.unions import find_lost_bars

            doubtful, meaning.suspects = find_lost_bars(parser, variants)
        if parser.is_garbled or not isinstance(symbol, TypeName):
            return
        parameters = list(parser.variables.values())
        result = symbol.apply(list(parameters))
        arities: dict[str, int] = {}
        for variant in variants:
            if variant.name not in arities:
                arities[variant.name] = len(variant.arguments)
                scheme = Scheme(parameters, function_of(variant.arguments, result))
                meaning.constructors[variant.name] = Value(self.scope.home, variant.name, scheme)
        for name in doubtful:
            meaning.constructors.pop(name, None)
        meaning.symbol = symbol
        meaning.family = Family(arities)

    def read_alias(self, parser: TypeParser, declaration: Declaration, meaning: Meaning) -> None:
        places = self.type_head(parser, declaration)
        cycle = self.index.alias_cycles().get(declaration.name)
        if cycle is not None:
            if cycle:
                start = declaration.name_start - declaration.start
                span = Span(start, start + len(declaration.name))
                parser.environment.report(Problem("recursive-alias", "cycle", span, names=cycle))
            return
        body = parser.type()
        parser.expect_end()
        if not parser.used.issubset(places) or (parser.is_garbled and not isinstance(body, Row)):
            return
        unused = [name for name in places if name not in parser.used]
        if unused and not parser.environment.problems:
            facts = {"name": unused[0], "alias": declaration.name}
            parser.environment.report(
                Problem("unused-parameter", "alias", places[unused[0]], facts)
            )
        home, parameters = self.scope.home, list(parser.variables.values())
        symbol = TypeName(home, declaration.name, parameters, body, True)
        if isinstance(body, Row) and body.tail is ERROR:
            meaning.constructors[declaration.name] = Value(home, declaration.name, ERROR_SCHEME)
        elif isinstance(body, Row) and body.tail is None:
            meaning.labels = list(parser.written_fields)
            arguments: list[Type] = list(parameters)
            type = function_of(list(parser.written_fields.values()), symbol.apply(arguments))
            meaning.constructors[declaration.name] = Value(
                home, declaration.name, Scheme(parameters, type)
            )
        meaning.symbol = symbol
