"""The text of one module, and what follows from the text alone."""

from __future__ import annotations

from bisect import bisect_right

from typecheck_build.hints import TYPE_CHECKING, Final, final
from typecheck_build.languages.protocol import Item, Language, Outline
from typecheck_build.project.decoding import Decoded
from typecheck_build.project.files import Files, SourceChangedError
from typecheck_build.project.layout import ModuleFile

if TYPE_CHECKING:
    from typecheck_build.languages.names.source_map import SourceMap

MAIN: Final = "main"  # the item that makes a module a program


@final
class Source:
    """A file known by its digest, size and imports. Most runs never need the text of most files."""

    def __init__(self, file: ModuleFile, language: Language, files: Files) -> None:
        self.file = file
        self.language = language
        self.files = files
        self.digest = 0  # until some process has read it
        self.size = 0
        self.joined_imports = ""  # a decoded graph omits most: see `Module.import_names`
        self.defines_main = False  # known only for the project's own modules
        self._decoded: Decoded | None = None
        self._outline: Outline | None = None
        self._items: list[Item] | None = None
        self._source_map: SourceMap | None = None

    def read(self, will_be_checked: bool) -> None:
        """Finds its digest, size and imports. If it will be checked anyway, it is also outlined."""
        data = self.files.read(self.file.location)
        self.digest, self.size = self.files.digest(self.file.location), len(data)
        names = None if will_be_checked else self.language.skim(self.file, data)
        if self.file.is_own and (will_be_checked or self.may_define_main(data, names is not None)):
            self.defines_main = any(item.name == MAIN for item in self.items())
        if names is None:
            names = [entry.module for entry in self.outline().imports()]
        self.joined_imports = "\0".join(list(dict.fromkeys(names)))
        if will_be_checked:
            self.items()

    def may_define_main(self, data: bytes, is_skimmed: bool) -> bool:
        """Few files pass this test, which spares finding the items of the others."""
        if is_skimmed:
            return b"\nmain" in data or (b"\r" in data and b"\rmain" in data)
        return MAIN in self.outline().text

    def imports(self) -> list[str]:
        return self.joined_imports.split("\0") if self.joined_imports else []

    def data(self) -> bytes:
        data = self.files.read(self.file.location)
        if self.files.digest(self.file.location) != self.digest:
            raise SourceChangedError
        return data

    def decoded(self) -> Decoded:
        if self._decoded is None:
            self._decoded = self.language.decode(self.data())
            self.files.release(self.file.location)
        return self._decoded

    def outline(self) -> Outline:
        if self._outline is None:
            self._outline = self.language.outline(self.file, self.decoded().text)
        return self._outline

    def items(self) -> list[Item]:
        if self._items is None:
            self._items = self.outline().items()
        return self._items

    def source_map(self) -> SourceMap | None:
        if self._source_map is None:
            self._source_map = self.language.source_map(self.outline())
        return self._source_map

    def item_at(self, offset: int) -> Item | None:
        """The item whose text holds `offset`."""
        items = self.items()
        after = bisect_right(items, offset, key=_start)
        return items[after - 1] if after and offset < items[after - 1].end else None

    def release(self) -> None:
        """Frees the text and its outline. They are read again if anything asks."""
        self._decoded = self._outline = self._items = self._source_map = None


def _start(item: Item) -> int:
    return item.start
