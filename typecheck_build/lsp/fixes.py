"""The quick fixes that diagnostics carry."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from lsprotocol import types

from typecheck_build.analysis.editor.preview import preview
from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.incremental.program import Module
from typecheck_build.lsp.diagnostics import page_at, to_protocol
from typecheck_build.lsp.drafts import View
from typecheck_build.lsp.project import Project
from typecheck_build.lsp.text import Page
from typecheck_build.report.wording.fixes import title


def fix_actions(project: Project, module: Module, range: types.Range) -> list[types.CodeAction]:
    assert project.outcome is not None
    found = [each for each in project.outcome.diagnostics if each.path == module.file.path]
    page_of = cache(lambda path: page_at(project, project.location(path)))
    return _actions(found, range, project.outcome.suffix, page_of)


def previewed_fix_actions(view: View, range: types.Range) -> list[types.CodeAction]:
    """The fixes of a preview, for use during a long check. None of them needs another module."""
    found = preview(view.draft, view.page.span(range))
    return _actions(found.diagnostics, range, view.suffix, lambda _: view.page) if found else []


def _actions(
    diagnostics: list[Diagnostic], range: types.Range, suffix: str, page_of: Callable[[str], Page]
) -> list[types.CodeAction]:
    """The fixes of each diagnostic that shares a line with `range`."""
    actions = []
    for found in diagnostics:
        first, last = found.region.line - 1, found.region.end_line - 1
        if not found.fixes or last < range.start.line or range.end.line < first:
            continue
        shown = to_protocol([found], suffix, page_of(found.path))
        action = partial(types.CodeAction, kind=types.CodeActionKind.QuickFix, diagnostics=shown)
        for fix in found.fixes:
            changes: dict[str, list[types.TextEdit]] = {}
            for edit in fix.edits:
                page = page_of(edit.path)
                change = types.TextEdit(page.range_of(edit.region), edit.text)
                changes.setdefault(page.uri, []).append(change)
            is_best = fix is found.fixes[0]
            actions.append(
                action(title(fix), is_preferred=is_best, edit=types.WorkspaceEdit(changes))
            )
    return actions
