"""The .tcb language, as the engine sees it."""

from __future__ import annotations

from typecheck_build.checker.dialect import Dialect
from typecheck_build.hints import TYPE_CHECKING, final
from typecheck_build.languages.protocol import Context, Language, Outline, Scope
from typecheck_build.languages.tcb.outline import TcbOutline
from typecheck_build.languages.tcb.prelude import BOOL, LIST
from typecheck_build.languages.tcb.project import TcbProject
from typecheck_build.languages.tcb.scope import TcbScope
from typecheck_build.project.files import Files
from typecheck_build.project.layout import ModuleFile, Project

if TYPE_CHECKING:
    from typecheck_build.languages.advice.surface import Surface
    from typecheck_build.languages.names.source_map import SourceMap


@final
class Tcb(Language):
    def suffix(self) -> str:
        return ".tcb"

    def dialect(self) -> Dialect:
        return Dialect(BOOL, LIST, generalize_lets=self.settings.generalize_lets)

    def project(self, root: str, files: Files, with_tests: bool) -> Project:
        project = TcbProject(root, files, self.suffix())
        project.add_folders(self.settings.sources)
        return project

    def outline(self, file: ModuleFile, text: str) -> Outline:
        return TcbOutline(text)

    def scope(self, file: ModuleFile, outline: Outline, context: Context) -> Scope:
        assert isinstance(outline, TcbOutline)
        return TcbScope(file, outline, context, self.dialect())

    def surface(self, outline: Outline) -> Surface:
        from typecheck_build.languages.tcb.advice import TcbSurface

        assert isinstance(outline, TcbOutline)
        return TcbSurface(outline)

    def source_map(self, outline: Outline) -> SourceMap:
        from typecheck_build.languages.tcb.source_map import TcbSourceMap

        assert isinstance(outline, TcbOutline)
        return TcbSourceMap(outline, self.dialect())
