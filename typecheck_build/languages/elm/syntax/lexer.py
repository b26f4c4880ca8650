"""Tokens, one at a time, with the columns that layout needs. No list of them is ever built."""

from __future__ import annotations

from typecheck_build.checker.problems import RefusalError
from typecheck_build.hints import Final, i64
from typecheck_build.languages.elm.syntax.characters import (
    PADDING,
    ascii_codes,
    ascii_word_end,
    is_digit,
    is_lower,
    is_symbol,
    is_upper,
    word_end,
)
from typecheck_build.languages.elm.syntax.literals import (
    block_string_end,
    character_end,
    comment_end,
    number_end,
    quoted_end,
    string_end,
    syntax_error,
)
from typecheck_build.languages.elm.syntax.words import KEYWORDS, ascii_word

# Those up to ACCESSOR begin a term, and those up to OPEN_BRACE a pattern.
INVALID: Final = -1  # text that is no token, which only `hold_invalid` lets through
LOWER: Final = 0
UPPER: Final = 1  # perhaps qualified
NUMBER: Final = 2
STRING: Final = 3
CHARACTER: Final = 4
OPEN_PAREN: Final = 5
OPEN_BRACKET: Final = 6
OPEN_BRACE: Final = 7
QUALIFIED: Final = 8  # a lower-case name behind a module's
SHADER: Final = 9
ACCESSOR: Final = 10
UNDERSCORE: Final = 11
SYMBOL: Final = 12  # a run of operator characters, reserved or not
KEYWORD: Final = 13
CLOSE_PAREN: Final = 14
CLOSE_BRACKET: Final = 15
CLOSE_BRACE: Final = 16
COMMA: Final = 17
BACKSLASH: Final = 18
END: Final = 19
OFFSIDE: Final = 20  # any token that is too far left to belong to the current block

# Where one of these is expected, a keyword was probably meant as a name.
_NAMES: Final = frozenset(["field-name", "name", "parameter", "pattern", "definition"])


class Lexer:
    """A cursor over the tokens of `source`, which starts in column 0. The parsers subclass it."""

    def __init__(self, source: str) -> None:
        self.text = source + PADDING
        self.codes = ascii_codes(self.text)
        self.size: i64 = len(source)
        self.kind: i64 = END
        self.word = ""  # the text of a name, a keyword or a symbol
        self.is_ascii = True  # false while a name with any other letter is scanned
        self.start: i64 = 0
        self.end: i64 = 0
        self.column: i64 = 0
        self.previous_end: i64 = 0
        self.line_start: i64 = 0
        self.indent: i64 = 0
        self.invalid: RefusalError | None = None  # what is wrong with an `INVALID` token

    def advance(self) -> None:
        self.previous_end = self.end
        start = self.skip_space(self.end)
        code = self.code_at(start)
        self.start = start
        self.end = start + 1
        self.column = start - self.line_start
        if is_lower(code):
            self.scan_lower()
        elif is_upper(code):
            self.scan_upper()
        elif is_symbol(code):
            self.scan_symbol()
        elif code == ord(","):
            self.kind = COMMA
        elif code == ord("("):
            self.kind = OPEN_PAREN
        elif code == ord(")"):
            self.kind = CLOSE_PAREN
        elif code == ord("]"):
            self.kind = CLOSE_BRACKET
        elif code == ord("}"):
            self.kind = CLOSE_BRACE
        elif code == ord("{"):
            self.kind = OPEN_BRACE
        elif code == ord("\\"):
            self.kind = BACKSLASH
        else:
            self.scan_other(code)

    def advance_leniently(self) -> i64:
        """Like `advance`, but a lexical error gives an `INVALID` token. Returns its kind."""
        try:
            self.advance()
        except RefusalError as refusal:
            self.hold_invalid(refusal)
        return self.kind

    def hold_invalid(self, refusal: RefusalError) -> None:
        """Makes a token of the text that `advance` has just refused."""
        text, span, variant = self.text, refusal.problem.span, refusal.problem.variant
        if self.end == self.previous_end:  # a comment was refused, before any token began
            self.start = text.find("{-", self.end)
            self.column = self.start - self.line_start
            end = comment_end(self.codes, self.start, self.size)
        elif text[self.start : self.start + 3] == '"""':
            end = block_string_end(self.codes, self.start, self.size)
        elif text[self.start] in "\"'":
            end = quoted_end(self.codes, self.start, self.size)
        else:
            end = -1 if variant == "endless-shader" else span.end
        self.kind = INVALID
        self.end = self.size if end < 0 else min(max(end, self.start + 1), self.size)
        self.invalid = refusal
        self.note_lines(self.start, self.end)

    def code_at(self, position: i64) -> i64:
        code: i64 = self.codes[position]
        return i64(ord(self.text[position])) if code == ord("?") else code

    def skip_space(self, position: i64) -> i64:
        codes = self.codes
        while True:
            while codes[position] == ord(" "):
                position += 1
            code: i64 = codes[position]
            if code == ord("\n"):
                position += 1
                self.line_start = position
            elif code == ord("\r"):
                position += 1
                self.line_start += 1  # it takes no column
            elif code == ord("-") and codes[position + 1] == ord("-"):
                newline = self.text.find("\n", position)
                position = self.size if newline < 0 else newline
            elif code == ord("{") and codes[position + 1] == ord("-"):
                position = self.skip_comment(position)
            else:
                return position

    def skip_comment(self, start: i64) -> i64:
        end = comment_end(self.codes, start, self.size)
        if end < 0:
            raise syntax_error("endless-comment", start, start + 2)
        tab = self.text.find("\t", start, end)
        if tab >= 0:
            raise syntax_error("tab", tab, tab + 1, once="")
        if ord(self.text[start + 2]) == ord("|"):
            raise syntax_error("stray-doc-comment", start, start + 3)
        self.note_lines(start, end)
        return end

    def note_lines(self, start: i64, end: i64) -> None:
        newline = self.text.rfind("\n", start, end)
        if newline >= 0:
            self.line_start = newline + 1

    def name_end(self, position: i64) -> i64:
        """Like `word_end`, and quicker for a name in ASCII."""
        position = ascii_word_end(self.codes, position)
        if self.codes[position] != ord("?"):
            return position
        self.is_ascii = False
        return word_end(self.text, position)

    def take_text(self, start: i64, end: i64) -> bool:
        """Ends the token at `end`, and sets `word`. Returns whether that is a keyword."""
        self.end = end
        if not self.is_ascii:
            self.is_ascii = True
            self.word = self.text[start:end]
            return self.word in KEYWORDS
        word = ascii_word(self.text, self.codes, start, end)
        self.word = word.text
        return word.is_keyword

    def scan_lower(self) -> None:
        is_keyword = self.take_text(self.start, self.name_end(self.start))
        self.kind = KEYWORD if is_keyword else LOWER

    def scan_upper(self) -> None:
        end = self.name_end(self.start)
        self.kind = UPPER
        while self.kind == UPPER and self.codes[end] == ord("."):
            following = self.code_at(end + 1)
            if is_lower(following):
                self.kind = QUALIFIED
            elif not is_upper(following):
                raise syntax_error("dot", end, end + 1)
            end = self.name_end(end + 1)
        self.take_text(self.start, end)

    def scan_symbol(self) -> None:
        start = self.start
        end = start + 1
        if self.codes[start] == ord(".") and is_lower(self.code_at(end)):
            self.kind = ACCESSOR
            if self.take_text(end, self.name_end(end)):
                raise syntax_error("reserved-word", end, self.end, found=self.word)
            return
        while is_symbol(self.code_at(end)):
            end += 1
        self.kind = SYMBOL
        self.take_text(start, end)

    def scan_other(self, code: i64) -> None:
        text, start = self.text, self.start
        if code == ord("["):
            self.kind = OPEN_BRACKET
            if ord(text[start + 1]) == ord("g") and text[start : start + 6] == "[glsl|":
                self.scan_shader()
        elif code == ord('"'):
            self.kind = STRING
            self.end = string_end(self.codes, start, self.size)
            if ord(text[start + 1]) == ord('"'):
                self.note_lines(start, self.end)
        elif is_digit(code):
            self.kind = NUMBER
            self.end = number_end(text, start)
        elif code == ord("_"):
            self.kind = UNDERSCORE
            if word_end(text, start) > self.end:
                raise syntax_error("underscore-name", start, word_end(text, start))
        elif code == ord("'"):
            self.kind = CHARACTER
            self.end = character_end(self.codes, start, self.size)
        elif start >= self.size:
            self.kind = END
            self.end = start
        elif code == ord("\t"):
            raise syntax_error("tab", start, start + 1, once="")
        else:
            raise syntax_error("character", start, start + 1, found=text[start])

    def scan_shader(self) -> None:
        close = self.text.find("|]", self.start + 6)
        if close < 0:
            raise syntax_error("endless-shader", self.start, self.start + 6)
        self.kind = SHADER
        self.end = close + 2
        self.note_lines(self.start, self.end)

    # What follows is how parsers read tokens.

    def peek(self) -> i64:
        if self.column > self.indent:
            return self.kind
        return OFFSIDE

    def begin(self) -> None:
        """Reads the first token of a declaration."""
        self.advance()
        self.admit()

    def admit(self) -> None:
        """Exempts the current token from the offside rule, as it starts a line of the block."""
        self.column = self.indent + 1

    def spelling(self) -> str:
        return self.text[self.start : self.end]

    def is_glued(self) -> bool:
        return self.start == self.previous_end

    def take(self, kind: i64) -> bool:
        if self.peek() != kind:
            return False
        self.advance()
        return True

    def take_word(self, word: str) -> bool:
        kind = self.peek()
        if (kind != KEYWORD and kind != LOWER) or self.word != word:
            return False
        self.advance()
        return True

    def take_symbol(self, symbol: str) -> bool:
        """Consumes `symbol` if it is next, even as a prefix of a longer operator, as in `x =-1`."""
        if self.peek() != SYMBOL or self.codes[self.start] != ord(symbol[0]):
            return False
        if len(symbol) > 1 and not self.word.startswith(symbol):
            return False
        self.end = self.start + len(symbol)
        self.advance()
        return True

    def refuse(self, refusal: RefusalError) -> None:
        """Raises the error. A recovering parser overrides this to record it and continue."""
        raise refusal

    def expect(self, kind: i64, expected: str) -> None:
        if not self.take(kind):
            self.refuse(self.unexpected(expected))

    def expect_word(self, word: str) -> None:
        if not self.take_word(word):
            self.refuse(self.unexpected(word))

    def expect_symbol(self, symbol: str) -> None:
        if not self.take_symbol(symbol):
            self.refuse(self.unexpected(symbol))

    def expect_lower(self, expected: str) -> str:
        word = self.word
        self.expect(LOWER, expected)
        return word

    def expect_upper(self, expected: str) -> str:
        """An unqualified name."""
        word = self.word
        if self.peek() != UPPER or "." in word:
            raise self.unexpected(expected)
        self.advance()
        return word

    def expect_end(self) -> None:
        if self.kind != END:
            raise self.unexpected("end", is_misplaced=self.column == 0)

    def unexpected(self, expected: str, is_misplaced: bool = True) -> RefusalError:
        """The error at this token. `expected` is a keyword, a symbol, or a key for `report`."""
        if self.kind == INVALID and self.invalid is not None:
            return self.invalid
        before = max(self.previous_end - 1, 0)
        if self.kind == END:
            return syntax_error("unfinished", before, self.previous_end, expected=expected)
        found = self.spelling()[:40]
        if is_misplaced and self.column <= self.indent:
            # In the first column it seems to start a declaration, so the one that it cuts short
            # is marked too.
            start = self.start if self.column else before
            return syntax_error("indentation", start, self.end, expected=expected, found=found)
        variant = "reserved-word" if self.kind == KEYWORD and expected in _NAMES else "unexpected"
        return syntax_error(variant, self.start, self.end, expected=expected, found=found)
