"""From written types to the checker's, in two passes: `check` infers kinds, then `build` builds.

A part that is at fault is reported once and built as `ERROR`, so the rest still means something.
"""

from __future__ import annotations

from typecheck_build.checker.fingerprint import fingerprint
from typecheck_build.checker.kind_inference import (
    KindTooLargeError,
    UnknownKind,
    kind_over,
    known,
    settled,
    unify_kinds,
)
from typecheck_build.checker.kinds import ROW, STAR, ArrowKind, Kind, show_kind
from typecheck_build.checker.limits import ARITY, TYPE_SIZE, TypeTooLargeError
from typecheck_build.checker.problems import Problem, RefusalError, Span, duplicate, too_complex
from typecheck_build.checker.symbols import TYPE, Environment, TypeName, unknown
from typecheck_build.checker.types import (
    ARROW,
    EMPTY_ROW,
    ERROR,
    Fun,
    Scheme,
    Type,
    Var,
    applied,
    evidence_of,
    kind_of,
    sorted_row,
    tuple_constructor,
)
from typecheck_build.hints import final
from typecheck_build.languages.tcb.type_syntax import (
    Application,
    BuiltIn,
    Fields,
    SchemeSyntax,
    TypeSyntax,
    Unit,
    Word,
)


@final
class Head:
    """A type whose declaration is still being inferred. An alias needs `arity` arguments."""

    def __init__(self, kind: Kind, arity: int) -> None:
        self.kind = kind
        self.arity = arity


@final
class Kinding:
    """Kind inference for one signature or declaration. `outer` has the enclosing variables."""

    def __init__(self, environment: Environment, outer: dict[str, Var], is_open: bool) -> None:
        self.environment = environment
        self.outer = outer
        self.is_open = is_open  # a variable that is not in scope is quantified
        self.heads: dict[str, Head] = {}
        self.variables: dict[str, Var] = {}
        self.units: dict[TypeSyntax, Kind] = {}
        self.faulty: set[TypeSyntax] = set()
        self.blamed: set[str] = set()

    def declare(self, words: list[Word]) -> list[Var]:
        first: dict[str, Word] = {}
        variables = [Var(word.name, word.kind or UnknownKind()) for word in words]
        for word, variable in zip(words, variables, strict=True):
            if first.setdefault(word.name, word) is word:
                self.variables[word.name] = variable
            else:
                self.fail(word, duplicate("variable", word.name, word, first[word.name]))
        return variables

    def check(self, syntax: TypeSyntax, expected: Kind) -> None:
        if isinstance(syntax, Unit):
            self.units[syntax] = expected
        else:
            self.require(syntax, expected, self.infer(syntax))

    def require(self, syntax: TypeSyntax, expected: Kind, found: Kind) -> None:
        if unify_kinds(expected, found):
            return
        facts = {"expected": show_kind(settled(expected)), "found": show_kind(settled(found))}
        is_infinite = any(isinstance(known(kind), UnknownKind) for kind in (expected, found))
        variant = "infinite" if is_infinite or facts["expected"] == facts["found"] else "kind"
        self.fail(syntax, Problem("kind-mismatch", variant, syntax, facts))

    def infer(self, syntax: TypeSyntax) -> Kind:
        if isinstance(syntax, Application):
            return self.infer_application(syntax)
        if isinstance(syntax, Word):
            return self.variable(syntax) if syntax.is_variable else self.named(syntax, 0)
        if isinstance(syntax, Fields):
            first: dict[str, Word] = {}
            for label, field in syntax.fields:
                if first.setdefault(label.name, label) is not label:
                    self.fail(syntax, duplicate("field", label.name, label, first[label.name]))
                self.check(field, STAR)
            return ROW
        return syntax.constructor.kind if isinstance(syntax, BuiltIn) else STAR

    def infer_application(self, syntax: Application) -> Kind:
        head, given = syntax.head, len(syntax.arguments)
        is_named = isinstance(head, Word) and not head.is_variable
        kind = self.named(head, given) if isinstance(head, Word) and is_named else self.infer(head)
        for taken, argument in enumerate(syntax.arguments):
            arrow = known(kind)
            if not isinstance(arrow, ArrowKind):
                fresh = ArrowKind(UnknownKind(), UnknownKind())
                if not unify_kinds(arrow, fresh):
                    facts = {"expected": str(taken), "found": str(given)}
                    self.fail(head, Problem("kind-mismatch", "arguments", syntax, facts))
                arrow = fresh
            self.check(argument, arrow.parameter)
            kind = arrow.result
        return kind

    def variable(self, word: Word) -> Kind:
        variable = self.variables.get(word.name) or self.outer.get(word.name)
        if variable is None and self.is_open:
            variable = self.variables[word.name] = Var(word.name, UnknownKind())
        if variable is not None:
            return variable.kind
        near = unknown(TYPE, word.name, [*self.variables, *self.outer]).names
        facts = {"name": word.name}
        self.fail(word, Problem("unknown-name", "type-variable", word, facts, names=near))
        return UnknownKind()

    def named(self, word: Word, given: int) -> Kind:
        head = self.heads.get(word.name) or self.declared(word)
        if head is None:
            self.faulty.add(word)
        elif given < head.arity:
            facts = {"name": word.name, "expected": str(head.arity), "found": str(given)}
            self.fail(word, Problem("kind-mismatch", "partial-alias", word, facts))
        else:
            return head.kind
        return UnknownKind()

    def declared(self, word: Word) -> Head | None:
        symbol = self.environment.lookup(TYPE, word.name)
        if not isinstance(symbol, TypeName):
            self.environment.report_unresolved(symbol, word.name, word)
            return None
        if not symbol.is_alias:
            return Head(kind_of(symbol.body), 0)
        return Head(kind_over(symbol.parameters, kind_of(symbol.body)), len(symbol.parameters))

    def fail(self, syntax: TypeSyntax, problem: Problem) -> None:
        """One variable is blamed once, however often it is misused."""
        self.faulty.add(syntax)
        if isinstance(syntax, Word):
            problem.facts.setdefault("name", syntax.name)
            if syntax.is_variable and syntax.name in self.blamed:
                return
            self.blamed.add(syntax.name)
        self.environment.report(problem)

    def settle_units(self) -> None:
        for unit, kind in self.units.items():
            if known(kind) is not ROW:
                self.require(unit, kind, STAR)

    def settle_variables(self) -> None:
        for variable in self.variables.values():
            variable.kind = settled(variable.kind)

    def build(self, syntax: TypeSyntax) -> Type:
        head, arguments = syntax, []
        if isinstance(syntax, Application):
            head, arguments = syntax.head, [self.build(part) for part in syntax.arguments]
        if self.faulty and (syntax in self.faulty or head in self.faulty):
            return ERROR
        if isinstance(head, BuiltIn):
            if head.constructor is ARROW and len(arguments) == 2:
                return Fun(arguments[0], arguments[1])
            return applied(head.constructor, arguments)
        if isinstance(head, Fields):
            return sorted_row({label.name: self.build(field) for label, field in head.fields})
        if not isinstance(head, Word):
            return EMPTY_ROW if known(self.units[head]) is ROW else tuple_constructor(0)
        if head.is_variable:
            return applied(self.variables.get(head.name) or self.outer[head.name], arguments)
        symbol = self.environment.lookup(TYPE, head.name)
        if not isinstance(symbol, TypeName):
            return ERROR
        arity = len(symbol.parameters) if symbol.is_alias else 0
        return applied(symbol.apply(arguments[:arity]), arguments[arity:])


def resolve_scheme(
    syntax: SchemeSyntax, environment: Environment, outer: dict[str, Var], may_quantify: bool = True
) -> Scheme:
    """Raises `RefusalError` if the scheme passes a limit."""
    kinding = Kinding(environment, outer, is_open=may_quantify and syntax.listed is None)
    kinding.declare(syntax.listed or [])
    try:
        for row in syntax.rows:
            kinding.check(row, ROW)
        kinding.check(syntax.type, STAR)
        kinding.settle_units()
        kinding.settle_variables()
        rows = [kinding.build(row) for row in syntax.rows]
        scheme = Scheme(list(kinding.variables.values()), kinding.build(syntax.type))
        scheme.evidence = evidence_of(rows)
        fingerprint("", scheme)  # raises if the type is too large once written out
    except (KindTooLargeError, TypeTooLargeError) as error:
        raise RefusalError(too_large(error, syntax)) from None
    return scheme


def too_large(error: Exception, span: Span) -> Problem:
    if isinstance(error, KindTooLargeError):
        return too_complex("kind", span, ARITY)
    return too_complex("type", span, TYPE_SIZE)
