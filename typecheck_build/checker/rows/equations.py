"""Solving row equations. One that cannot be solved yet waits until one of its rows is."""

from __future__ import annotations

from collections import deque
from typing import final

from typecheck_build.checker.problems import Problem
from typecheck_build.checker.rows.agreement import aligned, closed_first, pairs, places
from typecheck_build.checker.rows.givens import Givens
from typecheck_build.checker.solver.blame import mismatch, missing_field, row_problem
from typecheck_build.checker.solver.constraints import Combine
from typecheck_build.checker.solver.unify import Unification
from typecheck_build.checker.types import ERROR, PRODUCT, App, Evidence, Row, Type, Unifier, Var


@final
class RowSolver:
    """Each method that can fail returns its problem, or None."""

    def __init__(self, unification: Unification) -> None:
        self.unification = unification
        self.givens: Givens | None = None
        self.wanted: list[Combine] = []  # oldest first, so the deepest levels are last
        self.awake: deque[Combine] = deque()
        # Merging two equations, or choosing among givens, comes after every step that is forced,
        # since those may show that no choice is needed.
        self.postponed: deque[Combine] = deque()
        self.is_last_resort = False
        self.watchers: dict[Unifier, dict[Combine, None]] = {}
        self.by_pair: dict[object, Combine] = {}

    def want(self, wanted: Combine) -> None:
        self.wanted.append(wanted)
        self.awake.append(wanted)

    def next_awake(self) -> Combine | None:
        """An equation that is new, or one of whose rows has been solved since it last ran."""
        solved = self.unification.solved_rows
        for variable in solved:
            self.awake.extend(self.watchers.pop(variable, {}))
        solved.clear()
        while self.awake or self.postponed:
            self.is_last_resort = not self.awake
            wanted = (self.awake or self.postponed).popleft()
            if not wanted.is_settled:
                return wanted
        self.is_last_resort = False
        return None

    def givens_at(self, level: int) -> Givens | None:
        givens = self.givens
        while givens is not None and givens.level > level:
            givens = givens.outer
        return givens

    def advance(self, wanted: Combine) -> Problem | None:
        wanted.is_settled = True
        left, right, goal = closed_first(wanted.equation)
        if left is ERROR or right is ERROR or goal is ERROR:
            return None
        is_rest_unknown = wanted.reads_field and isinstance(right, Unifier)
        if is_rest_unknown and isinstance(left, Row) and isinstance(goal, Row):
            return self.take(wanted, left, None, goal)
        is_empty = isinstance(left, Row) and not left.fields
        if is_empty and right is goal:
            return None

        givens = self.givens_at(wanted.level)
        if givens is not None and not (isinstance(right, Row) and isinstance(goal, Row)):
            agreeing = givens.agreeing(wanted.equation)
            if len(agreeing) > 1 and not self.is_last_resort:
                return self.postpone(wanted)
            if agreeing:
                return self.agree(wanted, agreeing[0])
        if is_empty:
            return self.equal(wanted, goal, right)
        if isinstance(left, Row):
            if isinstance(right, Row):
                return self.join(wanted, left, right, goal)
            if isinstance(goal, Row):
                return self.take(wanted, left, right, goal)
            if givens is not None and isinstance(goal, Var):
                fields = givens.fields(goal, left)
                problem = None if fields is None else self.same_fields(wanted, left, fields)
                if problem is not None or (fields is not None and wanted.reads_field):
                    return problem
        return self.file(wanted) if self.is_last_resort else self.postpone(wanted)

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

    def postpone(self, wanted: Combine) -> Problem | None:
        """Has an equation watch its unknown rows, and come up again when nothing else is left."""
        wanted.is_settled = False
        self.postponed.append(wanted)
        for place in places(wanted.equation):
            if isinstance(place, Unifier):
                watchers = self.watchers.setdefault(place, {})
                watchers[wanted] = None
                self.unification.row_weights[place] = len(watchers)
        return None

    def file(self, wanted: Combine) -> Problem | None:
        """Enters an equation under each pair of its places, or merges it with one that is there."""
        keys = pairs(wanted.equation)
        for key in keys:
            other = self.by_pair.get(key)
            if other is not None and not other.is_settled:
                return self.merge(wanted, other)
        wanted.is_settled = False
        for key in keys:
            self.by_pair[key] = wanted
        return None

    def merge(self, wanted: Combine, other: Combine) -> Problem | None:
        """Makes two equations one. The outer one stays, since fewer givens can discharge it."""
        problem = self.agree(wanted, aligned(other.equation, wanted.equation))
        wanted.reads_field = other.reads_field = wanted.reads_field and other.reads_field
        if problem is None and wanted.level < other.level:
            other.is_settled = True
            wanted.is_settled = False
            self.awake.append(wanted)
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
