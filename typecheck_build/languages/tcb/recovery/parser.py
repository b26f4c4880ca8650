"""Parsing an item again after a syntax error, to find its other errors and to give it a tree.

A token that is missing is assumed, and an expression that is missing becomes a `Hole`. Parsing
resumes at the next arm of a `case` or the next binding of a `let`.
"""

from __future__ import annotations

from typecheck_build.checker.patterns import Binder, Pattern, Wildcard
from typecheck_build.checker.problems import Problem, RefusalError, Span
from typecheck_build.checker.symbols import Environment
from typecheck_build.checker.terms import Annotation, Arm, Definition, Hole, Name, Term
from typecheck_build.checker.types import ERROR_SCHEME
from typecheck_build.hints import Final, final
from typecheck_build.languages.recovery.faults import Faults
from typecheck_build.languages.tcb.lexer import END, KEYWORDS, Lexer
from typecheck_build.languages.tcb.parser import AFTER_ARM, AFTER_BINDING, Parser
from typecheck_build.languages.tcb.recovery.diagnosis import (
    KEYWORD_PAIRS,
    definition_parses,
    diagnose,
    diagnose_declaration,
    tokens_of,
)

_AFTER_LINES: Final = (*AFTER_ARM, *AFTER_BINDING, END)
_AFTER_EXPRESSIONS: Final = (*_AFTER_LINES, ")", "]", "}", ">", ",", "then", "else", "of")
# After one of these, the tokens or the extent of the text are in doubt.
_FATAL: Final = ("open-comment", "open-text", "escape", "not-indented")


def recover(
    source: str, signature_end: int, body_start: int, environment: Environment, first: RefusalError
) -> Definition:
    """Reports the syntax errors of an item, of which `first` is the one that stopped `Parser`."""
    environment.problems.clear()
    parser = _RecoveringParser(Lexer(source, body_start, len(source)), environment)
    try:
        definition = parser.item(signature_end)
    except RefusalError:
        raise first from None  # the rest of the item passes a limit
    reported = parser.faults.reported

    def parses(edited: str) -> bool:
        return definition_parses(edited, body_start)

    for index, (problem, region) in enumerate(reported):
        tokens = parser.faults.tokens_for(index, parser.tokens)
        # With two errors no single edit makes the item parse.
        checker = parses if len(reported) == 1 else None
        environment.report(diagnose(problem, tokens, region, checker))
    if not environment.problems:
        raise first
    return definition


@final
class _RecoveringParser(Parser):
    """A `Parser` that records syntax errors in `faults` and continues, instead of raising."""

    def __init__(self, lexer: Lexer, environment: Environment) -> None:
        super().__init__(lexer, environment)
        self.tokens = tokens_of(lexer.text, Span(lexer.start, lexer.limit))
        self.faults = Faults(lexer.text, environment)
        self.is_paired = not any(self.tokens.surplus(*pair) for pair in self.tokens.pairs)
        # Without layout, only keywords tell where an arm or a binding ends.
        self.can_resume = not any(self.tokens.surplus(*pair) for pair in KEYWORD_PAIRS[2:])

    def note(self, refusal: RefusalError, is_local: bool = False) -> None:
        if refusal.problem.code != "syntax-error":
            raise refusal
        self.faults.note(refusal.problem, self.lexer.start, is_local)
        if refusal.problem.variant in _FATAL or not (is_local or self.can_resume):
            self.faults.abandon()

    def expect(self, kind: str, expected: str = "") -> None:
        if not self.lexer.accept(kind):
            self.note(self.lexer.unexpected(expected or kind))

    def hole(self) -> Term:
        """A hole that spans the space before the current token, where a cursor would be."""
        return Hole(self.lexer.last_end, max(self.lexer.start, self.lexer.last_end))

    # Regions

    def item(self, signature_end: int) -> Definition:
        annotation = self.signature(signature_end) if signature_end else None
        self.faults.enter(self.lexer.start)
        definition = self.definition(annotation)
        self.expect(END)
        region = self.faults.leave(self.lexer.limit)
        if region.is_damaged:
            return self.faults.damaged_definition(definition, region)
        return definition

    def signature(self, end: int) -> Annotation:
        try:
            return super().signature(end)
        except RefusalError as refusal:
            if refusal.problem.code != "syntax-error":
                raise
            problem = diagnose_declaration(refusal.problem, self.lexer.text, Span(0, end))
            self.environment.report(problem)
            return Annotation(0, end, ERROR_SCHEME)

    def arm(self) -> Arm:
        self.faults.enter(self.lexer.start)
        arm = super().arm()
        self.leave_line(AFTER_ARM)
        return arm

    def binding(
        self, definitions: list[Definition], signatures: dict[str, tuple[Binder, Annotation]]
    ) -> None:
        depth = self.lexer.depth
        self.faults.enter(self.lexer.start)
        try:
            super().binding(definitions, signatures)
        except RefusalError as refusal:
            self.note(refusal)
            self.lexer.depth = depth
        self.leave_line(AFTER_BINDING)

    def leave_line(self, followers: tuple[str, str]) -> None:
        """A fault outside its body may have changed what an arm or a binding binds."""
        is_contained = not self.faults.regions[-1].is_damaged or self.resume(followers)
        if self.faults.leave(self.lexer.last_end, is_contained).is_damaged:
            self.faults.doubt()

    def body(self, followers: tuple[str, str] | None) -> Term:
        region = self.faults.enter(self.lexer.start)
        term = self.expression()
        if followers is not None and self.lexer.kind not in followers:
            self.note(self.lexer.unexpected(" ".join(followers)))
        is_contained = not region.is_damaged or self.resume(followers)
        return self.faults.leave_term(term, self.lexer.last_end, is_contained)

    def resume(self, followers: tuple[str, str] | None) -> bool:
        """Skips the rest of a damaged part. Returns whether it is clear where that ends."""
        lexer, depth = self.lexer, 0
        if self.faults.is_abandoned:
            return False
        if followers is None:
            return not self.faults.muted_depth or lexer.kind in _AFTER_LINES
        while lexer.kind != END and (depth > 0 or lexer.kind not in _AFTER_LINES):
            depth += (lexer.kind in ("case", "let")) - (lexer.kind in ("end", "in"))
            lexer.advance()
        return lexer.kind in followers

    # Holes

    def atom(self) -> Term:
        lexer = self.lexer
        start, depth = lexer.start, lexer.depth
        try:
            return super().atom()
        except RefusalError as refusal:
            is_missing = lexer.start == start
            self.note(refusal, is_missing and self.is_paired and lexer.kind in _AFTER_EXPRESSIONS)
            lexer.depth = depth
            return self.hole() if is_missing else Hole(start, lexer.last_end)

    def access(self, start: int, record: Term) -> Term:
        lexer = self.lexer
        # In `user. end`, the keyword could be a label, but then a `case` would have no end.
        is_apart = lexer.kind in KEYWORDS and lexer.start > lexer.last_end
        if lexer.at_label() and not is_apart:
            return super().access(start, record)
        problem = Problem("syntax-error", "field-dot", Span(lexer.last_start, lexer.last_end))
        self.note(RefusalError(problem), is_local=lexer.kind in _AFTER_EXPRESSIONS)
        typed = lexer.text[start : lexer.last_end]
        is_module = isinstance(record, Name) and record.name.rpartition(".")[2][0].istitle()
        return Hole(start, lexer.last_end, typed, None if is_module else record)

    def pattern_atom(self) -> Pattern:
        lexer = self.lexer
        start, end, depth = lexer.start, lexer.end, lexer.depth
        try:
            return super().pattern_atom()
        except RefusalError as refusal:
            self.note(refusal)
            lexer.depth = depth
            if lexer.start == start and lexer.kind not in _AFTER_EXPRESSIONS and lexer.kind != "->":
                lexer.advance()
            return Wildcard(start, end)
