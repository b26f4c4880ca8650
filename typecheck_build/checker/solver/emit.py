"""The state that constraint generation shares, and the rules for patterns."""

from __future__ import annotations

from typecheck_build.checker.coverage import Match
from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.instantiate import Instantiation, instantiate, unfold
from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.patterns import (
    AsPattern,
    Binder,
    ConstructorPattern,
    ListPattern,
    LiteralPattern,
    Pattern,
    RecordPattern,
    TuplePattern,
    VariantPattern,
    Wildcard,
)
from typecheck_build.checker.problems import Span
from typecheck_build.checker.rows.evidence import Obligations
from typecheck_build.checker.rows.sums import Sums
from typecheck_build.checker.solver.constraints import Combine, Constraint, Equal, HasField, Reason
from typecheck_build.checker.solver.records import known_field
from typecheck_build.checker.solver.solve import Solver
from typecheck_build.checker.types import (
    ERROR,
    SUM,
    App,
    Evidence,
    Fun,
    Row,
    Type,
    Unifier,
    spine,
    tuple_constructor,
    tuple_of,
)


class Emitter:
    """The base of `Generator`: it queues constraints for the solver, and checks patterns."""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.solver = Solver(has_row_equations=not dialect.extensible_records)
        rows = self.solver.rows
        self.obligations = None if rows is None else Obligations(self.solver, rows)
        self.sums = None if rows is None else Sums()
        self.history: list[Constraint] | None = None  # every constraint, for a caller who asks
        self.pending: list[Constraint] = []
        self.matches: list[Match] = []  # for coverage, once the types are known to be right
        self.level = 0

    def fresh(self) -> Type:
        return Unifier(self.level)

    def equal(self, node: Span, reason: Reason, expected: Type, found: Type) -> None:
        if expected is not found:
            self.pending.append(Equal(node, reason, expected, found))

    def want(self, node: Span, evidence: list[Evidence], instantiation: Instantiation) -> None:
        for rank, equation in enumerate(evidence):
            reason = Reason("evidence", node)
            wanted = Combine(node, reason, instantiation.evidence(equation), self.level)
            wanted.rank = rank
            self.pending.append(wanted)

    def solve_pending(self) -> None:
        if self.history is not None:
            self.history.extend(self.pending)
        self.solver.solve(self.pending)
        self.pending = []

    def field(self, node: Span, source: Span, record: Type, label: str) -> Type:
        """The type of the field `label`, which `record` must have."""
        field = known_field(record, label)
        if field is None:
            field = self.fresh()
            reason = Reason("field", source)
            self.pending.append(HasField(node, reason, record, label, field, self.level))
        return field

    def known_element(self, type: Type) -> Type | None:
        """The type of the elements, if `type` is already known to be a list."""
        shape = unfold(type)
        if isinstance(shape, App) and self.dialect.is_list(shape.head):
            return shape.argument
        return None

    def known_parts(self, type: Type, size: int) -> list[Type] | None:
        """The types of the parts, if `type` is already known to be a tuple of this size."""
        head, parts = spine(unfold(type))
        return parts if head is tuple_constructor(size) else None

    def check_irrefutable(self, pattern: Pattern, expected: Type, source: Span) -> None:
        """Checks a pattern that has no alternative: a parameter, or the left of a binding."""
        if isinstance(pattern, (Binder, Wildcard)):
            pattern.type = expected
        else:
            if self.sums is not None:
                self.sums.gather([pattern])
            self.check_pattern(pattern, expected, Reason("pattern", source))
            self.matches.append(Match(pattern, [pattern], is_case=False))

    def check_pattern(self, pattern: Pattern, expected: Type, reason: Reason) -> None:
        pattern.type = expected
        if isinstance(pattern, ConstructorPattern):
            self.check_constructor(pattern, expected, reason)
        elif isinstance(pattern, TuplePattern):
            parts = self.known_parts(expected, len(pattern.parts))
            if parts is None:
                parts = [self.fresh() for _ in pattern.parts]
                self.equal(pattern, reason, expected, tuple_of(parts))
            for index, part in enumerate(pattern.parts):
                self.check_pattern(part, parts[index], reason)
        elif isinstance(pattern, LiteralPattern):
            self.equal(pattern, reason, expected, pattern.literal_type)
        elif isinstance(pattern, ListPattern):
            self.check_list_pattern(pattern, expected, reason)
        elif isinstance(pattern, RecordPattern):
            if not pattern.fields:
                self.equal(pattern, reason, expected, Row({}, self.fresh()))
            for binder in pattern.fields:
                binder.type = self.field(binder, pattern, expected, binder.name)
        elif isinstance(pattern, AsPattern):
            pattern.binder.type = expected
            self.check_pattern(pattern.pattern, expected, reason)
        elif isinstance(pattern, VariantPattern):
            self.check_variant(pattern, expected, reason)

    def check_variant(self, pattern: VariantPattern, expected: Type, reason: Reason) -> None:
        alternatives = pattern.alternatives
        row = alternatives.row
        if row is None:
            alternatives.payloads = {label: self.fresh() for label in alternatives.payloads}
            row = Row(alternatives.payloads)
            if alternatives.is_open:
                equation = Evidence(row, Unifier(self.level, ROW), Unifier(self.level, ROW))
                wanted = Combine(pattern, Reason("evidence", pattern), equation, self.level)
                wanted.ignores_rest = True
                self.pending.append(wanted)
                row = equation.goal
            alternatives.row = row
        self.equal(pattern, reason, expected, App(SUM, row))
        self.check_pattern(pattern.payload, alternatives.payloads[pattern.label], reason)

    def check_constructor(
        self, pattern: ConstructorPattern, expected: Type, reason: Reason
    ) -> None:
        type: Type = ERROR
        if pattern.constructor is not None:
            scheme = pattern.constructor.scheme
            type = scheme.type
            if scheme.variables:
                type = instantiate(scheme, self.level).apply(type)
        result = type
        while isinstance(result, Fun):
            result = result.result
        self.equal(pattern, reason, expected, result)
        if pattern.arguments:
            inner = Reason("constructor-argument", pattern)
            for argument in pattern.arguments:
                if isinstance(type, Fun):
                    self.check_pattern(argument, type.parameter, inner)
                    type = type.result
                else:
                    self.check_pattern(argument, ERROR, inner)

    def check_list_pattern(self, pattern: ListPattern, expected: Type, reason: Reason) -> None:
        element = self.known_element(expected)
        if element is None:
            element = self.fresh()
            whole = App(self.dialect.list_constructor, element)
            self.equal(pattern, reason, expected, whole)
            expected = whole
        for head in pattern.heads:
            self.check_pattern(head, element, reason)
        if pattern.rest is not None:
            self.check_pattern(pattern.rest, expected, reason)
