"""The protocol that a front end implements: it subclasses `Language`, `Outline` and `Scope`."""

from __future__ import annotations

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.checker.symbols import VALUE, Environment, Home, Input, Symbol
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
    """One import of a module. An implicit one has no text, and its module may be absent."""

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
    """A file's imports and item spans, found from its text alone and without parsing bodies."""

    def __init__(self, text: str) -> None:
        self.text = text

    def imports(self) -> list[Import]:
        """The engine calls this for every module, so it should not read past the header."""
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
    """A scope's access to the engine: its imports, and the schemes of its inferred items."""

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
    """The values that one item uses: `needed` outside any function, and `names()` anywhere."""

    def __init__(self, needed: list[str], names: Callable[[], list[str]]) -> None:
        self.needed = needed
        self.names = names


@final
class Lookup(Input):
    """What one name means in a module. All items that use the name share it."""

    def __init__(self, namespace: str, name: str, symbol: Symbol) -> None:
        super().__init__(namespace, name, symbol.fingerprint)
        self.symbol = symbol


@mypyc_attr(allow_interpreted_subclasses=True)
class Scope:
    """Resolves the names of one module and lowers its items, lazily and in any process.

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
        self._values: dict[str, Lookup] = {}
        self._lookups: dict[str, dict[str, Lookup]] = {}  # of the other namespaces

    def resolve(self, namespace: str, name: str) -> Symbol:
        """What a name means here. In `TYPE`, a type that the module declares comes first."""
        raise NotImplementedError

    def lookup(self, namespace: str, name: str) -> Symbol:
        """`resolve`, memoised."""
        key = namespace + name
        symbol = self.symbols.get(key)
        if symbol is None:
            symbol = self.symbols[key] = self.resolve(namespace, name)
        return symbol

    @final
    def remembered_lookup(self, namespace: str, name: str) -> Lookup:
        """The engine's `lookup`. Nested tables avoid building a key string at each use."""
        table = self._values if namespace == VALUE else self._lookups.get(namespace)
        if table is None:
            table = self._lookups[namespace] = {}
        found = table.get(name)
        if found is None:
            found = table[name] = Lookup(namespace, name, self.first_lookup(namespace, name))
        return found

    def first_lookup(self, namespace: str, name: str) -> Symbol:
        """Fills `remembered_lookup`. Override it to call `resolve` and bypass the second memo."""
        return self.lookup(namespace, name)

    def close(self) -> None:
        """Called when the engine is done. Breaking reference cycles here frees the scope early."""
        self.symbols, self._values, self._lookups = {}, {}, {}

    def lower(self, item: Item, environment: Environment) -> Definition:
        """Parses an item, with positions from its start. Raises `RefusalError` to give up."""
        raise NotImplementedError

    def review(self, definition: Definition, scheme: Scheme, environment: Environment) -> None:
        """Applies the language's own rules to an item that has been checked."""

    def exports(self) -> dict[str, int]:
        """Maps each exported bare name to a fingerprint of all that importers can see of it.

        The key "" is for facts that affect every name. Importers must depend on nothing else.
        """
        raise NotImplementedError

    def interface(self) -> ExportTable | None:
        """The module's exports. The engine stores them, so importers never need this scope."""
        return None

    def problems(self) -> list[Problem]:
        """The faults outside items, with positions from the start of the file."""
        return []

    def review_uses(self, uses: list[Uses]) -> list[Problem]:
        """Errors that involve several items, such as cycles. Positions are as in `problems`."""
        return []

    def locate(self, namespace: str, name: str) -> Span | None:
        """Where this module declares a name."""
        return None


@final
class Unrecorded(Environment):
    """An environment that does not record its lookups as inputs.

    It is for resolving declarations, whose fingerprints already cover what they look up.
    """

    def __init__(self, scope: Scope) -> None:
        super().__init__()
        self.scope = scope

    def lookup(self, namespace: str, name: str) -> Symbol:
        return self.scope.remembered_lookup(namespace, name).symbol


@mypyc_attr(allow_interpreted_subclasses=True)
class Language:
    """A front end: the factory for a language's outlines and scopes.

    Each worker builds its own instance from the class and the settings, so it must hold no other
    state.
    """

    def __init_subclass__(cls) -> None:
        note_definition(cls)

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def suffix(self) -> str:
        """The suffix of source files, with the dot."""
        raise NotImplementedError

    def dialect(self) -> Dialect:
        raise NotImplementedError

    def version(self) -> str:
        """Results stored under another version are not used."""
        return ""

    def load(self) -> None:
        """Imports the modules that checking needs, so that forked workers inherit them."""

    def project(self, root: str, files: Files, with_tests: bool) -> Project:
        from typecheck_build.project.loose import LooseProject

        project = LooseProject(root, files, self.suffix())
        project.add_folders(self.settings.sources)
        return project

    def decode(self, data: bytes) -> Decoded:
        return decode_as_marked(data)

    def skim(self, file: ModuleFile, data: bytes) -> list[str] | None:
        """A fast path that lists a file's imports without an outline. None falls back to it."""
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
        """Locates a file's names. Without it, rename is off and only names in items are found."""
        return None
