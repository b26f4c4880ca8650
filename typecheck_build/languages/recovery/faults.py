"""Which syntax errors of an item to report, and how much of the item each one puts in doubt.

A parser that recovers reads an item as nested regions: expressions, arms, definitions. A fault
damages the innermost one. If the parser then finds where that region ends, the damage is
contained; otherwise it spreads to the region outside. Further faults may be mere consequences, so
they go unreported until a region begins outside the damage.
"""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.checker.symbols import Environment
from typecheck_build.checker.terms import Damaged, Definition, Lambda, Term
from typecheck_build.hints import Final, final
from typecheck_build.languages.recovery.pairs import Tokens

_WORD: Final = re.compile(r"\w+")


@final
class Region(Span):
    """An expression, arm or definition being parsed, with the syntax errors found in it."""

    def __init__(self, start: int, problem_count: int) -> None:
        super().__init__(start, start)
        self.problem_count = problem_count  # in the environment, when the region began
        self.is_damaged = False
        self.faults: list[Problem] = []


@final
class Faults:
    """The stack of open regions of a recovering parser, and the syntax errors to report."""

    def __init__(self, text: str, environment: Environment) -> None:
        self.text = text
        self.environment = environment
        self.regions: list[Region] = []
        self.reported: list[tuple[Problem, Span]] = []  # each with the region that contained it
        self.muted_depth = 0  # of the outermost region in which a fault hides further ones, or 0
        self.is_abandoned = False  # nothing after the last fault can be trusted
        self.last_position = -1

    def enter(self, start: int) -> Region:
        region = Region(start, len(self.environment.problems))
        self.regions.append(region)
        if len(self.regions) <= self.muted_depth:
            # A region that starts at the very token of a fault may be a part of the damage.
            self.muted_depth = len(self.regions) if start == self.last_position else 0
        return region

    def note(self, problem: Problem, position: int, is_local: bool = False) -> None:
        """`position` is the current token's. A local fault leaves the parser on the right track."""
        region = self.regions[-1]
        region.is_damaged = True
        if not (self.muted_depth or self.is_abandoned or position == self.last_position):
            region.faults.append(problem)
        self.last_position = position
        if not is_local:
            self.mute()

    def mute(self) -> None:
        depth = len(self.regions)
        self.muted_depth = min(self.muted_depth or depth, depth)

    def abandon(self) -> None:
        self.is_abandoned = True
        for region in self.regions:
            region.is_damaged = True

    def leave(self, end: int, is_contained: bool = True) -> Region:
        region = self.regions.pop()
        region.end = max(end, region.start)
        if not region.is_damaged:
            return region
        # Drop the region's other problems, which may come from misparsing it.
        del self.environment.problems[region.problem_count :]
        if is_contained:
            self.reported += [(problem, region) for problem in region.faults]
        else:
            self.regions[-1].faults += region.faults
            self.doubt()
            if self.muted_depth:
                self.mute()
        return region

    def doubt(self) -> None:
        """Damages the current region, for a fault inside it that is already noted."""
        self.regions[-1].is_damaged = True

    def tokens_for(self, index: int, tokens: Tokens) -> Tokens:
        """The tokens that may explain one reported fault: all, unless there are other faults."""
        if len(self.reported) == 1:
            return tokens
        problem, region = self.reported[index]
        # An expression that is missing has no token of its own, so take the one before it.
        start = region.start if region.start < problem.span.start else tokens.before(region.start)
        own = tokens.within(Span(start, max(region.end, problem.span.end)))
        for _, other in self.reported[:index]:
            if other is not region and other.start >= region.start:
                own = [token for token in own if not other.start <= token.start < other.end]
        return Tokens(tokens.source, own, tokens.pairs)

    def leave_term(self, term: Term, end: int, is_contained: bool) -> Term:
        region = self.leave(end, is_contained)
        return self.damaged(term, region) if region.is_damaged and is_contained else term

    def damaged(self, guess: Term, region: Span) -> Term:
        words: list[str] = _WORD.findall(self.text, region.start, region.end)
        return Damaged(guess.start, max(guess.end, region.end), guess, words)

    def damaged_definition(self, definition: Definition, region: Span) -> Definition:
        """Its parameters may be misread too, so they become part of the guess."""
        guess, parameters = definition.body, definition.parameters
        if parameters:
            guess = Lambda(parameters[0].start, guess.end, parameters, guess)
        return Definition(
            definition.pattern, [], self.damaged(guess, region), definition.annotation
        )
