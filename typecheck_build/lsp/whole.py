"""A project with its tests and its unreached modules, for the features that search all of it."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from pathlib import Path
from weakref import WeakKeyDictionary

from typecheck_build.analysis.index import encoded_positions
from typecheck_build.analysis.whole import WholeProject
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.outcome import Outcome
from typecheck_build.engine.workspace import Workspace
from typecheck_build.lsp.project import Project
from typecheck_build.project.failure import ProjectError


class Whole:
    """A check of every module: the project's own if that covers them all, else a second one."""

    def __init__(self, project: Project, earlier: Whole | None) -> None:
        self.basis = project.outcome
        self.workspace = own = project.workspace
        self.extent = extent = WholeProject(own, own.files.unsaved)
        self.outcome: Outcome | None = project.outcome
        self.lacks_tests = False
        has_tests = own.options.with_tests or not extent.purpose.tests
        if project.is_whole and not (has_tests and set(extent.paths) <= set(project.paths)):
            is_reusable = earlier is not None and earlier.workspace is not own
            fresh = Workspace(own.root, own.choose_language, copy(own.options))
            self.workspace = earlier.workspace if earlier and is_reusable else fresh
            self._check()

    def _check(self) -> None:
        try:
            self.outcome = self.extent.check(self.workspace)
        except ProjectError:
            if not self.extent.purpose.tests:
                raise
            self.lacks_tests = True  # their packages are not installed
            self.outcome = self.extent.check(self.workspace, with_tests=False)

    def is_current(self, project: Project) -> bool:
        if self.basis is not project.outcome:
            return False
        return self.workspace is project.workspace or self.workspace.is_current()

    @property
    def program(self) -> Program | None:
        return self.workspace.program

    def counterpart(self, module: Module) -> Module:
        """The module of this check that corresponds to `module` of the project's own check."""
        modules = [] if self.program is None else self.program.modules
        return next((at for at in modules if at.file.location == module.file.location), module)

    def unchecked_test_with(self, word: str) -> str | None:
        """The path of a test that could not be checked, and has `word` in its text."""
        if self.lacks_tests and self.program is not None:
            root, suffix = Path(self.extent.root), self.program.language.suffix()
            for file in sorted((root / self.extent.purpose.tests).rglob(f"*{suffix}")):
                if word.encode() in self.extent.files.read(str(file)):
                    return file.relative_to(root).as_posix()
        return None

    def warm_up(self, pause: Callable[[], None]) -> None:
        """Indexes the positions of names ahead of the first search for references."""
        for module in [] if self.program is None else self.program.own_modules():
            pause()
            # The next edit would outdate it.
            if module.file.location not in self.extent.files.unsaved:
                encoded_positions(module)

    def close(self) -> None:
        """Writes the newly computed indexes to the cache."""
        if self.program is not None:
            self.program.results.store.close()


_WHOLES: WeakKeyDictionary[Project, Whole] = WeakKeyDictionary()


def whole_of(project: Project) -> Whole:
    whole = _WHOLES.get(project)
    if whole is None or not whole.is_current(project):
        whole = _WHOLES[project] = Whole(project, whole)
    return whole
