"""Turning a solved type into a scheme."""

from __future__ import annotations

from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.patterns import Binder
from typecheck_build.checker.rewrite import Rewrite
from typecheck_build.checker.solver.records import flatten
from typecheck_build.checker.types import (
    APPENDABLE,
    COMPARABLE,
    NUMERIC,
    Evidence,
    Row,
    Scheme,
    Type,
    Unifier,
    Var,
    find,
    sorted_row,
)
from typecheck_build.hints import final


@final
class _Generalize(Rewrite):
    def __init__(self, level: int) -> None:
        self.steps = 0
        self.level = level
        self.variables: dict[Var, None] = {}

    def unifier(self, variable: Unifier) -> Type:
        root = find(variable)
        if not isinstance(root, Unifier):
            return self.apply(root)
        if root.level <= self.level:
            return root
        # The link lets the typed tree and the group's other bindings see the same variable.
        bound = Var(root.name, root.kind, root.traits, root.level)
        root.link = bound
        return self.rigid(bound)

    def rigid(self, variable: Var) -> Type:
        if variable.level > self.level:
            self.variables[variable] = None
        return variable


def generalize(type: Type, level: int) -> Scheme:
    """Quantifies the unknowns deeper than `level`, which the enclosing scope cannot mention."""
    walk = _Generalize(level)
    body = walk.apply(type)
    return Scheme(list(walk.variables), body)


def share_rows(binders: list[Binder]) -> None:
    """Quantifies all of a recursive group's rows in each scheme, since any body may use them."""
    schemes = [binder.scheme or Scheme([], binder.type) for binder in binders]
    rows = [each for scheme in schemes for each in scheme.variables if each.kind is ROW]
    if rows:
        rows = list(dict.fromkeys(rows))
        for binder, scheme in zip(binders, schemes, strict=True):
            binder.scheme = Scheme(list(dict.fromkeys(scheme.variables + rows)), scheme.type)


class VariableNames:
    """Hands out `a`, `b`, ... for types, `r`, `s`, ... for rows, and `number` and its like."""

    def __init__(self, taken: set[str]) -> None:
        self.taken = taken
        self.tried: dict[str, int] = {}

    def fresh(self, is_row: bool, traits: int) -> str:
        stem = trait_name(traits)
        letters = "rstuvwxyz" if is_row else "abcdefghijklmnopq"
        family = stem or letters
        while True:
            count = self.tried.get(family, 0)
            self.tried[family] = count + 1
            lap = count if stem else count // len(letters)
            name = (stem or letters[count % len(letters)]) + (str(lap) if lap else "")
            if name not in self.taken:
                self.taken.add(name)
                return name


def trait_name(traits: int) -> str:
    if traits & NUMERIC:
        return "number"
    if traits & APPENDABLE:
        return "compappend" if traits & COMPARABLE else "appendable"
    return "comparable" if traits & COMPARABLE else ""


@final
class _Close(Rewrite):
    """Quantifies every variable, and names them in order of appearance."""

    def __init__(self) -> None:
        self.steps = 0
        self.names = VariableNames(set())
        self.renamed: dict[Var, Var] = {}

    def unifier(self, variable: Unifier) -> Type:
        root = find(variable)
        if isinstance(root, Unifier):
            root.link = Var("", root.kind, root.traits)
        return self.apply(find(root))

    def rigid(self, variable: Var) -> Type:
        renamed = self.renamed.get(variable)
        if renamed is None:
            name = self.names.fresh(variable.kind is ROW, variable.traits)
            renamed = self.renamed[variable] = Var(name, variable.kind, variable.traits)
            variable.name = name
        return renamed

    def row(self, row: Row) -> Type:
        flat = flatten(row)
        return super().row(sorted_row(flat.fields, flat.tail))


def close(type: Type, evidence: list[Evidence]) -> Scheme:
    """Generalises an item's type. Types that are equal up to renaming get identical schemes."""
    walk = _Close()
    body = walk.apply(type)
    equations = [walk.evidence(equation) for equation in evidence]
    return Scheme(list(walk.renamed.values()), body, equations)
