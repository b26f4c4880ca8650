"""The arms that a `case` lacks, written as its module would write them."""

from __future__ import annotations

import re

from typecheck_build.checker.patterns import ConstructorPattern, Pattern, subpatterns
from typecheck_build.checker.problems import Edit, Fix, Problem, Span
from typecheck_build.checker.terms import Case
from typecheck_build.hints import Final
from typecheck_build.languages.advice.trial import FaultyItem

_BODY: Final = 'Debug.todo "missing arm"'
_CONSTRUCTOR: Final = re.compile(r"\w+")


def add_arms(item: FaultyItem, problem: Problem, case: Case) -> None:
    spellings = _spellings([arm.pattern for arm in case.arms])
    problem.names = _respelled(problem.names, spellings)
    last = case.arms[-1]
    # A comment at the end of the last line stays with that line.
    rest_of_line = item.text[last.body.end :].partition("\n")[0].rstrip()
    end = last.body.end + (len(rest_of_line) if rest_of_line.lstrip().startswith("--") else 0)
    examples, more = list(problem.names), problem.names
    # A problem holds only the first few, so each trial brings out the next.
    while more:
        arms = "".join([f"\n\n{example} ->\n    {_BODY}" for example in examples])
        edits = [Edit(Span(end, end), arms, align=last.pattern.start)]
        result = item.attempt(edits)
        if result is None:
            return
        if problem in result.removed:
            problem.fixes = [Fix("add-arms", "", edits)]
            return
        left = [each for each in result.left if each.span.start == problem.span.start]
        more = _respelled(left[0].names, spellings) if left else []
        examples += more


def _spellings(patterns: list[Pattern]) -> dict[str, str]:
    """A constructor takes the qualifier that its siblings have in the other arms."""
    spellings: dict[str, str] = {}
    while patterns:
        pattern = patterns.pop()
        patterns.extend(subpatterns(pattern))
        constructor = pattern.constructor if isinstance(pattern, ConstructorPattern) else None
        if (
            isinstance(pattern, ConstructorPattern)
            and constructor
            and constructor.name not in spellings
        ):
            qualifier = pattern.name.removesuffix(constructor.name)
            spellings.update({name: qualifier + name for name in constructor.family.arities})
    return spellings


def _respelled(examples: list[str], spellings: dict[str, str]) -> list[str]:
    return [
        _CONSTRUCTOR.sub(lambda word: spellings.get(word[0], word[0]), each) for each in examples
    ]
