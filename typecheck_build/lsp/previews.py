"""An open file's diagnostics right after an edit, for when a check would take too long."""

from __future__ import annotations

from attrs import evolve
from lsprotocol import types

from typecheck_build.analysis.editor.preview import preview
from typecheck_build.checker.problems import Span
from typecheck_build.languages.editing.difference import difference
from typecheck_build.lsp.diagnostics import to_protocol
from typecheck_build.lsp.drafts import View
from typecheck_build.lsp.text import Document, Page, Text


def previewed(
    view: View, before: Text, diagnostics: list[types.Diagnostic]
) -> list[types.Diagnostic] | None:
    """Updates the `diagnostics` of the text `before` for an edit. None if it has no preview."""
    page = view.page
    old, new = difference(before.string, page.shown.string)
    found = preview(view.draft, Span(max(new.start - page.shift, 0), new.end - page.shift))
    if found is None:
        return None
    edit, kept = _Edit(before, page, old, new), []
    for diagnostic in diagnostics:
        is_error = diagnostic.severity == types.DiagnosticSeverity.Error
        start = edit.offset(diagnostic.range.start)
        if not (is_error and found.replaces(str(diagnostic.code), start)):
            kept.append(edit.diagnostic(diagnostic))
    fresh = to_protocol(found.diagnostics, view.suffix, page)
    return sorted(kept + fresh, key=lambda each: (each.severity or 0, each.range.start))


def moved(
    diagnostics: list[types.Diagnostic], before: Document, after: Document
) -> list[types.Diagnostic]:
    """The diagnostics, with their ranges moved to follow an edit."""
    page = Page(after.uri, after.text.string, after.text)
    edit = _Edit(before.text, page, *difference(before.text.string, after.text.string))
    return [edit.diagnostic(each) for each in diagnostics]


class _Edit:
    """One edit, which maps positions in the old text to positions in the new."""

    def __init__(self, before: Text, page: Page, old: Span, new: Span) -> None:
        self.before = before
        self.page = page
        self.old = old
        self.new = new

    def offset(self, position: types.Position) -> int:
        offset = self.before.offset(position)
        if offset >= self.old.end:
            offset += self.new.end - self.old.end
        elif offset > self.old.start:
            offset = self.old.start
        return offset - self.page.shift

    def range(self, range: types.Range) -> types.Range:
        return self.page.range(self.offset(range.start), self.offset(range.end))

    def diagnostic(self, diagnostic: types.Diagnostic) -> types.Diagnostic:
        related = [
            evolve(each, location=types.Location(self.page.uri, self.range(each.location.range)))
            for each in diagnostic.related_information or []
        ]
        range = self.range(diagnostic.range)
        return evolve(diagnostic, range=range, related_information=related or None)
