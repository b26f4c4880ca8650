"""What each declaration depends on, read from the inputs that the engine recorded for it."""

from __future__ import annotations

from collections import Counter
from enum import Flag, auto
from typing import NamedTuple

from typecheck_build.analysis.cursor import declaration_at, namespace_of, occurrences_around
from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import (
    PATTERN,
    TYPE,
    VALUE,
    Constructor,
    Symbol,
    TypeName,
    Value,
)
from typecheck_build.checker.types import (
    Alias,
    AliasDefinition,
    Con,
    Type,
    parts,
    scheme_parts,
    spine,
)
from typecheck_build.engine.cache.results import ItemResult
from typecheck_build.engine.incremental.item_query import check_annotated
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.languages.names.source_map import ITEM
from typecheck_build.languages.protocol import Item


class Vertex(NamedTuple):
    """A module or a declaration. Only `id` is unique, since a type may share a name."""

    id: str
    name: str
    kind: str  # module, item, value (one without a body), constructor, type or alias
    path: str
    is_own: bool


class Tie(Flag):
    """How one declaration depends on another."""

    READS = auto()  # checking the item looked up the other declaration
    MATCHES = auto()  # the item pattern-matches on the other, a type
    EMBEDS = auto()  # the other is in its signature or type, and so in its fingerprint
    INFERRED_FROM = auto()  # the item has no annotation, so its type may change with the other's
    GROUPED = auto()  # it reads an item that is inferred together with it


def module_vertices(program: Program) -> dict[Module, Vertex]:
    """A vertex per module. Its id is the module's name, or its path if the name is not unique."""
    counts = Counter(module.file.name for module in program.own_modules())
    vertices: dict[Module, Vertex] = {}
    for module in program.modules:
        file = module.file
        if file.is_own:
            id = file.name if file.name and counts[file.name] == 1 else file.path
        else:
            id = f"{file.package}:{file.name}"
        vertices[module] = Vertex(id, file.name or file.path, "module", file.path, file.is_own)
    return vertices


class Dependencies:
    """The ties of a checked program's own declarations. Building it needs a deep stack."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.homes = module_vertices(program)
        self.by_path = {module.file.path: module for module in program.modules}
        self.items = {
            (module.file.path, item.name): item
            for module in program.own_modules()
            for item in module.source.items()
        }
        self.ties: dict[Vertex, dict[Vertex, Tie]] = {}
        self.pending: list[tuple[Vertex, Symbol]] = []
        self.vertices: dict[Symbol, Vertex | None] = {}
        for module in program.own_modules():
            self._add_module(module)
        while self.pending:
            self._add_signature(*self.pending.pop())

    def vertex(self, symbol: Symbol) -> Vertex | None:
        """None for a failed lookup, and for a built-in that no module declares."""
        if symbol not in self.vertices:
            module = self.by_path.get(symbol.home.path)
            vertex = None
            if module is not None and isinstance(symbol, (Value, Constructor, TypeName)):
                vertex = self._declared(module, symbol.name, self._kind(symbol))
                if vertex not in self.ties:
                    self.ties[vertex] = {}
                    self.pending.append((vertex, symbol))
            self.vertices[symbol] = vertex
        return self.vertices[symbol]

    def _kind(self, symbol: Symbol) -> str:
        if isinstance(symbol, TypeName):
            return "alias" if symbol.is_alias else "type"
        if (symbol.home.path, symbol.name) in self.items:
            return "item"
        return "constructor" if symbol.name[0].istitle() else "value"

    def _declared(self, module: Module, name: str, kind: str) -> Vertex:
        home = self.homes[module]
        id = f"{'type ' if kind in ('type', 'alias') else ''}{home.id}.{name}"
        return Vertex(id, f"{home.name}.{name}", kind, home.path, home.is_own)

    def _tie(self, user: Vertex, used: Vertex | None, tie: Tie) -> None:
        if used is not None and used != user:
            ties = self.ties.setdefault(user, {})
            ties[used] = ties[used] | tie if used in ties else tie

    def _add_module(self, module: Module) -> None:
        scope = module.scope()
        interface = scope.interface()
        for name in filter(None, scope.exports() if interface is None else interface.names()):
            for namespace in (TYPE, VALUE):
                if scope.locate(namespace, name) is not None:
                    self.vertex(scope.lookup(namespace, name))
        stored = {**module.stored_items(), **module.infer().results}
        for item in module.source.items():
            # The cache may have lost any result.
            result = stored.get(item.name) or check_annotated(scope, self.program.dialect, item)
            user = self.vertex(scope.lookup(VALUE, item.name))
            if user is None:  # its signature is broken
                user = self._declared(module, item.name, "item")
                self.ties.setdefault(user, {})
            self._add_inputs(module, item, user, result)
            for name in [] if item.is_annotated else result.value_names():
                if name in stored and stored[name].group == result.group:
                    self._tie(user, self.vertex(scope.lookup(VALUE, name)), Tie.GROUPED)

    def _add_inputs(self, module: Module, item: Item, user: Vertex, result: ItemResult) -> None:
        tie = Tie.READS if item.is_annotated else Tie.READS | Tie.INFERRED_FROM
        for key in result.keys:
            if key[0] in (VALUE, PATTERN, TYPE):
                symbol = module.scope().lookup(key[0], key[1:])
                self._tie(user, self.vertex(symbol), tie)
                if isinstance(symbol, Constructor):
                    self._tie(user, self._type(module, _constructed(symbol)), Tie.MATCHES)

    def _add_signature(self, vertex: Vertex, symbol: Symbol) -> None:
        if not vertex.is_own:
            return
        module = self.by_path[vertex.path]
        for named in _named_in(_types_of(symbol)):
            self._tie(vertex, self._type(module, named), Tie.EMBEDS)
        for alias in self._dissolved_aliases(module, symbol):
            self._tie(vertex, self.vertex(alias), Tie.EMBEDS)

    def _type(self, user: Module, named: Con | AliasDefinition) -> Vertex | None:
        # A module without a name cannot be imported, so only `user` can declare its types.
        for module in (self.program.named(named.module) if named.module else []) or [user]:
            scope = module.scope()
            is_home = (scope.home.package, scope.home.module) == (named.package, named.module)
            if is_home and scope.locate(TYPE, named.name) is not None:
                return self.vertex(scope.lookup(TYPE, named.name))
        return None

    def _dissolved_aliases(self, module: Module, symbol: Symbol) -> list[Symbol]:
        """The aliases in a signature that lowering expanded, because they ignore a parameter.

        The type no longer mentions them, so they are found in the source text.
        """
        scope = module.scope()
        span = scope.locate(namespace_of(symbol), symbol.name)
        if span is None or (isinstance(symbol, TypeName) and not symbol.is_alias):
            return []
        found = [scope.lookup(TYPE, name) for name in _types_written_for(module, span)]
        return [
            each
            for each in found
            if isinstance(each, TypeName) and each.is_alias and not each.definition
        ]


def _types_written_for(module: Module, name: Span) -> list[str]:
    """The type names in the signature of the item, alias or constructor declared at `name`."""
    declaration = declaration_at(module, name.start)
    if declaration is None:
        return []
    start, end = name.end, declaration.end
    if declaration.kind == ITEM:
        start, end = declaration.start, name.start
    for constructor in reversed(declaration.constructors):
        end = constructor.start if constructor.start > name.start else end
    found = occurrences_around(module, name.start)
    return [each.name for each in found if each.namespace == TYPE and start <= each.start < end]


def _types_of(symbol: Symbol) -> list[Type]:
    if isinstance(symbol, TypeName):
        return [symbol.body]
    assert isinstance(symbol, (Value, Constructor))
    return scheme_parts(symbol.scheme)


def _named_in(types: list[Type]) -> set[Con | AliasDefinition]:
    seen = set(types)
    stack = list(seen)
    while stack:
        fresh = set(parts(stack.pop())) - seen
        seen |= fresh
        stack += fresh
    aliases = {type.definition for type in seen if isinstance(type, Alias)}
    return {*aliases, *(type for type in seen if isinstance(type, Con))}


def _constructed(constructor: Constructor) -> Con:
    type = constructor.scheme.type
    for _ in range(constructor.arity):
        type = parts(type)[-1]
    head = spine(type)[0]
    assert isinstance(head, Con)
    return head
