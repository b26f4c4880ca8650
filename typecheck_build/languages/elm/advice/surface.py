"""The imports and exports of an Elm module, for advice on a name that is not in scope."""

from __future__ import annotations

from typecheck_build.checker.problems import Edit, insertion
from typecheck_build.hints import Final, final
from typecheck_build.languages.advice.surface import Listing, Surface, add_exposing
from typecheck_build.languages.elm.syntax.contents import ALIAS, Contents
from typecheck_build.languages.elm.syntax.header import EVERYTHING, Exposing
from typecheck_build.languages.elm.syntax.type_index import TypeIndex

_OPEN: Final = "(..)"


@final
class ElmSurface(Surface):
    def __init__(self, contents: Contents) -> None:
        self.imports = contents.preamble.imports
        super().__init__([(entry.module, entry.qualifier) for entry in self.imports])
        self.contents = contents
        self.index = TypeIndex(contents)
        header = contents.preamble.header
        self.exposing = EVERYTHING if header is None else header.exposing

    def listing(self, name: str, is_type: bool) -> Listing | None:
        contents = self.contents
        declaration = contents.types.get(name)
        union = None if is_type or not name[:1].isupper() else self.index.unions().get(name)
        if union is not None:
            entry = union.name + _OPEN
        elif name in contents.values or (declaration and (is_type or declaration.kind == ALIAS)):
            entry = name if name[0].isalpha() else f"({name})"
        else:
            return None
        return Listing(entry, _covers(self.exposing, entry))

    def would_receive(self, module: str, entry: str) -> bool:
        return any(_covers(each.exposing, entry) for each in self.imports if each.module == module)

    def add_export(self, entry: str) -> list[Edit]:
        return _extend(self.exposing, [entry])

    def extend_import(self, module: str, entries: list[str]) -> list[Edit]:
        for entry in self.imports:
            if entry.module == module and not entry.is_implicit and not entry.exposing.is_all:
                if entry.exposing.listed:
                    return _extend(entry.exposing, entries)
                return [add_exposing(self.contents.text, entry.end, entries)]
        return []


def _name_in(entry: str) -> str:
    return entry.removesuffix(_OPEN).strip("()")


def _covers(exposing: Exposing, entry: str) -> bool:
    names = exposing.open_types if entry.endswith(_OPEN) else exposing.names
    return exposing.is_all or _name_in(entry) in names


def _extend(exposing: Exposing, entries: list[str]) -> list[Edit]:
    """A type that is listed already is opened where it stands."""
    additions = {each.end: _OPEN for each in exposing.listed if each.name + _OPEN in entries}
    end = exposing.listed[-1].end
    for entry in entries:
        if _name_in(entry) not in exposing.names:
            additions[end] = f"{additions.get(end, '')}, {entry}"
    return [insertion(position, text) for position, text in additions.items()]
