"""Name resolution: ties each name to its binder or its item, and orders the bindings of a `let`."""

from __future__ import annotations

from typecheck_build.checker.components import components, is_cycle, shortest_cycle
from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.patterns import (
    Binder,
    ConstructorPattern,
    Pattern,
    Wildcard,
    hidden_variables,
    subpatterns,
)
from typecheck_build.checker.problems import Problem, duplicate
from typecheck_build.checker.suggestions import near_names
from typecheck_build.checker.symbols import (
    ABSENT,
    DECLARED,
    IN_GROUP,
    PATTERN,
    VALUE,
    Constructor,
    Environment,
    Symbol,
    Unresolved,
    Value,
)
from typecheck_build.checker.terms import (
    Access,
    Ascription,
    Call,
    Case,
    Damaged,
    Definition,
    Field,
    Hole,
    If,
    Lambda,
    Let,
    ListOf,
    Literal,
    Name,
    Record,
    Term,
    Tuple,
    Update,
    Variant,
)
from typecheck_build.hints import Final, final

_MOST_LOCALS_SUGGESTED: Final = 200  # or thousands of unknown names would take quadratic time


@final
class _LetGraph:
    """Which definitions of one `let` use which."""

    def __init__(self, size: int) -> None:
        self.edges: list[list[int]] = [[] for _ in range(size)]
        self.current = -1
        self.is_ordered = True


@final
class _Local:
    """A local variable in scope. `hidden` is the variable of the same name that it shadows."""

    def __init__(self, binder: Binder, position: int, hidden: _Local | None) -> None:
        self.binder = binder
        self.position = position
        self.hidden = hidden
        self.graph: _LetGraph | None = None
        self.index = 0


@final
class Resolver:
    """Resolves the names of one item in place, and reports unknown, repeated and shadowed ones."""

    def __init__(
        self, environment: Environment, dialect: Dialect, group: dict[str, Binder]
    ) -> None:
        self.environment = environment
        self.dialect = dialect
        self.group = group
        self.uses_group = False
        self.locals: dict[str, _Local] = {}
        self.stack: list[_Local] = []
        self.enclosing_functions = 0
        # Items used outside every function, and so needed to compute this one.
        self.needed: dict[str, None] = {}
        self.follows_guesses = False
        self.damaged: list[Damaged] = []

    def definition(self, definition: Definition) -> None:
        if definition.parameters:
            self.function(definition.parameters, definition.body)
        else:
            self.term(definition.body)

    def term(self, term: Term) -> None:
        if isinstance(term, Name):
            self.name(term)
        elif isinstance(term, Call):
            self.term(term.function)
            self.terms(term.arguments)
        elif isinstance(term, Literal):
            return
        elif isinstance(term, ListOf):
            self.terms(term.elements)
        elif isinstance(term, Access):
            self.term(term.record)
        elif isinstance(term, Lambda):
            self.function(term.parameters, term.body)
        elif isinstance(term, Record):
            self.fields(term.fields)
        elif isinstance(term, Tuple):
            self.terms(term.parts)
        elif isinstance(term, Case):
            self.case(term)
        elif isinstance(term, Let):
            self.let(term)
        elif isinstance(term, If):
            self.term(term.condition)
            self.term(term.then)
            self.term(term.otherwise)
        elif isinstance(term, Update):
            self.term(term.record)
            self.fields(term.fields)
        elif isinstance(term, Variant):
            self.term(term.payload)
        elif isinstance(term, Ascription):
            self.term(term.term)
        elif isinstance(term, Damaged):
            self.damaged.append(term)
            term.is_followed = self.follows_guesses
            if term.is_followed:
                self.term(term.guess)
        elif isinstance(term, Hole) and term.record is not None:
            self.term(term.record)

    def excuse_lost_names(self) -> None:
        """Drops the errors for unknown names that damaged text may have been meant to define."""
        words = {word for term in self.damaged for word in term.words}
        self.environment.problems = [
            problem
            for problem in self.environment.problems
            if problem.code != "unknown-name" or problem.facts.get("name") not in words
        ]

    def terms(self, terms: list[Term]) -> None:
        for term in terms:
            self.term(term)

    def name(self, term: Name) -> None:
        local = self.locals.get(term.name)
        if local is not None:
            term.binder = local.binder
            graph = local.graph
            if graph is not None and graph.current >= 0:
                graph.edges[graph.current].append(local.index)
                if local.index >= graph.current:
                    graph.is_ordered = False
            return
        if not self.enclosing_functions:
            self.needed[term.name] = None
        symbol = self.environment.lookup(VALUE, term.name)
        if symbol is IN_GROUP:
            term.binder = self.group[term.name]
            self.uses_group = True
        elif isinstance(symbol, Value):
            term.item = symbol
        else:
            self.unresolved(term, symbol)

    def unresolved(self, term: Name, symbol: Symbol) -> None:
        if isinstance(symbol, Unresolved) and symbol.code == "unknown-name":
            nearest = [local.binder.name for local in self.stack[-_MOST_LOCALS_SUGGESTED:]]
            near = near_names(term.name, [*nearest, *symbol.names]) or symbol.names
            symbol = Unresolved(symbol.code, symbol.variant, near)
        self.environment.report_unresolved(symbol, term.name, term)

    def fields(self, fields: list[Field]) -> None:
        seen: dict[str, Field] = {}
        for field in fields:
            first = seen.get(field.label)
            if first is None:
                seen[field.label] = field
            else:
                self.environment.report(duplicate("field", field.label, field, first))
            self.term(field.value)

    def function(self, parameters: list[Pattern], body: Term) -> None:
        mark = len(self.stack)
        for parameter in parameters:
            self.pattern(parameter, mark)
        self.enclosing_functions += 1
        self.term(body)
        self.enclosing_functions -= 1
        self.leave(mark)

    def case(self, term: Case) -> None:
        self.term(term.subject)
        mark = len(self.stack)
        for arm in term.arms:
            self.pattern(arm.pattern, mark)
            self.term(arm.body)
            self.leave(mark)

    def let(self, term: Let) -> None:
        mark = len(self.stack)
        graph = _LetGraph(len(term.definitions))
        for index, definition in enumerate(term.definitions):
            first = len(self.stack)
            self.pattern(definition.pattern, mark)
            definition.binders = []
            for position in range(first, len(self.stack)):
                local = self.stack[position]
                local.graph = graph
                local.index = index
                definition.binders.append(local.binder)
        for index, definition in enumerate(term.definitions):
            graph.current = index
            self.definition(definition)
        graph.current = -1
        if graph.is_ordered:
            term.groups = [[definition] for definition in term.definitions]
        else:
            term.groups = self.groups(term.definitions, graph.edges)
        self.term(term.body)
        self.leave(mark)

    def groups(
        self, definitions: list[Definition], edges: list[list[int]]
    ) -> list[list[Definition]]:
        if not self.dialect.recursive_values:
            self.refuse_value_cycles(definitions, edges)
        # A use of an annotated binding needs only the annotation, so it is no dependency.
        edges = [[used for used in uses if definitions[used].annotation is None] for uses in edges]
        groups: list[list[Definition]] = []
        for component in components(edges):
            groups.append([definitions[index] for index in component])
            for definition in groups[-1]:
                definition.is_recursive = is_cycle(component, edges)
        return groups

    def refuse_value_cycles(self, definitions: list[Definition], edges: list[list[int]]) -> None:
        for component in components(edges):
            values = [index for index in component if not definitions[index].parameters]
            if values and is_cycle(component, edges):
                cycle = shortest_cycle(values[0], edges)
                names = [definitions[index].binders[0].name for index in cycle]
                span = definitions[values[0]].pattern
                self.environment.report(Problem("cyclic-definition", "let", span, names=names))

    def pattern(self, pattern: Pattern, mark: int) -> None:
        """Brings a pattern's variables into the scope that began at `mark`."""
        if isinstance(pattern, Binder):
            self.bind(pattern, mark)
        elif not isinstance(pattern, Wildcard):
            if isinstance(pattern, ConstructorPattern):
                self.constructor(pattern)
            for part in subpatterns(pattern):
                self.pattern(part, mark)

    def constructor(self, pattern: ConstructorPattern) -> None:
        symbol = self.environment.lookup(PATTERN, pattern.name)
        if not isinstance(symbol, Constructor):
            self.environment.report_unresolved(symbol, pattern.name, pattern)
        elif hidden := hidden_variables(symbol.scheme):
            facts = {"name": pattern.name}
            problem = Problem("type-mismatch", "hidden-variable", pattern, facts, names=hidden)
            self.environment.report(problem)
        elif symbol.arity == len(pattern.arguments):
            pattern.constructor = symbol
        else:
            given = str(len(pattern.arguments))
            facts = {"name": pattern.name, "expected": str(symbol.arity), "found": given}
            code = self.dialect.pattern_arity_code
            self.environment.report(Problem(code, "pattern-arity", pattern, facts))

    def bind(self, binder: Binder, mark: int) -> None:
        name = binder.name
        hidden = self.locals.get(name)
        if hidden is not None and hidden.position >= mark:
            self.refuse_binder("duplicate-name", "variable", binder, hidden.binder)
        elif not self.dialect.shadowing:
            if hidden is not None:
                self.refuse_binder("shadowed-name", "local", binder, hidden.binder)
            elif self.environment.lookup(DECLARED, name) is not ABSENT:
                self.refuse_binder("shadowed-name", "item", binder, None)
        local = self.locals[name] = _Local(binder, len(self.stack), hidden)
        self.stack.append(local)

    def refuse_binder(self, code: str, variant: str, binder: Binder, other: Binder | None) -> None:
        self.environment.report(Problem(code, variant, binder, {"name": binder.name}, origin=other))

    def leave(self, mark: int) -> None:
        while len(self.stack) > mark:
            local = self.stack.pop()
            if local.hidden is None:
                del self.locals[local.binder.name]
            else:
                self.locals[local.binder.name] = local.hidden
