"""Parsing an item again after a syntax error, to find its other errors and to give it a tree.

A token that is missing is assumed, and an expression that is missing becomes a `Hole`. Layout
tells where to resume: at the next line of a block, or at a line that continues a bracket or an
`if` directly under its opener.
"""

from __future__ import annotations

from typecheck_build.checker.patterns import Binder, Pattern, Wildcard
from typecheck_build.checker.problems import Problem, RefusalError
from typecheck_build.checker.symbols import Environment
from typecheck_build.checker.terms import Annotation, Arm, Definition, Hole, Term
from typecheck_build.checker.types import ERROR, Scheme
from typecheck_build.hints import Final, final, i64
from typecheck_build.languages.elm.recovery.diagnosis import diagnose, item_parses, tokens_of
from typecheck_build.languages.elm.syntax.lexer import (
    ACCESSOR,
    COMMA,
    END,
    INVALID,
    KEYWORD,
    LOWER,
    OFFSIDE,
    SYMBOL,
)
from typecheck_build.languages.elm.syntax.parser import Parser
from typecheck_build.languages.recovery.faults import Faults

_CLOSERS: Final = {"(": ")", "[": "]", "{": "}", "if": "then", "case": "of", "let": "in"}
_OPENING_BRACKETS: Final = {")": "(", "]": "[", "}": "{"}
_EXPECTED: Final = {")": "comma-or-paren", "]": "comma-or-bracket", "}": "comma-or-brace"}
# After one of these, columns or the extent of the text are in doubt.
_FATAL: Final = ("tab", "endless-comment", "endless-block-string", "endless-shader")


def recover(source: str, environment: Environment, first: RefusalError) -> Definition:
    """Reports the syntax errors of an item, of which `first` is the one that stopped `Parser`."""
    environment.problems.clear()
    parser = _RecoveringParser(source, environment)
    try:
        definition = parser.item()
    except RefusalError:
        raise first from None  # the rest of the item passes a limit
    reported = parser.faults.reported
    # With two errors no single edit makes the item parse.
    parses = item_parses if len(reported) == 1 else None
    for index, (problem, region) in enumerate(reported):
        tokens = parser.faults.tokens_for(index, parser.tokens)
        environment.report(diagnose(problem, tokens, region, parses))
    if not reported:
        raise first
    return definition


@final
class _Opener:
    """A bracket or keyword, and the token that it awaits next, if any."""

    def __init__(self, awaited: str, column: int, indent: int) -> None:
        self.awaited = awaited
        self.column = column
        self.indent = indent  # of the block that it stands in
        self.is_aligned = True  # each of its commas so far starts a line directly under it

    def accepts(self, word: str) -> bool:
        return word == self.awaited or (word == "," and self.awaited in _OPENING_BRACKETS)


@final
class _RecoveringParser(Parser):
    """A `Parser` that records syntax errors in `faults` and continues, instead of raising."""

    def __init__(self, source: str, environment: Environment) -> None:
        super().__init__(source, environment)
        self.tokens = tokens_of(source)
        self.faults = Faults(source, environment)
        self.openers: list[_Opener] = []
        self.is_in_type = False

    # Tokens

    def advance(self) -> None:
        try:
            super().advance()
        except RefusalError as refusal:
            self.hold_invalid(refusal)

    def refuse(self, refusal: RefusalError) -> None:
        if self.is_in_type:
            raise refusal
        self.note(refusal)

    def note(self, refusal: RefusalError, is_local: bool = False) -> None:
        problem: Problem = refusal.problem
        if problem.code != "syntax-error":
            raise refusal
        self.faults.note(problem, self.start, is_local)
        if problem.variant in _FATAL:
            self.faults.abandon()

    def starts_line(self) -> bool:
        return self.previous_end <= self.line_start <= self.start

    def is_at_block_end(self) -> bool:
        return self.kind == END or self.peek() == OFFSIDE

    def skip_to_block_end(self) -> None:
        while not self.is_at_block_end():
            self.advance()

    def hole(self) -> Term:
        """A hole that spans the space before the current token, where a cursor would be."""
        return Hole(self.previous_end, max(self.start, self.previous_end))

    # Openers

    def open(self) -> None:
        awaited = _CLOSERS.get(self.spelling(), "")
        self.openers.append(_Opener(awaited, self.start - self.line_start, self.indent))

    def innermost(self) -> _Opener | None:
        """The last opener that awaits something, unless a block has begun since."""
        for opener in reversed(self.openers):
            if opener.awaited:
                return opener if opener.indent == self.indent else None
        return None

    def is_under(self, opener: _Opener) -> bool:
        return self.starts_line() and self.column == opener.column

    def take(self, kind: i64) -> bool:
        if self.openers and kind == self.kind == COMMA and not self.is_under(self.openers[-1]):
            if self.is_past_unclosed():
                return False
            self.openers[-1].is_aligned = False
        return super().take(kind)

    def is_past_unclosed(self) -> bool:
        """Whether the current comma belongs to a bracket outside one that is never closed."""
        closer = self.openers[-1].awaited
        if closer not in _OPENING_BRACKETS or self.column > self.openers[-1].column:
            return False
        is_short = self.tokens.surplus(_OPENING_BRACKETS[closer], closer) > 0
        return is_short and any(self.is_under(opener) for opener in self.openers)

    def expect_word(self, word: str) -> None:
        if self.is_at_block_end() and self.kind == KEYWORD and self.word == word:
            self.note(self.unexpected(word))
            self.admit()
        super().expect_word(word)
        is_else_if = word == "else" and self.peek() == KEYWORD and self.word == "if"
        self.openers[-1].awaited = "else" if word == "then" else "then" if is_else_if else ""

    # Regions

    def item(self) -> Definition:
        self.faults.enter(0)
        self.begin()
        definition = self.definition()
        if self.kind != END:
            self.note(self.unexpected("end", is_misplaced=self.column == 0))
        region = self.faults.leave(self.size)
        if region.is_damaged:
            return self.faults.damaged_definition(definition, region)
        return definition

    def definition(self) -> Definition:
        start, end, variables = self.start, self.end, dict(self.variables)
        pattern = Binder(start, end, self.word) if self.kind == LOWER else Wildcard(start, end)
        self.faults.enter(start)
        try:
            definition = super().definition()
        except RefusalError as refusal:
            self.note(refusal)
            self.variables = variables
            definition = Definition(pattern, [], self.hole())
        self.leave_line()
        return definition

    def arm(self) -> Arm:
        self.faults.enter(self.start)
        arm = super().arm()
        self.leave_line()
        return arm

    def leave_line(self) -> None:
        """Ends an arm or a definition. An error outside its body also damages the outer region."""
        self.skip_if_damaged()
        if self.faults.leave(self.previous_end).is_damaged:
            self.faults.doubt()

    def skip_if_damaged(self) -> None:
        if self.faults.regions[-1].is_damaged:
            self.skip_to_block_end()

    def signature(self) -> Annotation:
        start, depth = self.start, self.depth
        self.faults.enter(start)
        self.is_in_type = True
        try:
            annotation = super().signature()
        except RefusalError as refusal:
            self.note(refusal)
            self.depth = depth
            annotation = Annotation(start, self.end, Scheme(self.introduced or [], ERROR))
        self.is_in_type = False
        self.skip_if_damaged()
        self.faults.leave(self.previous_end)
        return annotation

    def expression(self) -> Term:
        depth = self.depth
        region = self.faults.enter(self.start)
        try:
            term = super().expression()
        except RefusalError as refusal:
            self.note(refusal)
            self.depth = depth
            term = self.hole()
        opener = self.innermost()
        if not self.may_follow_expression():
            awaited = "end" if opener is None else opener.awaited
            self.note(self.unexpected(_EXPECTED.get(awaited, awaited)))
        is_contained = not region.is_damaged or self.resume(opener)
        return self.faults.leave_term(term, self.previous_end, is_contained)

    def may_follow_expression(self) -> bool:
        word = self.spelling()
        return self.is_at_block_end() or any(opener.accepts(word) for opener in self.openers)

    def resume(self, opener: _Opener | None) -> bool:
        """Skips the rest of a damaged expression. Returns whether it is clear where that ends."""
        if not self.faults.muted_depth:
            return True
        if opener is None:
            self.skip_to_block_end()
            return True
        if not opener.accepts(self.spelling()):
            while not self.is_at_block_end() and not (
                self.starts_line() and self.column <= opener.column
            ):
                self.advance()
        if opener.awaited == "}" and len(self.faults.regions) > 1:
            self.faults.regions[-2].is_damaged = True  # the damage may have taken in a field
        return opener.is_aligned and self.is_under(opener) and self.can_trust(opener)

    def can_trust(self, opener: _Opener) -> bool:
        """Whether the current token continues `opener`, and not one that has lost its partner."""
        bracket = _OPENING_BRACKETS.get(opener.awaited)
        if bracket is not None and self.tokens.surplus(bracket, opener.awaited):
            return False
        return opener.accepts(self.spelling())

    # Holes

    def open_ended(self) -> Term | None:
        if self.peek() != KEYWORD:
            return super().open_ended()
        self.open()
        term = super().open_ended()
        self.openers.pop()
        return term

    def term(self) -> Term:
        kind, start = self.peek(), self.start
        if kind > ACCESSOR:
            opener = self.innermost()
            self.note(self.unexpected("expression"), opener is not None and self.can_trust(opener))
            return self.hole()
        if kind == INVALID:
            return self.invalid_term()
        self.open()
        try:
            term = super().term()
        except RefusalError as refusal:
            self.note(refusal)
            if self.start == start:
                self.advance()
            term = Hole(start, self.previous_end)
        self.openers.pop()
        if self.kind == SYMBOL and self.word == "." and self.is_glued():
            self.skip_half_typed(self.reserved_symbol())
            return Hole(start, self.previous_end, self.text[start : self.previous_end], term)
        return term

    def invalid_term(self) -> Term:
        hole = Hole(self.start, self.end, self.spelling())
        refusal = self.unexpected("expression")
        if refusal.problem.variant == "dot":
            self.skip_half_typed(refusal)
        else:
            self.note(refusal)
            self.advance()
        return hole

    def skip_half_typed(self, refusal: RefusalError) -> None:
        """Skips a dangling dot. A token missing right after it is not a second error."""
        self.advance()
        self.note(refusal, is_local=True)

    def negation(self) -> Term:
        if self.word == "-" and not self.is_spaced():
            return super().negation()
        return self.term()

    def simple_pattern(self) -> Pattern:
        start, end, depth = self.start, self.end, self.depth
        try:
            if self.kind == INVALID:
                raise self.unexpected("pattern")
            return super().simple_pattern()
        except RefusalError as refusal:
            self.note(refusal)
            self.depth = depth
            if self.start == start and self.peek() <= ACCESSOR:
                self.advance()
            return Wildcard(start, end)
