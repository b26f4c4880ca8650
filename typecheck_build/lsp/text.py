"""Text as an editor counts it: lines end in LF, CRLF or CR, and columns are in code units."""

from __future__ import annotations

import re
from bisect import bisect_right
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from lsprotocol.types import Position, Range, TextEdit

from typecheck_build.checker.problems import Edit, Span
from typecheck_build.engine.diagnostics import LineIndex, Region
from typecheck_build.project.decoding import BYTE_ORDER_MARK

# For each LSP encoding: Python's codec, and the bytes per code unit.
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_LONE_RETURN = re.compile(r"\r(?!\n)")
_SURROGATE = re.compile("[\ud800-\udfff]")


class Text:
    """An editor's text, with conversions between offsets and positions. It is immutable."""

    def __init__(self, string: str, encoding: str) -> None:
        self.string = string
        self.encoding = encoding
        self.codec, self.unit = _UNITS[encoding]

    @cached_property
    def starts(self) -> list[int]:
        string = self.string
        return LineIndex(_LONE_RETURN.sub("\n", string) if "\r" in string else string).starts

    @cached_property
    def line_ending(self) -> str:
        return "\r\n" if self.string.endswith("\r\n", 0, self.string.find("\n") + 1) else "\n"

    @cached_property
    def data(self) -> bytes:
        return self.string.encode()

    def offset(self, position: Position) -> int:
        """A position past the end of its line, or of the text, means that end."""
        if position.line >= len(self.starts):
            return len(self.string)
        start, *following = self.starts[position.line : position.line + 2]
        line = self.string[start : following[0] if following else None].rstrip("\r\n")
        before = line.encode(self.codec)[: position.character * self.unit]
        return start + len(before.decode(self.codec, "ignore"))

    def position(self, offset: int) -> Position:
        offset = min(max(offset, 0), len(self.string))
        line = bisect_right(self.starts, offset) - 1
        before = self.string[self.starts[line] : offset]
        return Position(line, len(before.encode(self.codec)) // self.unit)

    def replaced(self, range: Range | None, new: str) -> Text:
        """Replaces `range`, or all if None. A lone surrogate, which JSON allows, becomes U+FFFD."""
        new = _SURROGATE.sub("\ufffd", new)
        inserted = Text(new, self.encoding)
        if range is None:
            return inserted
        start, end = sorted([self.offset(range.start), self.offset(range.end)])
        text = Text("".join([self.string[:start], new, self.string[end:]]), self.encoding)
        # Shifting the line starts is quicker than a rescan, but wrong if a CR could meet an LF.
        if not new.endswith("\r") and not self.string.endswith("\r", 0, start):
            starts, growth = self.starts, len(new) - (end - start)
            text.starts = starts[: bisect_right(starts, start)]
            text.starts += [start + each for each in inserted.starts[1:]]
            text.starts += [each + growth for each in starts[bisect_right(starts, end) :]]
        return text


class Document(NamedTuple):
    """A file that is open in the editor."""

    uri: str
    version: int
    text: Text


class Page:
    """Turns offsets in a module's text into positions in the editor's, and back.

    The two differ by a byte order mark, which either side may have dropped.
    """

    def __init__(self, uri: str, source: str, shown: Text) -> None:
        self.uri = uri
        self.source = source
        self.shown = shown
        self.encoding = shown.encoding
        self.shift = shown.string.startswith(BYTE_ORDER_MARK) - source.startswith(BYTE_ORDER_MARK)

    def offset(self, position: Position) -> int:
        return max(self.shown.offset(position) - self.shift, 0)

    def range(self, start: int, end: int) -> Range:
        return Range(self.shown.position(start + self.shift), self.shown.position(end + self.shift))

    @cached_property
    def lines(self) -> list[int]:
        """The offset of each line in the module's text, where only LF ends a line."""
        is_as_shown = self.source is self.shown.string and "\r" not in self.source
        return self.shown.starts if is_as_shown else LineIndex(self.source).starts

    def range_of(self, region: Region) -> Range:
        start = self.lines[region.line - 1] + region.column - 1
        return self.range(start, self.lines[region.end_line - 1] + region.end_column - 1)

    def span(self, range: Range) -> Span:
        return Span(self.offset(range.start), self.offset(range.end))

    def edit(self, edit: Edit) -> TextEdit:
        text = edit.written(self.source, 0, self.shown.line_ending)
        return TextEdit(self.range(edit.span.start, edit.span.end), text)


def page_on_disk(location: str, source: str, encoding: str) -> Page:
    """The page of a file that is not open."""
    shown = Text(source.removeprefix(BYTE_ORDER_MARK), encoding)
    return Page(Path(location).as_uri(), source, shown)
