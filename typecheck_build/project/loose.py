"""A project that checks every source file, also those whose names do not start in upper case."""

from __future__ import annotations

import os

from typecheck_build.hints import Final, mypyc_attr
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import PROJECT_FILES
from typecheck_build.project.layout import FolderProject, ModuleFile, is_within, relative_path

# A folder that holds one of these is another project, a Python environment or a cache.
_FOREIGN_MARKS: Final = (*PROJECT_FILES, "pyvenv.cfg", "CACHEDIR.TAG")


@mypyc_attr(allow_interpreted_subclasses=True)
class LooseProject(FolderProject):
    def entries(self, paths: list[str]) -> list[ModuleFile]:
        found: list[ModuleFile] = []
        for path in paths or [folder.location for folder in self.folders]:
            modules = [module for folder in self.folders for module in folder.under(path)]
            loose = self.loose_files(path, {module.location for module in modules})
            found += [*modules, *loose] if loose or not paths else self.under(path)
        return [file if file.name else self.loose_file(file.location) for file in found]

    def module_names(self, importer: ModuleFile) -> list[str]:
        if not self.own_names:
            self.own_names = [file.name for file in self.entries([]) if file.name]
        return self.own_names

    def loose_file(self, location: str) -> ModuleFile:
        shown = self.path_of(location)
        return ModuleFile(self.loose_name(location), shown, location, self.package, True)

    def loose_name(self, location: str) -> str:
        """The name by which an import finds the file, if there is one."""
        for folder in self.folders:
            if is_within(location, folder.location):
                inner = relative_path(folder.location, location).removesuffix(self.suffix)
                return "" if "." in inner else inner.replace("/", ".")
        return ""

    def loose_files(self, path: str, named: set[str]) -> list[ModuleFile]:
        tops = [folder.location for folder in self.folders]
        folders = [top for top in tops if is_within(top, path)]
        if any(is_within(path, top) for top in tops):
            folders = [path]
        found: list[ModuleFile] = []
        for folder in folders:
            for name, is_folder in self.files.listing(folder).items():
                location = os.path.join(folder, name)
                if name.startswith(".") or location in named:
                    continue
                if is_folder and self.is_searched(location):
                    folders.append(location)
                elif not is_folder and name.endswith(self.suffix):
                    found.append(self.loose_file(location))
        return found

    def is_searched(self, folder: str) -> bool:
        if os.path.islink(folder):
            return False
        try:
            entries = self.files.listing(folder)  # a failure is recorded as an input too
        except ProjectError:
            return False
        return os.access(folder, os.X_OK) and not any(mark in entries for mark in _FOREIGN_MARKS)
