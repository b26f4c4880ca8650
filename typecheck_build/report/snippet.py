"""The source lines of a diagnostic, with its regions underlined."""

from __future__ import annotations

from typing import NamedTuple

from typecheck_build.engine.diagnostics import Diagnostic, Region, SourceLine
from typecheck_build.report.message import Message
from typecheck_build.report.printable import printable, width
from typecheck_build.report.style import FAULT, FRAME, ORIGIN, PLAIN, Line

_SHOWN_WIDTH = 120  # columns of a line
_LEAD = 30  # columns kept before the error when a line is cut
_CUT = "..."
_TAB = "    "


class _Label(NamedTuple):
    """A region to underline, with the text that follows the underline."""

    region: Region
    role: str
    stroke: str
    text: str

    def last_line(self) -> int:
        """A region that ends with a line break holds nothing of the next line."""
        region = self.region
        return max(region.line, region.end_line - (region.end_column == 1))

    def covers(self, number: int) -> bool:
        return self.region.line <= number <= self.last_line()

    def stretch(self, source: SourceLine) -> tuple[int, int]:
        """The indexes in the line's text at which the underline starts and ends."""
        region, text = self.region, source.text
        start, end = len(text) - len(text.lstrip()), len(text.rstrip())
        if source.number == region.line:
            start = region.column - source.column
        if source.number == region.end_line:
            end = region.end_column - source.column
        return start, end


def gutter_width(diagnostic: Diagnostic) -> int:
    return len(str(max((line.number for line in diagnostic.lines), default=1)))


def snippet(diagnostic: Diagnostic, message: Message) -> list[Line]:
    labels = [_Label(diagnostic.region, FAULT, "^", message.label)]
    if diagnostic.origin is not None and message.origin:
        labels.append(_Label(diagnostic.origin, ORIGIN, "-", message.origin))
    margin = gutter_width(diagnostic)
    lines: list[Line] = []
    previous = 0
    for source in diagnostic.lines:
        here = [label for label in labels if label.covers(source.number)]
        if not here:
            continue
        if previous and source.number > previous + 1:
            lines.append([(FRAME, f"{'':{margin}} :")])
        previous = source.number
        window = _Window(source, here[0].stretch(source)[0])
        gap = " " if window.text else ""
        lines.append([(FRAME, f"{source.number:{margin}} |"), (PLAIN, gap + window.text)])
        for label in here:
            if underline := _underline(label, source, window):
                lines.append([(FRAME, f"{'':{margin}} | "), *underline])
    return lines


def _underline(label: _Label, source: SourceLine, window: _Window) -> Line:
    start, end = label.stretch(source)
    is_last = source.number == label.last_line()
    if not window.shows(start, end) or (end <= start and not is_last):
        return []
    indent = window.column(start)
    strokes = label.stroke * max(1, window.column(end) - indent)
    text = f" {printable(label.text)}" if is_last and label.text else ""
    return [(PLAIN, " " * indent), (label.role, strokes + text)]


class _Window:
    """As much of a line as fits around the index `focus`, with each character made printable."""

    def __init__(self, source: SourceLine, focus: int) -> None:
        cells = list(source.text)
        self.widths = [1] * len(cells)
        if not (source.text.isascii() and source.text.isprintable()):
            cells = [_TAB if character == "\t" else printable(character) for character in cells]
            self.widths = [width(cell) for cell in cells]
        self.start = 0
        if sum(self.widths) > _SHOWN_WIDTH and sum(self.widths[:focus]) > _SHOWN_WIDTH - _LEAD:
            self.start = self._reach(range(min(focus, len(cells)) - 1, -1, -1), _LEAD)
        self.end = self._reach(range(self.start, len(cells)), _SHOWN_WIDTH) + 1
        self.is_cut_short = self.end < len(cells)
        self.prefix = _CUT if self.start or source.column > 1 else ""
        shown = "".join(cells[self.start : self.end])
        self.text = (self.prefix + shown + _CUT * self.is_cut_short).rstrip()

    def shows(self, start: int, end: int) -> bool:
        return end >= self.start and (start < self.end or not self.is_cut_short)

    def column(self, index: int) -> int:
        return len(self.prefix) + sum(self.widths[self.start : max(0, min(index, self.end))])

    def _reach(self, indexes: range, room: int) -> int:
        """The last of `indexes` up to which the characters fit in `room`."""
        reached = indexes.start
        for index in indexes:
            room -= self.widths[index]
            if room < 0:
                break
            reached = index
        return reached
