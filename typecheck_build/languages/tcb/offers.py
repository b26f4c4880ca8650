"""Types that a message offers for pasting, under the names that work in the module at hand."""

from __future__ import annotations

from typing import Final, final

from typecheck_build.checker.generalize import VariableNames
from typecheck_build.checker.instantiate import Instantiation, expand
from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.limits import TYPE_SIZE, TypeTooLargeError
from typecheck_build.checker.problems import Problem
from typecheck_build.checker.symbols import Environment, Unresolved
from typecheck_build.checker.types import (
    ERROR,
    Alias,
    App,
    Con,
    Fun,
    Row,
    Scheme,
    Type,
    Var,
    applied,
    kind_of,
    variables_in,
)
from typecheck_build.languages.tcb.kinding import evidence_of

# The namespace in which "package module Name" means the way to write that type. Asking through
# the environment is what makes an offer follow a change to the imports.
SPELLING: Final = "s"


class BrokenError(Exception):
    """The type has a part that is already reported as wrong."""


@final
class Speller:
    def __init__(self, environment: Environment) -> None:
        self.environment = environment
        self.imports: set[str] = set()  # that must be added for the names to work
        self.steps = 0

    def spelled(self, type: Type) -> Type:
        self.steps += 1
        if self.steps > TYPE_SIZE:
            raise TypeTooLargeError
        if isinstance(type, App):
            return App(self.spelled(type.head), self.spelled(type.argument))
        if isinstance(type, Fun):
            return Fun(self.spelled(type.parameter), self.spelled(type.result))
        if isinstance(type, Row):
            return Row({label: self.spelled(field) for label, field in type.fields.items()})
        if isinstance(type, Alias):
            alias = type.definition
            name = self.name(alias.package, alias.module, alias.name)
            # The grammar has no place for a row's alias in evidence or between braces.
            if name is None or kind_of(type) is ROW:
                return self.spelled(expand(type))
            return applied(Con(name), [self.spelled(argument) for argument in type.arguments])
        if type is ERROR:
            raise BrokenError
        if not isinstance(type, Con) or not type.module:
            return type
        name = self.name(type.package, type.module, type.name)
        if name is None:
            self.imports.add(type.module)
        return Con(name or f"{type.module}.{type.name}")

    def name(self, package: str, module: str, name: str) -> str | None:
        symbol = self.environment.lookup(SPELLING, f"{package} {module} {name}")
        return None if isinstance(symbol, Unresolved) else symbol.name


def spell_offers(environment: Environment) -> None:
    for problem in environment.problems:
        if problem.code in ("missing-annotation", "missing-evidence"):
            spell_offer(problem, environment)


def spell_offer(problem: Problem, environment: Environment) -> None:
    """Respells the types of `problem`, or drops them if they would be of no use."""
    speller = Speller(environment)
    try:
        problem.types = [speller.spelled(type) for type in problem.types]
    except (BrokenError, TypeTooLargeError):
        problem.types = []
    if speller.imports and problem.types:
        problem.facts["imports"] = " ".join(sorted(speller.imports))


def scheme_from(parts: list[Type]) -> Scheme:
    """The reverse of `scheme_parts`."""
    variables = [each for each in variables_in(parts) if isinstance(each, Var)]
    return Scheme(variables, parts[0], evidence_of(parts[1:]))


def scheme_parts(scheme: Scheme) -> list[Type]:
    """The type, then three rows for each equation."""
    rows = [row for each in scheme.evidence for row in (each.left, each.right, each.goal)]
    return [scheme.type, *rows]


def avoiding(scheme: Scheme, taken: set[str]) -> Scheme:
    """An inferred scheme whose variables have none of the names in `taken`."""
    names = VariableNames(set(taken))
    variables = [Var(names.fresh(old.kind is ROW, 0), old.kind) for old in scheme.variables]
    renaming = Instantiation(scheme.variables, list(variables))
    evidence = [renaming.evidence(each) for each in scheme.evidence]
    return Scheme(variables, renaming.apply(scheme.type), evidence)
