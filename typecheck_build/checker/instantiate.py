"""Substituting for bound variables: those of a scheme at each use, or those of an alias."""

from __future__ import annotations

from typecheck_build.checker.rewrite import Rewrite
from typecheck_build.checker.types import Alias, Scheme, Type, Unifier, Var, find
from typecheck_build.hints import Final, final

_SCAN_UP_TO: Final = 8


@final
class Instantiation(Rewrite):
    """Replaces each of `variables` by the argument at the same index."""

    def __init__(self, variables: list[Var], arguments: list[Type]) -> None:
        self.steps = 0
        self.variables = variables
        self.arguments = arguments
        # Nearly every scheme is small enough that a scan beats building a table.
        self.table: dict[Var, Type] | None = None
        if len(variables) > _SCAN_UP_TO:
            self.table = {variable: arguments[index] for index, variable in enumerate(variables)}

    def rigid(self, variable: Var) -> Type:
        if self.table is not None:
            return self.table.get(variable, variable)
        for index in range(len(self.variables)):
            if self.variables[index] is variable:
                return self.arguments[index]
        return variable


def instantiate(scheme: Scheme, level: int) -> Instantiation:
    """Fresh unifiers for the variables of `scheme`, to apply to its type and its evidence."""
    fresh: list[Type] = [
        Unifier(level, variable.kind, variable.traits, variable.name)
        for variable in scheme.variables
    ]
    return Instantiation(scheme.variables, fresh)


def expand(alias: Alias) -> Type:
    """Unfolds one layer. Aliases inside it stay folded."""
    definition = alias.definition
    if not alias.arguments:
        return definition.body
    expansion = alias.expansion
    if expansion is None:
        expansion = Instantiation(definition.parameters, alias.arguments).apply(definition.body)
        alias.expansion = expansion
    return expansion


def expand_far(alias: Alias) -> Type:
    """Like `expand`, but skips in one step a chain of aliases that only rename one another."""
    original = alias.definition.original
    if original is None:
        return expand(alias)
    if alias.as_original is None:
        alias.as_original = Alias(original, alias.arguments)
    return expand(alias.as_original)


def unfold(type: Type) -> Type:
    """The outermost shape of `type`, behind solved unifiers and aliases."""
    type = find(type)
    while isinstance(type, Alias):
        type = find(expand_far(type))
    return type
