"""Making an Elm module's interface. `imports.py` reads it."""

from __future__ import annotations

from typecheck_build.checker.suggestions import NameIndex
from typecheck_build.checker.symbols import BROKEN, PATTERN, TYPE, VALUE
from typecheck_build.hints import Final, final
from typecheck_build.languages.elm.declared import Declared
from typecheck_build.languages.elm.syntax.characters import is_capitalised
from typecheck_build.languages.elm.syntax.contents import ALIAS, UNION, Contents
from typecheck_build.languages.elm.syntax.header import EVERYTHING, Exposed, Exposing
from typecheck_build.languages.interface import Export, ExportTable

# An `Export.note` starts with one of these tags, which says what the name is in an `exposing` list.
# For a constructor, the name of its type follows the tag. For an operator, its precedence and
# associativity follow. A plain value has an empty note.
PROMISED: Final = "?"  # the header lists it, but nothing declares it
ALIAS_TYPE: Final = "a"
OTHER_TYPE: Final = "t"  # a custom type, or an alias so broken that it may be meant as one
NOT_LISTABLE: Final = "-"
OPERATOR: Final = "o"
RECORD: Final = "="  # for a record's constructor, this and its labels replace the type's name


def misspelt_exports(exposing: Exposing, contents: Contents) -> dict[Exposed, list[str]]:
    """Each listed name that nothing declares, with the names that it may have meant."""
    near: dict[Exposed, list[str]] = {}
    indexes: dict[bool, NameIndex] = {}
    for exposed in exposing.listed:
        table = contents.types if exposed.is_type else contents.values
        if exposed.name not in table:
            if exposed.is_type not in indexes:
                indexes[exposed.is_type] = NameIndex(list(table))
            near[exposed] = indexes[exposed.is_type].near(exposed.name)
    return near


def _as_meant(exposing: Exposing, contents: Contents) -> Exposing:
    """Adds the likely corrections of misspelt exports, so only the header gets an error."""
    meant: list[Exposed] = []
    for exposed, near in misspelt_exports(exposing, contents).items():
        meant += [Exposed(0, 0, name, exposed.is_type, exposed.is_open) for name in near]
    return Exposing(False, exposing.listed + meant) if meant else exposing


def export_table(declared: Declared) -> ExportTable:
    return _Exporter(declared).table()


@final
class _Exporter:
    """Builds the export table of a module from its `exposing` list and its declarations."""

    def __init__(self, declared: Declared) -> None:
        self.declared = declared
        self.contents = declared.contents
        header = self.contents.preamble.header
        self.exposing = EVERYTHING if header is None else _as_meant(header.exposing, self.contents)

    def table(self) -> ExportTable:
        contents, exposing = self.contents, self.exposing
        names = [*contents.values, *contents.types] if exposing.is_all else list(exposing.names)
        for name, union in self.declared.index.unions().items():
            if exposing.is_all or union.name in exposing.open_types:
                names.append(name)
        exports: dict[str, Export] = {}
        for name in names:
            if name not in exports:
                exports[name] = self.capitalised(name) if is_capitalised(name) else self.value(name)
        return ExportTable(exports, self.is_whole())

    def is_whole(self) -> bool:
        """Whether no error can hide a name that is exported implicitly, through `(..)`."""
        contents, exposing = self.contents, self.exposing
        if contents.is_incomplete:
            return not exposing.is_all and not exposing.open_types
        for name in contents.types if exposing.is_all else exposing.open_types:
            union = contents.types.get(name)
            if union is None and name in contents.swallowed_names():
                return False
            if union is not None and union.kind == UNION:
                meaning = self.declared.meaning(union)
                if meaning.has_syntax_error or meaning.suspects:
                    return False
        return True

    def value(self, name: str) -> Export:
        declaration = self.contents.values.get(name)
        if declaration is None:
            return Export(BROKEN, note=PROMISED)
        infix = declaration.infix
        note = "" if infix is None else f"{OPERATOR}{infix.precedence}{infix.associativity}"
        return Export(self.declared.meaning(declaration).symbol, note=note)

    def capitalised(self, name: str) -> Export:
        """The export of a capitalised name, which may be both a type and a constructor."""
        declared, exposing = self.declared, self.exposing
        export = Export(note=NOT_LISTABLE)
        if name in self.contents.types:
            if exposing.is_all or name in exposing.names:
                export.type = declared.symbol(TYPE, name)
                export.note = ALIAS_TYPE if is_sound_alias(name, declared) else OTHER_TYPE
        elif name in exposing.names:
            export = Export(BROKEN, BROKEN, BROKEN, PROMISED)
        owner = declared.owner(name)
        if owner is not None:
            is_record = name not in declared.index.unions()
            listed = exposing.names if is_record else exposing.open_types
            if exposing.is_all or owner.name in listed:
                export.value = declared.symbol(VALUE, name)
                export.pattern = declared.symbol(PATTERN, name)
                labels = " ".join(declared.meaning(owner).labels)
                export.note += RECORD + labels if is_record else owner.name
        return export


def is_sound_alias(name: str, declared: Declared) -> bool:
    """Whether `name` is an alias without errors. A broken one may be meant as a custom type."""
    declaration = declared.contents.types.get(name)
    if declaration is None or declaration.kind != ALIAS:
        return False
    return declared.type(declaration) is not BROKEN
