"""Cutting a file at the lines that start in the first column, without parsing it.

Comments, strings and shaders are stepped over, since they may hold what looks like a declaration.
"""

from __future__ import annotations

from typecheck_build.checker.problems import Span
from typecheck_build.hints import Final, final, i64
from typecheck_build.languages.elm.syntax.characters import (
    PADDING,
    is_lower,
    is_symbol,
    is_upper,
    word_end,
)
from typecheck_build.languages.elm.syntax.literals import block_string_end, comment_end, quoted_end

# In the first column these are mistakes that belong to the declaration above.
_CONTINUING: Final = frozenset(["in", "then", "else", "of", "exposing", "as", "where"])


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
        self.size: i64 = len(source)
        self.position: i64 = 0
        self.is_cut_short = False  # something that never closes hides the rest of the file
        self.has_odd_lines = False  # indented ones that are laid out like declarations

    def next(self) -> Chunk | None:
        text = self.text
        start = self.skip_gap(self.position)
        if start >= self.size:
            return None
        line_start = text.rfind("\n", 0, start) + 1
        is_indented = line_start < start and text[line_start:start].strip("\r") != ""
        if text[start : start + 3] == DOC and self.is_clean_comment(start):
            self.position = comment_end(text, start, self.size)
            return Chunk(start, self.position, DOC, is_indented)
        word, rest = "", start
        if is_lower(ord(text[start])):
            word = text[start : word_end(text, start)]
        elif (conflict_end := self.conflict_end(start)) >= 0:
            word, rest = CONFLICT, conflict_end
        return Chunk(start, self.scan(rest), word, is_indented)

    def conflict_end(self, start: i64) -> i64:
        """-1 unless the marker of a merge conflict stands at `start`."""
        if not is_symbol(ord(self.text[start])) or not is_symbol(ord(self.text[start + 3])):
            return -1
        from typecheck_build.languages.recovery.conflicts import conflict_at

        conflict = conflict_at(self.text, start, self.size)
        return -1 if conflict is None else conflict.end

    def skip_gap(self, position: i64) -> i64:
        text = self.text
        while True:
            code = ord(text[position])
            if code == ord(" ") or code == ord("\n") or code == ord("\r"):
                position += 1
            elif code == ord("-") and ord(text[position + 1]) == ord("-"):
                position = self.line_end(position)
            elif code == ord("{") and self.is_plain_comment(position):
                position = comment_end(text, position, self.size)
            else:
                return position

    def scan(self, position: i64) -> i64:
        """Moves to the next chunk, and returns the end of the last token before it."""
        text, size = self.text, self.size
        end = position
        while position < size:
            code = ord(text[position])
            if code == ord(" ") or code == ord("\r"):
                position += 1
            elif code == ord("\n"):
                line_start = position + 1
                position = line_start
                while ord(text[position]) == ord("\r"):
                    position += 1
                if self.starts_chunk(position):
                    break
                while ord(text[position]) == ord(" "):
                    position += 1
                if self.is_stray_declaration(position):
                    break
                if position == line_start + 1 or line_start > end + 2:
                    self.note_odd_line(line_start, position)
            elif code == ord("-") and ord(text[position + 1]) == ord("-"):
                position = self.line_end(position)
            elif code == ord("{") and self.is_plain_comment(position):
                position = comment_end(text, position, size)
            elif code == ord('"') or code == ord("'") or code == ord("{") or code == ord("["):
                position = end = self.step_over(position)
            else:
                position = end = position + 1
        self.position = position
        return end

    def starts_chunk(self, position: i64) -> bool:
        text = self.text
        code = ord(text[position])
        if code <= ord(" "):
            return False
        if is_symbol(code):
            return self.conflict_end(position) >= 0
        if is_lower(code):
            return text[position : word_end(text, position)] not in _CONTINUING
        if code == ord("{"):
            return not self.is_plain_comment(position)
        return not (code == ord(")") or code == ord("]") or code == ord("}") or code == ord(","))

    def is_stray_declaration(self, position: i64) -> bool:
        """An indented `type` or `import` is a mistake, but its names are worth keeping."""
        text = self.text
        if ord(text[position]) == ord("t") and ord(text[position + 1]) == ord("y"):
            is_type = text[position : position + 5] == "type "
            return is_type and (is_upper(ord(text[position + 5])) or text[position + 5] == "a")
        if ord(text[position]) == ord("i") and ord(text[position + 1]) == ord("m"):
            return text[position : position + 7] == "import " and is_upper(ord(text[position + 7]))
        return False

    def note_odd_line(self, line_start: i64, position: i64) -> None:
        """Flags a line that may be an indented declaration: after one space or two blank lines."""
        if is_lower(ord(self.text[position])) or is_upper(ord(self.text[position])):
            is_apart = self.text.endswith(("\n\n\n", "\n\r\n\r\n"), 0, line_start)
            self.has_odd_lines = self.has_odd_lines or is_apart or position == line_start + 1

    def line_end(self, position: i64) -> i64:
        newline = self.text.find("\n", position)
        return self.size if newline < 0 else newline

    def is_plain_comment(self, position: i64) -> bool:
        """Whether a valid non-doc comment starts here. The lexer reports any other."""
        text = self.text
        if ord(text[position + 1]) != ord("-") or ord(text[position + 2]) == ord("|"):
            return False
        return self.is_clean_comment(position)

    def is_clean_comment(self, position: i64) -> bool:
        end = comment_end(self.text, position, self.size)
        return end >= 0 and self.text.find("\t", position, end) < 0

    def step_over(self, start: i64) -> i64:
        text = self.text
        code, following = ord(text[start]), ord(text[start + 1])
        end = start + 1
        if code == ord("{"):
            if following == ord("-"):
                end = comment_end(text, start, self.size)
        elif code == ord("["):
            if following == ord("g") and text[start : start + 6] == "[glsl|":
                close = text.find("|]", start + 6)
                end = -1 if close < 0 else close + 2
        elif code == ord('"') and following == ord('"') and ord(text[start + 2]) == ord('"'):
            end = block_string_end(text, start, self.size)
        else:
            end = quoted_end(text, start, self.size)
        if end < 0:
            self.is_cut_short = True
            return self.size
        return end
