"""Which modules a search for unused code starts from, and which it must leave alone."""

from __future__ import annotations

import os
from collections.abc import Iterable

from typecheck_build.analysis.whole import WholeProject
from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.incremental.source import MAIN
from typecheck_build.engine.index.references import ModuleIndex
from typecheck_build.project.files import is_searched
from typecheck_build.project.layout import is_within


class Roots:
    """The roots: each `main`, the exports of `open` modules, and all declarations of `kept` ones.

    Nothing in a kept module is listed. It has users that cannot be seen from here, or it is a test
    among the sources, which cannot be checked without its packages.
    """

    def __init__(self, whole: WholeProject, indexes: dict[Module, ModuleIndex]) -> None:
        self.whole = whole
        self.indexes = indexes
        self.real_root = os.path.realpath(whole.root)
        self.ignored = [self._absolute(path) for path in whole.settings.unused_ignore]
        self.foreign_folders: dict[str, bool] = {}
        self.programs = [module for module, index in indexes.items() if _has_main(index)]
        self.open = [module for module in indexes if self._is_open(module)]
        self.reached = imported_from([*self.programs, *self.open])
        self.stray_tests = self._stray_tests()
        self.kept = self.stray_tests | {module for module in indexes if self._is_foreign(module)}

    def obstacles(self, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
        """The errors that may hide a use. Errors in unreachable modules are ignored."""
        reached = {module.file.path for module in self.reached}
        read = {module.file.path for module in imported_from(self.kept)}
        return [
            each
            for each in diagnostics
            if each.path in reached or (each.path in read and each.problem.code == "syntax-error")
        ]

    def _absolute(self, path: str) -> str:
        return os.path.abspath(os.path.join(self.whole.root, path))

    def _is_open(self, module: Module) -> bool:
        file, purpose = module.file, self.whole.purpose
        if purpose.tests and file.path.startswith(f"{purpose.tests}/"):
            return True
        is_entry = any(file.location == self._absolute(at) for at in self.whole.settings.entries)
        return file.name in purpose.public or (is_entry and module not in self.programs)

    def _is_foreign(self, module: Module) -> bool:
        location = module.file.location
        folder = os.path.dirname(location)
        if folder not in self.foreign_folders:
            steps = module.file.path.split("/")[:-1]
            is_generated = not all(is_searched(step) for step in steps)
            is_inside = is_within(os.path.realpath(folder), self.real_root)
            self.foreign_folders[folder] = is_generated or not is_inside
        is_ignored = any(is_within(location, each) for each in self.ignored)
        return self.foreign_folders[folder] or is_ignored or os.path.islink(location)

    def _stray_tests(self) -> set[Module]:
        """The unreached modules that need a test package, directly or through an import."""
        purpose = self.whole.purpose
        tests: set[Module] = set()
        for module, index in self.indexes.items():  # each comes after its imports
            for line in [] if module in self.reached else index.imports:
                target = module.target(line.module)
                if target is None:
                    is_test = bool(purpose.test_dependencies) or line.module in purpose.test_modules
                elif target.file.is_own:
                    is_test = target in tests
                else:
                    is_of_tests = target.file.package in purpose.test_dependencies
                    is_test = is_of_tests or line.module in purpose.test_modules
                if is_test:
                    tests.add(module)
        return tests


def _has_main(index: ModuleIndex) -> bool:
    return any(each.name == MAIN for each in index.declarations)


def imported_from(modules: Iterable[Module]) -> set[Module]:
    """`modules`, and the project's own modules that they import transitively."""
    seen = set(modules)
    waiting = list(seen)
    while waiting:
        fresh = {each for each in waiting.pop().targets() if each.file.is_own} - seen
        seen |= fresh
        waiting += fresh
    return seen
