"""Comparing equations without solving anything, by unifying copies of them."""

from __future__ import annotations

from typecheck_build.checker.rewrite import Rewrite
from typecheck_build.checker.rows.agreement import aligned, identity, pairs, places
from typecheck_build.checker.solver.unify import Unification
from typecheck_build.checker.substitute import Substitution
from typecheck_build.checker.types import Evidence, Row, Type, Unifier, Var, find
from typecheck_build.hints import final


@final
class Copy(Rewrite):
    """Gives each unknown a fresh twin, so that solving the copy leaves the original as it was."""

    def __init__(self) -> None:
        self.steps = 0
        self.twins: dict[Unifier, Unifier] = {}

    def of(self, equation: Evidence) -> Evidence:
        self.steps = 0
        return self.evidence(equation)

    def unifier(self, variable: Unifier) -> Type:
        root = find(variable)
        if not isinstance(root, Unifier):
            return self.apply(root)
        twin = self.twins.get(root)
        if twin is None:
            twin = self.twins[root] = Unifier(root.level, root.kind, root.traits, root.name)
        return twin


def fits(wanted: Evidence, known: Evidence) -> bool:
    """Whether solving its unknowns can turn `wanted` into `known`, which has none."""
    for mine, theirs in zip(places(wanted), places(known), strict=True):
        if isinstance(mine, (Row, Var)) and identity(mine) != identity(theirs):
            return False
    copy, unification = Copy().of(wanted), Unification()
    clash = unification.unify(copy.goal, known.goal) or unification.unify(copy.left, known.left)
    return (clash or unification.unify(copy.right, known.right)) is None


def same_type(one: Type, other: Type) -> bool:
    """Whether they are equal already. An unknown equals only itself."""
    if find(one) is find(other):
        return True
    frozen = Substitution()
    return Unification().unify(frozen.of(one), frozen.of(other)) is None


def must_agree(equation: Evidence, other: Evidence) -> bool:
    """Whether they have the same sides, or the same goal and a side of the same labels.

    Sides that only share their labels decide nothing. An update that changes the type of a field
    needs both `(x : a) + r ~ g` and `(x : b) + r ~ h`.
    """
    mine, theirs = pairs(equation), pairs(other)
    if mine[1] in theirs or mine[2] in theirs:
        return True
    other = aligned(other, equation)
    return same_type(equation.left, other.left) and same_type(equation.right, other.right)
