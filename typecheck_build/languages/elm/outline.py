"""What the text of an Elm file says by itself."""

from __future__ import annotations

from typing import final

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

    def items(self) -> list[Item]:
        return self.contents().items
