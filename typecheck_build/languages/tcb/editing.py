"""What `languages.editing` needs to know of .tcb."""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import PATTERN, TYPE
from typecheck_build.hints import Final, final
from typecheck_build.languages.editing.sites import DECLARATION, IMPORT_CLAUSE, TERM
from typecheck_build.languages.editing.support import EditorSupport
from typecheck_build.languages.editing.trivia import Trivia
from typecheck_build.languages.interface import Interface
from typecheck_build.languages.names.source_map import TopLevel
from typecheck_build.languages.protocol import Item
from typecheck_build.languages.tcb.advice import TcbSurface
from typecheck_build.languages.tcb.outline import TcbItem, TcbOutline
from typecheck_build.languages.tcb.prelude import PRELUDE_IMPORT

_TRIVIA: Final = re.compile(r'--[^\n]*|\{-|"(?:[^"\\\n]+|\\.)*+"?')
_KEYWORDS: Final = {
    TERM: ["case", "else", "end", "if", "in", "let", "of", "then"],
    DECLARATION: ["foreign", "import", "type", "type alias"],
    IMPORT_CLAUSE: ["as", "exposing"],
}


@final
class TcbSupport(EditorSupport):
    def __init__(self, outline: TcbOutline) -> None:
        super().__init__(outline, Trivia(outline.text, _TRIVIA, ["{-"]), "|")
        self.tcb_outline = outline

    def definition_start(self, item: Item) -> int:
        assert isinstance(item, TcbItem)
        return item.definition.start

    def keywords(self, site_kind: str) -> list[str]:
        return _KEYWORDS.get(site_kind, [])

    def own_names(self, namespace: str) -> list[str]:
        surface = TcbSurface(self.tcb_outline)
        names = [name for name in (surface.types if namespace == TYPE else surface.values) if name]
        return sorted([name for name in names if namespace != PATTERN or name[0].istitle()])

    def exposed_names(self, namespace: str, module: str, interface: Interface) -> list[str]:
        if module == PRELUDE_IMPORT:
            return interface.names()
        imports = [entry for entry in self.tcb_outline.written_imports if entry.module == module]
        return [name for entry in imports for name in entry.exposed]

    def doc_comment(self, declaration: TopLevel) -> Span | None:
        """The comment that ends on the line above it."""
        text, start = self.text, declaration.start
        block = self.block_comment_before(start)
        if block is not None:
            return block if text.count("\n", block.end, start) == 1 else None
        while start and text.startswith("--", line := text.rfind("\n", 0, start - 1) + 1):
            start = line
        return Span(start, declaration.start) if start < declaration.start else None
