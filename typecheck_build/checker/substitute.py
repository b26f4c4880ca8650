"""Writing the solution back, so that no unifier leaves the checker."""

from __future__ import annotations

from typecheck_build.checker.rewrite import Rewrite
from typecheck_build.checker.solver.records import flatten
from typecheck_build.checker.types import Row, Type, Unifier, Var, find
from typecheck_build.hints import Final, final

UNSOLVED: Final = -1  # the level of a `Var` that stands for an unknown


@final
class Substitution(Rewrite):
    """Replaces a solved unifier by its solution, and an unsolved one by a variable of its own."""

    def __init__(self) -> None:
        self.steps = 0
        self.unsolved: dict[Unifier, Var] = {}

    def of(self, type: Type) -> Type:
        self.steps = 0
        return self.apply(type)

    def unifier(self, variable: Unifier) -> Type:
        root = find(variable)
        if not isinstance(root, Unifier):
            return self.apply(root)
        stand_in = self.unsolved.get(root)
        if stand_in is None:
            stand_in = self.unsolved[root] = Var(root.name, root.kind, root.traits, UNSOLVED)
        return stand_in

    def row(self, row: Row) -> Type:
        return super().row(flatten(row))
