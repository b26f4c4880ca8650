"""Type expressions and type declarations, parsed straight into the checker's types."""

from __future__ import annotations

from typecheck_build.checker.limits import CHAIN, NESTING
from typecheck_build.checker.problems import Problem, RefusalError, Span, duplicate, too_complex
from typecheck_build.checker.symbols import TYPE, Environment, TypeName
from typecheck_build.checker.terms import Annotation
from typecheck_build.checker.types import (
    EMPTY_ROW,
    ERROR,
    Row,
    Scheme,
    Type,
    Var,
    function_of,
    sorted_row,
    tuple_of,
)
from typecheck_build.hints import Final, final
from typecheck_build.languages.elm.builtins import type_variable
from typecheck_build.languages.elm.syntax.lexer import (
    CLOSE_BRACE,
    CLOSE_PAREN,
    COMMA,
    LOWER,
    OPEN_BRACE,
    OPEN_PAREN,
    UPPER,
    Lexer,
)

_LARGEST_TUPLE: Final = 3


@final
class Variant(Span):
    """A constructor in a union's declaration, with the span of its name."""

    def __init__(self, start: int, name: str, arguments: list[Type]) -> None:
        super().__init__(start, start + len(name))
        self.name = name
        self.arguments = arguments


def _is_arity_after(problem: Problem, start: int) -> bool:
    return problem.variant == "type-arity" and problem.span.start > start


class TypeParser(Lexer):
    """Parses types. A syntax error raises; any other error is reported, and yields `ERROR`."""

    def __init__(self, source: str, environment: Environment) -> None:
        super().__init__(source)
        self.environment = environment
        self.variables: dict[str, Var] = {}
        # Where new variables go. None in a type declaration, which has only its parameters.
        self.introduced: list[Var] | None = None
        self.used: set[str] = set()
        self.written_fields: dict[str, Type] = {}  # of the last record, in the order of the text
        self.depth = 0
        # A slip such as a lost arrow or bracket leaves the shape of the whole type in doubt.
        self.is_garbled = False

    def descend(self) -> None:
        self.depth += 1
        if self.depth > NESTING:
            raise RefusalError(too_complex("nesting", Span(self.start, self.end), NESTING))

    def limit_chain(self, links: int) -> None:
        if links > CHAIN:
            raise RefusalError(too_complex("chain", Span(self.start, self.end), CHAIN))

    def limit_tuple(self, size: int, start: int) -> None:
        if size > _LARGEST_TUPLE:
            span = Span(start, self.previous_end)
            self.environment.report(Problem("syntax-error", "large-tuple", span))

    def annotation(self) -> Annotation:
        """Parses a type annotation. The variables that it binds stay in scope until `forget`."""
        start = self.start
        introduced: list[Var] = []
        self.introduced = introduced
        self.is_garbled = False
        type = self.type()
        if self.is_garbled:
            type = ERROR
        return Annotation(start, self.previous_end, Scheme(introduced, type))

    def forget(self, annotation: Annotation) -> None:
        for variable in annotation.scheme.variables:
            del self.variables[variable.name]

    def parameters(self) -> dict[str, Span]:
        """Parses the parameters of a type declaration, and the `=` after them."""
        places: dict[str, Span] = {}
        while not self.take_symbol("="):
            span = Span(self.start, self.end)
            name = self.expect_lower("parameter")
            if len(places) >= NESTING:
                raise RefusalError(too_complex("nesting", span, NESTING))
            if name in places:
                self.environment.report(duplicate("type-variable", name, span, places[name]))
                name += "'" * len(places)  # it still counts towards the arity
                self.used.add(name)
            places[name] = span
            self.variables[name] = type_variable(name)
        return places

    def variants(self) -> list[Variant]:
        variants: list[Variant] = []
        while not variants or self.take_symbol("|"):
            start = self.start
            name = self.expect_upper("constructor")
            variants.append(Variant(start, name, self.type_arguments()))
        return variants

    def type(self) -> Type:
        self.descend()
        type = self.applied_type()
        if self.take_symbol("->"):
            parameters = [type]
            type = self.applied_type()
            while self.take_symbol("->"):
                parameters.append(type)
                self.limit_chain(len(parameters))
                type = self.applied_type()
            type = function_of(parameters, type)
        self.depth -= 1
        return type

    def applied_type(self) -> Type:
        if self.peek() != UPPER:
            return self.simple_type()
        start, name = self.start, self.word
        self.advance()
        return self.named_type(start, name, self.type_arguments())

    def type_arguments(self) -> list[Type]:
        arguments: list[Type] = []
        while self.peek() in (LOWER, UPPER, OPEN_PAREN, OPEN_BRACE):
            arguments.append(self.simple_type())
            self.limit_chain(len(arguments))
        return arguments

    def simple_type(self) -> Type:
        start, name = self.start, self.word
        if self.take(UPPER):
            return self.named_type(start, name, [])
        if self.take(LOWER):
            return self.variable(start, name)
        if self.take(OPEN_BRACE):
            return self.record_type()
        self.expect(OPEN_PAREN, "type")
        if self.is_glued() and self.take(CLOSE_PAREN):
            return tuple_of([])
        parts = [self.type()]
        while self.take(COMMA):
            parts.append(self.type())
        self.expect(CLOSE_PAREN, "comma-or-paren")
        self.limit_tuple(len(parts), start)
        if len(parts) > _LARGEST_TUPLE:
            return ERROR
        return parts[0] if len(parts) == 1 else tuple_of(parts)

    def named_type(self, start: int, name: str, arguments: list[Type]) -> Type:
        symbol = self.environment.lookup(TYPE, name)
        if not isinstance(symbol, TypeName):
            self.environment.report_unresolved(symbol, name, Span(start, start + len(name)))
            return ERROR
        arity = len(symbol.parameters)
        if arity == len(arguments):
            return symbol.apply(arguments)
        facts = {"name": name, "expected": str(arity), "found": str(len(arguments))}
        span = Span(start, self.previous_end)
        problems = self.environment.problems
        # In `List Maybe Int`, `Maybe` lacks an argument only because `List` took it.
        while len(arguments) > arity and problems and _is_arity_after(problems[-1], start):
            problems.pop()
        self.environment.report(Problem("wrong-arity", "type-arity", span, facts))
        self.is_garbled = True
        return ERROR

    def variable(self, start: int, name: str) -> Type:
        variable = self.variables.get(name)
        if self.introduced is None:
            if variable is None and name not in self.used:
                span = Span(start, start + len(name))
                facts, names = {"name": name}, list(self.variables)
                self.environment.report(
                    Problem("unknown-name", "type-variable", span, facts, names=names)
                )
            self.used.add(name)
            return variable or ERROR
        if variable is None:
            variable = self.variables[name] = type_variable(name)
            self.introduced.append(variable)
        return variable

    def record_type(self) -> Row:
        fields: dict[str, Type] = {}
        if self.take(CLOSE_BRACE):
            self.written_fields = fields
            return EMPTY_ROW
        starts: dict[str, int] = {}
        tail: Type | None = None
        while not fields or self.take(COMMA):
            start: int = self.start
            label = self.expect_lower("field-name")
            if not fields and tail is None and self.take_symbol("|"):
                tail = self.variable(start, label)
                continue
            self.expect_symbol(":")
            if label in starts:
                first = Span(starts[label], starts[label] + len(label))
                second = Span(start, start + len(label))
                self.environment.report(duplicate("field", label, second, first))
            type = self.type()
            if label in starts:
                # One of the two was probably meant to be another field.
                type = tail = ERROR
            fields[label] = type
            starts[label] = start
        self.expect(CLOSE_BRACE, "comma-or-brace")
        self.written_fields = fields
        return sorted_row(fields, tail)
