"""The edits that remove findings, and leave the layout around them as it was."""

from __future__ import annotations

from itertools import pairwise

from typecheck_build.analysis.unused.findings import Finding
from typecheck_build.checker.problems import Edit, Span
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.incremental.source import MAIN
from typecheck_build.engine.index.maps import source_map
from typecheck_build.languages.names.source_map import Entry, SourceMap


def removal(findings: list[Finding]) -> dict[Module, list[Edit] | None]:
    """Each module's sorted, non-overlapping edits, or None if its file is to be deleted."""
    by_module: dict[Module, list[Finding]] = {}
    for finding in findings:
        by_module.setdefault(finding.module, []).append(finding)
    return {
        module: None if own[0].kind == "module" else _edits(source_map(module), own)
        for module, own in by_module.items()
    }


def _edits(names: SourceMap, findings: list[Finding]) -> list[Edit]:
    text = names.text
    dead = {each.declaration.start for each in findings if each.declaration is not None}
    kept = [each for each in names.declarations() if each.start not in dead]
    gone = [each for each in names.declarations() if each.start in dead]
    listed = {each.span.start for each in findings if each.declaration is None}
    edits = names.edits_for_keeping(kept)
    lines = [
        _with_comments_above(text, Span(names.documented_start(each), each.end)) for each in gone
    ]
    for line in names.imports():
        layout, entries = names.import_layout(line), line.entries or []
        staying = [entry for entry in entries if entry.start not in listed]
        if line.start in listed:
            lines.append(layout.whole)
        elif staying:
            edits += _shorten(text, entries, staying)
        elif entries:
            edits.append(Edit(layout.exposing, ""))
    exports = names.exports() or []
    hidden = {each.name for each in gone} | {at.name for at in exports if at.start in listed}
    staying = [entry for entry in exports if entry.name not in hidden]
    if staying:
        edits += _shorten(text, exports, staying)
    elif exports:  # only a program's module can do without exports, but the list cannot be empty
        edits.append(Edit(Span(exports[0].start, exports[-1].end), MAIN))
    for mentions in names.mentions():
        staying = [entry for entry in mentions.entries if entry.name not in hidden]
        if staying:
            edits += _shorten(text, mentions.entries, staying)
        else:
            lines.append(mentions)
    edits += [Edit(span, "") for span in _close_gaps(text, [_whole_lines(text, s) for s in lines])]
    return sorted(edits, key=lambda edit: edit.span.start)


def _shorten(text: str, entries: list[Entry], staying: list[Entry]) -> list[Edit]:
    """Edits a list down to `staying`, and prefers to keep the separators that break a line."""
    separators = [Span(left.end, right.start) for left, right in pairwise(entries)]
    cuts = [(entries[0].start, staying[0].start), (staying[-1].end, entries[-1].end)]
    places = {entry: place for place, entry in enumerate(entries)}
    for left, right in pairwise(staying):
        between = separators[places[left] : places[right]]
        chosen = next((each for each in between if "\n" in text[each.start : each.end]), between[0])
        cuts += [(left.end, chosen.start), (chosen.end, right.start)]
    return [Edit(Span(start, end), "") for start, end in cuts if start < end]


def _line_start(text: str, position: int) -> int:
    return text.rfind("\n", 0, position) + 1


def _line_end(text: str, position: int) -> int:
    """The offset just after the line break that follows `position`."""
    return text.find("\n", position) + 1 or len(text)


def _is_line_comment(line: str) -> bool:
    """A line with `{-` or `-}` does not count, since removing it could break a block comment."""
    return line.startswith("--") and "-}" not in line and "{-" not in line


def _with_comments_above(text: str, span: Span) -> Span:
    start = span.start
    while start and text[start - 1] == "\n":
        above = _line_start(text, start - 1)
        if not _is_line_comment(text[above:start]):
            break
        start = above
    return Span(start, span.end)


def _whole_lines(text: str, span: Span) -> Span:
    """Widens a span to whole lines, unless they also hold other code."""
    start, end = _line_start(text, span.start), _line_end(text, span.end)
    after = text[span.end : end].strip()
    if text[start : span.start].strip() or (after and not _is_line_comment(after)):
        return span
    return Span(start, end)


def _close_gaps(text: str, spans: list[Span]) -> list[Span]:
    """Merges spans with only blank lines between them, and keeps the wider gap around each."""
    joined: list[Span] = []
    for span in sorted(spans, key=lambda each: each.start):
        if joined and not text[joined[-1].end : span.start].strip():
            joined[-1] = Span(joined[-1].start, span.end)
        else:
            joined.append(span)
    return [_without_one_gap(text, span) for span in joined]


def _without_one_gap(text: str, span: Span) -> Span:
    start, end = span.start, span.end
    if _line_start(text, start) != start or (end < len(text) and text[end - 1] != "\n"):
        return span
    while start and not text[_line_start(text, start - 1) : start].strip():
        start = _line_start(text, start - 1)
    while end < len(text) and not text[end : _line_end(text, end)].strip():
        end = _line_end(text, end)
    if end == len(text) or start == 0:
        return Span(start, end)
    is_wider_above = text.count("\n", start, span.start) >= text.count("\n", span.end, end)
    return Span(span.start, end) if is_wider_above else Span(start, span.end)
