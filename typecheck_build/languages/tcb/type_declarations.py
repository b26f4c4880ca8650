"""The types and constructors that one module declares."""

from __future__ import annotations

from typecheck_build.checker.components import components, is_cycle, shortest_cycle
from typecheck_build.checker.kind_inference import (
    KindTooLargeError,
    UnknownKind,
    kind_over,
    settled,
)
from typecheck_build.checker.kinds import STAR, Kind
from typecheck_build.checker.limits import TypeTooLargeError
from typecheck_build.checker.problems import Problem, RefusalError, Span, duplicate
from typecheck_build.checker.symbols import (
    BROKEN,
    PATTERN,
    TYPE,
    VALUE,
    Constructor,
    Environment,
    Family,
    Symbol,
    TypeName,
    Value,
)
from typecheck_build.checker.types import ERROR, Con, Scheme, Type, applied, function_of
from typecheck_build.hints import final
from typecheck_build.languages.protocol import Scope
from typecheck_build.languages.tcb.declaration import Declaration
from typecheck_build.languages.tcb.kinding import Head, Kinding, too_large
from typecheck_build.languages.tcb.lexer import END, UPPER
from typecheck_build.languages.tcb.prelude import BUILT_IN
from typecheck_build.languages.tcb.type_syntax import (
    TypeDeclaration,
    Word,
    parse_type_declaration,
    type_words,
)


@final
class _Pending:
    """A declaration whose kind is being inferred."""

    def __init__(self, syntax: TypeDeclaration, environment: Environment) -> None:
        self.syntax = syntax
        self.name = syntax.name.name
        self.kinding = Kinding(environment, {}, is_open=False)
        self.parameters = self.kinding.declare(syntax.parameters)
        self.result: Kind = STAR if syntax.body is None else UnknownKind()
        arity = 0 if syntax.body is None else len(self.parameters)
        self.head = Head(kind_over(self.parameters, self.result), arity)

    def is_trustworthy(self) -> bool:
        """After a fault the kinds of parameters are guesses, which would mislead every user."""
        return not (self.kinding.faulty and self.parameters)


@final
class TypeDeclarations(Environment):
    """Resolves a module's types and constructors, and infers their kinds.

    `symbols` and `spans` are keyed by namespace and name. A name is `BROKEN` until it is resolved.
    """

    def __init__(self, scope: Scope, declarations: list[Declaration]) -> None:
        super().__init__()
        self.scope = scope
        self.symbols: dict[str, Symbol] = {}
        self.spans: dict[str, Span] = {}
        self.repeated: set[str] = set()
        self.suspects: set[str] = set()  # names in faulty declarations that may be constructors
        parsed = [self.parse(declaration) for declaration in declarations]
        self.syntax = [each for each in parsed if each is not None]

    def lookup(self, namespace: str, name: str) -> Symbol:
        return self.symbols.get(namespace + name) or self.scope.lookup(namespace, name)

    def parse(self, declaration: Declaration) -> TypeDeclaration | None:
        is_new = self.claim(TYPE, declaration.name, declaration.name_span)
        try:
            syntax = parse_type_declaration(declaration.lexer())
        except RefusalError as refusal:
            from typecheck_build.languages.tcb.recovery.diagnosis import diagnose_declaration

            self.report(diagnose_declaration(refusal.problem, declaration.text, declaration))
        else:
            if is_new:
                for word, _ in syntax.constructors:
                    self.claim(VALUE, word.name, word)
                    self.symbols[PATTERN + word.name] = BROKEN
                return syntax
        self.excuse_constructors(declaration)
        return None

    def claim(self, namespace: str, name: str, span: Span) -> bool:
        if not name:
            return False
        first = self.spans.setdefault(namespace + name, span)
        self.symbols[namespace + name] = BROKEN
        if first is not span:
            self.repeated.add(namespace + name)
            self.report(duplicate("type" if namespace == TYPE else "item", name, span, first))
        return first is span

    def excuse_constructors(self, declaration: Declaration) -> None:
        lexer = declaration.lexer()
        is_alias = lexer.is_followed_by("alias") and "|" not in declaration.source()
        while lexer.kind != END and not is_alias:
            is_before_constructor = lexer.word in ("=", "|")
            lexer.advance()
            if is_before_constructor and lexer.kind == UPPER:
                self.symbols[VALUE + lexer.word] = self.symbols[PATTERN + lexer.word] = BROKEN
            elif lexer.kind == UPPER:
                self.suspects.add(lexer.word)

    def resolve(self) -> None:
        """Types that use each other are inferred together, after all others that they use."""
        for component in components(_uses(self.syntax)):
            group = [self.syntax[index] for index in component]
            ordered = [each for each in group if each.body is None] + self.sound_aliases(group)
            try:
                self.resolve_group([_Pending(syntax, self) for syntax in ordered])
            except (KindTooLargeError, TypeTooLargeError) as error:
                self.report(too_large(error, group[0].name))

    def sound_aliases(self, group: list[TypeDeclaration]) -> list[TypeDeclaration]:
        """Those that do not expand to themselves, each after the aliases that it uses."""
        aliases = [each for each in group if each.body is not None]
        edges = _uses(aliases)
        sound: list[TypeDeclaration] = []
        for component in components(edges):
            first = aliases[component[0]]
            if is_cycle(component, edges):
                names = [aliases[index].name.name for index in shortest_cycle(component[0], edges)]
                self.report(Problem("recursive-alias", "cycle", first.name, names=names))
            else:
                sound.append(first)
        return sound

    def resolve_group(self, group: list[_Pending]) -> None:
        heads = {pending.name: pending.head for pending in group}
        for pending in group:
            pending.kinding.heads = heads
            for part in pending.syntax.parts():
                pending.kinding.check(part, pending.result)
        for pending in group:
            pending.kinding.settle_units()
        for pending in group:
            pending.kinding.settle_variables()
            if pending.is_trustworthy():
                self.define_type(pending)
        for pending in group:
            symbol = self.symbols[TYPE + pending.name]
            if isinstance(symbol, TypeName):
                self.define_constructors(pending, symbol)

    def define_type(self, pending: _Pending) -> None:
        home, written = self.scope.home, pending.syntax.body
        kind = settled(pending.head.kind)
        if written is None:
            con = Con(pending.name, home.module, home.package, kind)
            body: Type = BUILT_IN.get(con.key, con)
        else:
            body = pending.kinding.build(written)
        if body is not ERROR:
            symbol = TypeName(home, pending.name, pending.parameters, body, written is not None)
            self.symbols[TYPE + pending.name] = symbol

    def define_constructors(self, pending: _Pending, type: TypeName) -> None:
        # A use of a constructor that is declared twice could mean either, so it stays `BROKEN`.
        constructors = [(word.name, fields) for word, fields in pending.syntax.constructors]
        family = Family({name: len(fields) for name, fields in constructors})
        result = applied(type.body, list(pending.parameters))
        for name, fields in constructors:
            parameters = [pending.kinding.build(field) for field in fields]
            value = Value(type.home, name, Scheme(type.parameters, function_of(parameters, result)))
            # An argument that is no type may be a constructor that has lost its `|`.
            suspects = [
                field.name
                for field, parameter in zip(fields, parameters, strict=True)
                if parameter is ERROR and isinstance(field, Word) and not field.is_variable
            ]
            self.suspects.update(suspects)
            if VALUE + name not in self.repeated and not suspects:
                self.symbols[VALUE + name] = value
                self.symbols[PATTERN + name] = Constructor(value, family)


def _uses(declarations: list[TypeDeclaration]) -> list[list[int]]:
    index = {each.name.name: position for position, each in enumerate(declarations)}
    return [
        [index[word.name] for word in type_words(each.parts()) if word.name in index]
        for each in declarations
    ]
