"""One project in the editor: the files on disk, overlaid with the open files' unsaved text."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection
from contextlib import closing
from pathlib import Path

from typecheck_build.analysis.editor.baseline import Baseline
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.outcome import Observer, Options, Outcome
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.plugins import crash, project_language
from typecheck_build.lsp.text import Document, Page, page_on_disk
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import FILE, FOLDER, Files
from typecheck_build.project.settings import read_settings

Documents = dict[str, Document]  # by path
Observe = Callable[["Project"], Observer]


class Project:
    """A project and its last check. Unless `is_whole`, it checks only open files and imports."""

    def __init__(
        self, root: str, is_whole: bool, options: Options, encoding: str, observe: Observe
    ) -> None:
        self.root = root
        self.is_whole = is_whole
        self.encoding = encoding
        self.observe = observe
        self.workspace = Workspace(root, project_language, options)
        self.paths: list[str] = []
        self.documents: Documents = {}  # by the location of their module
        self.modules: dict[str, Module] = {}  # by location
        self.outcome: Outcome | None = None
        self.baseline: Baseline | None = None  # of the last finished check; any thread may read it
        self.failure: ProjectError | None = None
        self.refusals: dict[str, ProjectError] = {}  # why an open file cannot be a module, by path

    def refresh(self, documents: Documents, members: list[str]) -> bool:
        """Checks again if anything has changed. `members` are the open files that belong here."""
        unsaved = self._lay_over(documents, members)
        paths = self._paths(members, unsaved)
        is_same = paths == self.paths and unsaved == self.workspace.files.unsaved
        if is_same and self.workspace.is_current():
            return False
        self._check(paths, unsaved)
        if self.outcome is None and (fewer := self._paths(members, unsaved)) != paths:
            self._check(paths := fewer, unsaved)
        # The check may have reached more open files, whose unsaved text it must then use.
        while (further := self._lay_over(documents, members)).keys() - unsaved.keys():
            unsaved |= further
            self._check(paths, unsaved)
        return True

    def invalidate(self) -> None:
        self.paths = []

    def module_at(self, path: str) -> Module | None:
        return self.modules.get(location_among(self.modules, path) or "")

    def location(self, path: str) -> str:
        """The absolute path of a file that a diagnostic names."""
        return os.path.normpath(os.path.join(self.root, path))

    def uri(self, location: str) -> str:
        document = self.documents.get(location)
        return Path(location).as_uri() if document is None else document.uri

    def page(self, location: str, source: str) -> Page:
        document = self.documents.get(location)
        if document is None:
            return page_on_disk(location, source, self.encoding)
        return Page(document.uri, source, document.text)

    def page_of(self, module: Module) -> Page:
        return self.page(module.file.location, module.source.decoded().text)

    def _paths(self, members: list[str], unsaved: dict[str, bytes]) -> list[str]:
        """The paths to check: the root, and each open file that is not a package's."""
        found = {path: self.module_at(path) for path in members}
        self.refusals = self._refusals([path for path in found if not found[path]], unsaved)
        return [self.root] * self.is_whole + [
            path if module is None else module.file.location
            for path, module in found.items()
            if path not in self.refusals and (module is None or module.file.is_own)
        ]

    def _refusals(self, paths: list[str], unsaved: dict[str, bytes]) -> dict[str, ProjectError]:
        """The files that cannot be modules. Naming one of them would fail the whole check."""
        if not paths:
            return {}
        root, files, refusals = self.root, Files(unsaved), {}
        try:
            language = project_language(root, files)(read_settings(root, files))
            layout = language.project(root, files, False)
        except Exception:
            return {}  # the project's own fault, which its check reports
        for path in paths:
            try:
                layout.entries([path])
                files.read(path)
            except ProjectError as error:
                refusals[path] = error
        return refusals

    def _lay_over(self, documents: Documents, members: list[str]) -> dict[str, bytes]:
        """Selects the open files that affect this project, and returns their unsaved contents."""
        seen = self.workspace.files.seen
        self.documents = {}
        for path, document in documents.items():
            if path in members or FILE + path in seen or FOLDER + os.path.dirname(path) in seen:
                self.documents[path] = document
            if (module := self.module_at(path)) is not None:
                self.documents[module.file.location] = document
        return {
            location: document.text.data
            for location, document in self.documents.items()
            if not _is_saved(location, document)
        }

    def _check(self, paths: list[str], unsaved: dict[str, bytes]) -> None:
        self.paths, self.outcome, self.failure, self.modules = paths, None, None, {}
        if not paths:
            self.baseline = None
            return
        tests = os.path.join(self.root, "tests", "")
        outside_tests = [
            path for path in paths if not (path.startswith(tests) and path.endswith(".elm"))
        ]
        self._attempt(paths, unsaved, with_tests=outside_tests != paths)
        if self.outcome is None and outside_tests and outside_tests != paths:
            # A missing test package is no reason to leave the rest unchecked.
            self._attempt(outside_tests, unsaved, with_tests=False)
        program = self.workspace.program
        if self.outcome is None or program is None:
            self.baseline = None
        else:
            self.modules = {module.file.location: module for module in program.modules}

    def _attempt(self, paths: list[str], unsaved: dict[str, bytes], with_tests: bool) -> None:
        options = self.workspace.options
        options.with_tests, options.observer = with_tests, self.observe(self)
        try:
            outcome = self.workspace.check(paths, unsaved, needs_program=True)
            with_deep_stack(self._hand_over)
            self.outcome = outcome
        except ProjectError as error:
            self.failure = error
        except Exception as error:
            self.failure = crash(error)
        finally:
            options.observer = Observer()  # requests reuse these options for their own checks

    def _hand_over(self) -> None:
        program, with_tests = self.workspace.program, self.workspace.options.with_tests
        if program is not None:
            with closing(program.results.store):
                self.baseline = Baseline(self.root, program, with_tests, self.baseline)


def location_among(locations: Collection[str], path: str) -> str | None:
    """The location that is the same file as `path`, which may differ from it through links."""
    if path in locations:
        return path
    ending, real = os.sep + os.path.basename(path), os.path.realpath(path)
    alike = (location for location in locations if location.endswith(ending))
    return next((each for each in alike if os.path.realpath(each) == real), None)


def _is_saved(path: str, document: Document) -> bool:
    data = document.text.data
    try:
        if os.path.getsize(path) != len(data) or not os.path.isfile(path):
            return False
        with open(path, "rb") as file:
            return file.read() == data
    except OSError:
        return False
