"""Finding the bracket or keyword that lacks its partner, which a parser notices only later."""

from __future__ import annotations

from bisect import bisect_left

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.hints import Final, final

BRACKETS: Final = [("(", ")"), ("[", "]"), ("{", "}")]


@final
class Token(Span):
    def __init__(self, start: int, end: int, text: str, column: int, starts_line: bool) -> None:
        super().__init__(start, end)
        self.text = text
        self.column = column
        self.starts_line = starts_line


@final
class Tokens:
    """The tokens of one declaration. `pairs` are the openers and closers of its language."""

    def __init__(self, source: str, tokens: list[Token], pairs: list[tuple[str, str]]) -> None:
        self.source = source
        self.all = tokens
        self.pairs = pairs
        self.starts = [token.start for token in tokens]
        self.counts: dict[str, int] = {}
        for token in tokens:
            self.counts[token.text] = self.counts.get(token.text, 0) + 1

    def index(self, position: int) -> int:
        """The index of the first token that starts at `position` or later."""
        return bisect_left(self.starts, position)

    def before(self, position: int) -> int:
        """The start of the last token before `position`, or of the first of all."""
        return self.starts[max(self.index(position) - 1, 0)]

    def within(self, span: Span) -> list[Token]:
        return self.all[self.index(span.start) : self.index(span.end)]

    def surplus(self, opener: str, closer: str) -> int:
        return self.counts.get(opener, 0) - self.counts.get(closer, 0)


def unpaired(tokens: Tokens, region: Span, stop: Span) -> Problem | None:
    """The missing partner in `region` that best explains why the parser stopped at `stop`."""
    inside = tokens.within(region)
    unclosed: Problem | None = None
    unopened: Problem | None = None
    for opener, closer in tokens.pairs:
        surplus = tokens.surplus(opener, closer)
        facts = {"opener": opener, "closer": closer}
        token, last = _unclosed(inside, opener, closer, stop) if surplus > 0 else (None, stop)
        if token is not None and (unclosed is None or token.start > unclosed.span.start):
            origin = last if last.start >= token.end else None
            unclosed = Problem("syntax-error", "unclosed", token, facts, origin=origin)
        token = _unopened(inside, opener, closer) if surplus < 0 else None
        if token is not None and (unopened is None or token.start < unopened.span.start):
            unopened = Problem("syntax-error", "unopened", token, facts)
    if unclosed is not None:
        return unclosed
    if unopened is not None and unopened.span.start >= stop.end:
        # The opener belongs somewhere before the stop, which is nearer to it than the closer is.
        return Problem("syntax-error", "no-opener", stop, unopened.facts, origin=unopened.span)
    return unopened


def is_stray_closer(unmatched: Problem, stop: Problem) -> bool:
    """Whether the parser stopped at the very closer that `unpaired` found."""
    return unmatched.variant == "unopened" and unmatched.span.start == stop.span.start


def _continues(token: Token, closer: str) -> bool:
    """Whether it starts a line as the next part of a pair, and so is usually under the opener."""
    is_separator = token.text == "," and not closer.isalpha()
    return token.starts_line and (token.text == closer or is_separator)


def _unclosed(
    tokens: list[Token], opener: str, closer: str, stop: Span
) -> tuple[Token | None, Span]:
    """The opener without a closer, and the last token that it seems to enclose.

    Counting blames the outermost opener. Layout may show that an inner one took its closer.
    """
    waiting: list[Token] = []
    culprit: Token | None = None
    last = stop
    for index, token in enumerate(tokens):
        if culprit is None and len(waiting) > 1 and token.starts_line:
            inner = waiting[-1]
            continues_outer = _continues(token, closer) and token.column == waiting[-2].column
            if token.column < inner.column and (inner.starts_line or continues_outer):
                culprit, last = inner, tokens[index - 1]
        if token.text == opener:
            waiting.append(token)
        elif token.text == closer and waiting:
            waiting.pop()
    before = [token for token in waiting if token.start < stop.end]
    if before and culprit is not None and culprit.start > before[-1].start:
        return culprit, last
    return (before[-1] if before else None), stop


def _unopened(tokens: list[Token], opener: str, closer: str) -> Token | None:
    """The closer without an opener: the last by count, unless layout points to an earlier one."""
    waiting: list[Token] = []
    closed: dict[int, Token] = {}  # by the column of the opener
    culprit: Token | None = None
    for token in tokens:
        if token.starts_line:
            is_under_opener = bool(waiting) and waiting[-1].column == token.column
            if culprit is None and _continues(token, closer) and not is_under_opener:
                culprit = closed.get(token.column)
            closed = {column: each for column, each in closed.items() if column < token.column}
        if token.text == opener:
            waiting.append(token)
        elif token.text == closer:
            if not waiting:
                return culprit or token
            closed[waiting.pop().column] = token
    return None
