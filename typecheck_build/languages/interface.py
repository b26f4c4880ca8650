"""A module's exports. The engine stores them, so that importers never read the module's text."""

from __future__ import annotations

from typecheck_build.checker.symbols import PATTERN, TYPE, VALUE, Symbol
from typecheck_build.hints import final, mypyc_attr


@final
class Export:
    """All that one bare name means to importers, in each namespace where it means anything.

    `note` is for whatever else the front end's importers must know about the name.
    """

    def __init__(
        self,
        value: Symbol | None = None,
        pattern: Symbol | None = None,
        type: Symbol | None = None,
        note: str = "",
    ) -> None:
        self.value = value
        self.pattern = pattern
        self.type = type
        self.note = note


@mypyc_attr(allow_interpreted_subclasses=True)
class Interface:
    """The exports of one module. `is_whole` is false if an error there may hide some of them.

    The engine records each name that an importer asks for. A change to any other name does not
    invalidate that importer.
    """

    def __init__(self, is_whole: bool) -> None:
        self.is_whole = is_whole

    def symbol(self, namespace: str, name: str) -> Symbol | None:
        raise NotImplementedError

    def note(self, name: str) -> str | None:
        """The `Export.note` of a name, or None if the name is not exported."""
        raise NotImplementedError

    def names(self) -> list[str]:
        """All exported names, sorted. Calling this makes the importer depend on every export."""
        raise NotImplementedError


@final
class ExportTable(Interface):
    """An interface as a front end builds it."""

    def __init__(self, exports: dict[str, Export], is_whole: bool = True) -> None:
        super().__init__(is_whole)
        self.exports = exports

    def symbol(self, namespace: str, name: str) -> Symbol | None:
        export = self.exports.get(name)
        if export is None:
            return None
        if namespace == VALUE:
            return export.value
        if namespace == TYPE:
            return export.type
        return export.pattern if namespace == PATTERN else None

    def note(self, name: str) -> str | None:
        export = self.exports.get(name)
        return None if export is None else export.note

    def names(self) -> list[str]:
        return sorted(self.exports)
