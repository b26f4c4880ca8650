"""Cutting a file at the lines that start in the first column, without parsing it.

Comments, strings and shaders are stepped over, since they may hold what looks like a declaration.
"""

from __future__ import annotations

from typecheck_build.checker.problems import Span
from typecheck_build.hints import Final, final, i64
from typecheck_build.languages.elm.syntax.characters import (
    PADDING,
    ascii_codes,
    ascii_word_end,
    is_lower,
    is_symbol,
    is_upper,
    word_end,
)
from typecheck_build.languages.elm.syntax.literals import (
    block_string_end,
    comment_end,
    opens_block,
    quoted_end,
)
from typecheck_build.languages.elm.syntax.words import ascii_word

# In the first column these are mistakes that belong to the declaration above.
_CONTINUING: Final = frozenset(["in", "then", "else", "of", "exposing", "as", "where"])
# Only these can start a line, a comment, a literal or the padding.
_IS_STOP: Final = bytes([chr(code) in "\n-{[\"'\0" for code in range(128)])


@final
class Chunk(Span):
    """A top-level stretch of text, up to its last token. Comments between chunks belong to none."""

    def __init__(self, start: int, end: int, word: str, is_indented: bool) -> None:
        super().__init__(start, end)
        self.word = word  # its first word, if that is in lower case
        self.is_indented = is_indented


DOC: Final = "{-|"  # the `word` of a chunk that is a doc comment and nothing else
CONFLICT: Final = "<<<<<<<"  # the `word` of a merge conflict, with both of its sides


@final
class Chunker:
    """Splits a file into chunks, one per call of `next`."""

    def __init__(self, source: str) -> None:
        self.text = source + PADDING
        self.codes = ascii_codes(self.text)
        self.size: i64 = len(source)
        self.position: i64 = 0
        self.is_cut_short = False  # something that never closes hides the rest of the file
        self.has_odd_lines = False  # indented ones that are laid out like declarations

    def next(self) -> Chunk | None:
        text = self.text
        start = self.skip_gap(self.position)
        if start >= self.size:
            return None
        is_indented = self.is_indented(start)
        if self.opens_comment(start) and self.codes[start + 2] == ord("|"):
            end = self.clean_comment_end(start)
            if end >= 0:
                self.position = end
                return Chunk(start, end, DOC, is_indented)
        word, rest = "", start
        if is_lower(ord(text[start])):
            word = self.word_at(start)
        elif (conflict_end := self.conflict_end(start)) >= 0:
            word, rest = CONFLICT, conflict_end
        return Chunk(start, self.scan(rest), word, is_indented)

    def word_at(self, start: i64) -> str:
        end = ascii_word_end(self.codes, start)
        if self.codes[end] == ord("?"):
            return self.text[start : word_end(self.text, end)]
        return ascii_word(self.text, self.codes, start, end).text

    def is_indented(self, position: i64) -> bool:
        while position > 0 and self.codes[position - 1] == ord("\r"):
            position -= 1
        return position > 0 and self.codes[position - 1] != ord("\n")

    def conflict_end(self, start: i64) -> i64:
        """-1 unless the marker of a merge conflict stands at `start`."""
        if not is_symbol(self.codes[start]) or self.codes[start + 6] != self.codes[start]:
            return -1
        from typecheck_build.languages.recovery.conflicts import conflict_at

        conflict = conflict_at(self.text, start, self.size)
        return -1 if conflict is None else conflict.end

    def skip_gap(self, position: i64) -> i64:
        while True:
            code: i64 = self.codes[position]
            if code == ord(" ") or code == ord("\n") or code == ord("\r"):
                position += 1
            elif (end := self.plain_comment_end(position)) >= 0:
                position = end
            else:
                return position

    def scan(self, position: i64) -> i64:
        """Moves to the next chunk, and returns the end of the last token before it."""
        codes, is_stop = self.codes, _IS_STOP
        end = position
        while True:
            start = position
            while not is_stop[codes[position]]:
                position += 1
            last = position
            while last > start and (codes[last - 1] == ord(" ") or codes[last - 1] == ord("\r")):
                last -= 1
            if last > start:
                end = last
            if position >= self.size:
                break
            if codes[position] == ord("\n"):
                line_start = position = position + 1
                while codes[position] == ord("\r"):
                    position += 1
                if codes[position] > ord(" ") and self.starts_chunk(position):
                    break
                while codes[position] == ord(" "):
                    position += 1
                if self.is_stray_declaration(position):
                    break
                if position == line_start + 1 or line_start > end + 2:
                    self.note_odd_line(line_start, position)
            elif (after := self.plain_comment_end(position)) >= 0:
                position = after
            else:
                position = end = self.step_over(position)
        self.position = position
        return end

    def starts_chunk(self, position: i64) -> bool:
        code: i64 = ord(self.text[position])
        if code == ord("-") or code == ord("{"):
            return code == ord("{") and self.plain_comment_end(position) < 0
        if is_symbol(code):
            return self.conflict_end(position) >= 0
        if is_lower(code):
            return self.word_at(position) not in _CONTINUING
        return not (code == ord(")") or code == ord("]") or code == ord("}") or code == ord(","))

    def is_stray_declaration(self, position: i64) -> bool:
        """An indented `type` or `import` is a mistake, but its names are worth keeping."""
        text, codes = self.text, self.codes
        if codes[position] == ord("t") and codes[position + 1] == ord("y"):
            is_type = text[position : position + 5] == "type "
            return is_type and (is_upper(ord(text[position + 5])) or text[position + 5] == "a")
        if codes[position] == ord("i") and codes[position + 1] == ord("m"):
            return text[position : position + 7] == "import " and is_upper(ord(text[position + 7]))
        return False

    def note_odd_line(self, line_start: i64, position: i64) -> None:
        """Flags a line that may be an indented declaration: after one space or two blank lines."""
        if is_lower(ord(self.text[position])) or is_upper(ord(self.text[position])):
            is_apart = self.text.endswith(("\n\n\n", "\n\r\n\r\n"), 0, line_start)
            self.has_odd_lines = self.has_odd_lines or is_apart or position == line_start + 1

    def opens_comment(self, position: i64) -> bool:
        return self.codes[position] == ord("{") and self.codes[position + 1] == ord("-")

    def plain_comment_end(self, position: i64) -> i64:
        """-1 unless a valid comment that is no doc comment starts here."""
        codes = self.codes
        if codes[position] == ord("-") and codes[position + 1] == ord("-"):
            newline = self.text.find("\n", position)
            return self.size if newline < 0 else newline
        if self.opens_comment(position) and codes[position + 2] != ord("|"):
            return self.clean_comment_end(position)
        return -1

    def clean_comment_end(self, position: i64) -> i64:
        """-1 if the comment never closes or holds a tab. The lexer reports those."""
        end = comment_end(self.codes, position, self.size)
        return end if end >= 0 and self.text.find("\t", position, end) < 0 else -1

    def step_over(self, start: i64) -> i64:
        """The end of the literal or the faulty comment at `start`, or else of one character."""
        codes, end = self.codes, start + 1
        code: i64 = codes[start]
        if code == ord('"') and opens_block(codes, start):
            end = block_string_end(codes, start, self.size)
        elif code == ord('"') or code == ord("'"):
            end = quoted_end(codes, start, self.size)
        elif self.opens_comment(start):
            end = comment_end(codes, start, self.size)
        elif codes[end] == ord("g") and self.text.startswith("[glsl|", start):
            close = self.text.find("|]", start + 6)
            end = -1 if close < 0 else close + 2
        if end < 0:
            self.is_cut_short = True
            return self.size
        return end
