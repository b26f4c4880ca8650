"""The solver: takes constraints in order, and turns each failure into one problem."""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.limits import SOLVER_STEPS, TYPE_SIZE, TypeTooLargeError
from typecheck_build.checker.problems import Problem, RefusalError, too_complex
from typecheck_build.checker.rows.equations import RowSolver
from typecheck_build.checker.solver.blame import culprits, mismatch, missing_field
from typecheck_build.checker.solver.constraints import Combine, Constraint, Equal, HasField
from typecheck_build.checker.solver.records import flatten
from typecheck_build.checker.solver.unify import Unification
from typecheck_build.checker.types import (
    ERROR,
    PRODUCT,
    App,
    Evidence,
    Row,
    Type,
    Unifier,
    variables_in,
)
from typecheck_build.hints import final


@final
class Solver:
    """Solves the constraints of one group of items, and collects the failures in `problems`."""

    def __init__(self, has_row_equations: bool) -> None:
        self.unification = Unification()
        self.rows = RowSolver(self.unification) if has_row_equations else None
        self.problems: list[Problem] = []
        self.blamed: set[object] = set()
        self.steps = 0

    def solve(self, constraints: list[Constraint]) -> None:
        rows = self.rows
        for constraint in constraints:
            self.unification.steps = 0
            try:
                if isinstance(constraint, Equal):
                    self.equal(constraint, constraint.expected, constraint.found)
                elif isinstance(constraint, HasField):
                    if rows is None:
                        self.has_field(constraint)
                    else:
                        self.product_has_field(constraint, rows)
                elif rows is not None and isinstance(constraint, Combine):
                    rows.want(constraint)
            except TypeTooLargeError:
                raise RefusalError(too_complex("type", constraint.node, TYPE_SIZE)) from None
            self.steps += self.unification.steps
            if self.steps > SOLVER_STEPS:
                raise RefusalError(too_complex("solving", constraint.node, SOLVER_STEPS))
        if rows is not None:
            self.solve_rows(rows)

    def settle(self, waiting: list[Combine]) -> None:
        """Runs row equations again, and merges those that must agree."""
        if self.rows is not None and waiting:
            self.rows.settle(waiting)
            self.solve_rows(self.rows)

    def choose(self, wanted: Combine, known: Evidence | None) -> None:
        """Solves a waiting equation by one of its options, and then all that follows from that."""
        assert self.rows is not None
        self.fail_row(wanted, self.rows.choose(wanted, known))
        self.rows.settle([])
        self.solve_rows(self.rows)

    def solve_rows(self, rows: RowSolver) -> None:
        """Row equations come last, when the most is known of their rows."""
        while (wanted := rows.next_awake()) is not None:
            self.unification.steps = 0
            try:
                self.fail_row(wanted, rows.advance(wanted))
            except TypeTooLargeError:
                raise RefusalError(too_complex("type", wanted.node, TYPE_SIZE)) from None

    def fail_row(self, wanted: Combine, problem: Problem | None) -> None:
        if problem is not None:
            equation = wanted.equation
            self.fail(wanted, problem, [equation.left, equation.right, equation.goal])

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

    def product_has_field(self, constraint: HasField, rows: RowSolver) -> None:
        record = unfold(constraint.record)
        if isinstance(record, App) and unfold(record.head) is PRODUCT:
            goal = record.argument
        else:
            goal = Unifier(constraint.level, ROW)
            clash = self.unification.unify(App(PRODUCT, goal), record)
            if clash is not None:
                problem = missing_field(constraint, constraint.record, constraint.label)
                self.fail(constraint, problem, [constraint.field])
                return
            if record is ERROR:
                self.equal(constraint, constraint.field, ERROR)
                return
        side = Row({constraint.label: constraint.field})
        equation = Evidence(side, Unifier(constraint.level, ROW), goal)
        wanted = Combine(constraint.node, constraint.reason, equation, constraint.level)
        wanted.ignores_rest = True
        if isinstance(unfold(goal), Unifier):
            rows.want(wanted)
        else:
            # The field's type is known now, so a wrong use of it is blamed on the use.
            rows.enrol(wanted)
            self.fail_row(wanted, rows.advance(wanted))

    def fail(self, constraint: Constraint, problem: Problem, involved: list[Type]) -> None:
        """Reports `problem`, unless one with the same cause has been reported.

        The unknowns in `involved` are solved to `ERROR`, which prevents follow-on errors.
        """
        causes = culprits(constraint)
        if self.blamed.isdisjoint(causes):
            self.problems.append(problem)
        elif self.problems:
            self.problems[-1].silenced.append(problem)
        self.blamed.update(causes)
        for variable in variables_in(involved):
            if isinstance(variable, Unifier):
                variable.link = ERROR
