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
)
from typecheck_build.project.settings import ELM_FILE

SUFFIX: Final = ".elm"
_TESTS: Final = "tests"


@final
class _View:
    """What the modules of one package can import: its own, and what its dependencies expose."""

    def __init__(self, folders: list[SourceFolder], dependencies: list[Package]) -> None:
        self.folders = folders
        self.exposers: dict[str, list[SourceFolder]] = {}
        for package in dependencies:
            for name in package.manifest.exposed:
                self.exposers.setdefault(name, []).append(package.source)
        self.found: dict[str, list[ModuleFile]] = {}

    def find(self, name: str) -> list[ModuleFile]:
        modules = self.found.get(name)
        if modules is None:
            candidates = [
                folder.find(name) for folder in self.folders + self.exposers.get(name, [])
            ]
            modules = self.found[name] = [module for module in candidates if module is not None]
        return modules


@final
class ElmProject(FolderProject):
    def __init__(
        self, root: str, files: Files, sources: list[str] | None, with_tests: bool
    ) -> None:
        manifest = read_manifest(os.path.join(root, ELM_FILE), files, is_own=True)
        super().__init__(root, files, SUFFIX, manifest.name)
        self.manifest = manifest
        self.packages = _choose_packages(manifest, files, with_tests)
        self.add_folders(sources or manifest.sources)
        if not sources:
            self.refuse_repeated_folder()
        self.views: dict[str, _View] = {}
        self.own_view = self.test_view = self.view(list(self.folders), list(manifest.direct))
        self.tests: SourceFolder | None = None
        if with_tests:
            self.add_tests()

    def refuse_repeated_folder(self) -> None:
        paths = self.manifest.sources
        places = [os.path.realpath(os.path.join(self.root, path)) for path in paths]
        for index, place in enumerate(places):
            if place in places[:index]:
                raise ProjectError("repeated-folder", path=self.manifest.path, folder=paths[index])

    def add_tests(self) -> None:
        location = os.path.join(self.root, _TESTS)
        if not self.files.is_folder(location):
            raise ProjectError("no-source-folder", path=location)
        self.tests = SourceFolder(self.files, location, _TESTS, SUFFIX, "", True)
        self.folders = [folder for folder in self.folders if folder.location != location]
        self.folders.append(self.tests)
        names = {**self.manifest.direct, **self.manifest.test_direct}
        self.test_view = self.view(self.folders, list(names))

    def view(self, folders: list[SourceFolder], dependencies: list[str]) -> _View:
        return _View(folders, [self.packages[name] for name in dependencies])

    def view_of(self, importer: ModuleFile) -> _View:
        if importer.is_own:
            is_test = self.tests is not None and importer.path.startswith(_TESTS + "/")
            return self.test_view if is_test else self.own_view
        view = self.views.get(importer.package)
        if view is None:
            package = self.packages[importer.package]
            view = self.view([package.source], list(package.manifest.direct))
            self.views[importer.package] = view
        return view

    def entries(self, paths: list[str]) -> list[ModuleFile]:
        is_whole_package = self.manifest.name != "" and not paths
        modules = self.exposed_modules() if is_whole_package else super().entries(paths)
        return modules if self.tests is None else modules + self.tests.modules([])

    def under(self, path: str) -> list[ModuleFile]:
        modules = super().under(path)
        if self.files.is_file(path):
            self.check_entry(path, modules[0].name)
        return modules

    def check_entry(self, path: str, name: str) -> None:
        """A file in a source folder must be a module that an import could name, and just one."""
        real = os.path.realpath(path)
        holders = [
            folder.location
            for folder in self.folders
            if folder is not self.tests and is_within(real, os.path.realpath(folder.location))
        ]
        if len(holders) > 1:
            raise ProjectError("nested-folders", path=path, first=holders[0], second=holders[1])
        if holders and not name:
            raise ProjectError("misnamed-file", path=path)
        if holders:
            _refuse_rivals([file for file in self.own_view.find(name) if file.is_own])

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

    def find(self, name: str, importer: ModuleFile) -> list[ModuleFile]:
        return self.view_of(importer).find(name)

    def module_names(self, importer: ModuleFile) -> list[str]:
        return [*super().module_names(importer), *self.view_of(importer).exposers]

    def purpose(self) -> Purpose:
        manifest, purpose = self.manifest, Purpose()
        purpose.public = manifest.exposed
        location = os.path.join(self.root, _TESTS)
        tests = SourceFolder(self.files, location, _TESTS, SUFFIX, "", True)
        purpose.tests = _TESTS if self.files.is_folder(location) and tests.modules([]) else ""
        purpose.test_modules = ["Test", "Expect", "Fuzz"]
        purpose.manifest = ELM_FILE
        required = [CORE] if manifest.name else [CORE, "elm/json"]
        purpose.dependencies = [name for name in manifest.direct if name not in required]
        purpose.test_dependencies = list(manifest.test_direct)
        return purpose


def _refuse_rivals(files: list[ModuleFile]) -> None:
    if len(files) > 1:
        first, second = [file.path if file.is_own else file.package for file in files[:2]]
        raise ProjectError("repeated-module", module=files[0].name, first=first, second=second)


def _choose_packages(manifest: Manifest, files: Files, with_tests: bool) -> dict[str, Package]:
    if manifest.name != CORE and CORE not in manifest.direct:
        raise ProjectError("required-package", path=manifest.path, name=CORE)
    installed = Installed(files, manifest.elm_version)
    wanted = {**manifest.direct, **manifest.indirect}
    if not manifest.name and "elm/json" not in wanted:
        raise ProjectError("required-package", path=manifest.path, name="elm/json")
    if with_tests:
        wanted = {**manifest.test_indirect, **manifest.test_direct, **wanted}
    return installed.newest(wanted) if manifest.name else installed.pinned(manifest, wanted)
