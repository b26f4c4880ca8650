"""The `Language` for Elm. It imports lazily, so that a run that finds no change loads no parser."""

from __future__ import annotations

from typecheck_build.checker.dialect import Dialect
from typecheck_build.hints import TYPE_CHECKING, Final, final
from typecheck_build.languages.protocol import Context, Language, Outline, Scope
from typecheck_build.project.decoding import Decoded, decode, detect_encoding, with_line_feeds
from typecheck_build.project.files import Files
from typecheck_build.project.layout import ModuleFile, Project

if TYPE_CHECKING:
    from typecheck_build.languages.advice.surface import Surface
    from typecheck_build.languages.names.source_map import SourceMap

_FIRST_LOOK: Final = 3_000  # bytes, which nearly always reach past the imports


@final
class Elm(Language):
    def suffix(self) -> str:
        return ".elm"

    def dialect(self) -> Dialect:
        from typecheck_build.languages.elm.builtins import DIALECT

        return DIALECT

    def load(self) -> None:
        __import__("typecheck_build.languages.elm.scope")

    def project(self, root: str, files: Files, with_tests: bool) -> Project:
        from typecheck_build.languages.elm.project.modules import ElmProject

        return ElmProject(root, files, self.settings.sources, with_tests)

    def decode(self, data: bytes) -> Decoded:
        encoding, mark = detect_encoding(data)
        if encoding == "UTF-8":
            decoded = decode(data)
            text = decoded.text
            if "\n" in text or "\r" not in text.rstrip():
                return decoded
            return Decoded(with_line_feeds(text), encoding, text.index("\r"), "line-endings")
        # Elm takes only UTF-8. Reading the file anyway spares its importers any error.
        return Decoded(decode(data[mark:], encoding).text, "UTF-8", 0)

    def skim(self, file: ModuleFile, data: bytes) -> list[str] | None:
        from typecheck_build.languages.elm.syntax.skim import skim_imports

        size = _FIRST_LOOK
        while True:
            opening = data if size >= len(data) else data[: data.rfind(b"\n", 0, size) + 1]
            names = skim_imports(opening.decode("utf-8", "replace"), file.package)
            if names is not None or size >= len(data):
                return names
            size *= 4

    def outline(self, file: ModuleFile, text: str) -> Outline:
        from typecheck_build.languages.elm.outline import ElmOutline

        return ElmOutline(text, file.package)

    def scope(self, file: ModuleFile, outline: Outline, context: Context) -> Scope:
        from typecheck_build.languages.elm.outline import ElmOutline
        from typecheck_build.languages.elm.scope import ElmScope

        assert isinstance(outline, ElmOutline)
        return ElmScope(file, outline, context)

    def surface(self, outline: Outline) -> Surface:
        from typecheck_build.languages.elm.advice.surface import ElmSurface
        from typecheck_build.languages.elm.outline import ElmOutline

        assert isinstance(outline, ElmOutline)
        return ElmSurface(outline.contents())

    def source_map(self, outline: Outline) -> SourceMap:
        from typecheck_build.languages.elm.outline import ElmOutline
        from typecheck_build.languages.elm.source_map import ElmSourceMap

        assert isinstance(outline, ElmOutline)
        return ElmSourceMap(outline.contents())
