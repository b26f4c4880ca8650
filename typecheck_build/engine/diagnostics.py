"""A problem placed in its file, with the source lines that a message shows."""

from __future__ import annotations

from bisect import bisect_right

from typecheck_build.checker.problems import Edit, Fix, Problem, Span, insertion
from typecheck_build.engine.cache.records import DamagedError, Reader, Writer
from typecheck_build.engine.cache.type_encoding import decode_problem
from typecheck_build.hints import Final, final

_EDGE_LINES: Final = 3  # kept from each end of a long region
_LINE_WIDTH: Final = 400  # kept of a long line


@final
class Region:
    """A range of text. Lines and columns count from 1, in code points; the end is exclusive."""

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
class PlacedEdit:
    """Replaces `region` of the file at `path` with `text`."""

    def __init__(self, path: str, region: Region, text: str) -> None:
        self.path = path
        self.region = region
        self.text = text


@final
class PlacedFix:
    """A `Fix` in lines and columns. `report.wording.fixes.title` words it."""

    def __init__(self, action: str, subject: str, edits: list[PlacedEdit]) -> None:
        self.action = action
        self.subject = subject
        self.edits = edits


@final
class Diagnostic:
    """A problem with its path, region and source lines, so showing it reads no file."""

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
        self.fixes = [_read_fix(reader) for _ in range(reader.count())]


def _read_fix(reader: Reader) -> PlacedFix:
    action, subject, count = reader.text(), reader.text(), reader.count()
    edits = [PlacedEdit(reader.text(), _read_region(reader), reader.text()) for _ in range(count)]
    return PlacedFix(action, subject, edits)


def _write_fix(writer: Writer, fix: PlacedFix) -> None:
    writer.text(fix.action)
    writer.text(fix.subject)
    writer.number(len(fix.edits))
    for edit in fix.edits:
        writer.text(edit.path)
        _write_region(writer, edit.region)
        writer.text(edit.text)


def _write_region(writer: Writer, region: Region) -> None:
    for number in (region.line, region.column, region.end_line, region.end_column):
        writer.number(number)


def _read_region(reader: Reader) -> Region:
    return Region(reader.number(), reader.number(), reader.number(), reader.number())


def position_key(diagnostic: Diagnostic) -> tuple[str, int, int]:
    return diagnostic.path, diagnostic.region.line, diagnostic.region.column


@final
class LineIndex:
    """Converts offsets in one text to lines and columns."""

    def __init__(self, text: str, imports_at: int = -1) -> None:
        self.text = text
        self.imports_at = imports_at  # the start of the line where an import can go, if known
        self.starts = [0]
        while (newline := text.find("\n", self.starts[-1])) >= 0:
            self.starts.append(newline + 1)

    def region(self, start: int, end: int) -> Region:
        start = min(max(start, 0), len(self.text))
        end = min(max(end, start), len(self.text))
        line, end_line = bisect_right(self.starts, start), bisect_right(self.starts, end)
        column = start - self.starts[line - 1] + 1
        return Region(line, column, end_line, end - self.starts[end_line - 1] + 1)

    def line_ending(self) -> str:
        is_crlf = len(self.starts) > 1 and self.text.endswith("\r\n", 0, self.starts[1])
        return "\r\n" if is_crlf else "\n"

    def excerpt(self, number: int, focus: int) -> SourceLine:
        """A line, or if it is very long, the part of it around the column `focus`."""
        start = self.starts[number - 1]
        end = self.starts[number] - 1 if number < len(self.starts) else len(self.text)
        skipped = 0 if end - start <= _LINE_WIDTH else max(0, focus - 1 - _LINE_WIDTH // 8)
        text = self.text[start + skipped : min(end, start + skipped + _LINE_WIDTH)]
        return SourceLine(number, skipped + 1, text.removesuffix("\r"))


def place(
    encoded: bytes,
    offset: int,
    index: LineIndex,
    path: str,
    module: str,
    item: str,
    others: dict[str, LineIndex] | None = None,
) -> Diagnostic:
    """Places an encoded problem whose positions count from `offset`.

    `others` has the text at each path that one of its fixes names.
    """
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
        _write_region(writer, region)
        head = range(first, min(last + 1, first + _EDGE_LINES))
        for number in [*head, *range(max(first, last + 1 - _EDGE_LINES), last + 1)]:
            if number not in lines:
                lines[number] = index.excerpt(number, region.column if number == first else 1)
    writer.number(len(lines))
    for number in sorted(lines):
        writer.number(number)
        writer.number(lines[number].column)
        writer.text(lines[number].text)
    fixes = [fix for fix in problem.fixes if not fix.imports or index.imports_at >= 0]
    writer.number(len(fixes))
    for fix in fixes:
        if others is not None and fix.path:
            _write_fix(writer, _place_fix(fix, 0, others[fix.path], fix.path))
        else:
            _write_fix(writer, _place_fix(fix, offset, index, path))
    return Diagnostic(writer.finish())


def _place_fix(fix: Fix, offset: int, index: LineIndex, path: str) -> PlacedFix:
    edits = [_place_edit(edit, offset, index, path) for edit in fix.edits]
    if fix.imports:
        lines = "".join([f"{line}\n" for line in fix.imports])
        edits.insert(0, _place_edit(insertion(index.imports_at, lines), 0, index, path))
    return PlacedFix(fix.action, fix.subject, edits)


def _place_edit(edit: Edit, offset: int, index: LineIndex, path: str) -> PlacedEdit:
    text = edit.written(index.text, offset, index.line_ending())
    return PlacedEdit(path, index.region(offset + edit.span.start, offset + edit.span.end), text)
