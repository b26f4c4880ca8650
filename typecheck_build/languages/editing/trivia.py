"""Comments and literals: the parts of a text in which nothing is code."""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Span
from typecheck_build.hints import Final, final
from typecheck_build.languages.comments import comment_end

_NOT_A_LINE_END: Final = re.compile(r"[^\n]")


@final
class Trivia:
    """Finds the comments and literals of a text.

    `token` matches a line comment, a literal, or the `{-` that opens a nested comment. Only a token
    that starts with one of `openers` can span lines.
    """

    def __init__(self, text: str, token: re.Pattern[str], openers: list[str]) -> None:
        self.text = text
        self.token = token
        self.openers = openers
        self._blocks: list[Span] | None = None

    def blocks(self) -> list[Span]:
        """The trivia that may span lines. Only lines with an opener are tokenised, for speed."""
        if self._blocks is None:
            self._blocks, text, done = [], self.text, 0
            for position in sorted([at for each in self.openers for at in find_all(text, each)]):
                if position >= done:
                    start = max(done, text.rfind("\n", 0, position) + 1)
                    for span in self.within(start, position + 1):
                        done = span.end
                        if span.start == position:
                            self._blocks.append(span)
        return self._blocks

    def edited(self, text: str, position: int, growth: int) -> Trivia:
        """After an edit at `position` that opened and closed no block."""
        trivia = Trivia(text, self.token, self.openers)
        trivia._blocks = [
            Span(_moved(each.start, position, growth), _moved(each.end, position, growth))
            for each in self.blocks()
        ]
        return trivia

    def within(self, start: int, end: int) -> list[Span]:
        """The trivia that begin between `start` and `end`. `start` must be in code."""
        spans: list[Span] = []
        while (found := self.token.search(self.text, start)) is not None and found.start() < end:
            start = self.comment_end(found.start()) if found[0] == "{-" else found.end()
            spans.append(Span(found.start(), start))
        return spans

    def comment_end(self, start: int) -> int:
        end = comment_end(self.text, start, len(self.text))
        return len(self.text) if end < 0 else end

    def block_at(self, position: int) -> Span | None:
        for span in self.blocks():
            if span.start < position < span.end:
                return span
        return None

    def code_start(self, position: int) -> int:
        """The start of the line, or of a block that reaches into it."""
        start = self.text.rfind("\n", 0, position) + 1
        block = self.block_at(start)
        return start if block is None else block.start

    def hides(self, caret: int) -> bool:
        """Whether text typed at `caret` would go into a comment or a literal."""
        spans = self.within(self.code_start(caret), caret)
        if not spans or spans[-1].end < caret:
            return False
        last = self.text[spans[-1].start : spans[-1].end]
        is_closed = len(last) > 1 and last[-1] in "\"'}]" and not last.startswith("--")
        return caret < spans[-1].end or not is_closed

    def code(self, start: int, end: int) -> str:
        """The text from a position in code, with spaces for comments and quotes for literals."""
        pieces: list[str] = []
        for span in self.within(start, end):
            hidden = self.text[span.start : min(span.end, end)]
            filler = " " if hidden.startswith(("--", "{-")) else '"'
            pieces += [self.text[start : span.start], _NOT_A_LINE_END.sub(filler, hidden)]
            start = span.end
        return "".join(pieces) + self.text[start:end]


def _moved(offset: int, position: int, growth: int) -> int:
    return offset + growth if offset > position else offset


def find_all(text: str, word: str, start: int = 0, end: int = -1) -> list[int]:
    found: list[int] = []
    end = len(text) if end < 0 else end
    while (start := text.find(word, start, end)) >= 0:
        found.append(start)
        start += 1
    return found
