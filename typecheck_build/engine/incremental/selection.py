"""Choosing which of a project's modules a run checks.

A program is a module that defines `main`, or that a package exposes. A test module is one that no
program reaches, and that needs a test dependency, directly or through its imports.
"""

from __future__ import annotations

from typecheck_build.engine.extent import Extent
from typecheck_build.engine.incremental.discovery import Discovery
from typecheck_build.engine.outcome import Options
from typecheck_build.hints import Final, final
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.layout import ModuleFile, absolute_path, broken_link, relative_path
from typecheck_build.project.search import projects_below

_FOLDERS_SEARCHED: Final = 300  # for other projects; each costs a rerun one `stat`


@final
class Selection:
    """Chooses the modules to check, which it identifies by their numbers in the discovery.

    Run the discovery, run it again if `survey` returns true, and then call `choose`.
    """

    def __init__(
        self, discovery: Discovery, root: str, paths: list[str], options: Options, with_tests: bool
    ) -> None:
        self.discovery = discovery
        self.project = discovery.project
        self.files = discovery.program.files
        self.root = root
        self.options = options
        self.with_tests = with_tests and self.project.has_tests()
        self.extent = Extent()
        self.extent.with_tests = with_tests
        self.folders = [path for path in paths if path == root or self.files.is_folder(path)]
        in_folders = self.modules_in_folders()
        named = self.named_modules([path for path in paths if path not in self.folders], in_folders)
        tests = self.project.test_modules()
        if not (named or in_folders or tests):
            if links := self.project.broken_links():
                raise broken_link(absolute_path(root, links[0]))
            suffix = discovery.program.language.suffix()
            raise ProjectError("nothing-to-check", path=root, suffix=suffix)
        discovery.start(named + in_folders + tests)
        self.named = self.numbers(named)
        self.in_folders = self.numbers(in_folders)
        self.tests = self.numbers(tests)
        self.is_surveyed = False

    def numbers(self, modules: list[ModuleFile]) -> set[int]:
        return {self.discovery.numbers[module.path] for module in modules}

    def modules_in_folders(self) -> list[ModuleFile]:
        project, root = self.project, self.root
        others = [folder for folder in self.folders if folder != root]
        modules = project.entries([]) if root in self.folders else []
        modules += project.entries(others) if others else []
        return modules

    def note_current_folder(self, folder: str) -> None:
        """Records that only `folder` is checked, if that leaves any module out."""
        covered = self.closure(self.in_folders | self.tests, True)
        numbers = self.discovery.numbers
        if any(numbers.get(file.path) not in covered for file in self.project.entries([])):
            self.extent.folder = relative_path(self.root, folder)

    def named_modules(self, paths: list[str], in_folders: list[ModuleFile]) -> list[ModuleFile]:
        """A file that a folder has already given a name keeps it."""
        known = {module.location: module for module in in_folders} if paths else {}
        others = [path for path in paths if path not in known]
        modules = [known[path] for path in paths if path in known]
        return modules + (self.project.entries(others) if others else [])

    def survey(self) -> bool:
        """Adds all other modules to the discovery, if the choice depends on which are programs."""
        discovery = self.discovery
        is_needed = (
            self.root in self.folders
            or self.with_tests
            or (self.options.reachable_only and len(self.folders) > 0)
            or (self.options.infers_tests and self.has_test_modules())
        )
        if not is_needed and not self.folders:
            return False
        others = [each for each in self.project.own_modules() if each.path not in discovery.numbers]
        self.is_surveyed = is_needed or not others
        if is_needed:
            discovery.start(others)
        return is_needed and len(others) > 0

    def has_test_modules(self) -> bool:
        is_possible = any(node.test_imports or node.may_need_tests for node in self.discovery.nodes)
        return is_possible and len(self.test_modules(self.reached())) > 0

    def reached(self) -> set[int]:
        """The programs, and all that they import without the help of the tests' dependencies."""
        nodes = self.discovery.nodes
        programs = {
            number
            for number, node in enumerate(nodes)
            if self.project.is_program(node.source.file, node.source.defines_main)
        }
        return self.closure(programs - self.tests, False)

    def closure(self, starts: set[int], with_test_imports: bool) -> set[int]:
        nodes = self.discovery.nodes
        found, is_found = list(starts), [number in starts for number in range(len(nodes))]
        for number in found:
            node = nodes[number]
            links = node.links
            if node.test_imports and not with_test_imports:
                links = [link for at, link in enumerate(links) if at not in node.test_imports]
            for link in links + node.rivals if node.rivals else links:
                if link >= 0 and not is_found[link]:
                    is_found[link] = True
                    found.append(link)
        return set(found)

    def test_modules(self, reached: set[int], is_certain: bool = False) -> set[int]:
        """Unless `is_certain`, an import that a test package might satisfy counts as well."""
        nodes = self.discovery.nodes
        stack = [
            number
            for number, node in enumerate(nodes)
            if number not in reached
            and (len(node.test_imports) > 0 or (node.may_need_tests and not is_certain))
        ]
        found = set(stack)
        importers = self.importers() if stack else []
        while stack:
            for importer in importers[stack.pop()]:
                if importer not in found:
                    found.add(importer)
                    stack.append(importer)
        return found - reached

    def importers(self) -> list[list[int]]:
        importers: list[list[int]] = [[] for _ in self.discovery.nodes]
        for number, node in enumerate(self.discovery.nodes):
            for link in node.links:
                if link >= 0:
                    importers[link].append(number)
        return importers

    def names_tests(self) -> bool:
        """Whether a test module is named, or a folder that holds nothing else."""
        if self.with_tests or not self.options.infers_tests:
            return False
        if not any(node.test_imports for node in self.discovery.nodes):
            return False
        tests = self.test_modules(self.reached(), True)
        is_part = self.root not in self.folders and len(self.in_folders) > 0
        return not tests.isdisjoint(self.named) or (is_part and self.in_folders <= tests)

    def choose(self) -> set[int]:
        """The modules to check, with all that they import. It also fills in `extent`."""
        self.note_omissions()
        if not self.is_surveyed:
            return self.closure(self.named | self.in_folders, True)
        reached = self.reached()
        tells_tests_apart = self.with_tests or self.options.infers_tests
        tests = self.test_modules(reached) if tells_tests_apart else set()
        for number in reached:
            self.discovery.refuse_test_imports(number)
        wanted = set(self.named)
        if self.with_tests:
            if not (self.tests or tests or self.options.is_in_batch):
                raise ProjectError("no-tests", path=self.root)
            wanted |= self.tests | tests
        required = self.closure(wanted, True)
        if not self.options.reachable_only:
            chosen = required | self.closure(self.in_folders - tests, True)
        else:
            chosen = required | self.closure(self.in_folders & reached, True)
        if not chosen and self.options.reachable_only:
            if not self.options.is_in_batch:
                raise ProjectError("nothing-reachable", path=self.folders[0])
            self.extent.lacks_programs = True
        if reached:
            self.extent.unreached = self.own_paths(chosen - reached - required)
        left_out = (tests if self.root in self.folders else tests & self.in_folders) - chosen
        self.extent.test_modules = self.own_paths(left_out)
        if left_out and not left_out <= self.test_modules(reached, True):
            self.extent.absent_test_packages = self.project.absent_test_packages()
        return chosen

    def own_paths(self, numbers: set[int]) -> list[str]:
        files = [self.discovery.nodes[number].source.file for number in numbers]
        return sorted([file.path for file in files if file.is_own])

    def note_omissions(self) -> None:
        extent = self.extent
        extent.broken_links = self.project.broken_links()
        extent.looping_links = self.project.looping_links()
        for folder in [] if self.options.is_in_batch else self.folders:
            for other in projects_below(folder, self.files, _FOLDERS_SEARCHED):
                path = relative_path(self.root, other)
                if other != self.root and path not in extent.projects:
                    extent.projects.append(path)
