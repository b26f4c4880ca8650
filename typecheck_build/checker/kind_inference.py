"""Unification of kinds, for a front end that infers those of its declarations and signatures."""

from __future__ import annotations

from typing import final

from typecheck_build.checker.kinds import STAR, ArrowKind, Kind
from typecheck_build.checker.limits import ARITY, KIND_ORDER


class KindTooLargeError(Exception):
    """A walk passed `ARITY` arrows or `KIND_ORDER` levels. Whoever knows where reports it."""


@final
class UnknownKind(Kind):
    def __init__(self) -> None:
        self.link: Kind | None = None


def known(kind: Kind) -> Kind:
    """What `kind` stands for so far. Shortens the path that it followed."""
    root = kind
    while isinstance(root, UnknownKind) and root.link is not None:
        root = root.link
    while isinstance(kind, UnknownKind) and kind.link is not None:
        step = kind.link
        kind.link = root
        kind = step
    return root


def unify_kinds(expected: Kind, found: Kind) -> bool:
    return expected is found or _Walk().unify(expected, found)


def settled(kind: Kind) -> Kind:
    """`kind` without unknowns: each that is left reads as `*`."""
    return _Walk().settle(kind, 0)


@final
class _Walk:
    """Kinds can double with each parameter, so every walk is bounded."""

    def __init__(self) -> None:
        self.arrows = 0

    def step(self) -> None:
        self.arrows += 1
        if self.arrows > ARITY:
            raise KindTooLargeError

    def unify(self, expected: Kind, found: Kind) -> bool:
        expected, found = known(expected), known(found)
        if expected is found:
            return True
        if isinstance(found, UnknownKind):
            return self.bind(found, expected)
        if isinstance(expected, UnknownKind):
            return self.bind(expected, found)
        if not (isinstance(expected, ArrowKind) and isinstance(found, ArrowKind)):
            return False
        self.step()
        if not self.unify(expected.parameter, found.parameter):
            return False
        return self.unify(expected.result, found.result)

    def bind(self, variable: UnknownKind, kind: Kind) -> bool:
        if self.occurs(variable, kind):
            return False
        variable.link = kind
        return True

    def occurs(self, variable: UnknownKind, kind: Kind) -> bool:
        kind = known(kind)
        if not isinstance(kind, ArrowKind):
            return kind is variable
        self.step()
        return self.occurs(variable, kind.parameter) or self.occurs(variable, kind.result)

    def settle(self, kind: Kind, order: int) -> Kind:
        kind = known(kind)
        if not isinstance(kind, ArrowKind):
            return STAR if isinstance(kind, UnknownKind) else kind
        self.step()
        if order >= KIND_ORDER:
            raise KindTooLargeError
        return ArrowKind(self.settle(kind.parameter, order + 1), self.settle(kind.result, order))
