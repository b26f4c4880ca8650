"""What the evidence of the enclosing signatures lets an item assume."""

from __future__ import annotations

from typing import final

from typecheck_build.checker.rows.agreement import aligned, canonical_order, pairs, places
from typecheck_build.checker.rows.matching import Matching
from typecheck_build.checker.types import Evidence, Row, Scheme, Type, Var, variables_in


@final
class Givens:
    """The evidence of one signature, inside that of the signatures around it."""

    def __init__(self, scheme: Scheme, level: int, outer: Givens | None) -> None:
        self.scheme = scheme
        self.level = level
        self.outer = outer
        self.own = sorted(scheme.evidence, key=canonical_order)
        self.equations: list[Evidence] = self.own + ([] if outer is None else outer.equations)
        self.by_pair: dict[object, list[Evidence]] = {}
        self.parts: dict[Type, list[Type]] = {}  # of each goal
        self.wholes: dict[Type, list[tuple[Row, Type]]] = {}  # closed partner and goal of a side
        self.contents: dict[Type, dict[str, Type]] = {}
        for equation in self.equations:
            for pair in pairs(equation):
                self.by_pair.setdefault(pair, []).append(equation)
            left, right, goal = places(equation)
            self.parts.setdefault(goal, []).extend([left, right])
            for side, partner in ((left, right), (right, left)):
                if isinstance(partner, Row):
                    self.wholes.setdefault(side, []).append((partner, goal))

    def agreeing(self, wanted: Evidence) -> list[Evidence]:
        """The givens that agree with `wanted` in two places, and in the third too if any does."""
        found = {given: None for pair in pairs(wanted) for given in self.by_pair.get(pair, [])}
        if len(found) < 2:
            return [aligned(given, wanted) for given in found]
        candidates = [aligned(given, wanted) for given in sorted(found, key=canonical_order)]
        return [given for given in candidates if Matching(0).fits(wanted, given)] or candidates

    def fields(self, row: Type, labels: Row) -> Row | None:
        """The fields of `row` with the labels of `labels`, if the givens put them all there."""
        found: dict[str, Type] = {}
        for label in labels.fields:
            field = self.contained(row).get(label) or self.left_over(row, label)
            if field is None:
                return None
            found[label] = field
        return Row(found)

    def contained(self, row: Type) -> dict[str, Type]:
        """The fields of the closed rows that `row` is made of, through any chain of equations."""
        fields = self.contents.get(row)
        if fields is None:
            fields = self.contents[row] = {}
            reached = [row]
            seen = {row}
            for part in reached:
                if isinstance(part, Row):
                    fields.update(part.fields)
                _reach(self.parts.get(part, []), reached, seen)
        return fields

    def left_over(self, row: Type, label: str) -> Type | None:
        """Also looks the other way: a field of a goal that one side lacks is in the other side."""
        reached = [row]
        seen = {row}
        for part in reached:
            if isinstance(part, Row) and label in part.fields:
                return part.fields[label]
            goals = [goal for side, goal in self.wholes.get(part, []) if label not in side.fields]
            _reach(self.parts.get(part, []) + goals, reached, seen)
        return None

    def undetermined(self) -> list[Evidence]:
        """The givens that agreement never reaches, since the type fixes too few of their places.

        `\\p -> project (project p)` needs such evidence for the row in the middle.
        """
        unfixed: set[Type] = set(self.scheme.variables)
        unfixed.difference_update(variables_in([self.scheme.type]))
        users: dict[Type, list[Evidence]] = {}
        for equation in self.own:
            for place in places(equation):
                users.setdefault(place, []).append(equation)
        remaining = dict.fromkeys(self.own)
        queue = list(self.own)
        while queue:
            equation = queue.pop()
            rows = places(equation)
            if equation in remaining and sum([row in unfixed for row in rows]) <= 1:
                del remaining[equation]
                for variable in variables_in(rows):
                    if isinstance(variable, Var) and variable in unfixed:
                        unfixed.remove(variable)
                        queue.extend(users.get(variable, []))
        return list(remaining)


def _reach(rows: list[Type], reached: list[Type], seen: set[Type]) -> None:
    for row in rows:
        if row not in seen:
            seen.add(row)
            reached.append(row)
