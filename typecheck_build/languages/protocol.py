"""All that the engine knows of a language. A front end subclasses `Language` and `Scope`."""

from __future__ import annotations

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.checker.symbols import Environment, Home, Input, Symbol
from typecheck_build.checker.types import Scheme, Type
from typecheck_build.hints import TYPE_CHECKING, Callable, final, mypyc_attr
from typecheck_build.languages.interface import ExportTable, Interface
from typecheck_build.languages.origin import note_definition
from typecheck_build.project.decoding import Decoded, decode_as_marked
from typecheck_build.project.files import Files
from typecheck_build.project.layout import ModuleFile, Project
from typecheck_build.project.settings import Settings

if TYPE_CHECKING:
    from typecheck_build.checker.terms import Definition
    from typecheck_build.languages.advice.surface import Surface
    from typecheck_build.languages.names.source_map import SourceMap


@mypyc_attr(allow_interpreted_subclasses=True)
class Import:
    """An implicit import has no text, and it is no error if its module is absent."""

    def __init__(self, start: int, end: int, module: str, is_implicit: bool = False) -> None:
        self.start = start
        self.end = end
        self.module = module
        self.is_implicit = is_implicit


@mypyc_attr(allow_interpreted_subclasses=True)
class Item:
    """A top-level definition with its annotation. Only the text in its span is hashed."""

    def __init__(self, start: int, end: int, name: str, is_annotated: bool) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.is_annotated = is_annotated


@mypyc_attr(allow_interpreted_subclasses=True)
class Outline:
    """What a file's text alone says. Bodies stay unparsed."""

    def __init__(self, text: str) -> None:
        self.text = text

    def imports(self) -> list[Import]:
        """Asked of every module that is reached, so it should not read past the header."""
        return []

    def imports_at(self) -> int:
        """The start of a line where a fix may add an import."""
        starts = [entry.start for entry in self.imports() if not entry.is_implicit]
        return self.text.rfind("\nimport", 0, starts[0]) + 1 if starts else 0

    def items(self) -> list[Item]:
        """In the order of the text. No two share a name."""
        raise NotImplementedError


@mypyc_attr(allow_interpreted_subclasses=True)
class Context:
    """What the engine gives a scope."""

    def imported(self, module: str) -> Scope | None:
        """The scope of an import. None if the import failed, which the engine reports."""
        raise NotImplementedError

    def interface(self, module: str) -> Interface | None:
        """Like `imported`, for a front end whose scopes have an `interface`, and much cheaper."""
        scope = self.imported(module)
        return None if scope is None else scope.interface()

    def inferred(self, item: str) -> Scheme:
        """The scheme of one of this module's unannotated items."""
        raise NotImplementedError


@final
class Uses:
    """The value names that one item uses outside every function, and on demand all of them."""

    def __init__(self, needed: list[str], names: Callable[[], list[str]]) -> None:
        self.needed = needed
        self.names = names


@final
class Lookup(Input):
    """What one name means in a module. All items that use the name share it."""

    def __init__(self, key: str, symbol: Symbol) -> None:
        super().__init__(key, symbol.fingerprint)
        self.symbol = symbol


@mypyc_attr(allow_interpreted_subclasses=True)
class Scope:
    """The meaning of one module. It works on demand, in whichever process asks.

    The cache is sound as long as `lower` and `review` depend only on the item's text and on what
    they look up in the environment that they are given.

    A scope implements `exports` if its importers read it through `Context.imported`, or else
    `interface`, if they use `Context.interface`.
    """

    def __init__(self, file: ModuleFile, outline: Outline, context: Context) -> None:
        self.file = file
        self.outline = outline
        self.context = context
        self.home = Home(file.name, file.package, file.path)
        self.symbols: dict[str, Symbol] = {}
        self._lookups: dict[str, dict[str, Lookup]] = {}  # by namespace, then by name

    def resolve(self, namespace: str, name: str) -> Symbol:
        """What a name means here. In `TYPE`, a type that the module declares comes first."""
        raise NotImplementedError

    def lookup(self, namespace: str, name: str) -> Symbol:
        """`resolve`, remembered."""
        key = namespace + name
        symbol = self.symbols.get(key)
        if symbol is None:
            symbol = self.symbols[key] = self.resolve(namespace, name)
        return symbol

    @final
    def remembered_lookup(self, namespace: str, name: str) -> Lookup:
        """`lookup` for the engine, which would otherwise join a key at every use of a name."""
        table = self._lookups.get(namespace)
        if table is None:
            table = self._lookups[namespace] = {}
        found = table.get(name)
        if found is None:
            found = table[name] = Lookup(namespace + name, self.first_lookup(namespace, name))
        return found

    def first_lookup(self, namespace: str, name: str) -> Symbol:
        """A scope whose `resolve` gives equal answers cheaply can skip remembering them twice."""
        return self.lookup(namespace, name)

    def close(self) -> None:
        """The engine is done with it. A scope that breaks its own cycles here is freed at once."""
        self.symbols, self._lookups = {}, {}

    def lower(self, item: Item, environment: Environment) -> Definition:
        """Parses an item, with positions from its start. Raises `RefusalError` to give up."""
        raise NotImplementedError

    def review(self, definition: Definition, scheme: Scheme, environment: Environment) -> None:
        """Applies the language's own rules to an item that has been checked."""

    def exports(self) -> dict[str, int]:
        """For each bare name that importers can see, a fingerprint of all that it means to them.

        The key "" is for whatever bears on every name. Importers may learn nothing else.
        """
        raise NotImplementedError

    def interface(self) -> ExportTable | None:
        """All that importers can see. The engine stores it, and then has no use for this scope."""
        return None

    def problems(self) -> list[Problem]:
        """The faults outside items, with positions from the start of the file."""
        return []

    def review_uses(self, uses: list[Uses]) -> list[Problem]:
        """The faults among the items, given what each uses. Positions are as in `problems`."""
        return []

    def locate(self, namespace: str, name: str) -> Span | None:
        """Where this module declares a name."""
        return None


@final
class Unrecorded(Environment):
    """For resolving declarations, whose fingerprints already cover what they look up."""

    def __init__(self, scope: Scope) -> None:
        super().__init__()
        self.scope = scope

    def lookup(self, namespace: str, name: str) -> Symbol:
        return self.scope.lookup(namespace, name)


@mypyc_attr(allow_interpreted_subclasses=True)
class Language:
    """A worker builds its own from the class and the settings, so it holds no other state."""

    def __init_subclass__(cls) -> None:
        note_definition(cls)

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def suffix(self) -> str:
        """Of source files, with the dot."""
        raise NotImplementedError

    def dialect(self) -> Dialect:
        raise NotImplementedError

    def version(self) -> str:
        """Results stored under another version are not used."""
        return ""

    def load(self) -> None:
        """Imports what checking will need, so that forked workers need not each do so."""

    def project(self, root: str, files: Files, with_tests: bool) -> Project:
        from typecheck_build.project.loose import LooseProject

        project = LooseProject(root, files, self.suffix())
        project.add_folders(self.settings.sources)
        return project

    def decode(self, data: bytes) -> Decoded:
        return decode_as_marked(data)

    def skim(self, file: ModuleFile, data: bytes) -> list[str] | None:
        """The modules that the outline would import, if there is a quicker way to tell."""
        return None

    def outline(self, file: ModuleFile, text: str) -> Outline:
        raise NotImplementedError

    def scope(self, file: ModuleFile, outline: Outline, context: Context) -> Scope:
        raise NotImplementedError

    def show_type(self, type: Type, show: Callable[[Type], str]) -> str | None:
        """How an outside front end writes a type. `show` prints a part. None means as in .tcb."""
        return None

    def surface(self, outline: Outline) -> Surface | None:
        """For advice on what to import or expose. Without one, the language gets none."""
        return None

    def source_map(self, outline: Outline) -> SourceMap | None:
        """Where its names are. Without one, only those in items are found, and none is renamed."""
        return None
