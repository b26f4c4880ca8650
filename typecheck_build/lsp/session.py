"""The projects that an editor has open, and which of them each file belongs to."""

from __future__ import annotations

import os
from collections.abc import Callable
from copy import copy
from typing import TypeVar

from typecheck_build.analysis.editor.baseline import Baseline
from typecheck_build.engine.heap import Collector
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.outcome import Observer, Options
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.languages.elm.project.packages import elm_home
from typecheck_build.languages.plugins import project_language
from typecheck_build.lsp.project import Documents, Observe, Project, location_among
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files, SourceChangedError
from typecheck_build.project.layout import ModuleFile, is_within
from typecheck_build.project.roots import has_project_file, is_source, nearest_project
from typecheck_build.project.settings import ELM_FILE, read_settings

_T = TypeVar("_T")
_MOST_UNTIDY_ROUNDS = 100


class Session:
    """All the projects of one editor. Only the checker thread changes it."""

    def __init__(self, options: Options, observe: Observe = lambda _: Observer()) -> None:
        self.options = options
        self.observe = observe
        self.encoding = "utf-16"
        self.folders: list[str] = []
        self.projects: dict[str, Project] = {}  # by root
        self.homes: dict[str, Project] = {}  # of the open files, by path
        self.strays: Documents = {}  # open Elm files outside every project
        self.collector = Collector()
        self.has_garbage = True
        self.untidy_rounds = 0

    def refresh(self, folders: list[str], documents: Documents) -> None:
        """Brings every project up to date."""
        self._enter(folders)
        # Only a checked project can tell that a file elsewhere is one of its modules.
        new = [each for each in self.projects.values() if each.is_whole and not each.paths]
        checks = [project.refresh(documents, []) for project in new]
        sources = [path for path in documents if self._is_source(path)]
        self.homes = {path: home for path in sources if (home := self._home(path)) is not None}
        self.strays = {path: documents[path] for path in sources if path not in self.homes}
        for root, project in list(self.projects.items()):
            members = [path for path, home in self.homes.items() if home is project]
            if members or (project.is_whole and (root in folders or has_project_file(root))):
                checks.append(project.refresh(documents, members))
            else:
                del self.projects[root]
        self.has_garbage |= any(checks)

    def tidy(self, is_idle: bool) -> None:
        """Collects garbage if that is due. Called after each round, as even polling makes some."""
        self.untidy_rounds += 1
        is_due = self.has_garbage or self.collector.is_full_one_due(is_idle)
        if is_due or self.untidy_rounds > _MOST_UNTIDY_ROUNDS:
            self.has_garbage, self.untidy_rounds = False, 0
            self.collector.collect(is_idle)

    def ask(self, path: str, question: Callable[[Project, Module], _T | None]) -> _T | None:
        """Runs `question` on an open file's module, as of the last `refresh`."""
        project = self.homes.get(path)
        module = None if project is None else project.module_at(path)
        if project is None or module is None:
            return None

        def answer() -> _T | None:
            try:
                return question(project, module)
            finally:
                module.program.results.store.close()

        self.has_garbage = True
        try:
            return with_deep_stack(answer)
        except (SourceChangedError, ProjectError):
            # Files are read on demand, and one has changed since the check.
            project.invalidate()
            return None

    def baseline_of(self, path: str) -> tuple[Baseline, ModuleFile] | None:
        """The last finished check that reached a file. Any thread may ask."""
        home = self.homes.get(path)
        for project in [home] if home else list(self.projects.values()):
            baseline = project.baseline
            if baseline is not None and (location := location_among(baseline.modules, path)):
                return baseline, baseline.modules[location].file
        return None

    def _enter(self, folders: list[str]) -> None:
        for left in set(self.folders) - set(folders):
            for root in list(self.projects):
                if is_within(root, left) or root == nearest_project(left):
                    del self.projects[root]
        self.folders = folders
        for root in filter(None, map(nearest_project, folders)):
            self._project(root)

    def _is_source(self, path: str) -> bool:
        suffix = _named_suffix(nearest_project(path))
        if path.endswith(suffix or (".elm", ".tcb")):
            return True
        return any(project.module_at(path) for project in self.projects.values())

    def _home(self, path: str) -> Project | None:
        root = nearest_project(path)
        is_elm = path.endswith(".elm")
        is_in_project = root is not None and path.endswith(_suffix(root))
        if is_in_project and root in self.projects:
            return self.projects[root]
        # A package, the prelude, or a source folder that lies outside its project.
        for project in self.projects.values():
            module = project.module_at(path)
            if module is not None and (project.is_whole or not module.file.is_own):
                return project
        if root is not None and is_in_project:
            return self._project(root)
        for project in self.projects.values():
            if root is None and is_source(project.root, path):
                return project
        if is_elm:
            return None
        holders = [folder for folder in self.folders if root is None and is_within(path, folder)]
        if holders:
            return self._project(max(holders, key=len))
        return self._project(os.path.dirname(path), is_whole=False)

    def _project(self, root: str, is_whole: bool = True) -> Project:
        is_whole = is_whole and not is_within(root, elm_home(Files()))
        project = self.projects.get(root)
        if project is None or (is_whole and not project.is_whole):
            options = copy(self.options)
            # Write no cache into an installed package, or beside a lone file.
            options.use_cache &= is_whole
            project = self.projects[root] = Project(
                root, is_whole, options, self.encoding, self.observe
            )
        return project


def _suffix(root: str) -> str:
    is_elm = os.path.lexists(os.path.join(root, ELM_FILE))
    return _named_suffix(root) or (".elm" if is_elm else ".tcb")


def _named_suffix(root: str | None) -> str | None:
    """The file suffix of the language that a project's settings name, if they name one."""
    if root is None:
        return None
    files = Files()
    try:
        settings = read_settings(root, files)
        return settings.language and project_language(root, files)(settings).suffix()
    except Exception:
        return None  # the check of the project reports it
