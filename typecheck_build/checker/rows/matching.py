"""Trying wanted equations against given ones, without solving anything until all of them fit."""

from __future__ import annotations

from typing import final

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.kinds import same_kind
from typecheck_build.checker.limits import MATCHING_STEPS
from typecheck_build.checker.rows.agreement import commuted
from typecheck_build.checker.types import (
    App,
    Con,
    Evidence,
    Fun,
    Row,
    Type,
    Unifier,
    as_application,
    kind_of,
)


@final
class Matching:
    """A given holds no unknown, so only a wanted's are chosen: those of `level` or deeper."""

    def __init__(self, level: int) -> None:
        self.level = level
        self.chosen: dict[Unifier, Type] = {}
        self.steps = 0

    def search(self, wanted: list[Evidence], givens: list[Evidence]) -> bool:
        """Whether one choice makes each of `wanted` a given. If so, it is made."""
        options = givens + [commuted(given) for given in givens]
        trail: list[tuple[int, int]] = []  # the option taken, and how much was chosen before it
        option = 0
        while len(trail) < len(wanted):
            mark = len(self.chosen)
            if option < len(options) and self.steps < MATCHING_STEPS:
                if self.fits(wanted[len(trail)], options[option]):
                    trail.append((option, mark))
                    option = 0
                    continue
            elif trail:
                option, mark = trail.pop()
            else:
                return False
            while len(self.chosen) > mark:
                self.chosen.popitem()
            option += 1
        for variable, type in self.chosen.items():
            variable.link = type
        self.chosen = {}
        return True

    def fits(self, wanted: Evidence, given: Evidence) -> bool:
        return (
            self.match(wanted.goal, given.goal)
            and self.match(wanted.left, given.left)
            and self.match(wanted.right, given.right)
        )

    def match(self, wanted: Type, given: Type) -> bool:
        self.steps += 1
        wanted, given = _shape(wanted), _shape(given)
        if wanted is given:
            return True
        if self.steps > MATCHING_STEPS:
            return False
        if isinstance(wanted, Unifier):
            if wanted in self.chosen:
                return self.match(self.chosen[wanted], given)
            self.chosen[wanted] = given
            return wanted.level >= self.level and same_kind(wanted.kind, kind_of(given))
        if isinstance(wanted, App) and isinstance(given, App):
            has_same_head = self.match(wanted.head, given.head)
            return has_same_head and self.match(wanted.argument, given.argument)
        if isinstance(wanted, Row) and isinstance(given, Row):
            return wanted.fields.keys() == given.fields.keys() and all(
                self.match(field, given.fields[label]) for label, field in wanted.fields.items()
            )
        return isinstance(wanted, Con) and isinstance(given, Con) and wanted.key == given.key


def _shape(type: Type) -> Type:
    type = unfold(type)
    return as_application(type) if isinstance(type, Fun) else type
