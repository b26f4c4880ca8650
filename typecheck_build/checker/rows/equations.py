"""Solving row equations by the steps that involve no choice. Any other equation waits."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem
from typecheck_build.checker.rows.agreement import (
    aligned,
    closed_first,
    has_empty_side,
    is_computable,
    merge_keys,
    places,
)
from typecheck_build.checker.rows.givens import Givens, fitting
from typecheck_build.checker.rows.matching import must_agree
from typecheck_build.checker.rows.signatures import Signature
from typecheck_build.checker.solver.blame import mismatch, missing_field, row_problem
from typecheck_build.checker.solver.constraints import Combine
from typecheck_build.checker.solver.unify import Unification
from typecheck_build.checker.types import ERROR, PRODUCT, App, Evidence, Row, Type, Unifier, Var
from typecheck_build.hints import deque, final


@final
class RowSolver:
    """A worklist solver for row equations. A method that can fail returns its problem, or None.

    The solver runs at every `let`, so it takes only steps that stay valid as more becomes known.
    Otherwise a verdict would depend on where the `let`s are. Choosing among givens is left to
    `choices`. Merging two waiting equations can be premature if givens are redundant, so it happens
    only after `settle`.
    """

    def __init__(self, unification: Unification) -> None:
        self.unification = unification
        self.signature: Signature | None = None
        self.wanted: list[Combine] = []  # oldest first, so the deepest levels are last
        self.awake: deque[Combine] = deque()
        self.unmerged: deque[Combine] = deque()  # taken only when nothing is awake
        self.is_settling = False
        self.may_merge = False
        self.watchers: dict[Unifier, dict[Combine, None]] = {}
        self.by_pair: dict[object, list[Combine]] = {}
        self.contested: set[Combine] = set()  # those that can be solved in several ways

    def enrol(self, wanted: Combine) -> None:
        signature = self.signature
        while signature is not None and signature.level > wanted.level:
            signature = signature.outer
        wanted.signature = signature
        self.wanted.append(wanted)

    def want(self, wanted: Combine) -> None:
        self.enrol(wanted)
        self.awake.append(wanted)

    def settle(self, waiting: list[Combine]) -> None:
        """Wakes `waiting`, and lets equations merge until nothing is left to run."""
        self.is_settling = True
        self.awake.extend(waiting)

    def next_awake(self) -> Combine | None:
        """An equation that is new, or one of whose rows has been solved since it last ran."""
        solved = self.unification.solved_rows
        for variable in solved:
            self.awake.extend(self.watchers.pop(variable, {}))
        solved.clear()
        while self.awake or self.unmerged:
            self.may_merge = not self.awake
            wanted = (self.awake or self.unmerged).popleft()
            if not wanted.is_settled:
                return wanted
        self.is_settling = self.may_merge = False
        return None

    def advance(self, wanted: Combine) -> Problem | None:
        wanted.is_settled = True
        left, right, goal = closed_first(wanted.equation)
        if left is ERROR or right is ERROR or goal is ERROR:
            return None
        if isinstance(left, Row):
            if not left.fields and right is goal:
                return None
            if isinstance(goal, Row) and wanted.ignores_rest and isinstance(right, Unifier):
                return self.take(wanted, left, None, goal)
        signature = wanted.signature
        splits = None if signature is None else signature.splits
        if splits is None or (isinstance(right, Row) and isinstance(goal, Row)):
            return self.compute(wanted)

        if isinstance(left, Row) and left.fields and isinstance(goal, Var):
            fields = splits.fields(goal, left)
            problem = None if fields is None else self.same_fields(wanted, left, fields)
            is_read = fields is not None and wanted.ignores_rest and isinstance(right, Unifier)
            if problem is not None or is_read:
                return problem
        return self.consult(wanted, splits.givens)

    def consult(self, wanted: Combine, givens: Givens) -> Problem | None:
        """Solves `wanted` if the givens leave exactly one way to, and otherwise suspends it."""
        equation = wanted.equation
        similar = givens.similar(equation)
        options = fitting(equation, similar)
        if is_computable(equation):
            if options:
                return self.contest(wanted)
            # A given `() + r ~ g` may still fit, and it does not make `r` and `g` one variable.
            if givens.has_empty_side and not self.may_merge and has_empty_side(equation):
                return self.wait(wanted)
            return self.compute(wanted)
        for given in similar:
            if must_agree(equation, given.equation):
                if len(options) > 1:
                    return self.contest(wanted)
                return self.agree(wanted, (options or [aligned(given.equation, equation)])[0])
        return self.wait(wanted)

    def choose(self, wanted: Combine, known: Evidence | None) -> Problem | None:
        """Solves `wanted` as the equation `known`, or without one from its closed places."""
        wanted.is_settled = True
        return self.compute(wanted) if known is None else self.agree(wanted, known)

    def compute(self, wanted: Combine) -> Problem | None:
        left, right, goal = closed_first(wanted.equation)
        if isinstance(left, Row):
            if not left.fields:
                return self.equal(wanted, goal, right)
            if isinstance(right, Row):
                return self.join(wanted, left, right, goal)
            if isinstance(goal, Row):
                return self.take(wanted, left, right, goal)
        return self.wait(wanted)

    def join(self, wanted: Combine, left: Row, right: Row, goal: Type) -> Problem | None:
        shared = [label for label in left.fields if label in right.fields]
        if shared:
            return row_problem("shared-label", wanted, sorted(shared), [left, right])
        return self.equal(wanted, goal, Row({**left.fields, **right.fields}))

    def take(self, wanted: Combine, side: Row, rest: Type | None, goal: Row) -> Problem | None:
        """Takes `side` out of `goal`. Without a `rest`, the cost is that of `side` alone."""
        absent = [label for label in side.fields if label not in goal.fields]
        if absent and wanted.reason.kind == "field":
            return missing_field(wanted, App(PRODUCT, goal), absent[0])
        if absent:
            return row_problem("absent-label", wanted, sorted(absent), [side, goal])
        problem = self.same_fields(wanted, side, goal)
        if problem is not None or rest is None:
            return problem
        fields = goal.fields.copy()
        for label in side.fields:
            del fields[label]
        return self.equal(wanted, rest, Row(fields))

    def contest(self, wanted: Combine) -> Problem | None:
        """Suspends an equation that has several solutions, for `choices` to decide."""
        self.contested.add(wanted)
        self.watch(wanted)
        return None

    def wait(self, wanted: Combine) -> Problem | None:
        self.contested.discard(wanted)
        keys = [(wanted.signature, key) for key in merge_keys(wanted.equation)]
        if self.may_merge:
            for key in keys:
                other = self.partner(wanted, self.by_pair.get(key, []))
                if other is not None:
                    return self.merge(wanted, other)
        elif self.is_settling:
            self.unmerged.append(wanted)
        for key in keys:
            self.by_pair.setdefault(key, []).append(wanted)
        self.watch(wanted)
        return None

    def watch(self, wanted: Combine) -> None:
        wanted.is_settled = False
        for place in places(wanted.equation):
            if isinstance(place, Unifier):
                watchers = self.watchers.setdefault(place, {})
                watchers[wanted] = None
                self.unification.row_weights[place] = len(watchers)

    def partner(self, wanted: Combine, similar: list[Combine]) -> Combine | None:
        """A waiting equation among `similar` with which `wanted` must agree."""
        while similar and similar[-1].is_settled:
            similar.pop()
        for other in reversed(similar):
            is_waiting = not other.is_settled and other not in self.contested
            if is_waiting and must_agree(wanted.equation, other.equation):
                return other
        return None

    def merge(self, wanted: Combine, other: Combine) -> Problem | None:
        """Makes two equations one. The outer one stays, or else the first in the text."""
        is_first = (wanted.level, wanted.node.end) < (other.level, other.node.end)
        kept, dropped = (wanted, other) if is_first else (other, wanted)
        problem = self.agree(dropped, aligned(kept.equation, dropped.equation))
        kept.ignores_rest = kept.ignores_rest and dropped.ignores_rest
        dropped.is_settled = True
        kept.is_settled = False
        self.awake.append(kept)
        return problem

    def agree(self, wanted: Combine, known: Evidence) -> Problem | None:
        for mine, theirs in zip(places(wanted.equation), places(known), strict=True):
            if isinstance(mine, Row) and isinstance(theirs, Row) and _same_labels(mine, theirs):
                problem = self.same_fields(wanted, mine, theirs)
            else:
                problem = self.equal(wanted, mine, theirs)
            if problem is not None:
                return problem
        return None

    def same_fields(self, wanted: Combine, side: Row, source: Row) -> Problem | None:
        for label, field in side.fields.items():
            problem = self.equal(wanted, field, source.fields[label])
            if problem is not None:
                problem.facts["label"] = label
                return problem
        return None

    def equal(self, wanted: Combine, expected: Type, found: Type) -> Problem | None:
        clash = self.unification.unify(expected, found)
        return None if clash is None else mismatch(wanted, expected, found, clash)


def _same_labels(row: Row, other: Row) -> bool:
    return row.fields.keys() == other.fields.keys()
