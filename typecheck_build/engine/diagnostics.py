"""A problem placed in its file, with the source lines that a message shows."""

from __future__ import annotations

from bisect import bisect_right
from typing import Final, final

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.cache.records import DamagedError, Reader, Writer
from typecheck_build.engine.cache.type_encoding import decode_problem

_EDGE_LINES: Final = 3  # kept from each end of a long region
_LINE_WIDTH: Final = 400  # kept of a long line


@final
class Region:
    """Lines and columns count from 1, in code points. The end column is exclusive."""

    def __init__(self, line: int, column: int, end_line: int, end_column: int) -> None:
        self.line = line
        self.column = column
        self.end_line = end_line
        self.end_column = end_column


@final
class SourceLine:
    """A line without its ending. Of a very long line, `text` is the part from `column` on."""

    def __init__(self, number: int, column: int, text: str) -> None:
        self.number = number
        self.column = column
        self.text = text


@final
class Diagnostic:
    """It needs no file to be shown, so it is right even if the file has changed since."""

    def __init__(self, data: bytes) -> None:
        reader = Reader(data)
        self.data = data
        self.path = reader.text()
        self.module = reader.text()
        self.item = reader.text() or None  # qualified
        self.problem: Problem = decode_problem(reader.blob())
        regions = [_read_region(reader) for _ in range(reader.count())]
        if not regions:
            raise DamagedError
        self.region = regions[0]
        self.origin = regions[1] if len(regions) > 1 else None
        count = reader.count()
        self.lines = [
            SourceLine(reader.number(), reader.number(), reader.text()) for _ in range(count)
        ]


def _read_region(reader: Reader) -> Region:
    return Region(reader.number(), reader.number(), reader.number(), reader.number())


def position_key(diagnostic: Diagnostic) -> tuple[str, int, int]:
    return diagnostic.path, diagnostic.region.line, diagnostic.region.column


@final
class LineIndex:
    def __init__(self, text: str) -> None:
        self.text = text
        self.starts = [0]
        while (newline := text.find("\n", self.starts[-1])) >= 0:
            self.starts.append(newline + 1)

    def region(self, start: int, end: int) -> Region:
        start = min(max(start, 0), len(self.text))
        end = min(max(end, start), len(self.text))
        line, end_line = bisect_right(self.starts, start), bisect_right(self.starts, end)
        column = start - self.starts[line - 1] + 1
        return Region(line, column, end_line, end - self.starts[end_line - 1] + 1)

    def excerpt(self, number: int, focus: int) -> SourceLine:
        """A line, or if it is very long, the part of it around the column `focus`."""
        start = self.starts[number - 1]
        end = self.starts[number] - 1 if number < len(self.starts) else len(self.text)
        skipped = 0 if end - start <= _LINE_WIDTH else max(0, focus - 1 - _LINE_WIDTH // 8)
        text = self.text[start + skipped : min(end, start + skipped + _LINE_WIDTH)]
        return SourceLine(number, skipped + 1, text.removesuffix("\r"))


def place(
    encoded: bytes, offset: int, index: LineIndex, path: str, module: str, item: str
) -> Diagnostic:
    """Places an encoded problem whose positions count from `offset`."""
    problem = decode_problem(encoded)
    spans: list[Span] = [problem.span] if problem.origin is None else [problem.span, problem.origin]
    writer = Writer()
    for text in (path, module, item):
        writer.text(text)
    writer.blob(encoded)
    writer.number(len(spans))
    lines: dict[int, SourceLine] = {}
    for span in spans:
        region = index.region(offset + span.start, offset + span.end)
        first, last = region.line, region.end_line
        for number in (first, region.column, last, region.end_column):
            writer.number(number)
        head = range(first, min(last + 1, first + _EDGE_LINES))
        for number in [*head, *range(max(first, last + 1 - _EDGE_LINES), last + 1)]:
            if number not in lines:
                lines[number] = index.excerpt(number, region.column if number == first else 1)
    writer.number(len(lines))
    for number in sorted(lines):
        writer.number(number)
        writer.number(lines[number].column)
        writer.text(lines[number].text)
    return Diagnostic(writer.finish())
