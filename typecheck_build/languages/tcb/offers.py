"""Spelling the signatures and equations that a message suggests, so that they can be pasted."""

from __future__ import annotations

from typecheck_build.checker.limits import TypeTooLargeError
from typecheck_build.checker.problems import Problem
from typecheck_build.checker.symbols import Environment
from typecheck_build.languages.qualify import BrokenError, Speller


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
