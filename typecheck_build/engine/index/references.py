"""What a module declares, imports and exports, and what each of its declarations refers to.

For an item without errors that is what its check looked up, so making this part parses no body.
"""

from __future__ import annotations

from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import (
    PATTERN,
    TYPE,
    VALUE,
    Constructor,
    Input,
    Symbol,
    TypeName,
    Value,
)
from typecheck_build.checker.types import Con, Fun, spine
from typecheck_build.engine.cache.records import DamagedError, Reader, Writer
from typecheck_build.engine.cache.results import ItemResult
from typecheck_build.engine.incremental.item_query import meaning_if_any
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.index.maps import source_map
from typecheck_build.hints import Final, final
from typecheck_build.languages.names.source_map import ITEM, USE, Entry, ImportLine, TopLevel

OWN: Final = "."  # as the home of a name that the module itself declares
_NO_GROUP: Final[set[str]] = set()


@final
class Reference:
    """A name as the module writes it, such as `Decode.map`, and the declaration that it means."""

    def __init__(self, namespace: str, written: str, home: str, owner: str) -> None:
        self.namespace = namespace
        self.written = written
        self.qualifier, self.name = split_name(written)
        self.home = home  # the import's name for the declaring module, `OWN`, or empty if unknown
        self.owner = owner  # the `key` of the declaration, which for a constructor is its type


def split_name(written: str) -> tuple[str, str]:
    """The qualifier and the bare name. The dot of an operator such as `|.` separates nothing."""
    dot = written.rfind(".") if written[:1].isalpha() else -1
    return written[: max(dot, 0)], written[dot + 1 :]


@final
class ModuleIndex:
    """One module's declarations, imports and exports, and the names that each declaration uses."""

    def __init__(self) -> None:
        self.name = Span(0, 0)  # in its header, if it has one
        self.declarations: list[TopLevel] = []
        self.imports: list[ImportLine] = []
        self.exports: list[Entry] | None = None
        self.lists_constructors = False  # see `SourceMap`
        self.references: list[Reference] = []
        self.uses: list[list[int]] = []  # for each declaration, indexes into `references`

    def encode(self) -> bytes:
        writer = Writer()
        writer.number(self.name.start)
        writer.number(self.name.end)
        _write_declarations(writer, self.declarations)
        _write_imports(writer, self.imports)
        _write_entries(writer, [self.exports])
        writer.number(int(self.lists_constructors))
        writer.names(
            [f"{at.namespace}\t{at.written}\t{at.home}\t{at.owner}" for at in self.references]
        )
        writer.indexes([len(used) for used in self.uses])
        writer.indexes([number for used in self.uses for number in used])
        return writer.finish()


def make_index(module: Module, results: dict[str, ItemResult]) -> ModuleIndex:
    """`results` are those of the module's items, as far as they are at hand."""
    names, index = source_map(module), ModuleIndex()
    index.name = names.module_name() or index.name
    index.declarations = names.declarations()
    index.imports, index.exports = names.imports(), names.exports()
    index.lists_constructors = names.lists_constructors()
    table = _ReferenceTable(module, index.references)
    for declaration in index.declarations:
        result = results.get(declaration.name) if declaration.kind == ITEM else None
        # The check of a faulty item skips damaged text, and looks up more names to give advice.
        if result is not None and not result.problems:
            inputs = result.inputs
        else:
            found = names.occurrences(declaration)
            used = {(each.namespace, each.name): None for each in found if each.role == USE}
            inputs = [Input(namespace, name, 0) for namespace, name in used]
        index.uses.append(
            [table.number(each) for each in inputs if each.namespace in (VALUE, PATTERN, TYPE)]
        )
    return index


@final
class _ReferenceTable:
    def __init__(self, module: Module, references: list[Reference]) -> None:
        self.module = module
        self.references = references
        self.values: dict[str, int] = {}
        self.types: dict[str, int] = {}
        self.homes = {module.file.path: OWN}
        for name in module.import_names():
            target = module.target(name)
            if target is not None:
                file = target.file
                self.homes[file.path] = self.homes[f"{file.package} {file.name}"] = name

    def number(self, input: Input) -> int:
        written = input.name
        namespace = TYPE if input.namespace == TYPE else VALUE
        numbers = self.types if namespace == TYPE else self.values
        number = numbers.get(written)
        if number is None:
            number = numbers[written] = len(self.references)
            symbol = meaning_if_any(self.module.scope(), _NO_GROUP, input.namespace, written)
            place = symbol.home  # a built-in type has no path
            home = self.homes.get(place.path or f"{place.package} {place.module}", "")
            self.references.append(Reference(namespace, written, home, owner_of(symbol)))
        return number


def owner_of(symbol: Symbol) -> str:
    """The `key` of the declaration that gives a symbol."""
    if isinstance(symbol, TypeName):
        return TYPE + symbol.name
    if not isinstance(symbol, (Value, Constructor)) or not symbol.name[:1].istitle():
        return VALUE + symbol.name
    result = symbol.scheme.type
    while isinstance(result, Fun):
        result = result.result
    head = spine(result)[0]
    # Otherwise it builds the record of an alias, and has that alias's name.
    return TYPE + (head.name if isinstance(head, Con) else symbol.name)


def decode_index(data: bytes, known: dict[str, Reference]) -> ModuleIndex:
    """Modules make much the same references, so their indexes can share those that are `known`."""
    reader, index = Reader(data), ModuleIndex()
    index.name = Span(reader.number(), reader.number())
    try:
        index.declarations = _read_declarations(reader)
        index.imports = _read_imports(reader)
        index.exports = _read_entries(reader)[0]
        index.lists_constructors = reader.number() > 0
        for line in reader.names():
            reference = known.get(line)
            if reference is None:
                words = line.split("\t")
                reference = known[line] = Reference(words[0], words[1], words[2], words[3])
            index.references.append(reference)
    except IndexError:
        raise DamagedError from None
    counts, numbers, start = reader.indexes(), reader.indexes(), 0
    for count in counts:
        index.uses.append(numbers[start : start + count])
        start += count
    return index


def _write_declarations(writer: Writer, declarations: list[TopLevel]) -> None:
    writer.names([each.kind for each in declarations])
    writer.names([each.name for each in declarations])
    writer.indexes([at for each in declarations for at in [each.start, each.end, each.name_start]])
    _write_entries(writer, [each.constructors for each in declarations])


def _read_declarations(reader: Reader) -> list[TopLevel]:
    kinds, names, places = reader.names(), reader.names(), reader.indexes()
    declarations: list[TopLevel] = []
    for number, constructors in enumerate(_read_entries(reader)):
        start, end, name_start = places[3 * number], places[3 * number + 1], places[3 * number + 2]
        declarations.append(TopLevel(start, end, kinds[number], names[number], name_start))
        declarations[-1].constructors = constructors or []
    return declarations


def _write_imports(writer: Writer, imports: list[ImportLine]) -> None:
    writer.names([each.module for each in imports])
    writer.names([each.qualifier for each in imports])
    writer.indexes([each.start for each in imports])
    _write_entries(writer, [each.entries for each in imports])


def _read_imports(reader: Reader) -> list[ImportLine]:
    modules, qualifiers, starts = reader.names(), reader.names(), reader.indexes()
    return [
        ImportLine(starts[number], modules[number], qualifiers[number], entries)
        for number, entries in enumerate(_read_entries(reader))
    ]


def _write_entries(writer: Writer, lists: list[list[Entry] | None]) -> None:
    entries = [entry for each in lists if each is not None for entry in each]
    writer.indexes([0 if each is None else len(each) + 1 for each in lists])
    writer.names([entry.name for entry in entries])
    writer.indexes([at for each in entries for at in [each.start, each.end, int(each.is_open)]])


def _read_entries(reader: Reader) -> list[list[Entry] | None]:
    sizes, names, numbers = reader.indexes(), reader.names(), reader.indexes()
    entries = [
        Entry(numbers[3 * at], numbers[3 * at + 1], name, numbers[3 * at + 2] > 0)
        for at, name in enumerate(names)
    ]
    lists: list[list[Entry] | None] = []
    start = 0
    for size in sizes:
        lists.append(entries[start : start + size - 1] if size else None)
        start += max(size - 1, 0)
    return lists
