"""Encoding an interface, so that a reader can decode any one name without the others.

The bytes are a stream of symbols and types, and then a record that indexes it. The record holds a
table of strings, the offset of each name's entry, and the offset of each named type's definition.
The stream comes first so that it can be read in place. It opens with two words: the flags, and the
offset of the record. Other numbers take seven bits per byte, but a fingerprint takes eight bytes.
"""

from __future__ import annotations

from librt.strings import BytesWriter, write_i64_le

from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.checker.kinds import ROW, ArrowKind, Kind
from typecheck_build.checker.symbols import (
    Constructor,
    Family,
    Home,
    Symbol,
    TypeName,
    Unresolved,
    Value,
)
from typecheck_build.checker.types import (
    Alias,
    AliasDefinition,
    App,
    Con,
    Fun,
    Row,
    Scheme,
    Type,
    Var,
    rows_of,
)
from typecheck_build.engine.cache.records import Writer, packed_words
from typecheck_build.engine.cache.string_table import write_strings
from typecheck_build.hints import Final, final, i64, u8
from typecheck_build.languages.interface import Export, ExportTable

# The flags.
WHOLE: Final = 1
OPAQUE: Final = 2  # it holds fingerprints only, so importers need the module's scope

# What a name is in one namespace.
NO_SYMBOL: Final = 0
PLAIN_SYMBOL: Final = 1
VALUE_SYMBOL: Final = 2
CONSTRUCTOR_SYMBOL: Final = 3
TYPE_SYMBOL: Final = 4
ALIAS_SYMBOL: Final = 5
UNRESOLVED_SYMBOL: Final = 6

# A node of a type. The numbers from `NAMED` up are indexes of named types.
FUN: Final = 0
APP: Final = 1
CLOSED_ROW: Final = 2
OPEN_ROW: Final = 3
VAR: Final = 4
NAMED: Final = 5

# The definition of a named type.
CON: Final = 0
FOREIGN_ALIAS: Final = 1  # only a reference to the interface of another module
OWN_ALIAS: Final = 2
RENAMING_ALIAS: Final = 3  # its body is another alias, which unification must know from the start

STAR_KIND: Final = 0
ROW_KIND: Final = 1
ARROW_KIND: Final = 2


def encode_interface(table: ExportTable, home: Home, is_opaque: bool = False) -> bytes:
    """Equal tables give equal bytes, in any process."""
    flags = (WHOLE if table.is_whole else 0) | (OPAQUE if is_opaque else 0)
    return _InterfaceWriter(home).encode(table, flags)


@final
class _InterfaceWriter:
    def __init__(self, home: Home) -> None:
        self.home = home
        self.stream = BytesWriter()
        self.strings: dict[str, int] = {}
        self.homes: dict[Home, int] = {}
        self.named: list[Con | AliasDefinition] = []
        self.constructors: dict[str, int] = {}
        self.aliases: dict[int, int] = {}
        self.families: dict[Family, int] = {}
        self.variables: dict[Var, int] = {}  # of the scheme or the alias at hand
        self.own_aliases: list[int] = []

    def encode(self, table: ExportTable, flags: int) -> bytes:
        self.stream.write(packed_words([flags, 0]))
        names = table.names()
        self.strings = {name: index for index, name in enumerate(names)}
        entries = [self.entry(table.exports[name]) for name in names]
        definitions: list[int] = []
        while len(definitions) < len(self.named):  # the body of an alias may name more
            definitions.append(self.definition(len(definitions)))
        writer = Writer()
        write_strings(writer, list(self.strings), len(names))
        writer.blob(packed_words(entries))
        writer.blob(packed_words(definitions))
        writer.blob(packed_words(self.own_aliases))
        stream = self.stream.getvalue()
        return b"".join([packed_words([flags, len(stream)]), stream[8:], writer.finish()])

    def entry(self, export: Export) -> int:
        """Writes each symbol's payload, then the note and the heads. Returns the note's offset."""
        value, pattern, type = export.value, export.pattern, export.type
        value_at = self.payload(value)
        if isinstance(value, Value) and isinstance(pattern, Constructor):
            is_shared = value.scheme is pattern.scheme
            pattern_at = self.constructor(pattern, value_at if is_shared else -1)
        else:
            pattern_at = self.payload(pattern)
        type_at = self.payload(type)
        offset = len(self.stream)
        self.string(export.note)
        self.head(value, value_at)
        self.head(pattern, pattern_at)
        self.head(type, type_at)
        return offset

    def head(self, symbol: Symbol | None, payload: int) -> None:
        self.number(_tag(symbol))
        if symbol is not None:
            self.fingerprint(symbol.fingerprint)
            self.number(payload)

    def payload(self, symbol: Symbol | None) -> int:
        if isinstance(symbol, Constructor):
            return self.constructor(symbol, -1)
        offset = len(self.stream)
        if isinstance(symbol, Unresolved):
            self.number(len(symbol.names))
            for text in [symbol.code, symbol.variant, *symbol.names]:
                self.string(text)
        elif symbol is not None:
            self.identity(symbol)
            if isinstance(symbol, Value):
                self.scheme(symbol.scheme)
            elif isinstance(symbol, TypeName):
                self.type_name(symbol)
        return offset

    def identity(self, symbol: Symbol) -> None:
        home = symbol.home
        index = self.homes.get(home)
        if index is None:
            index = self.homes[home] = self.intern(f"{home.module}\t{home.package}\t{home.path}")
        self.number(index)
        self.string(symbol.name)

    def constructor(self, symbol: Constructor, value_at: int) -> int:
        """`value_at` is the payload of the same constructor as a value, or -1."""
        if value_at < 0:
            value_at = len(self.stream)
            self.identity(symbol)
            self.scheme(symbol.scheme)
        family_at = self.family(symbol.family)
        offset = len(self.stream)
        self.number(value_at)
        self.number(family_at)
        return offset

    def family(self, family: Family) -> int:
        offset = self.families.get(family)
        if offset is None:
            offset = self.families[family] = len(self.stream)
            self.fingerprint(family.fingerprint)
            self.number(len(family.arities))
            for name, arity in family.arities.items():
                self.string(name)
                self.number(arity)
        return offset

    def type_name(self, symbol: TypeName) -> None:
        if symbol.definition is not None:
            self.number(self.alias_index(symbol.definition))
        else:
            self.number(int(symbol.is_alias))
            self.binders(symbol.parameters)
            self.type(symbol.body)

    def definition(self, index: int) -> int:
        named, offset = self.named[index], len(self.stream)
        self.fingerprint(_fingerprint_of(named))
        self.string(named.name)
        self.string(named.module)
        self.string(named.package)
        if isinstance(named, Con):
            self.number(CON)
            self.kind(named.kind)
            self.number(named.traits)
        elif named.module != self.home.module or named.package != self.home.package:
            self.number(FOREIGN_ALIAS)
        else:
            self.own_aliases.append(index)
            self.number(RENAMING_ALIAS if isinstance(named.body, Alias) else OWN_ALIAS)
            self.kind(named.kind)
            self.binders(named.parameters)
            self.type(named.body)
        return offset

    def scheme(self, scheme: Scheme) -> None:
        self.binders(scheme.variables)
        self.type(scheme.type)
        self.number(len(scheme.evidence))
        if scheme.evidence:
            for row in rows_of(scheme.evidence):
                self.type(row)

    def binders(self, variables: list[Var]) -> None:
        self.variables.clear()
        self.number(len(variables))
        for variable in variables:
            self.variable(variable)

    def variable(self, variable: Var) -> None:
        """Described where it first appears, and numbered after that."""
        count = len(self.variables)
        index = self.variables.setdefault(variable, count)
        self.number(index)
        if index == count:
            self.string(variable.name)
            self.kind(variable.kind)
            self.number(variable.traits)

    def type(self, type: Type) -> None:
        if isinstance(type, Con):
            index = self.constructors.get(type.key)
            if index is None:
                index = self.constructors[type.key] = len(self.named)
                self.named.append(type)
            self.number(NAMED + index)
        elif isinstance(type, Fun):
            self.number(FUN)
            self.type(type.parameter)
            self.type(type.result)
        elif isinstance(type, App):
            self.number(APP)
            self.type(type.head)
            self.type(type.argument)
        elif isinstance(type, Alias):
            self.number(NAMED + self.alias_index(type.definition))
            for argument in type.arguments:
                self.type(argument)
        elif isinstance(type, Var):
            self.number(VAR)
            self.variable(type)
        else:
            assert isinstance(type, Row)
            self.row(type)

    def row(self, row: Row) -> None:
        self.number(CLOSED_ROW if row.tail is None else OPEN_ROW)
        self.number(len(row.fields))
        for label, field in row.fields.items():
            self.string(label)
            self.type(field)
        if row.tail is not None:
            self.type(row.tail)

    def alias_index(self, definition: AliasDefinition) -> int:
        index = self.aliases.get(definition.fingerprint)
        if index is None:
            index = self.aliases[definition.fingerprint] = len(self.named)
            self.named.append(definition)
        return index

    def kind(self, kind: Kind) -> None:
        while isinstance(kind, ArrowKind):
            self.number(ARROW_KIND)
            self.kind(kind.parameter)
            kind = kind.result
        self.number(ROW_KIND if kind is ROW else STAR_KIND)

    def intern(self, text: str) -> int:
        index = self.strings.get(text)
        if index is None:
            index = self.strings[text] = len(self.strings)
        return index

    def string(self, text: str) -> None:
        self.number(self.intern(text))

    def number(self, value: i64) -> None:
        while value >= 0x80:
            self.stream.append(u8(value & 0x7F | 0x80))
            value >>= 7
        self.stream.append(u8(value))

    def fingerprint(self, value: i64) -> None:
        write_i64_le(self.stream, value)


def _fingerprint_of(named: Con | AliasDefinition) -> int:
    if isinstance(named, AliasDefinition):
        return named.fingerprint
    return hash_text(f"{named.key} {named.traits}")


def _tag(symbol: Symbol | None) -> int:
    if symbol is None:
        return NO_SYMBOL
    if isinstance(symbol, Value):
        return VALUE_SYMBOL
    if isinstance(symbol, Constructor):
        return CONSTRUCTOR_SYMBOL
    if isinstance(symbol, TypeName):
        return TYPE_SYMBOL if symbol.definition is None else ALIAS_SYMBOL
    return UNRESOLVED_SYMBOL if isinstance(symbol, Unresolved) else PLAIN_SYMBOL
