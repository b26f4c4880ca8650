"""Cutting a file at the lines that start in the first column, without parsing it.

Comments, strings and shaders are stepped over, since they may hold what looks like a declaration.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from typecheck_build.languages.elm.syntax.characters import (
    PADDING,
    is_lower,
    is_symbol,
    is_upper,
    word_end,
)
from typecheck_build.languages.elm.syntax.literals import comment_end

# In the first column these are mistakes that belong to the declaration above.
_CONTINUING: Final = frozenset(["in", "then", "else", "of", "exposing", "as", "where"])


@final
class Chunk:
    """It ends with its last token, so comments between declarations belong to none."""

    def __init__(self, start: int, end: int, word: str, is_indented: bool) -> None:
        self.start = start
        self.end = end
        self.word = word  # its first, if that is in lower case
        self.is_indented = is_indented


DOC: Final = "{-|"  # the `word` of a chunk that is a doc comment and nothing else


@final
class Chunker:
    def __init__(self, source: str) -> None:
        self.text = source + PADDING
        self.size: i64 = len(source)
        self.position: i64 = 0
        self.is_cut_short = False  # something that never closes hides the rest of the file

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
        word = text[start : word_end(text, start)] if is_lower(ord(text[start])) else ""
        return Chunk(start, self.scan(start), word, is_indented)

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
        if code <= ord(" ") or is_symbol(code):
            return False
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

    def line_end(self, position: i64) -> i64:
        newline = self.text.find("\n", position)
        return self.size if newline < 0 else newline

    def is_plain_comment(self, position: i64) -> bool:
        """Any other counts as a token, so that the lexer gets to see its fault."""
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
            end = self.block_string_end(start)
        else:
            end = self.quoted_end(start)
        if end < 0:
            self.is_cut_short = True
            return self.size
        return end

    def quoted_end(self, start: i64) -> i64:
        text = self.text
        quote = ord(text[start])
        position = start + 1
        while position < self.size and ord(text[position]) != ord("\n"):
            code = ord(text[position])
            position += 1
            if code == quote:
                break
            if code == ord("\\") and ord(text[position]) != ord("\n"):
                position += 1
        return min(position, self.size)

    def block_string_end(self, start: i64) -> i64:
        text = self.text
        position = start + 3
        while position < self.size:
            code = ord(text[position])
            if code == ord('"') and text[position : position + 3] == '"""':
                return position + 3
            position += 2 if code == ord("\\") else 1
        return -1
