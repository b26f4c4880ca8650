"""The solver: takes constraints in order, and turns each failure into one problem."""

from __future__ import annotations

from typing import final

from typecheck_build.checker.blame import culprits, mismatch, missing_field
from typecheck_build.checker.constraints import Constraint, Equal, HasField
from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.limits import TYPE_SIZE, TypeTooLargeError
from typecheck_build.checker.problems import Problem, RefusalError, too_complex
from typecheck_build.checker.records import flatten
from typecheck_build.checker.types import ERROR, Row, Type, Unifier, variables_in
from typecheck_build.checker.unify import Unification


@final
class Solver:
    def __init__(self) -> None:
        self.unification = Unification()
        self.problems: list[Problem] = []
        self.blamed: set[object] = set()

    def solve(self, constraints: list[Constraint]) -> None:
        for constraint in constraints:
            self.unification.steps = 0
            try:
                if isinstance(constraint, Equal):
                    self.equal(constraint, constraint.expected, constraint.found)
                elif isinstance(constraint, HasField):
                    self.has_field(constraint)
            except TypeTooLargeError:
                raise RefusalError(too_complex("type", constraint.node, TYPE_SIZE)) from None

    def equal(self, constraint: Constraint, expected: Type, found: Type) -> None:
        clash = self.unification.unify(expected, found)
        if clash is not None:
            self.fail(constraint, mismatch(constraint, expected, found, clash), [expected, found])

    def has_field(self, constraint: HasField) -> None:
        rest = unfold(constraint.record)
        if isinstance(rest, Row):
            row = flatten(rest)
            field = row.fields.get(constraint.label)
            if field is not None:
                self.equal(constraint, constraint.field, field)
                return
            rest = row if row.tail is None else unfold(row.tail)
        if rest is ERROR:
            self.equal(constraint, constraint.field, ERROR)
        elif isinstance(rest, Unifier) and not rest.traits:
            grown = Row({constraint.label: constraint.field}, Unifier(rest.level))
            self.equal(constraint, grown, rest)
        else:
            problem = missing_field(constraint, constraint.record, constraint.label)
            self.fail(constraint, problem, [constraint.field])

    def fail(self, constraint: Constraint, problem: Problem, involved: list[Type]) -> None:
        """Reports `problem` unless its cause has been, and keeps others from following it."""
        causes = culprits(constraint)
        if self.blamed.isdisjoint(causes):
            self.problems.append(problem)
        self.blamed.update(causes)
        for variable in variables_in(involved):
            if isinstance(variable, Unifier):
                variable.link = ERROR
