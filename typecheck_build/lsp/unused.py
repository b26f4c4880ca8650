"""Unused code as faded hints, and the quick fixes that remove it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from weakref import WeakKeyDictionary

from lsprotocol import types

from typecheck_build.analysis.unused.dependents import with_dependents
from typecheck_build.analysis.unused.findings import Finding, UncertainError, Unused
from typecheck_build.analysis.unused.placing import dependency_place
from typecheck_build.analysis.unused.removal import removal
from typecheck_build.checker.problems import Span
from typecheck_build.engine.incremental.program import Module
from typecheck_build.lsp.diagnostics import Findings
from typecheck_build.lsp.project import Project
from typecheck_build.lsp.text import Page
from typecheck_build.lsp.uris import path_of
from typecheck_build.lsp.whole import Whole, whole_of
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.unused import describe_unused, removal_title


class _Search:
    """The unused code in one check of a project. It is empty if the search has no answer."""

    def __init__(self, project: Project, whole: Whole, pause: Callable[[], None]) -> None:
        self.whole = whole
        self.findings: dict[Module, list[Finding]] = {}
        self.dependencies: list[str] = []
        self.worded: dict[object, list[types.Diagnostic]] = {}
        if earlier := _SEARCHES.get(project):
            self.worded = earlier.worded
        if whole.program is not None and whole.outcome is not None and not whole.lacks_tests:
            try:
                unused = Unused(whole.extent, whole.program, whole.outcome.diagnostics, pause)
            except (UncertainError, ProjectError):
                return
            self.findings, self.dependencies = unused.findings, unused.dependencies

    def hints(self, project: Project, pause: Callable[[], None]) -> Findings:
        hints: Findings = {}
        worded: dict[object, list[types.Diagnostic]] = {}
        for module, found in self.findings.items():
            pause()
            uri = project.uri(module.file.location)
            key = (uri, module.source.digest, *[(each.kind, each.span.start) for each in found])
            if key not in self.worded:
                page = project.page_of(module)
                self.worded[key] = [_hint(page, each.kind, each.name, each.span) for each in found]
            hints[path_of(uri)] = worded[key] = self.worded[key]
        self.worded = worded
        for name in self.dependencies:
            text, span = dependency_place(self.whole.extent, name)
            page = project.page(project.location(self.whole.extent.purpose.manifest), text)
            hints.setdefault(path_of(page.uri), []).append(_hint(page, "dependency", name, span))
        return hints


_SEARCHES: WeakKeyDictionary[Project, _Search] = WeakKeyDictionary()


def unused_hints(project: Project, pause: Callable[[], None]) -> Findings:
    """`pause` is called between steps, and may raise to give up. It needs a deep stack."""
    if not project.is_whole or project.outcome is None:
        return {}
    with closing(whole_of(project)) as whole:
        if project not in _SEARCHES or _SEARCHES[project].whole is not whole:
            _SEARCHES[project] = _Search(project, whole, pause)
        return _SEARCHES[project].hints(project, pause)


def _hint(page: Page, kind: str, name: str, span: Span) -> types.Diagnostic:
    return types.Diagnostic(
        page.range(span.start, span.end),
        describe_unused(kind, name),
        types.DiagnosticSeverity.Hint,
        f"unused-{kind}",
        source="tcb",
        tags=[types.DiagnosticTag.Unnecessary],
    )


def removal_actions(
    project: Project, module: Module, range: types.Range, can_delete: bool
) -> list[types.CodeAction]:
    """A fix for each hint on a line of `range`. `can_delete`: the editor can delete files."""
    search = _SEARCHES.get(project)
    if search is None or not search.whole.is_current(project):
        return []
    actions, page = [], project.page_of(module)
    with closing(search.whole):
        for finding in search.findings.get(search.whole.counterpart(module), []):
            hint = _hint(page, finding.kind, finding.name, finding.span)
            if hint.range.end.line < range.start.line or range.end.line < hint.range.start.line:
                continue
            removed = with_dependents(search.findings, finding)
            if can_delete or all(each.kind != "module" for each in removed):
                has_more = any(each.declaration or each.kind == "module" for each in removed[1:])
                title = removal_title(finding.kind, finding.name, has_more)
                edit = _removal_edit(project, removed)
                actions.append(
                    types.CodeAction(title, types.CodeActionKind.QuickFix, [hint], edit=edit)
                )
    return actions


def _removal_edit(project: Project, findings: list[Finding]) -> types.WorkspaceEdit:
    changes: dict[str, list[types.TextEdit]] = {}
    deletions: list[types.DeleteFile] = []
    for module, edits in removal(findings).items():
        page = project.page_of(module)
        if edits is None:
            deletions.append(types.DeleteFile(page.uri))
        else:
            changes[page.uri] = [page.edit(edit) for edit in edits]
    if not deletions:
        return types.WorkspaceEdit(changes)
    documents = [
        types.TextDocumentEdit(types.OptionalVersionedTextDocumentIdentifier(uri), edits)
        for uri, edits in changes.items()
    ]
    return types.WorkspaceEdit(document_changes=[*documents, *deletions])
