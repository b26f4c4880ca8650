"""Replacing type variables. The API identifies them by name, and the checker by identity."""

from __future__ import annotations

from collections.abc import Callable

from typecheck_build.checker.kinds import same_kind
from typecheck_build.checker.substitute import UNSOLVED
from typecheck_build.checker.types import Alias, App, Evidence, Fun, Row, Scheme, Type, Unifier, Var


class Replacement:
    """Calls `replace` once per variable. Unlike `Rewrite`, it memoises, so sharing is kept."""

    def __init__(self, replace: Callable[[Var | Unifier], Type]) -> None:
        self.replace = replace
        self.done: dict[Type, Type] = {}

    def __call__(self, type: Type) -> Type:
        if not type.ground and type not in self.done:
            self.done[type] = self.rebuilt(type)
        return self.done.get(type, type)

    def rebuilt(self, type: Type) -> Type:
        if isinstance(type, (Var, Unifier)):
            return self.replace(type)
        if isinstance(type, Fun):
            return Fun(self(type.parameter), self(type.result))
        if isinstance(type, App):
            return App(self(type.head), self(type.argument))
        if isinstance(type, Alias):
            return Alias(type.definition, [self(argument) for argument in type.arguments])
        assert isinstance(type, Row)
        fields = {label: self(field) for label, field in type.fields.items()}
        return Row(fields, None if type.tail is None else self(type.tail))


def key(variable: Var | Unifier) -> tuple[str, bool]:
    """What tells variables apart: the name, and whether it is an unknown."""
    return variable.name, variable.level == UNSOLVED


def quantified(scheme: Scheme, outer: dict[str, Var]) -> Scheme:
    """A copy with one new variable for each name that `outer` lacks."""
    own: dict[str, Var] = {}

    def by_name(variable: Var | Unifier) -> Type:
        known = outer.get(variable.name) or own.setdefault(
            variable.name, Var(variable.name, variable.kind)
        )
        if not same_kind(known.kind, variable.kind):
            raise ValueError(f"the variable `{variable.name}` is used at two kinds")
        return known

    copy = Replacement(by_name)
    for variable in scheme.variables:
        copy(variable)
    type = copy(scheme.type)
    evidence = [Evidence(copy(e.left), copy(e.right), copy(e.goal)) for e in scheme.evidence]
    return Scheme(list(own.values()), type, evidence)
