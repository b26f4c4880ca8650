"""Parsing definitions straight into the checker's terms."""

from __future__ import annotations

from typecheck_build.checker.patterns import (
    Binder,
    ConstructorPattern,
    LiteralPattern,
    Pattern,
    TuplePattern,
    VariantPattern,
    Wildcard,
)
from typecheck_build.checker.problems import Problem, Span, duplicate
from typecheck_build.checker.symbols import Environment
from typecheck_build.checker.terms import (
    Access,
    Annotation,
    Arm,
    Ascription,
    Call,
    Case,
    Definition,
    Field,
    If,
    Lambda,
    Let,
    ListOf,
    Literal,
    Name,
    Record,
    Term,
    Tuple,
    Variant,
)
from typecheck_build.checker.types import ERROR_SCHEME, Scheme, Var
from typecheck_build.hints import Final
from typecheck_build.languages.tcb import prelude
from typecheck_build.languages.tcb.kinding import resolve_scheme
from typecheck_build.languages.tcb.lexer import END, INTEGER, LOWER, TEXT, UPPER, Lexer
from typecheck_build.languages.tcb.type_syntax import (
    SchemeSyntax,
    check_arity,
    parse_scheme,
    parse_signature,
    parse_type,
)

AFTER_ARM: Final = ("|", "end")
AFTER_BINDING: Final = (";", "in")
_LITERALS: Final = {INTEGER: Scheme([], prelude.INT), TEXT: Scheme([], prelude.TEXT)}
_STARTS_ATOM: Final = frozenset([LOWER, UPPER, INTEGER, TEXT, "(", "[", "{", "<"])
_STARTS_PATTERN: Final = frozenset([LOWER, UPPER, INTEGER, TEXT, "(", "<", "_"])


class Parser:
    """Parses one item. It stops at the first syntax error, and `recovery` then parses it again."""

    def __init__(self, lexer: Lexer, environment: Environment) -> None:
        self.lexer = lexer
        self.environment = environment
        self.type_variables: dict[str, Var] = {}  # of the enclosing signatures
        # Quantified without `forall`: a signature further out would capture these names.
        self.implicit_variables: set[str] = set()

    def expect(self, kind: str, expected: str = "") -> None:
        """For a mark or a keyword, which a parser that recovers may assume."""
        self.lexer.expect(kind, expected)

    def item(self, signature_end: int) -> Definition:
        """The lexer is at the definition. Its signature, if any, starts the lexer's text."""
        definition = self.definition(self.signature(signature_end) if signature_end else None)
        self.expect(END)
        return definition

    def signature(self, end: int) -> Annotation:
        return self.annotation(parse_signature(Lexer(self.lexer.text, 0, end)))

    def annotation(self, syntax: SchemeSyntax, may_quantify: bool = True) -> Annotation:
        scheme = resolve_scheme(syntax, self.environment, self.type_variables, may_quantify)
        if syntax.listed is None:
            self.implicit_variables.update([variable.name for variable in scheme.variables])
        return Annotation(syntax.start, syntax.end, scheme)

    def definition(
        self, annotation: Annotation | None, followers: tuple[str, str] | None = None
    ) -> Definition:
        outer = self.type_variables
        if annotation is not None and annotation.scheme.variables:
            self.type_variables = outer | {each.name: each for each in annotation.scheme.variables}
        binder = self.binder()
        parameters = self.pattern_atoms()
        self.expect("=")
        body = self.body(followers)
        self.type_variables = outer
        return Definition(binder, parameters, body, annotation)

    def body(self, followers: tuple[str, str] | None) -> Term:
        """An expression after which a parser that recovers can resume, at one of `followers`."""
        return self.expression()

    def expression(self) -> Term:
        lexer = self.lexer
        start = lexer.start
        beside = lexer.descend()
        term: Term
        if lexer.accept("\\"):
            parameters = [self.pattern_atom(), *self.pattern_atoms()]
            self.expect("->")
            body = self.expression()
            term = Lambda(start, lexer.last_end, parameters, body)
        elif lexer.accept("let"):
            definitions = self.bindings()
            body = self.body(None)
            term = Let(start, lexer.last_end, definitions, body)
        elif lexer.kind == "if":
            term = self.conditional()
        elif lexer.accept("case"):
            term = self.case(start)
        else:
            term = self.application()
        lexer.ascend(beside)
        return term

    def bindings(self) -> list[Definition]:
        lexer = self.lexer
        definitions: list[Definition] = []
        signatures: dict[str, tuple[Binder, Annotation]] = {}
        self.binding(definitions, signatures)
        while lexer.accept(";"):
            self.binding(definitions, signatures)
        self.expect("in", "; in")
        return self.with_signatures(definitions, signatures)

    def binding(
        self, definitions: list[Definition], signatures: dict[str, tuple[Binder, Annotation]]
    ) -> None:
        lexer = self.lexer
        signature = signatures.get(lexer.word)
        if not lexer.is_followed_by(":"):
            annotation = None if signature is None else signature[1]
            definitions.append(self.definition(annotation, AFTER_BINDING))
            return
        binder = self.binder()
        lexer.expect(":")
        annotation = self.annotation(parse_scheme(lexer))
        if signature is None:
            signatures[binder.name] = (binder, annotation)
        else:
            self.environment.report(duplicate("item", binder.name, binder, signature[0]))

    def with_signatures(
        self, definitions: list[Definition], signatures: dict[str, tuple[Binder, Annotation]]
    ) -> list[Definition]:
        for definition in definitions:
            assert isinstance(definition.pattern, Binder)
            signature = signatures.pop(definition.pattern.name, None)
            if signature is not None:
                definition.annotation = signature[1]
        for name, (binder, annotation) in signatures.items():
            self.environment.report(Problem("missing-definition", "let", binder, {"name": name}))
            stand_in = Literal(binder.start, binder.end, name, ERROR_SCHEME)
            definitions.append(Definition(binder, [], stand_in, annotation))
        return definitions

    def conditional(self) -> Term:
        lexer = self.lexer
        beside = lexer.begin_chain()
        links: list[tuple[int, Term, Term]] = []
        while lexer.accept("if"):
            start = lexer.last_start
            condition = self.expression()
            self.expect("then")
            links.append((start, condition, self.expression()))
            self.expect("else")
        term = self.expression()
        lexer.end_chain(beside, len(links))
        for start, condition, then in reversed(links):
            term = If(start, lexer.last_end, condition, then, term)
        return term

    def case(self, start: int) -> Term:
        lexer = self.lexer
        subject = self.expression()
        self.expect("of")
        self.expect("|")
        arms: list[Arm] = []
        while not arms or lexer.accept("|"):
            arms.append(self.arm())
        self.expect("end", "| end")
        return Case(start, lexer.last_end, subject, arms)

    def arm(self) -> Arm:
        pattern = self.pattern()
        self.expect("->")
        return Arm(pattern, self.body(AFTER_ARM))

    def application(self) -> Term:
        start = self.lexer.start
        function = self.accesses()
        arguments: list[Term] = []
        while self.lexer.kind in _STARTS_ATOM:
            arguments.append(self.accesses())
            self.lexer.limit_chain(len(arguments))
        return Call(start, self.lexer.last_end, function, arguments) if arguments else function

    def accesses(self) -> Term:
        lexer = self.lexer
        start = lexer.start
        beside = lexer.begin_chain()
        term = self.atom()
        links = 0
        while lexer.accept("."):
            term = self.access(start, term)
            links += 1
        lexer.end_chain(beside, links)
        return term

    def access(self, start: int, record: Term) -> Term:
        label = self.lexer.label()
        return Access(start, self.lexer.last_end, record, label)

    def atom(self) -> Term:
        lexer = self.lexer
        kind, start = lexer.kind, lexer.start
        if kind in (LOWER, UPPER):
            return Name(start, lexer.end, lexer.expect(kind))
        if kind in _LITERALS:
            return Literal(start, lexer.end, lexer.expect(kind), _LITERALS[kind])
        if lexer.accept("("):
            return self.parenthesised(start)
        if lexer.accept("["):
            elements = self.expressions("]")
            self.expect("]", ", ]")
            return ListOf(start, lexer.last_end, elements)
        if lexer.accept("{"):
            fields: list[Field] = []
            while lexer.accept(",") if fields else lexer.kind != "}":
                fields.append(self.field())
            self.expect("}", ", }")
            return Record(start, lexer.last_end, fields)
        lexer.expect("<", "expression")
        field = self.field()
        self.expect(">")
        return Variant(start, lexer.last_end, field.label, field.value)

    def parenthesised(self, start: int) -> Term:
        lexer = self.lexer
        parts = self.expressions(")")
        if len(parts) == 1 and lexer.accept(":"):
            syntax = SchemeSyntax(lexer.start, None, [], parse_type(lexer))
            self.expect(")")
            annotation = self.annotation(syntax, may_quantify=False)
            return Ascription(start, lexer.last_end, parts[0], annotation)
        self.expect(")", ", )")
        check_arity(len(parts), Span(start, lexer.last_end))
        return parts[0] if len(parts) == 1 else Tuple(start, lexer.last_end, parts)

    def expressions(self, closing: str) -> list[Term]:
        terms: list[Term] = []
        while self.lexer.accept(",") if terms else self.lexer.kind != closing:
            terms.append(self.expression())
        return terms

    def field(self) -> Field:
        lexer = self.lexer
        start, end, label = lexer.start, lexer.end, lexer.label()
        self.expect("=")
        return Field(start, end, label, self.expression())

    def binder(self) -> Binder:
        return Binder(self.lexer.start, self.lexer.end, self.lexer.bare_name(LOWER))

    def pattern(self) -> Pattern:
        lexer = self.lexer
        beside = lexer.descend()
        is_constructor = lexer.kind == UPPER
        pattern = self.pattern_atom()
        if is_constructor and isinstance(pattern, ConstructorPattern):
            pattern.arguments = self.pattern_atoms()
            pattern.end = lexer.last_end
        lexer.ascend(beside)
        return pattern

    def pattern_atoms(self) -> list[Pattern]:
        patterns: list[Pattern] = []
        while self.lexer.kind in _STARTS_PATTERN:
            patterns.append(self.pattern_atom())
            self.lexer.limit_chain(len(patterns))
        return patterns

    def pattern_atom(self) -> Pattern:
        lexer = self.lexer
        kind, start, end = lexer.kind, lexer.start, lexer.end
        if kind == LOWER:
            return self.binder()
        if kind == UPPER:
            return ConstructorPattern(start, end, lexer.expect(UPPER), [])
        if kind in _LITERALS:
            word = lexer.expect(kind)
            value = (word.lstrip("0") or "0") if kind == INTEGER else word.replace("\t", "\\t")
            return LiteralPattern(start, end, value, _LITERALS[kind].type)
        if lexer.accept("_"):
            return Wildcard(start, end)
        if lexer.accept("<"):
            label = lexer.label()
            lexer.expect("=")
            payload = self.pattern()
            lexer.expect(">")
            return VariantPattern(start, lexer.last_end, label, payload)
        lexer.expect("(", "pattern")
        parts: list[Pattern] = []
        while lexer.accept(",") if parts else lexer.kind != ")":
            parts.append(self.pattern())
        lexer.expect(")", ", )")
        check_arity(len(parts), Span(start, lexer.last_end))
        return parts[0] if len(parts) == 1 else TuplePattern(start, lexer.last_end, parts)
