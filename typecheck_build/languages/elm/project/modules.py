"""An Elm project: its source folders, its packages, and which modules each may import."""

from __future__ import annotations

import os

from typecheck_build.hints import Final, final
from typecheck_build.languages.elm.builtins import CORE
from typecheck_build.languages.elm.project.manifest import Manifest, read_manifest
from typecheck_build.languages.elm.project.packages import Installed, Package
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files
from typecheck_build.project.layout import (
    FolderProject,
    ModuleFile,
    Purpose,
    SourceFolder,
    is_within,
    relative_path,
)
from typecheck_build.project.settings import ELM_FILE

SUFFIX: Final = ".elm"
_TESTS: Final = "tests"


@final
class _View:
    """What the modules of one package can import: its own, and what its dependencies expose."""

    def __init__(self, folders: list[SourceFolder], dependencies: list[Package]) -> None:
        self.folders = folders
        self.exposers: dict[str, list[Package]] = {}
        for package in dependencies:
            for name in package.manifest.exposed:
                self.exposers.setdefault(name, []).append(package)
        self.found: dict[str, list[ModuleFile]] = {}

    def find(self, name: str) -> list[ModuleFile]:
        modules = self.found.get(name)
        if modules is None:
            candidates = [folder.find(name) for folder in self.folders]
            modules = [module for module in candidates if module is not None]
            for package in self.exposers.get(name, []):
                exposed = package.source.find(name)
                if exposed is None:
                    raise package.damaged(name)
                modules.append(exposed)
            self.found[name] = modules
        return modules


@final
class ElmProject(FolderProject):
    """An application or a package: finds its modules, and resolves imports to files."""

    def __init__(
        self, root: str, files: Files, sources: list[str] | None, with_tests: bool
    ) -> None:
        manifest = read_manifest(os.path.join(root, ELM_FILE), files, is_own=True)
        super().__init__(root, files, SUFFIX, manifest.name)
        self.manifest = manifest
        self.exposed = set(manifest.exposed)
        self.installed = Installed(files, manifest.elm_version)
        self.packages = _choose_packages(manifest, self.installed, with_tests)
        self.add_folders(sources or manifest.sources)
        if not sources:
            self.refuse_repeated_folder()
        self.views: dict[str, _View] = {}
        self.own_view = self.test_view = self.view(list(self.folders), list(manifest.direct))
        self.sources = list(self.folders)
        self.is_nested = any(len(self.holders(folder.location)) > 1 for folder in self.sources)
        self.tests = SourceFolder(files, os.path.join(root, _TESTS), _TESTS, SUFFIX, "", True)
        self.with_tests = with_tests
        self.test_packages: dict[str, Package | None] | None = None
        self.swept: list[ModuleFile] | None = None
        if with_tests:
            self.add_tests()

    def refuse_repeated_folder(self) -> None:
        paths = self.manifest.sources
        places = [os.path.realpath(os.path.join(self.root, path)) for path in paths]
        for index, place in enumerate(places):
            if place in places[:index]:
                raise ProjectError("repeated-folder", path=self.manifest.path, folder=paths[index])

    def add_tests(self) -> None:
        self.folders = [folder for folder in self.folders if folder.location != self.tests.location]
        self.folders.append(self.tests)
        names = {**self.manifest.direct, **self.manifest.test_direct}
        self.test_view = self.view(self.folders, list(names))

    def view(self, folders: list[SourceFolder], dependencies: list[str]) -> _View:
        return _View(folders, [self.packages[name] for name in dependencies])

    def view_of(self, importer: ModuleFile) -> _View:
        if importer.is_own:
            is_test = self.with_tests and importer.path.startswith(_TESTS + "/")
            return self.test_view if is_test else self.own_view
        view = self.views.get(importer.package)
        if view is None:
            package = self.packages[importer.package]
            view = self.view([package.source], list(package.manifest.direct))
            self.views[importer.package] = view
        return view

    # Which modules there are.

    def entries(self, paths: list[str]) -> list[ModuleFile]:
        is_whole_package = self.manifest.name != "" and not paths
        return self.exposed_modules() if is_whole_package else super().entries(paths)

    def own_modules(self) -> list[ModuleFile]:
        if self.swept is None:
            self.swept = self.once_each(super().own_modules())
        return list(self.swept)

    def under(self, path: str) -> list[ModuleFile]:
        modules = super().under(path)
        return modules if self.files.is_file(path) else self.once_each(modules)

    def once_each(self, modules: list[ModuleFile]) -> list[ModuleFile]:
        """Keeps one module per file. Nested or linked source folders give a file several names."""
        real = {path: each for folder in self.folders for path, each in folder.real_paths.items()}
        if not self.is_nested and len(set(real.values())) == len(real):
            return modules
        by_file: dict[tuple[str, str], list[ModuleFile]] = {}
        for module in modules:
            folder, name = os.path.split(module.location)
            by_file.setdefault((real[folder], name), []).append(module)
        return [self.as_declared(spellings) for spellings in by_file.values()]

    def as_declared(self, spellings: list[ModuleFile]) -> ModuleFile:
        """Of a file's possible modules, the one that its header names, or else the shortest."""
        if len(spellings) > 1:
            declared = self.declared_name(spellings[0].location)
            spellings = [each for each in spellings if each.name == declared] or spellings
        return min(spellings, key=_length_and_path)

    def declared_name(self, location: str) -> str:
        from typecheck_build.languages.elm.syntax.preamble import Preamble

        header = Preamble(self.files.consult(location).decode("utf-8", "replace"), "").header
        return "" if header is None else header.name

    def holders(self, path: str) -> list[SourceFolder]:
        return [folder for folder in self.sources if is_within(path, folder.location)]

    def entry(self, path: str) -> ModuleFile:
        """The module of a named file. Links are resolved first, as the compiler does."""
        real = self.files.real_path(path)
        if not real.endswith(SUFFIX):
            raise ProjectError("wrong-suffix", path=path, suffix=SUFFIX)
        holders = [
            folder
            for folder in self.folders
            if folder is not self.tests and is_within(real, folder.real_path(folder.location))
        ]
        if len(holders) > 1:
            first, second = holders[0].location, holders[1].location
            raise ProjectError("nested-folders", path=path, first=first, second=second)
        if not holders:
            return self.outside_entry(path, real)
        modules = holders[0].under(real)
        if not modules:
            raise ProjectError("misnamed-file", path=path)
        _refuse_rivals([file for file in self.own_view.find(modules[0].name) if file.is_own])
        return modules[0]

    def outside_entry(self, path: str, real: str) -> ModuleFile:
        """The module of a named file outside the source folders, whose header may have any name."""
        spellings = self.spellings(path) if path.endswith(SUFFIX) else []
        if not spellings:
            return self.nameless(path)
        if self.is_test_path(path) or self.declared_name(path) == spellings[0].name:
            return spellings[0]
        shown = relative_path(self.files.real_path(self.root), real)
        return ModuleFile("", shown, real, self.package, True)

    def is_program(self, file: ModuleFile, defines_main: bool) -> bool:
        return defines_main or (file.is_own and file.name in self.exposed)

    def exposed_modules(self) -> list[ModuleFile]:
        if not self.manifest.exposed:
            raise ProjectError("nothing-exposed", path=self.manifest.path)
        modules: list[ModuleFile] = []
        for name in self.manifest.exposed:
            found = self.own_view.find(name)
            if not found:
                raise ProjectError("missing-exposed-module", path=self.manifest.path, module=name)
            _refuse_rivals(found)
            if found[0].is_own:
                modules.append(found[0])
        return modules

    # What an import means.

    def find(self, name: str, importer: ModuleFile) -> list[ModuleFile]:
        found = self.view_of(importer).find(name)
        return [each for each in found if self.is_so_named(each)] if self.is_nested else found

    def is_so_named(self, file: ModuleFile) -> bool:
        if not file.is_own or len(self.holders(file.location)) < 2:
            return True
        return self.as_declared(self.spellings(file.location)).name == file.name

    def module_names(self, importer: ModuleFile) -> list[str]:
        return [*super().module_names(importer), *self.view_of(importer).exposers]

    def purpose(self) -> Purpose:
        manifest, purpose = self.manifest, Purpose()
        purpose.public = manifest.exposed
        purpose.tests = _TESTS if self.tests.modules([]) else ""
        purpose.test_modules = ["Test", "Expect", "Fuzz"]
        purpose.manifest = ELM_FILE
        required = [CORE] if manifest.name else [CORE, "elm/json"]
        purpose.dependencies = [name for name in manifest.direct if name not in required]
        purpose.test_dependencies = list(manifest.test_direct)
        return purpose

    def damaged(self, file: ModuleFile, module: str) -> ProjectError:
        return self.packages[file.package].damaged(module)

    # Tests.

    def has_tests(self) -> bool:
        return True

    def is_test_path(self, path: str) -> bool:
        return is_within(path, self.tests.location)

    def test_modules(self) -> list[ModuleFile]:
        return self.once_each(self.tests.modules([])) if self.with_tests else []

    def test_source(self, name: str) -> str:
        for package in self.installed_test_packages().values():
            if package is not None and name in package.manifest.exposed:
                return package.name
        return "" if self.tests.find(name) is None else _TESTS + "/"

    def find_for_tests(self, name: str) -> list[ModuleFile]:
        return self.test_view.find(name)

    def absent_test_packages(self) -> list[str]:
        return [name for name, found in self.installed_test_packages().items() if found is None]

    def installed_test_packages(self) -> dict[str, Package | None]:
        """The test dependencies, with None for one that is not installed.

        Without `--tests`, they are read only to explain an unknown import.
        """
        if self.test_packages is None:
            self.test_packages = {
                name: self.packages.get(name) or self.installed.open_any(name, wanted)
                for name, wanted in self.manifest.test_direct.items()
            }
        return self.test_packages


def _length_and_path(module: ModuleFile) -> tuple[int, str]:
    return len(module.name), module.path


def _refuse_rivals(files: list[ModuleFile]) -> None:
    if len(files) > 1:
        first, second = [file.path if file.is_own else file.package for file in files[:2]]
        raise ProjectError("repeated-module", module=files[0].name, first=first, second=second)


def _choose_packages(
    manifest: Manifest, installed: Installed, with_tests: bool
) -> dict[str, Package]:
    if manifest.name != CORE and CORE not in manifest.direct:
        raise ProjectError("required-package", path=manifest.path, name=CORE)
    wanted = {**manifest.direct, **manifest.indirect}
    if not manifest.name and "elm/json" not in wanted:
        raise ProjectError("required-package", path=manifest.path, name="elm/json")
    if with_tests:
        wanted = {**manifest.test_indirect, **manifest.test_direct, **wanted}
    return installed.newest(wanted) if manifest.name else installed.pinned(manifest, wanted)
