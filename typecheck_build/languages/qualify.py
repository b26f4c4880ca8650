"""Naming types as the current module would write them, for messages and suggested signatures."""

from __future__ import annotations

from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.checker.instantiate import Instantiation, expand
from typecheck_build.checker.kind_inference import kind_over
from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.limits import TYPE_SIZE, TypeTooLargeError
from typecheck_build.checker.problems import Problem
from typecheck_build.checker.solver.generalize import VariableNames
from typecheck_build.checker.symbols import ABSENT, Environment, Symbol, TypeName, Unresolved
from typecheck_build.checker.types import (
    ERROR,
    Alias,
    AliasDefinition,
    App,
    Con,
    Fun,
    Row,
    Scheme,
    Type,
    Var,
    applied,
    kind_of,
    parts,
)
from typecheck_build.hints import Callable, Final, final

# Looking up "package module Name" in this namespace gives the way to write that type. Lookups are
# recorded, so a cached message is redone when a change to the imports alters the spelling.
SPELLING: Final = "s"
# The namespace of the questions in `advice/vocabulary.py`, which only an item with an error asks.
ADVICE: Final = "a"

_OPENED_ALIASES: Final = 4  # a stored problem keeps the bodies of no more


class BrokenError(Exception):
    """The type has a part that is already reported as wrong."""


@final
class Speller:
    """Rewrites a type with the names and qualifiers that are in scope in one module."""

    def __init__(
        self, environment: Environment, rows_are_types: bool = False, imports_aliases: bool = False
    ) -> None:
        self.environment = environment
        self.rows_are_types = rows_are_types  # as with extensible records
        self.imports_aliases = imports_aliases  # or else one that is out of scope is expanded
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
            fields = {label: self.spelled(field) for label, field in type.fields.items()}
            return Row(fields, None if type.tail is None else self.spelled(type.tail))
        if isinstance(type, Alias):
            alias = type.definition
            name = self.name(alias.package, alias.module, alias.name)
            if name is None and self.imports_aliases:
                self.imports.add(alias.module)
                name = f"{alias.module}.{alias.name}"
            # A row prints with its fields, as it does in evidence and between braces.
            if name is None or (kind_of(type) is ROW and not self.rows_are_types):
                return self.spelled(expand(type))
            head = Con(name, kind=kind_over(alias.parameters, alias.kind))
            return applied(head, [self.spelled(argument) for argument in type.arguments])
        if type is ERROR:
            raise BrokenError
        if not isinstance(type, Con) or not type.module:
            return type
        name = self.name(type.package, type.module, type.name)
        if name is None:
            self.imports.add(type.module)
        return Con(name or f"{type.module}.{type.name}", kind=type.kind)

    def name(self, package: str, module: str, name: str) -> str | None:
        symbol = self.environment.lookup(SPELLING, f"{package} {module} {name}")
        return None if isinstance(symbol, Unresolved) else symbol.name


def spell_types(problems: list[Problem], environment: Environment) -> None:
    """Notes how the module writes each type that their messages may show."""
    for problem in problems:
        _note_spellings(problem, Speller(environment))


def _note_spellings(problem: Problem, speller: Speller) -> None:
    seen: set[Type] = set()
    stack = problem.types + ([] if problem.advice is None else problem.advice.types)
    for _ in range(_OPENED_ALIASES + 1):
        bodies: list[Type] = []
        while stack:
            type = stack.pop()
            if type not in seen:
                seen.add(type)
                stack.extend(parts(type))
                if isinstance(type, Alias):
                    bodies.append(type.definition.body)
                    _note_spelling(problem, type.definition, speller)
                elif isinstance(type, Con) and type.module:
                    _note_spelling(problem, type, speller)
        stack = bodies


def _note_spelling(problem: Problem, named: Con | AliasDefinition, speller: Speller) -> None:
    written = speller.name(named.package, named.module, named.name)
    if written != named.name:
        key = f"{named.package} {named.module} {named.name}"
        problem.spellings[key] = written or f"{named.module}.{named.name}"


def shortest_spelling(key: str, qualifiers: list[str], meaning: Callable[[str], Symbol]) -> Symbol:
    """What a scope answers in `SPELLING`: the way to write the type, as the symbol's name."""
    package, module, name = key.rsplit(" ", 2)
    for written in [name, *[f"{each}.{name}" for each in sorted(qualifiers, key=len)]]:
        symbol = meaning(written)
        home = symbol.home
        if isinstance(symbol, TypeName) and (home.package, home.module) == (package, module):
            return Symbol(home, written, hash_text(written))
    return ABSENT


def avoiding(scheme: Scheme, taken: set[str]) -> Scheme:
    """An inferred scheme whose variables have none of the names in `taken`."""
    names = VariableNames(set(taken))
    variables = [
        Var(names.fresh(old.kind is ROW, old.traits), old.kind, old.traits)
        for old in scheme.variables
    ]
    renaming = Instantiation(scheme.variables, list(variables))
    evidence = [renaming.evidence(each) for each in scheme.evidence]
    return Scheme(variables, renaming.apply(scheme.type), evidence)
