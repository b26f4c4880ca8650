"""What `languages.editing` needs to know of Elm."""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import PATTERN, TYPE, Symbol
from typecheck_build.hints import Final, final
from typecheck_build.languages.editing.sites import DECLARATION, IMPORT_CLAUSE, TERM
from typecheck_build.languages.editing.support import EditorSupport
from typecheck_build.languages.editing.trivia import Trivia
from typecheck_build.languages.elm.exports import RECORD
from typecheck_build.languages.elm.imports import Imported
from typecheck_build.languages.elm.outline import ElmOutline
from typecheck_build.languages.elm.syntax.chunks import DOC
from typecheck_build.languages.elm.syntax.contents import ALIAS
from typecheck_build.languages.elm.syntax.header import ElmImport
from typecheck_build.languages.elm.syntax.type_index import TypeIndex
from typecheck_build.languages.interface import Interface
from typecheck_build.languages.names.source_map import TopLevel
from typecheck_build.languages.protocol import Item

_TRIVIA: Final = re.compile(
    r'--[^\n]*|\{-|"""(?:[^"\\]+|\\.|"(?!""))*+(?:""")?|"(?:[^"\\\n]+|\\[^\n])*+"?'
    r"|'(?:[^'\\\n]+|\\[^\n])*+'?|\[glsl\|.*?(?:\|\]|\Z)",
    re.DOTALL,
)
_RECORD_ALIAS: Final = re.compile(r"[^=]*=\s*\{")
_KEYWORDS: Final = {
    TERM: ["case", "else", "if", "in", "let", "of", "then"],
    DECLARATION: ["import", "module", "port", "type", "type alias"],
    IMPORT_CLAUSE: ["as", "exposing"],
}


@final
class ElmSupport(EditorSupport):
    def __init__(self, outline: ElmOutline) -> None:
        super().__init__(outline, Trivia(outline.text, _TRIVIA, ["{-", '"""', "[glsl|"]), "")
        self.contents = outline.contents()

    def definition_start(self, item: Item) -> int:
        return self.contents.values[item.name].name_start

    def keywords(self, site_kind: str) -> list[str]:
        return _KEYWORDS.get(site_kind, [])

    def own_names(self, namespace: str) -> list[str]:
        contents = self.contents
        if namespace == TYPE:
            return [*contents.types, "List"]
        constructors = list(TypeIndex(contents).unions())
        if namespace == PATTERN:
            return constructors
        records = [
            alias.name
            for alias in contents.types.values()
            if alias.kind == ALIAS and _RECORD_ALIAS.match(self.text, alias.start, alias.end)
        ]
        return [*contents.values, *constructors, *records]

    def exposed_names(self, namespace: str, module: str, interface: Interface) -> list[str]:
        names: list[str] = []
        for entry in self.contents.preamble.imports:
            if entry.module == module and (entry.exposing.is_all or entry.exposing.listed):
                imported = Imported(entry, interface)
                names += [name for name in interface.names() if imported.exposes(namespace, name)]
        return names

    def list_entry(self, constructor: Symbol, interface: Interface) -> str:
        owner = Imported(ElmImport(0, 0, "", True), interface).owner(constructor.name)
        return constructor.name if owner == RECORD else f"{owner}(..)"

    def doc_comment(self, declaration: TopLevel) -> Span | None:
        comment, of_module = self.block_comment_before(declaration.start), self.module_doc()
        if comment is None or (of_module is not None and comment.start == of_module.start):
            return None
        return comment if self.text.startswith(DOC, comment.start) else None

    def module_doc(self) -> Span | None:
        """It lies between the header and the first import or declaration."""
        contents = self.contents
        docs = [each for each in self.trivia.blocks() if self.text.startswith(DOC, each.start)]
        starts = [each.start for each in contents.preamble.imports if not each.is_implicit]
        starts += [each.start for each in [*contents.values.values(), *contents.types.values()]]
        if contents.preamble.header is None or not docs:
            return None
        return docs[0] if docs[0].start < min(starts, default=len(self.text)) else None
