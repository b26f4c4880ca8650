"""The source map of a module, whether or not its front end makes one."""

from __future__ import annotations

from typecheck_build.checker.problems import RefusalError
from typecheck_build.checker.symbols import VALUE
from typecheck_build.engine.incremental.program import Module
from typecheck_build.hints import final
from typecheck_build.languages.names.items import ItemNames
from typecheck_build.languages.names.source_map import ITEM, Occurrence, SourceMap, TopLevel


def source_map(module: Module) -> SourceMap:
    return module.source.source_map() or ItemsOnly(module)


@final
class ItemsOnly(SourceMap):
    """The fallback map, made from items and their terms. It is too incomplete for rename."""

    def __init__(self, module: Module) -> None:
        super().__init__(module.source.decoded().text)
        self.module = module

    def declarations(self) -> list[TopLevel]:
        found: list[TopLevel] = []
        for item in self.module.source.items():
            name = self.module.scope().locate(VALUE, item.name) or item
            found.append(TopLevel(item.start, item.end, ITEM, item.name, name.start))
        return found

    def occurrences(self, declaration: TopLevel) -> list[Occurrence]:
        module = self.module
        item = module.source.item_at(declaration.start)
        if item is None:
            return []
        names = ItemNames(self.text[item.start : item.end], item.start)
        try:
            return names.occurrences(module.scope().lower(item, names), module.program.dialect)
        except RefusalError:
            return []
