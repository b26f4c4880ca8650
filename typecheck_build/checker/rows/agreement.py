"""When two row equations agree in two places, and so must agree in the third."""

from __future__ import annotations

from typecheck_build.checker.fingerprint import fingerprint
from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.types import Evidence, Row, Scheme, Type


def places(equation: Evidence) -> list[Type]:
    """The two sides and the goal, each a closed row, a variable or `ERROR`."""
    return [unfold(equation.left), unfold(equation.right), unfold(equation.goal)]


def closed_first(equation: Evidence) -> list[Type]:
    """Its places, commuted so that a closed side is the left, and of two an empty one."""
    left, right, goal = places(equation)
    is_reversed = isinstance(right, Row) and not (isinstance(left, Row) and right.fields)
    return [right, left, goal] if is_reversed else [left, right, goal]


def pairs(equation: Evidence) -> list[object]:
    """A key for each two of its places. Equations that share a key agree there."""
    left, right, goal = [_identity(place) for place in places(equation)]
    return [frozenset((left, right)), (left, goal), (right, goal)]


def aligned(other: Evidence, equation: Evidence) -> Evidence:
    """`other`, with its sides commuted if that puts those that agree in the same place."""
    left, right = _identity(equation.left), _identity(equation.right)
    if left == _identity(other.left) or right == _identity(other.right):
        return other
    return commuted(other)


def commuted(equation: Evidence) -> Evidence:
    return Evidence(equation.right, equation.left, equation.goal)


def canonical_order(equation: Evidence) -> list[int]:
    """Sorts a signature's evidence, so that where there is a choice, its order does not decide."""
    left, right, goal = [fingerprint("", Scheme([], place)) for place in places(equation)]
    return [goal, min(left, right), max(left, right)]


def _identity(place: Type) -> object:
    """Closed rows agree when their labels do. A variable agrees with itself alone."""
    place = unfold(place)
    return frozenset(place.fields) if isinstance(place, Row) else place
