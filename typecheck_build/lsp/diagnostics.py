"""Converting a session's errors and failures to LSP diagnostics."""

from __future__ import annotations

import os
from itertools import groupby

from lsprotocol import types

from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.outcome import suffix_of
from typecheck_build.languages.plugins import project_language
from typecheck_build.languages.protocol import Language
from typecheck_build.lsp.project import Project
from typecheck_build.lsp.session import Session
from typecheck_build.lsp.text import Page
from typecheck_build.lsp.uris import path_of
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import FILE, Files, SourceChangedError
from typecheck_build.project.settings import ELM_FILE, SETTINGS_FILE, Settings
from typecheck_build.report.catalog import word
from typecheck_build.report.failures import describe_failure, describe_notice

Findings = dict[str, list[types.Diagnostic]]  # by path
_FIRST_LINE = types.Range(types.Position(0, 0), types.Position(1, 0))


class Reporter:
    """Words a session's diagnostics, on the checker thread, for `Publishing` to send."""

    def __init__(self, session: Session) -> None:
        self.session = session
        # Wording is slow, and a keystroke leaves most files' diagnostics as they were.
        self.worded: dict[object, Findings] = {}
        self.failures: set[str] = set()
        self.notices: set[str] = set()

    def findings(self) -> Findings:
        """The current diagnostics by path. One that two projects both report appears once."""
        earlier, self.worded = self.worded, {}
        findings: Findings = {}
        for project in self.session.projects.values():
            for path, found in [
                *self._errors(project, earlier).items(),
                *_failure(project).items(),
            ]:
                known = findings.get(path)
                findings[path] = known + [d for d in found if d not in known] if known else found
            for path, refusal in project.refusals.items():
                findings[path] = [_whole_file(refusal)]
        for path in self.session.strays:
            findings[path] = [_whole_file(ProjectError("no-elm-project", path=path))]
        return findings

    def warnings(self) -> list[str]:
        """New failures and notices, to show as messages, since a project's file is seldom open."""
        projects = self.session.projects.values()
        failures = {describe_failure(each.failure) for each in projects if each.failure}
        outcomes = [each.outcome for each in projects if each.outcome]
        notices = {describe_notice(notice) for each in outcomes for notice in each.notices}
        new = (failures - self.failures) | (notices - self.notices)
        self.failures, self.notices = failures, notices | self.notices
        return sorted(new)

    def errors_of(
        self,
        project: Project,
        location: str,
        found: list[Diagnostic],
        earlier: dict[object, Findings] | None = None,
    ) -> Findings:
        """Words the diagnostics of one file. Empty if the file has changed since the check."""
        uri, seen = project.uri(location), project.workspace.files.seen[FILE + location]
        if not found:
            return {path_of(uri): []}
        key = (location, seen.digest, uri, *(each.data for each in found))
        worded = (self.worded if earlier is None else earlier).get(key)
        try:
            worded = worded or {path_of(uri): _word(project, location, found)}
        except (SourceChangedError, ProjectError):
            project.invalidate()
            return {}
        self.worded[key] = worded
        return worded

    def _errors(self, project: Project, earlier: dict[object, Findings]) -> Findings:
        errors: Findings = {}
        diagnostics = [] if project.outcome is None else project.outcome.diagnostics
        for path, group in groupby(diagnostics, lambda diagnostic: diagnostic.path):
            errors |= self.errors_of(project, project.location(path), list(group), earlier)
        return errors


def _language(project: Project) -> Language:
    """Looks the language up again, since a run with an internal error leaves no program."""
    return project_language(project.root, Files())(Settings())


def page_at(project: Project, location: str) -> Page:
    source = _language(project).decode(project.workspace.files.read(location)).text
    return project.page(location, source)


def _word(project: Project, location: str, found: list[Diagnostic]) -> list[types.Diagnostic]:
    return to_protocol(found, suffix_of(_language(project)), page_at(project, location))


def to_protocol(found: list[Diagnostic], suffix: str, page: Page) -> list[types.Diagnostic]:
    return [_diagnostic(each, suffix, page) for each in found]


def _diagnostic(found: Diagnostic, suffix: str, page: Page) -> types.Diagnostic:
    message = word(found.problem, suffix)
    diagnostic = _error(page.range_of(found.region), message.text(), found.problem.code)
    if found.origin is not None and message.origin:
        origin = types.Location(page.uri, page.range_of(found.origin))
        diagnostic.related_information = [
            types.DiagnosticRelatedInformation(origin, message.origin)
        ]
    return diagnostic


def _failure(project: Project) -> Findings:
    """A project's failure, as a diagnostic on the file that it names or on the project's file."""
    if project.failure is None:
        return {}
    named = project.failure.facts.get("path", "")
    files = [os.path.join(project.root, name) for name in (ELM_FILE, SETTINGS_FILE)]
    is_ours = named in files or named in project.documents
    paths = [*filter(os.path.lexists, [named] * is_ours + files), *project.documents]
    return {path_of(project.uri(path)): [_whole_file(project.failure)] for path in paths[:1]}


def _whole_file(failure: ProjectError) -> types.Diagnostic:
    return _error(_FIRST_LINE, describe_failure(failure), failure.variant)


def _error(range: types.Range, message: str, code: str) -> types.Diagnostic:
    return types.Diagnostic(range, message, types.DiagnosticSeverity.Error, code, source="tcb")
