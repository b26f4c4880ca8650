"""Naming the variables and constructors of types that are read side by side."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.solver.generalize import VariableNames, trait_name
from typecheck_build.checker.substitute import UNSOLVED
from typecheck_build.checker.types import (
    Alias,
    AliasDefinition,
    Con,
    Type,
    Unifier,
    Var,
    find,
    parts,
)

# How a type's name is written in the module that the text is for, such as `Decode.Value`.
Spell = Callable[[Con | AliasDefinition], str]


def nodes(types: list[Type]) -> Iterator[Type]:
    """Each part of `types` from left to right, and a shared part only once."""
    seen: set[Type] = set()
    stack = types[::-1]
    while stack:
        type = find(stack.pop())
        if type not in seen:
            seen.add(type)
            yield type
            stack.extend(parts(type)[::-1])


def is_unknown(type: Type) -> bool:
    return isinstance(type, Unifier) or (isinstance(type, Var) and type.level == UNSOLVED)


class TypeNames:
    """Assigns names so that no two variables, and no two constructors, print alike."""

    def __init__(self, types: list[Type], spell: Spell | None = None) -> None:
        self.spell = spell or _bare
        self.taken: set[str] = set()
        self.supply = VariableNames(self.taken)
        self.variables: dict[Type, str] = {}
        self.homes: dict[str, set[tuple[str, str]]] = {}
        variables: list[Var | Unifier] = []
        for node in nodes(types):
            named = node.definition if isinstance(node, Alias) else node
            if isinstance(named, (Var, Unifier)):
                variables.append(named)
            elif isinstance(named, (Con, AliasDefinition)):
                written = self.spell(named) if named.module else named.name
                self.homes.setdefault(written, set()).add((named.package, named.module))
        # The names that the user wrote are claimed first.
        for variable in sorted(variables, key=is_unknown):
            if _has_fitting_name(variable) and variable.name not in self.taken:
                self.variables[variable] = variable.name
                self.taken.add(variable.name)

    def variable(self, variable: Var | Unifier) -> str:
        if variable not in self.variables:
            self.variables[variable] = self._new_name(variable)
        return self.variables[variable]

    def constructor(self, named: Con | AliasDefinition) -> str:
        if not named.module:
            return named.name
        written = self.spell(named)
        homes = self.homes.get(written, set())
        if len(homes) < 2:
            return written
        qualified = f"{named.module}.{named.name}"
        if named.package and sum(module == named.module for _, module in homes) > 1:
            return f"{named.package}:{qualified}"
        return qualified

    def _new_name(self, variable: Var | Unifier) -> str:
        if not _has_fitting_name(variable):
            return self.supply.fresh(variable.kind is ROW, variable.traits)
        number = 1
        while (name := f"{variable.name}{number}") in self.taken:
            number += 1
        self.taken.add(name)
        return name


def spell_from(spellings: dict[str, str]) -> Spell:
    """`spellings` are those of a `Problem`."""
    return lambda named: spellings.get(f"{named.package} {named.module} {named.name}", named.name)


def _bare(named: Con | AliasDefinition) -> str:
    return named.name


def _has_fitting_name(variable: Var | Unifier) -> bool:
    """False for a variable `a` that has gained a trait, and so must print as `number`, say."""
    return variable.name != "" and variable.name.startswith(trait_name(variable.traits))
