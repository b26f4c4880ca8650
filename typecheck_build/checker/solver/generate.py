"""Bidirectional constraint generation: `infer` works up from a term, `check` down from a type."""

from __future__ import annotations

from typecheck_build.checker.coverage import Match
from typecheck_build.checker.instantiate import instantiate, unfold
from typecheck_build.checker.patterns import Binder, Pattern
from typecheck_build.checker.problems import Span
from typecheck_build.checker.solver.constraints import Reason
from typecheck_build.checker.solver.emit import Emitter
from typecheck_build.checker.solver.generalize import generalize, share_rows
from typecheck_build.checker.solver.records import flatten, known_row
from typecheck_build.checker.terms import (
    Access,
    Accessor,
    Annotation,
    Ascription,
    Call,
    Case,
    Damaged,
    Definition,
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
from typecheck_build.checker.types import (
    ARROW,
    ERROR,
    PRODUCT,
    SUM,
    App,
    Fun,
    Row,
    Scheme,
    Type,
    Unifier,
    find,
    function_of,
    spine,
    tuple_of,
)
from typecheck_build.hints import final


@final
class Generator(Emitter):
    """Generates the constraints of terms, and writes each term's type into it."""

    def infer(self, term: Term) -> Type:
        type = term.type = self.infer_by_form(term)
        return type

    def infer_by_form(self, term: Term) -> Type:
        if isinstance(term, Name):
            type = self.infer_name(term)
        elif isinstance(term, Call):
            type = self.infer_call(term)
        elif isinstance(term, Literal):
            type = term.scheme.type
            if not type.ground:
                type = instantiate(term.scheme, self.level).apply(type)
        elif isinstance(term, Access):
            type = self.field(term, term.record, self.infer(term.record), term.label)
        elif isinstance(term, Lambda):
            type = self.infer_function(term.parameters, term.body)
        elif isinstance(term, ListOf):
            type = App(self.dialect.list_constructor, self.infer_alike(term.elements, "element"))
        elif isinstance(term, Tuple):
            type = tuple_of([self.infer(part) for part in term.parts])
        elif isinstance(term, Record):
            row = Row({field.label: self.infer(field.value) for field in term.fields})
            type = row if self.dialect.extensible_records else App(PRODUCT, row)
        elif isinstance(term, Case):
            type = self.infer_alike(self.branches_of_case(term), "branch")
        elif isinstance(term, If):
            type = self.infer_alike(self.branches_of_if(term), "branch")
        elif isinstance(term, Let):
            self.bind_let(term)
            type = self.infer(term.body)
        elif isinstance(term, Update):
            type = self.infer_update(term)
        elif isinstance(term, Accessor):
            record = self.fresh()
            type = Fun(record, self.field(term, term, record, term.label))
        elif isinstance(term, Variant):
            type = App(SUM, Row({term.label: self.infer(term.payload)}))
        elif isinstance(term, Damaged):
            type = self.infer(term.guess) if term.is_followed else self.fresh()
        elif isinstance(term, Hole):
            if term.record is not None:
                self.infer(term.record)
            type = self.fresh()
        else:
            assert isinstance(term, Ascription)
            type = term.annotation.scheme.type
            self.check(term.term, type, Reason("annotation", term.annotation))
        return type

    def check(self, term: Term, expected: Type, reason: Reason) -> None:
        if self.push_down(term, expected, reason):
            term.type = expected
        else:
            self.equal(term, reason, expected, self.infer(term))

    def push_down(self, term: Term, expected: Type, reason: Reason) -> bool:
        """Checks the parts of `term` against those of `expected`, if it has the shape for that."""
        if isinstance(term, (Name, Call, Literal)) or isinstance(find(expected), Unifier):
            return False
        if isinstance(term, ListOf):
            element = self.known_element(expected)
            if element is None:
                return False
            self.check_all(term.elements, element, reason)
        elif isinstance(term, Lambda):
            if not _takes(expected, len(term.parameters)):
                return False
            self.check_function(term.parameters, term.body, expected, reason)
        elif isinstance(term, Let):
            self.bind_let(term)
            self.check(term.body, expected, reason)
        elif isinstance(term, Case):
            self.check_all(self.branches_of_case(term), expected, reason)
        elif isinstance(term, If):
            self.check_all(self.branches_of_if(term), expected, reason)
        elif isinstance(term, Tuple):
            parts = self.known_parts(expected, len(term.parts))
            if parts is None:
                return False
            for index, part in enumerate(term.parts):
                self.check(part, parts[index], reason)
        elif isinstance(term, Record):
            row = _closed_row(expected, term)
            if row is None:
                return False
            for field in term.fields:
                # Each field gets its own `Reason`, so that each wrong field is reported.
                self.check(field.value, row.fields[field.label], Reason(reason.kind, reason.source))
        elif isinstance(term, Damaged) and term.is_followed:
            self.check(term.guess, expected, reason)
        else:
            return False
        return True

    def check_all(self, terms: list[Term], expected: Type, reason: Reason) -> None:
        for term in terms:
            self.check(term, expected, reason)

    def infer_alike(self, terms: list[Term], role: str) -> Type:
        """The one type of all `terms`. The first sets the expectation for the rest."""
        if not terms:
            return self.fresh()
        type = self.infer(terms[0])
        reason = Reason(role, terms[0])
        for index in range(1, len(terms)):
            self.check(terms[index], type, reason)
        return type

    def infer_name(self, term: Name) -> Type:
        binder = term.binder
        if binder is not None:
            scheme = binder.scheme
            return binder.type if scheme is None else self.use(term, scheme)
        item = term.item
        if item is None:
            self.solver.unification.met_error = True
            return ERROR
        return self.use(term, item.scheme)

    def use(self, term: Name, scheme: Scheme) -> Type:
        if not scheme.variables and not scheme.evidence:
            term.instantiation = None  # an earlier reading may have left one
            return scheme.type
        instantiation = term.instantiation = instantiate(scheme, self.level)
        if scheme.evidence:
            self.want(term, scheme.evidence, instantiation)
        return instantiation.apply(scheme.type)

    def infer_call(self, term: Call) -> Type:
        type = self.infer(term.function)
        reason = Reason("argument", term)
        for argument in term.arguments:
            shape = type if isinstance(type, Fun) else unfold(type)
            if isinstance(shape, Fun):
                self.check(argument, shape.parameter, reason)
                type = shape.result
            elif shape is ERROR:
                self.check(argument, ERROR, reason)
            else:
                wanted = Fun(self.fresh(), self.fresh())
                self.equal(argument, Reason("callee", term), wanted, type)
                self.check(argument, wanted.parameter, reason)
                type = wanted.result
        return type

    def infer_update(self, term: Update) -> Type:
        record = self.infer(term.record)
        for field in term.fields:
            type = self.field(field, term.record, record, field.label)
            self.check(field.value, type, Reason("update", field))
        return record

    def infer_function(self, parameters: list[Pattern], body: Term) -> Type:
        types = [self.fresh() for _ in parameters]
        for index, parameter in enumerate(parameters):
            self.check_irrefutable(parameter, types[index], parameter)
        return function_of(types, self.infer(body))

    def check_function(
        self, parameters: list[Pattern], body: Term, expected: Type, reason: Reason
    ) -> None:
        types: list[Type] = []
        for parameter in parameters:
            shape = unfold(expected)
            if not isinstance(shape, Fun):
                shape = Fun(self.fresh(), self.fresh())
                self.equal(parameter, Reason("parameters", reason.source), expected, shape)
                if _is_never_function(expected):
                    # Any of the parameters may be the one that the annotation lacks.
                    types = [ERROR for _ in parameters]
                    expected = ERROR
                    break
            types.append(shape.parameter)
            expected = shape.result
        for index, parameter in enumerate(parameters):
            self.check_irrefutable(parameter, types[index], reason.source)
        self.check(body, expected, reason)

    def branches_of_if(self, term: If) -> list[Term]:
        """Checks the conditions of a whole `else if` chain, and returns its branches."""
        branches: list[Term] = []
        rest: Term = term
        while isinstance(rest, If):
            self.check(rest.condition, self.dialect.boolean, Reason("condition", rest))
            branches.append(rest.then)
            rest = rest.otherwise
        branches.append(rest)
        return branches

    def branches_of_case(self, term: Case) -> list[Term]:
        """Checks the subject and the patterns, and returns the branches."""
        subject = self.infer(term.subject)
        reason = Reason("pattern", term.subject)
        patterns = [arm.pattern for arm in term.arms]
        if self.sums is not None:
            self.sums.gather(patterns)
        for pattern in patterns:
            self.check_pattern(pattern, subject, reason)
        self.matches.append(Match(Span(term.start, term.subject.end), patterns, is_case=True))
        return [arm.body for arm in term.arms]

    def bind_let(self, term: Let) -> None:
        for definition in term.definitions:
            if definition.annotation is not None:
                _declare(definition, definition.annotation.scheme)
        for group in term.groups:
            annotation = group[0].annotation
            if annotation is not None:
                self.check_definition(group[0], annotation)
            elif self.dialect.generalize_lets:
                self.level += 1
                self.infer_group(group)
                self.level -= 1
                self.generalize_group(group)
            else:
                self.infer_group(group)

    def check_definition(self, definition: Definition, annotation: Annotation) -> None:
        scheme = annotation.scheme
        self.level += 1
        for variable in scheme.variables:
            variable.level = self.level
        _declare(definition, scheme if self.dialect.polymorphic_recursion else None)
        definition.pattern.type = scheme.type
        reason = Reason("annotation", annotation)
        obligations = self.obligations
        if obligations is not None:
            obligations.enter(annotation, self.level)
        self.check_function(definition.parameters, definition.body, scheme.type, reason)
        if obligations is not None:
            self.solve_pending()
            obligations.leave(self.level)
        _declare(definition, scheme)
        self.level -= 1

    def infer_group(self, group: list[Definition]) -> None:
        self.assume_recursive(group)
        for definition in group:
            self.infer_definition(definition)

    def assume_recursive(self, group: list[Definition]) -> None:
        """Gives each member of a cycle the one type at which all the members use it."""
        for definition in group:
            for binder in definition.binders:
                binder.scheme = None  # an earlier reading may have left one
            if definition.is_recursive:
                self.check_irrefutable(definition.pattern, self.fresh(), definition.body)

    def infer_definition(self, definition: Definition) -> None:
        pattern = definition.pattern
        type = self.infer_function(definition.parameters, definition.body)
        if definition.is_recursive:
            self.equal(pattern, Reason("recursion", pattern), pattern.type, type)
        else:
            self.check_irrefutable(pattern, type, definition.body)

    def generalize_group(self, group: list[Definition]) -> None:
        self.solve_pending()
        if self.obligations is not None:
            self.obligations.hold(self.level)
        for definition in group:
            for binder in definition.binders:
                if not binder.type.ground:
                    binder.scheme = generalize(binder.type, self.level)
        if self.obligations is not None and len(group) > 1:
            share_rows([binder for definition in group for binder in definition.binders])


def _declare(definition: Definition, scheme: Scheme | None) -> None:
    binder = definition.pattern
    assert isinstance(binder, Binder)
    binder.scheme = scheme


def _takes(type: Type, count: int) -> bool:
    """Whether `type` is already known to be a function of `count` parameters or more."""
    for _ in range(count):
        shape = unfold(type)
        if not isinstance(shape, Fun):
            return False
        type = shape.result
    return True


def _is_never_function(type: Type) -> bool:
    head, _ = spine(unfold(type))
    return head is not ARROW and not isinstance(head, Unifier)


def _closed_row(type: Type, record: Record) -> Row | None:
    """The row of `type`, if it is known to have exactly the labels of `record`."""
    shape = known_row(type)
    if shape is None:
        return None
    row = flatten(shape)
    if row.tail is not None or len(row.fields) != len(record.fields):
        return None
    for field in record.fields:
        if field.label not in row.fields:
            return None
    return row
