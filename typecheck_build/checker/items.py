"""Checking whole items: resolve names, generate constraints, solve them, check coverage."""

from __future__ import annotations

from typecheck_build.checker.coverage import Match, check_coverage
from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.fingerprint import fingerprint
from typecheck_build.checker.limits import TYPE_SIZE, TypeTooLargeError
from typecheck_build.checker.patterns import Binder
from typecheck_build.checker.problems import Problem, RefusalError, too_complex
from typecheck_build.checker.resolve import Resolver
from typecheck_build.checker.rows.splits import Remainder
from typecheck_build.checker.rows.sums import READINGS
from typecheck_build.checker.solver.constraints import Constraint
from typecheck_build.checker.solver.generalize import close
from typecheck_build.checker.solver.generate import Generator
from typecheck_build.checker.symbols import ABSENT, VALUE, Environment, Symbol
from typecheck_build.checker.terms import Definition
from typecheck_build.checker.types import ERROR_SCHEME, Evidence, Scheme, Var
from typecheck_build.hints import final


@final
class Member:
    """One item of the group being checked. Its problems are collected in its environment."""

    def __init__(self, definition: Definition, environment: Environment) -> None:
        binder = definition.pattern
        assert isinstance(binder, Binder)
        self.binder = binder
        self.definition = definition
        self.environment = environment
        self.scheme: Scheme = ERROR_SCHEME
        self.evidence: list[Evidence] = []  # of an inferred scheme, as the solver left it
        self.remainders: dict[Var, Remainder] = {}  # the rows that splitting its givens made
        self.needed: list[str] = []  # names used outside every function
        self.matches: list[Match] = []
        self.follows_guesses = False  # see `Damaged`
        self.is_damaged = False


def check_group(
    group: list[Member], dialect: Dialect, history: list[Constraint] | None = None
) -> None:
    """Checks one annotated item, or infers unannotated ones that use each other.

    Each environment answers `IN_GROUP` for the names that are monomorphic here: those of an
    unannotated group, and without polymorphic recursion an annotated item's own.
    `history` receives every constraint.
    """
    binders = {member.binder.name: member.binder for member in group}
    for member in group:
        resolver = Resolver(member.environment, dialect, binders)
        resolver.follows_guesses = member.follows_guesses
        resolver.definition(member.definition)
        if resolver.damaged:
            member.is_damaged = True
            resolver.excuse_lost_names()
        member.needed = list(resolver.needed)
        member.definition.is_recursive = resolver.uses_group

    generator = Generator(dialect)
    if generator.sums is None:
        _check(group, generator, history)
    else:
        _check_readings(group, generator, history)


def _check_readings(
    group: list[Member], generator: Generator, history: list[Constraint] | None
) -> None:
    """Checks the group under each of `sums.READINGS` in turn, until one gives no errors."""
    before = [list(member.environment.problems) for member in group]
    for reading in READINGS:
        sums = generator.sums
        assert sums is not None
        sums.reading = reading
        _check(group, generator, history)
        if not sums.has_other_readings or reading == READINGS[-1]:
            return
        if [member.environment.problems for member in group] == before:
            return
        for member, problems in zip(group, before, strict=True):
            member.environment.problems = list(problems)
        if history is not None:
            history.clear()
        generator = Generator(generator.dialect)


def _check(group: list[Member], generator: Generator, history: list[Constraint] | None) -> None:
    generator.level = 1
    generator.history = history
    generator.assume_recursive([m.definition for m in group if m.definition.annotation is None])
    current = group[0]
    try:
        for current in group:
            _constrain(current, generator)
        is_sound = not any(member.environment.problems for member in group)
        evidence = [] if generator.obligations is None else generator.obligations.residue()
        if evidence and generator.solver.unification.met_error:
            is_sound = False
        for current in group:
            _conclude(current, is_sound, evidence)
    except RefusalError as refusal:
        current.environment.report(refusal.problem)
    except TypeTooLargeError:
        current.environment.report(too_complex("type", current.binder, TYPE_SIZE))


def _constrain(member: Member, generator: Generator) -> None:
    definition = member.definition
    if definition.annotation is None:
        generator.infer_definition(definition)
    else:
        generator.check_definition(definition, definition.annotation)
    generator.solve_pending()
    solver, obligations = generator.solver, generator.obligations
    unproven: list[Problem] = []
    if obligations is not None:
        unproven = obligations.finish(definition.annotation is not None)
        member.remainders = obligations.remainders
    # Damaged text may hold the arms that seem to be missing.
    member.matches = [] if solver.problems or member.is_damaged else generator.matches
    member.environment.problems.extend(solver.problems)
    # After another error, unproven equations are not reported: they may follow from it.
    if not (member.environment.problems or solver.blamed or solver.unification.met_error):
        member.environment.problems.extend(unproven)
    generator.matches = []
    solver.problems = []


def _conclude(member: Member, is_sound: bool, evidence: list[Evidence]) -> None:
    annotation = member.definition.annotation
    if annotation is not None:
        member.scheme = annotation.scheme
    elif is_sound:
        scheme = close(member.binder.type, evidence)
        fingerprint("", scheme)  # raises if the type is too large once written out
        member.scheme = scheme
        member.evidence = evidence
    for match in member.matches:
        member.environment.problems.extend(check_coverage(match))


@final
class _Collector(Environment):
    """An environment that resolves nothing, and records the value names that are looked up."""

    def __init__(self) -> None:
        super().__init__()
        self.names: dict[str, None] = {}

    def lookup(self, namespace: str, name: str) -> Symbol:
        if namespace == VALUE:
            self.names[name] = None
        return ABSENT


def free_names(definition: Definition, dialect: Dialect) -> list[str]:
    """The values that a definition takes from outside itself."""
    collector = _Collector()
    Resolver(collector, dialect, {}).definition(definition)
    return list(collector.names)
