"""The files of a .tcb project: its modules, the prelude, and files that are no module."""

from __future__ import annotations

from typecheck_build.hints import final
from typecheck_build.languages.tcb.prelude import PRELUDE_IMPORT, prelude_file
from typecheck_build.project.layout import ModuleFile
from typecheck_build.project.loose import LooseProject


@final
class TcbProject(LooseProject):
    def find(self, name: str, importer: ModuleFile) -> list[ModuleFile]:
        if name == PRELUDE_IMPORT:
            return [prelude_file()] if importer.is_own else []
        return self.find_own(name)

    def loose_name(self, location: str) -> str:
        """A file such as `scratch.tcb` cannot be imported, but it is checked like any other."""
        return ""
