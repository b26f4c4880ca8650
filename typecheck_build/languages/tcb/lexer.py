"""Tokens, read one at a time, and the bounds that keep a parser's recursion finite."""

from __future__ import annotations

import re

from typecheck_build.checker.limits import CHAIN, NESTING
from typecheck_build.checker.problems import Problem, RefusalError, Span, too_complex
from typecheck_build.hints import Final, final
from typecheck_build.languages.comments import comment_end

# The kind of a keyword or a mark is its own text. These are the other kinds.
LOWER: Final = "lower name"
UPPER: Final = "upper name"
INTEGER: Final = "integer literal"
TEXT: Final = "text literal"
END: Final = "end of text"

KEYWORDS: Final = frozenset(
    ["case", "else", "end", "forall", "foreign", "if", "import", "in", "let", "of", "then", "type"]
)
_TEXT: Final = re.compile(r'"(?:[^"\\\n]+|\\[nrt"\\])*+"')
_UNKNOWN_ESCAPE: Final = re.compile(r'"(?:[^"\\\n]+|\\[nrt"\\])*+(\\[^\r\n])')


@final
class Lexer:
    """A cursor over the tokens of `text[start:limit]`. A bad token fails only when it is consumed.

    In a file that range is one declaration, whose later lines must be indented.
    """

    def __init__(self, text: str, start: int, limit: int, has_layout: bool = True) -> None:
        self.text = text
        self.limit = limit
        self.kind = END
        self.word = ""
        self.start = self.end = start
        self.last_start = self.last_end = start  # of the token before
        self.depth = 0
        self.chain = 0
        self.has_layout = False
        self.advance()
        self.has_layout = has_layout

    def advance(self) -> None:
        self.last_start, self.last_end = self.start, self.end
        text = self.text
        start = self.start = self.skip_blanks(self.end)
        if start >= self.limit:
            self.kind, self.word, self.end = END, "", start
            return
        last, end = start, self.token_end(start)
        while text[last].istitle() and self.starts_name(end + 1) and text[end] == ".":
            last, end = end + 1, self.token_end(end + 1)
        self.word, self.end = text[start:end], end
        is_misplaced = self.has_layout and text[start - 1] == "\n"
        self.kind = "not-indented" if is_misplaced else _kind_of(text[last:end])
        if self.is_at("{", "-", start):
            self.kind, self.end = "open-comment", start + 2

    # Compiled, these loops are several times quicker than one regex match per token.

    def token_end(self, start: int) -> int:
        text, end = self.text, start
        while end < self.limit and _is_word(text[end]):
            end += 1
        if end > start:
            return end
        if text[start] == '"' and (literal := _TEXT.match(text, start, self.limit)) is not None:
            return literal.end()
        is_arrow = self.is_at("-", ">", start) or self.is_at("=", ">", start)
        return start + 2 if is_arrow else start + 1

    def skip_blanks(self, position: int) -> int:
        text = self.text
        while position < self.limit:
            if ord(text[position]) in (ord(" "), ord("\n"), ord("\r"), ord("\t")):
                position += 1
            elif self.is_at("-", "-", position):
                newline = text.find("\n", position, self.limit)
                position = self.limit if newline < 0 else newline
            elif self.is_at("{", "-", position):
                end = comment_end(text, position, self.limit)
                if end < 0:
                    break
                position = end
            else:
                break
        return position

    def is_at(self, first: str, second: str, position: int) -> bool:
        text = self.text
        return (
            position + 1 < self.limit and text[position] == first and text[position + 1] == second
        )

    def starts_name(self, position: int) -> bool:
        if position >= self.limit:
            return False
        return _is_word(self.text[position]) and not self.text[position].isdecimal()

    def is_followed_by(self, mark: str) -> bool:
        return self.text.startswith(mark, self.skip_blanks(self.end), self.limit)

    def span(self) -> Span:
        return Span(self.start, self.end)

    def accept(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.advance()
        return True

    def expect(self, kind: str, expected: str = "") -> str:
        """`expected` names what the grammar allows here, if that is more than `kind`."""
        word = self.word
        if not self.accept(kind):
            raise self.unexpected(expected or kind)
        return word

    def bare_name(self, kind: str) -> str:
        if "." in self.word:
            raise self.unexpected(kind)
        return self.expect(kind)

    def at_label(self) -> bool:
        return self.kind in (LOWER, UPPER) or self.kind in KEYWORDS

    def label(self) -> str:
        if not self.at_label():
            raise self.unexpected("label")
        # In `p.Inner.x`, what was read as a qualified name is two labels.
        label = self.word.partition(".")[0]
        self.end = self.start + len(label)
        self.advance()
        return label

    def unexpected(self, expected: str) -> RefusalError:
        variant, span = "unexpected", self.span()
        if self.kind == END:
            variant = "unfinished" if self.has_layout else "unfinished-fragment"
            span = Span(self.last_start, self.last_end)
        elif self.kind == "not-indented":
            variant, span = self.kind, Span(self.last_start, self.end)
        elif self.kind == "open-comment":
            variant = self.kind
        elif self.kind == '"':
            escape = _UNKNOWN_ESCAPE.match(self.text, self.start, self.limit)
            variant = "open-text" if escape is None else "escape"
            span = span if escape is None else Span(escape.start(1), escape.end(1))
        facts = {"expected": expected, "found": self.text[span.start : span.end][:40]}
        return RefusalError(Problem("syntax-error", variant, span, facts))

    def descend(self) -> int:
        """Enters a nested construct. Pass the result to `ascend`."""
        self.depth += 1
        if self.depth > NESTING:
            raise RefusalError(too_complex("nesting", self.span(), NESTING))
        return self.begin_chain()

    def ascend(self, beside: int, links: int = 0) -> None:
        self.depth -= 1
        self.end_chain(beside, links)

    def begin_chain(self) -> int:
        """Starts counting a chain. A loop parses it, but its tree is as deep as it is long."""
        beside = self.chain
        self.chain = 0
        return beside

    def end_chain(self, beside: int, links: int) -> None:
        self.limit_chain(self.chain + links)
        self.chain = max(beside, self.chain + links)

    def limit_chain(self, links: int) -> None:
        if links > CHAIN:
            raise RefusalError(too_complex("chain", Span(self.last_start, self.last_end), CHAIN))


def _is_word(character: str) -> bool:
    return character.isalnum() or character == "_"


def _kind_of(word: str) -> str:
    first = word[0]
    if first.istitle():
        return UPPER
    if first.isalpha() or (first == "_" and word != "_"):
        return word if word in KEYWORDS else LOWER
    if word.isascii() and word.isdigit():
        return INTEGER
    return TEXT if first == '"' and len(word) > 1 else word
