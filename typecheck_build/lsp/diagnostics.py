"""A session's diagnostics in the protocol's terms, and which of them the editor has yet to see."""

from __future__ import annotations

import os
from itertools import groupby
from pathlib import Path

from lsprotocol import types

from typecheck_build.engine.diagnostics import Diagnostic, LineIndex, Region
from typecheck_build.engine.outcome import suffix_of
from typecheck_build.languages.plugins import project_language
from typecheck_build.lsp.project import Documents, Project
from typecheck_build.lsp.session import Session
from typecheck_build.lsp.text import Page
from typecheck_build.lsp.uris import path_of
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import FILE, Files, SourceChangedError
from typecheck_build.project.settings import ELM_FILE, SETTINGS_FILE, Settings
from typecheck_build.report.catalog import word
from typecheck_build.report.failures import describe_failure, describe_notice

_Findings = dict[str, list[types.Diagnostic]]  # by path
_FIRST_LINE = types.Range(types.Position(0, 0), types.Position(1, 0))


class Publisher:
    def __init__(self, session: Session) -> None:
        self.session = session
        # Wording is slow, and a keystroke leaves most files' diagnostics as they were.
        self.worded: dict[object, tuple[str, list[types.Diagnostic]]] = {}
        self.published: _Findings = {}
        self.versions: dict[str, int] = {}
        self.uris: dict[str, str] = {}  # as the editor last spelled them
        self.failures: set[str] = set()
        self.notices: set[str] = set()

    def findings(self) -> _Findings:
        """All that is wrong now. Two projects may share a file, and agree about it."""
        earlier, self.worded = self.worded, {}
        findings: _Findings = {}
        for project in self.session.projects.values():
            for uri, found in [*self._errors(project, earlier), *_failure(project)]:
                known = findings.get(path := path_of(uri))
                findings[path] = known + [d for d in found if d not in known] if known else found
            for path, refusal in project.refusals.items():
                findings[path] = [_whole_file(refusal)]
        for path in self.session.strays:
            findings[path] = [_whole_file(ProjectError("no-elm-project", path=path))]
        return findings

    def news(
        self, findings: _Findings, documents: Documents
    ) -> list[types.PublishDiagnosticsParams]:
        """For each file that was edited or whose diagnostics differ. They count as published."""
        versions = {path: document.version for path, document in documents.items()}
        edited = [path for path in versions if versions[path] != self.versions.get(path)]
        paths = sorted(findings.keys() | self.published.keys())
        changed = [path for path in paths if findings.get(path) != self.published.get(path)]
        self.published, self.versions = findings, versions
        self.uris.update({path: document.uri for path, document in documents.items()})
        return [
            types.PublishDiagnosticsParams(
                self.uris.get(path) or Path(path).as_uri(),
                findings.get(path, []),
                versions.get(path),
            )
            for path in dict.fromkeys([*edited, *changed])
        ]

    def warnings(self) -> list[str]:
        """Each once, since a project's file is seldom open and a diagnostic there goes unseen."""
        projects = self.session.projects.values()
        failures = {describe_failure(each.failure) for each in projects if each.failure}
        outcomes = [each.outcome for each in projects if each.outcome]
        notices = {describe_notice(notice) for each in outcomes for notice in each.notices}
        new = (failures - self.failures) | (notices - self.notices)
        self.failures, self.notices = failures, notices | self.notices
        return sorted(new)

    def _errors(
        self, project: Project, earlier: dict[object, tuple[str, list[types.Diagnostic]]]
    ) -> list[tuple[str, list[types.Diagnostic]]]:
        errors = []
        diagnostics = [] if project.outcome is None else project.outcome.diagnostics
        for path, group in groupby(diagnostics, lambda diagnostic: diagnostic.path):
            location, found = os.path.normpath(os.path.join(project.root, path)), list(group)
            document = project.documents.get(location)
            seen = project.workspace.files.seen[FILE + location]
            key = (location, seen.digest, document and document.uri, *(d.data for d in found))
            try:
                self.worded[key] = earlier.get(key) or _word(project, location, found)
            except (SourceChangedError, ProjectError):
                project.invalidate()  # the file has changed this very moment
                continue
            errors.append(self.worded[key])
        return errors


def _word(
    project: Project, location: str, found: list[Diagnostic]
) -> tuple[str, list[types.Diagnostic]]:
    # Not from the program, since a run with an internal error leaves none.
    language = project_language(project.root, Files())(Settings())
    source = language.decode(project.workspace.files.read(location)).text
    page, index = project.page(location, source), LineIndex(source)
    return page.uri, [_diagnostic(each, suffix_of(language), page, index) for each in found]


def _diagnostic(found: Diagnostic, suffix: str, page: Page, index: LineIndex) -> types.Diagnostic:
    def range_of(region: Region) -> types.Range:
        start = index.starts[region.line - 1] + region.column - 1
        return page.range(start, index.starts[region.end_line - 1] + region.end_column - 1)

    message = word(found.problem, suffix)
    diagnostic = _error(range_of(found.region), message.text(), found.problem.code)
    if found.origin is not None and message.origin:
        origin = types.Location(page.uri, range_of(found.origin))
        diagnostic.related_information = [
            types.DiagnosticRelatedInformation(origin, message.origin)
        ]
    return diagnostic


def _failure(project: Project) -> list[tuple[str, list[types.Diagnostic]]]:
    """It goes on the file that it names, or on whichever file the project has."""
    if project.failure is None:
        return []
    named = project.failure.facts.get("path", "")
    files = [os.path.join(project.root, name) for name in (ELM_FILE, SETTINGS_FILE)]
    is_ours = named in files or named in project.documents
    paths = [*filter(os.path.lexists, [named] * is_ours + files), *project.documents]
    return [(project.uri(path), [_whole_file(project.failure)]) for path in paths[:1]]


def _whole_file(failure: ProjectError) -> types.Diagnostic:
    return _error(_FIRST_LINE, describe_failure(failure), failure.variant)


def _error(range: types.Range, message: str, code: str) -> types.Diagnostic:
    return types.Diagnostic(range, message, types.DiagnosticSeverity.Error, code, source="tcb")
