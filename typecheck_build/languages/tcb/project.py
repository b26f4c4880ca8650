"""The files of a .tcb project: its modules, the prelude, and files that are no module."""

from __future__ import annotations

import os
from typing import Final, final

from typecheck_build.languages.tcb.prelude import PRELUDE_IMPORT, prelude_file
from typecheck_build.project.layout import FolderProject, ModuleFile, is_within, relative_path
from typecheck_build.project.settings import SETTINGS_FILE

# A folder that holds one of these is another project, a Python environment or a cache.
_FOREIGN_MARKS: Final = (SETTINGS_FILE, "pyvenv.cfg", "CACHEDIR.TAG")


@final
class TcbProject(FolderProject):
    def find(self, name: str, importer: ModuleFile) -> list[ModuleFile]:
        if name == PRELUDE_IMPORT:
            return [prelude_file()] if importer.is_own else []
        return self.find_own(name)

    def entries(self, paths: list[str]) -> list[ModuleFile]:
        """A file such as `scratch.tcb` cannot be imported, but it is checked like any other."""
        found: list[ModuleFile] = []
        for path in paths or [folder.location for folder in self.folders]:
            modules = [module for folder in self.folders for module in folder.under(path)]
            nameless = self.nameless(path, {module.location for module in modules})
            found += [*modules, *nameless] if nameless or not paths else self.under(path)
        return found

    def nameless(self, path: str, named: set[str]) -> list[ModuleFile]:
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
                    shown = relative_path(self.root, location)
                    found.append(ModuleFile("", shown, location, self.package, True))
        return found

    def is_searched(self, folder: str) -> bool:
        if os.path.islink(folder) or not os.access(folder, os.R_OK | os.X_OK):
            return False
        return not any(mark in self.files.listing(folder) for mark in _FOREIGN_MARKS)
