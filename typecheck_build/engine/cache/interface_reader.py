"""Decoding a stored interface, one name at a time. `interface_writer.py` has the format."""

from __future__ import annotations

from librt.strings import read_i64_le

from typecheck_build.checker.kinds import ROW, STAR, ArrowKind, Kind
from typecheck_build.checker.symbols import (
    ABSENT,
    BROKEN,
    PATTERN,
    TYPE,
    VALUE,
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
    Evidence,
    Fun,
    Row,
    Scheme,
    StoredBody,
    Type,
    Var,
)
from typecheck_build.engine.cache.interface_writer import (
    ALIAS_SYMBOL,
    APP,
    ARROW_KIND,
    CON,
    CONSTRUCTOR_SYMBOL,
    FOREIGN_ALIAS,
    FUN,
    NAMED,
    NO_SYMBOL,
    OPAQUE,
    OPEN_ROW,
    RENAMING_ALIAS,
    ROW_KIND,
    TYPE_SYMBOL,
    UNRESOLVED_SYMBOL,
    VALUE_SYMBOL,
    VAR,
    WHOLE,
)
from typecheck_build.engine.cache.records import DamagedError, Reader, word_at
from typecheck_build.engine.cache.string_table import StringTable, name_hash
from typecheck_build.engine.cache.type_encoding import FindAlias, shared_constructor
from typecheck_build.hints import Final, final, i64
from typecheck_build.languages.interface import Interface

NamedTypes = dict[int, Con | AliasDefinition]  # by fingerprint

_NAMESPACES: Final = [VALUE, PATTERN, TYPE]  # in the order of an entry
_SINGLETONS: Final = {symbol.fingerprint: symbol for symbol in (BROKEN, ABSENT)}


def is_opaque(data: bytes) -> bool:
    return data[0] & OPAQUE != 0


@final
class StoredInterface(Interface):
    """An interface that decodes each symbol on first use. Bad bytes raise only `DamagedError`."""

    def __init__(self, data: bytes, find_alias: FindAlias, known: NamedTypes | None = None) -> None:
        """Interfaces that share `known` decode each named type just once between them."""
        reader = Reader(data, word_at(data, 1))
        super().__init__(data[0] & WHOLE != 0)
        self.find_alias = find_alias
        self.known: NamedTypes = {} if known is None else known
        self.strings = StringTable(reader)  # the exported names come first
        self.entries = reader.blob()
        self.definitions = reader.blob()
        self.own_aliases = reader.blob()
        self.stream = data
        self.count = len(self.entries) // 4
        self.named: list[Con | AliasDefinition | None] = [None] * (len(self.definitions) // 4)
        self.symbols: list[Symbol | None] = [None] * (self.count * len(_NAMESPACES))
        self.homes: dict[int, Home] = {}
        self.families: dict[int, Family] = {}
        self.cursor = _Decoder(self, 0)

    def symbol(self, namespace: str, name: str) -> Symbol | None:
        return self.symbol_at(namespace, self.strings.find(name, name_hash(name)))

    def note(self, name: str) -> str | None:
        return self.note_at(self.strings.find(name, name_hash(name)))

    def names(self) -> list[str]:
        return [self.strings.string(index) for index in range(self.count)]

    def symbol_at(self, namespace: str, index: i64) -> Symbol | None:
        """`index` is that of a name among the strings, or -1."""
        slot: i64 = 0 if namespace == VALUE else 2 if namespace == TYPE else 1
        if not 0 <= index < self.count or namespace != _NAMESPACES[slot]:
            return None
        symbol = self.symbols[3 * index + slot]
        if symbol is None:
            symbol = self.symbols[3 * index + slot] = self.entry(index).entry_symbol(slot)
        return symbol

    def note_at(self, index: i64) -> str | None:
        if index < 0:
            return None
        self.cursor.position = word_at(self.entries, index)
        return self.cursor.string()

    def entry(self, index: i64) -> _Decoder:
        return _Decoder(self, word_at(self.entries, index))

    def alias(self, name: str) -> AliasDefinition | None:
        """One of the module's own, exported or else mentioned by something that is."""
        symbol = self.symbol(TYPE, name)
        if isinstance(symbol, TypeName) and symbol.definition is not None:
            return symbol.definition
        for position in range(len(self.own_aliases) // 4):
            index = word_at(self.own_aliases, position)
            if _Decoder(self, word_at(self.definitions, index) + 8).string() == name:
                named = self.named_type(index)
                return named if isinstance(named, AliasDefinition) else None
        return None

    def changed_names(self, other: StoredInterface) -> list[str]:
        """Those that are added, removed, or mean something else. It decodes no type."""
        added = {name: index for index, name in enumerate(other.names())}
        changed: list[str] = []
        for index, name in enumerate(self.names()):
            theirs = added.pop(name, -1)
            if theirs < 0 or not self.entry(index).is_same_entry(other.entry(theirs)):
                changed.append(name)
        return [*changed, *added]

    def named_type(self, index: int) -> Con | AliasDefinition:
        if index >= len(self.named):
            raise DamagedError
        named = self.named[index]
        if named is None:
            decoder = _Decoder(self, word_at(self.definitions, index))
            fingerprint = decoder.fingerprint()
            named = self.known.get(fingerprint)
            if named is None:
                named = self.known[fingerprint] = decoder.definition(fingerprint)
            self.named[index] = named
        return named


@final
class _AliasBody(StoredBody):
    def __init__(self, kind: Kind, decoder: _Decoder) -> None:
        super().__init__(kind)
        self.decoder = decoder

    def decode(self) -> Type:
        return self.decoder.type()


@final
class _Decoder:
    """A position in the stream, and the variables that are bound there."""

    def __init__(self, interface: StoredInterface, position: i64) -> None:
        self.interface = interface
        self.stream = interface.stream
        self.position = position
        self.variables: list[Var] = []

    def entry_symbol(self, slot: int) -> Symbol | None:
        self.number()
        for _ in range(slot):
            if self.number() != NO_SYMBOL:
                self.position += 8
                self.number()
        tag = self.number()
        if tag == NO_SYMBOL:
            return None
        fingerprint = self.fingerprint()
        self.position = self.number()
        return self.payload(tag, fingerprint)

    def is_same_entry(self, other: _Decoder) -> bool:
        if self.string() != other.string():
            return False
        for _ in _NAMESPACES:
            tag = self.number()
            if tag != other.number():
                return False
            if tag != NO_SYMBOL:
                if self.fingerprint() != other.fingerprint():
                    return False
                self.number()
                other.number()
        return True

    def payload(self, tag: i64, fingerprint: int) -> Symbol:
        if tag == CONSTRUCTOR_SYMBOL:
            return self.constructor(fingerprint)
        if tag == UNRESOLVED_SYMBOL:
            count = self.number()
            code, variant = self.string(), self.string()
            names = [self.string() for _ in range(count)]
            return _SINGLETONS.get(fingerprint) or Unresolved(code, variant, names)
        home, name = self.home(), self.string()
        if tag == VALUE_SYMBOL:
            return Value(home, name, self.scheme(), "", fingerprint)
        if tag == ALIAS_SYMBOL:
            definition = self.interface.named_type(self.number())
            if not isinstance(definition, AliasDefinition):
                raise DamagedError
            return TypeName(home, name, definition.parameters, definition, True)
        if tag == TYPE_SYMBOL:
            is_alias = self.number() > 0
            parameters = self.binders()
            return TypeName(home, name, parameters, self.type(), is_alias, fingerprint)
        return Symbol(home, name, fingerprint)

    def constructor(self, fingerprint: int) -> Constructor:
        value_at, family_at = self.number(), self.number()
        self.position = value_at
        value = Value(self.home(), self.string(), self.scheme(), "", fingerprint)
        family = self.interface.families.get(family_at)
        if family is None:
            self.position = family_at
            stored = self.fingerprint()
            arities: dict[str, int] = {}
            for _ in range(self.number()):
                name = self.string()
                arities[name] = self.number()
            family = self.interface.families[family_at] = Family(arities, stored)
        if value.name not in family.arities:
            raise DamagedError
        return Constructor(value, family, fingerprint)

    def home(self) -> Home:
        start, index = self.position, self.number()
        home = self.interface.homes.get(index)
        if home is None:
            self.position = start
            module, _, rest = self.string().partition("\t")
            package, _, path = rest.partition("\t")
            home = self.interface.homes[index] = Home(module, package, path)
        return home

    def definition(self, fingerprint: int) -> Con | AliasDefinition:
        name, module, package = self.string(), self.string(), self.string()
        tag = self.number()
        if tag == CON:
            return shared_constructor(Con(name, module, package, self.kind(), self.number()))
        if tag == FOREIGN_ALIAS:
            return self.interface.find_alias(package, module, name, fingerprint)
        kind, parameters = self.kind(), self.binders()
        body: Type | StoredBody = self.type() if tag == RENAMING_ALIAS else _AliasBody(kind, self)
        return AliasDefinition(name, module, package, parameters, body, fingerprint)

    def scheme(self) -> Scheme:
        variables = self.binders()
        type = self.type()
        evidence = [Evidence(self.type(), self.type(), self.type()) for _ in range(self.number())]
        return Scheme(variables, type, evidence)

    def binders(self) -> list[Var]:
        return [self.variable() for _ in range(self.number())]

    def variable(self) -> Var:
        index = self.number()
        if index == len(self.variables):
            self.variables.append(Var(self.string(), self.kind(), self.number()))
        elif index > len(self.variables):
            raise DamagedError
        return self.variables[index]

    def type(self) -> Type:
        tag = self.number()
        if tag >= NAMED:
            named = self.interface.named_type(tag - NAMED)
            if isinstance(named, Con):
                return named
            if not named.parameters:
                return named.bare()
            return Alias(named, [self.type() for _ in named.parameters])
        if tag == FUN:
            return Fun(self.type(), self.type())
        if tag == APP:
            return App(self.type(), self.type())
        if tag == VAR:
            return self.variable()
        fields: dict[str, Type] = {}
        for _ in range(self.number()):
            label = self.string()
            fields[label] = self.type()
        return Row(fields, self.type() if tag == OPEN_ROW else None)

    def kind(self) -> Kind:
        tag = self.number()
        if tag == ARROW_KIND:
            return ArrowKind(self.kind(), self.kind())
        return ROW if tag == ROW_KIND else STAR

    def string(self) -> str:
        return self.interface.strings.string(self.number())

    def number(self) -> i64:
        stream, position = self.stream, self.position
        value: i64 = 0
        shift: i64 = 0
        while shift < 56 and position < len(stream):
            byte: i64 = stream[position]
            position += 1
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                self.position = position
                return value
            shift += 7
        raise DamagedError

    def fingerprint(self) -> i64:
        self.position += 8
        if self.position > len(self.stream):
            raise DamagedError
        return read_i64_le(self.stream, self.position - 8) & 0x3FFFFFFFFFFFFFFF
