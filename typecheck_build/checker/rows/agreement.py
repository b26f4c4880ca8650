"""The places of a row equation (left, right, goal), and keys for equations that share two."""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.types import Con, Evidence, Row, Type, Unifier, Var


def places(equation: Evidence) -> list[Type]:
    """The two sides and the goal, each a closed row, a variable or `ERROR`."""
    return [unfold(equation.left), unfold(equation.right), unfold(equation.goal)]


def closed_first(equation: Evidence) -> list[Type]:
    """Its places, with a closed side on the left. Of two closed sides, an empty one goes first."""
    left, right, goal = places(equation)
    is_reversed = isinstance(right, Row) and not (isinstance(left, Row) and right.fields)
    return [right, left, goal] if is_reversed else [left, right, goal]


def has_empty_side(equation: Evidence) -> bool:
    left = closed_first(equation)[0]
    return isinstance(left, Row) and not left.fields


def is_computable(equation: Evidence) -> bool:
    """Whether its closed places determine the remaining one."""
    left, right, goal = closed_first(equation)
    if not isinstance(left, Row):
        return False
    return not left.fields or isinstance(right, Row) or isinstance(goal, Row)


def pairs(equation: Evidence) -> list[object]:
    """A key for the two sides, then one for each side with the goal. Keys ignore field types."""
    left, right, goal = [identity(place) for place in places(equation)]
    return [frozenset((left, right)), (left, goal), (right, goal)]


def merge_keys(equation: Evidence) -> list[object]:
    """Like `pairs`, but sides whose fields plainly differ get different keys."""
    left, right, _ = places(equation)
    return [frozenset((_outline(left), _outline(right))), *pairs(equation)[1:]]


def _outline(place: Type) -> object:
    if not isinstance(place, Row):
        return place
    fields = [(label, unfold(field)) for label, field in place.fields.items()]
    return frozenset([(label, _leaf(field)) for label, field in fields])


def _leaf(type: Type) -> object:
    if isinstance(type, Con):
        return type.key
    return type if isinstance(type, (Var, Unifier)) else None


def aligned(other: Evidence, equation: Evidence) -> Evidence:
    """`other`, with its sides commuted if that puts those that agree in the same place."""
    left, right = identity(equation.left), identity(equation.right)
    if left == identity(other.left) or right == identity(other.right):
        return other
    return commuted(other)


def commuted(equation: Evidence) -> Evidence:
    return Evidence(equation.right, equation.left, equation.goal)


def identity(place: Type) -> object:
    """The labels of a closed row, or else the variable itself."""
    place = unfold(place)
    return frozenset(place.fields) if isinstance(place, Row) else place
