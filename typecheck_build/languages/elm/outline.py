"""The outline of an Elm file: its imports at once, and its declarations on demand."""

from __future__ import annotations

from typecheck_build.hints import final
from typecheck_build.languages.elm.syntax.chunks import DOC, Chunker
from typecheck_build.languages.elm.syntax.contents import Contents
from typecheck_build.languages.elm.syntax.preamble import Preamble
from typecheck_build.languages.protocol import Import, Item, Outline


@final
class ElmOutline(Outline):
    def __init__(self, text: str, package: str) -> None:
        super().__init__(text)
        self.package = package
        self.preamble = Preamble(text, package)
        self._contents: Contents | None = None

    def contents(self) -> Contents:
        if self._contents is None:
            self._contents = Contents(self.preamble, self.package)
        return self._contents

    def imports(self) -> list[Import]:
        return list(self.preamble.imports)

    def imports_at(self) -> int:
        if self.preamble.header is None or any(not each.is_implicit for each in self.imports()):
            return super().imports_at()
        chunker = Chunker(self.text)
        header, following = chunker.next(), chunker.next()
        last = following if following is not None and following.word == DOC else header
        line = self.text.find("\n", 0 if last is None else last.end) + 1
        is_blank = self.text.startswith(("\n", "\r\n"), line)
        return self.text.find("\n", line) + 1 if is_blank else line

    def items(self) -> list[Item]:
        return self.contents().items
