"""Checking all of a project. A search for uses must see its tests and unimported modules too."""

from __future__ import annotations

from typecheck_build.engine.outcome import Outcome
from typecheck_build.engine.workspace import Workspace
from typecheck_build.project.files import Files
from typecheck_build.project.settings import read_settings


class WholeProject:
    """A project's settings, and the paths to check so that none of its modules is left out."""

    def __init__(self, workspace: Workspace, unsaved: dict[str, bytes] | None = None) -> None:
        self.root = root = workspace.root
        self.files = files = Files(unsaved)
        self.settings = read_settings(root, files)
        language = workspace.choose_language(root, files)(self.settings)
        project = language.project(root, files, False)
        self.purpose = project.purpose()
        self.paths = [root]
        # In these cases a check of `root` covers only some of the modules.
        if self.purpose.public or self.settings.entries or workspace.snapshot.extent.test_modules:
            self.paths += sorted(file.location for file in project.own_modules())

    def check(self, workspace: Workspace, with_tests: bool = True) -> Outcome:
        workspace.options.with_tests = with_tests and bool(self.purpose.tests)
        workspace.options.infers_tests = False  # so that no test among the sources is left out
        return workspace.check(self.paths, self.files.unsaved, needs_program=True)
