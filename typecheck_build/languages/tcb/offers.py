"""The signatures and equations that a message offers for pasting."""

from __future__ import annotations

from typecheck_build.checker.limits import TypeTooLargeError
from typecheck_build.checker.problems import Problem
from typecheck_build.checker.symbols import Environment
from typecheck_build.checker.types import (
    Scheme,
    Type,
    Var,
    variables_in,
)
from typecheck_build.languages.speller import BrokenError, Speller
from typecheck_build.languages.tcb.kinding import evidence_of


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
