"""The two halves of inference as separate calls: generating constraints, and solving them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from typecheck_build.api.checking import Error, Run, Signatures
from typecheck_build.api.lowering import Term
from typecheck_build.api.types import of_kind
from typecheck_build.api.variables import Replacement, key
from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.problems import RefusalError, Span
from typecheck_build.checker.solver import constraints as core
from typecheck_build.checker.solver.solve import Solver
from typecheck_build.checker.substitute import UNSOLVED
from typecheck_build.checker.types import (
    ERROR,
    INNERMOST_LEVEL,
    PRODUCT,
    App,
    Evidence,
    Row,
    Type,
    Unifier,
    Var,
    find,
    kind_of,
    rows_of,
)
from typecheck_build.engine.stack import with_deep_stack

__all__ = ["Combine", "Equal", "Generated", "Solution", "generate", "solve"]

_BEFORE_SOLVING = ("unknown-name", "duplicate-name", "too-complex")


@dataclass(frozen=True)
class Equal:
    """`expected ~ found`.

    `levels` maps the name of an unknown to the number of bindings that enclose it. The unknown
    cannot be solved to a rigid variable of a deeper signature. One without an entry has no limit.
    """

    expected: Type
    found: Type
    node: object = None
    levels: Mapping[str, int] = field(default_factory=dict, repr=False, compare=False)


@dataclass(frozen=True)
class Combine:
    """`left + right ~ goal`. `levels` is as in `Equal`."""

    left: Type
    right: Type
    goal: Type
    node: object = None
    levels: Mapping[str, int] = field(default_factory=dict, repr=False, compare=False)


@dataclass(frozen=True)
class Generated:
    """A term's unsolved type and its constraints. `errors` are those found before solving."""

    type: Type
    constraints: list[Equal | Combine]
    errors: list[Error]


@dataclass(frozen=True)
class Solution:
    """`types` holds each solved unknown by name, and `waiting` the equations that are left."""

    types: dict[str, Type]
    waiting: list[Combine]
    errors: list[Error]

    def apply(self, type: Type) -> Type:
        def solved(variable: Var | Unifier) -> Type:
            is_unknown = variable.level == UNSOLVED
            return self.types.get(variable.name, variable) if is_unknown else variable

        return with_deep_stack(lambda: Replacement(solved)(type))


def generate(
    term: Term, signatures: Signatures | None = None, *, generalize_lets: bool = True
) -> Generated:
    """The unknowns are named `t1`, `t2`, ... in the order in which they appear."""
    return with_deep_stack(lambda: _generated(Run(term, None, signatures, generalize_lets)))


def _generated(run: Run) -> Generated:
    publisher = _Publisher()
    constraints = [
        each
        for constraint in run.history
        for each in publisher.public(constraint, run.lowering.sources[constraint.node.start])
    ]
    errors = [run.error(each) for each in run.environment.problems if each.code in _BEFORE_SOLVING]
    type = ERROR if run.member is None else publisher.named(run.member.binder.type)
    return Generated(type, constraints, errors)


class _Publisher:
    """Gives each variable of the checker's constraints a name of its own."""

    def __init__(self) -> None:
        self.levels: dict[str, int] = {}
        self.rigid_names: Counter[str] = Counter()
        self.named = Replacement(self.variable)

    def variable(self, variable: Var | Unifier) -> Type:
        if isinstance(variable, Var):
            primes = "'" * self.rigid_names[variable.name]
            self.rigid_names[variable.name] += 1
            return Var(variable.name + primes, variable.kind, level=variable.level)
        name = f"t{len(self.levels) + 1}"
        self.levels[name] = variable.level
        return Var(name, variable.kind, level=UNSOLVED)

    def public(self, given: core.Constraint, node: object) -> Iterator[Equal | Combine]:
        named, levels = self.named, self.levels
        if isinstance(given, core.Equal):
            yield Equal(named(given.expected), named(given.found), node, levels)
        elif isinstance(given, core.Combine):
            left, right, goal = map(named, rows_of([given.equation]))
            yield Combine(left, right, goal, node, levels)
        elif isinstance(given, core.HasField):
            record, goal = named(given.record), named(Unifier(given.level, ROW))
            yield Equal(App(PRODUCT, goal), record, node, levels)
            side = named(Row({given.label: given.field}))
            yield Combine(side, named(Unifier(given.level, ROW)), goal, node, levels)


def solve(constraints: Iterable[Equal | Combine]) -> Solution:
    """A constraint that fails is one error, and the others are still solved."""
    listed = list(constraints)
    return with_deep_stack(lambda: _Solving(listed).solution())


class _Solving:
    """Converts public constraints to the checker's, solves them, and converts the result back."""

    def __init__(self, constraints: list[Equal | Combine]) -> None:
        self.constraints = constraints
        self.variables: dict[tuple[str, bool], Var | Unifier] = {}
        scopes = {id(each.levels): each.levels for each in constraints}
        self.levels = {name: level for each in scopes.values() for name, level in each.items()}
        self.inward = Replacement(self.variable)
        self.outward = Replacement(self.solved)

    def variable(self, written: Var | Unifier) -> Type:
        name, kind = written.name, written.kind
        fresh: Var | Unifier = Var(name, kind, level=written.level)
        if written.level == UNSOLVED:
            fresh = Unifier(self.levels.get(name, INNERMOST_LEVEL), kind, name=name)
        return of_kind(kind, self.variables.setdefault(key(written), fresh))

    def solved(self, variable: Var | Unifier) -> Type:
        root = find(variable)
        if isinstance(root, Unifier):
            return self.outward(root) if root is not variable else _unknown(root)
        return root if root is variable else self.outward(root)

    def lowered(self, position: int, constraint: Equal | Combine) -> core.Constraint:
        span = Span(position, position + 1)
        if isinstance(constraint, Equal):
            expected, found = constraint.expected, constraint.found
            if ERROR not in (expected, found):
                of_kind(kind_of(expected), found)
            reason = core.Reason("", span)
            return core.Equal(span, reason, self.inward(expected), self.inward(found))
        places = (constraint.left, constraint.right, constraint.goal)
        equation = Evidence(*[self.inward(of_kind(ROW, place)) for place in places])
        return core.Combine(span, core.Reason("evidence", span), equation, 0)

    def solution(self) -> Solution:
        lowered = [self.lowered(*pair) for pair in enumerate(self.constraints)]
        solver = Solver(has_row_equations=True)
        try:
            solver.solve(lowered)
            solver.settle([each for each in lowered if isinstance(each, core.Combine)])
        except RefusalError as refusal:
            solver.problems.append(refusal.problem)
        types = {
            variable.name: self.outward(variable)
            for variable in self.variables.values()
            if find(variable) not in (variable, ERROR)
        }
        levels = {v.name: v.level for v in self.variables.values() if isinstance(v, Unifier)}
        waiting = [
            self.waiting(each.equation, each.node, levels)
            for each in lowered
            if isinstance(each, core.Combine) and not each.is_settled
        ]
        errors = [Error(self.node(each.span), each.code, each) for each in solver.problems]
        return Solution(types, waiting, errors)

    def waiting(self, equation: Evidence, span: Span, levels: Mapping[str, int]) -> Combine:
        left, right, goal = map(self.outward, (equation.left, equation.right, equation.goal))
        return Combine(left, right, goal, self.constraints[span.start].node, levels)

    def node(self, span: Span) -> object:
        constraint = self.constraints[span.start]
        return constraint if constraint.node is None else constraint.node


def _unknown(variable: Unifier) -> Var:
    return Var(variable.name, variable.kind, level=UNSOLVED)
