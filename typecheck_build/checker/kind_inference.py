"""Unification of kinds, for a front end that infers those of its declarations and signatures."""

from __future__ import annotations

from typecheck_build.checker.kinds import ROW, STAR, ArrowKind, Kind, same_kind
from typecheck_build.checker.limits import ARITY, KIND_ORDER
from typecheck_build.checker.types import (
    Alias,
    App,
    Row,
    Scheme,
    Type,
    Var,
    find,
    kind_of,
    parts,
    rows_of,
)
from typecheck_build.hints import final


class KindTooLargeError(Exception):
    """A kind exceeds `ARITY` or `KIND_ORDER`. A caller that knows the position reports it."""


@final
class UnknownKind(Kind):
    """A unification variable for kinds."""

    def __init__(self) -> None:
        self.link: Kind | None = None


def known(kind: Kind) -> Kind:
    """The union-find representative of `kind`, with path compression."""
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
    """`kind` with its solved unknowns substituted, and the others defaulted to `*`."""
    return _Walk().settle(kind, 0)


def kind_over(parameters: list[Var], result: Kind) -> Kind:
    for parameter in reversed(parameters):
        result = ArrowKind(parameter.kind, result)
    return result


def uninferred_variables(scheme: Scheme) -> set[Var]:
    """The variables whose kinds must be written, for the scheme to read back as it is."""
    if all(variable.kind is STAR for variable in scheme.variables):
        return set()
    uninferred: set[Var] = set()
    try:
        for variable, kind in _Reading(scheme).variables.items():
            if not same_kind(settled(kind), variable.kind):
                unify_kinds(kind, variable.kind)
                uninferred.add(variable)
    except KindTooLargeError:
        return set(scheme.variables)
    return uninferred


@final
class _Reading:
    """The kinds that a scheme's text implies for its variables."""

    def __init__(self, scheme: Scheme) -> None:
        self.variables: dict[Var, Kind] = {each: UnknownKind() for each in scheme.variables}
        seen: dict[Type, Kind] = {}
        stack: list[tuple[Type, Kind]] = [(row, ROW) for row in rows_of(scheme.evidence)]
        stack.append((scheme.type, STAR))
        while stack:
            type, expected = stack.pop()
            type = find(type)
            if isinstance(type, Row) and not type.fields:
                continue  # `()` is also the unit type, so it implies nothing
            if type in seen:
                unify_kinds(seen[type], expected)
            else:
                seen[type] = expected
                stack += self.parts(type, expected)

    def parts(self, type: Type, expected: Kind) -> list[tuple[Type, Kind]]:
        if isinstance(type, App):
            argument = UnknownKind()
            return [(type.head, ArrowKind(argument, expected)), (type.argument, argument)]
        own = self.variables.get(type) if isinstance(type, Var) else None
        unify_kinds(expected, own or kind_of(type))
        if isinstance(type, Alias):
            kinds = [parameter.kind for parameter in type.definition.parameters]
            return list(zip(type.arguments, kinds, strict=True))
        return [(part, STAR) for part in parts(type)]


@final
class _Walk:
    """Unifies or settles kinds. It counts its steps, since kinds can double with each parameter."""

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
