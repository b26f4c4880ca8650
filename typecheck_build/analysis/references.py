"""Resolving the name at a position, and finding all references to it. Needs a deep stack."""

from __future__ import annotations

from typing import NamedTuple

from typecheck_build.analysis.cursor import (
    occurrence_at,
    occurrences_around,
    occurrences_in,
    symbol_of,
)
from typecheck_build.analysis.index import encoded_index, index_of, occurrence_groups
from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import TYPE, VALUE, Symbol
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.index.maps import source_map
from typecheck_build.engine.index.references import (
    OWN,
    ModuleIndex,
    Reference,
    owner_of,
    split_name,
)
from typecheck_build.languages.names.source_map import (
    ALIAS,
    DEFINITION,
    IMPORT,
    LOCAL,
    MODULE,
    QUALIFIER,
    USE,
    Local,
    Occurrence,
)


class Entity(NamedTuple):
    """What a name refers to. A record alias and its constructor are one entity."""

    home: Module  # the module that declares it; for a module, that module itself
    namespace: str
    name: str
    local: Local | None = None
    imported: str = ""  # the module that an import's alias stands for
    is_alias: bool = False


class Place(NamedTuple):
    """The part of an occurrence that names an entity: its qualifier, or the name after that."""

    start: int
    end: int
    occurrence: Occurrence


def entity_at(module: Module, offset: int) -> tuple[Entity, Span] | None:
    """The entity at `offset`, and the span of the qualifier or name that refers to it."""
    found = occurrence_at(module, offset)
    if found is None:
        return None
    qualifier = split_name(found.name)[0]
    return _entity(module, found, bool(qualifier) and offset <= found.start + len(qualifier))


def _entity(module: Module, found: Occurrence, of_qualifier: bool) -> tuple[Entity, Span] | None:
    if found.namespace == LOCAL:
        return Entity(module, LOCAL, found.name, found.local), found
    if found.namespace == QUALIFIER:
        return Entity(module, QUALIFIER, found.name, imported=found.module), found
    if found.namespace == MODULE:
        named = module.target(found.name) if found.role == IMPORT else module
        return named and (Entity(named, MODULE, found.name), found)
    qualifier, name = split_name(found.name)
    if found.role not in (USE, IMPORT):
        return _declared(module, found.namespace, name, found.namespace + name), found
    symbol = symbol_of(module, found)
    home = None if symbol is None else _home_of(module, symbol)
    if symbol is None or home is None:
        return None
    if qualifier and of_qualifier:
        return _qualifier(module, qualifier, home), Span(found.start, found.start + len(qualifier))
    entity = _declared(home, found.namespace, name, owner_of(symbol))
    return entity, Span(found.end - len(name), found.end)


def _home_of(user: Module, symbol: Symbol) -> Module | None:
    """The module that declares `symbol`. Elm's built-in `List` type maps to the `List` module."""
    home = symbol.home
    for module in [user, *user.targets()]:
        file = module.file
        if file.path == home.path:
            return module
        if not home.path and (file.package, file.name) == (home.package, home.module):
            return module
    return None


def _declared(home: Module, namespace: str, name: str, owner: str) -> Entity:
    declarations = source_map(home).declarations() if owner == TYPE + name else []
    if any(each.name == name and each.kind == ALIAS for each in declarations):
        return Entity(home, TYPE, name, is_alias=True)
    return Entity(home, namespace, name)


def _qualifier(user: Module, qualifier: str, target: Module) -> Entity:
    for line in source_map(user).imports():
        if line.qualifier == qualifier != line.module and user.target(line.module) is target:
            return Entity(user, QUALIFIER, qualifier, imported=line.module)
    return Entity(target, MODULE, qualifier)


def references(entity: Entity) -> dict[Module, list[Place]]:
    """The references in the project's own modules and in the declaring one, sorted by path."""
    found = {module: _places(entity, module) for module in audience(entity)}
    return {module: places for module, places in found.items() if places}


def references_in(entity: Entity, module: Module) -> list[Place]:
    """The references in one module, found without the index, since it may be being edited."""
    if entity.local is not None:
        return _places(entity, module)
    names, name = source_map(module), entity.name
    found = list(names.header_occurrences())
    for each in names.declarations():
        if names.text.find(name, each.start, each.end) >= 0:
            found += occurrences_in(module, each)
    of_qualifier = entity.namespace in (MODULE, QUALIFIER)
    meanings = [(each, _entity(module, each, of_qualifier)) for each in found if name in each.name]
    places = [
        Place(it[1].start, it[1].end, each) for each, it in meanings if it and it[0] == entity
    ]
    return sorted(places, key=lambda place: place.start)


def audience(entity: Entity) -> list[Module]:
    """The modules that could refer to an entity: its home, and that module's importers."""
    home = entity.home
    if entity.namespace in (LOCAL, QUALIFIER):
        return [home]
    importers = [each for each in home.program.own_modules() if home.index in each.links]
    return sorted([home, *importers], key=lambda each: each.file.path)


def home_of(module: Module, reference: Reference) -> Module | None:
    return module if reference.home == OWN else module.target(reference.home)


def means(module: Module, reference: Reference, entity: Entity) -> bool:
    if reference.name != entity.name or home_of(module, reference) is not entity.home:
        return False
    is_its_record = entity.is_alias and reference.owner == TYPE + entity.name
    return reference.namespace == entity.namespace or is_its_record


def _places(entity: Entity, module: Module) -> list[Place]:
    if entity.local is not None:
        binder = entity.local.binder.start
        return [
            Place(each.start, each.end, each)
            for each in occurrences_around(module, binder)
            if each.local is not None and each.local.binder.start == binder
        ]
    if entity.namespace in (MODULE, QUALIFIER):
        places = _module_places(entity, module)
    else:
        places = _declaration_places(entity, module)
    return sorted(places, key=lambda place: place.start)


def _declaration_places(entity: Entity, module: Module) -> list[Place]:
    name = entity.name
    if name.encode("utf-8", "surrogatepass") not in encoded_index(module):
        return []
    index = index_of(module)
    written = {
        each.namespace + each.written
        for each in index.references
        if each.name == name and means(module, each, entity)
    }
    if not (written or module is entity.home or _is_listed(index, name)):
        return []
    places: list[Place] = []
    for group in occurrence_groups(module, name):
        first = group[0]
        if first.role == USE:
            is_match = first.namespace + first.name in written
        else:
            home = module.target(first.module) if first.role == IMPORT else module
            is_match = (home, first.namespace, first.name) == (entity.home, entity.namespace, name)
        if is_match:
            places += [Place(each.end - len(name), each.end, each) for each in group]
    return places


def _is_listed(index: ModuleIndex, name: str) -> bool:
    return any(entry.name == name for line in index.imports for entry in line.entries or [])


def _module_places(entity: Entity, module: Module) -> list[Place]:
    """Where a module's name or alias is written: in headers, in imports and as a qualifier."""
    name = entity.name
    target = module.target(entity.imported) if entity.imported else entity.home
    qualified = {
        each.namespace + each.written
        for each in index_of(module).references
        if each.qualifier == name and home_of(module, each) is target
    }
    places: list[Place] = []
    for group in occurrence_groups(module, name):
        first = group[0]
        if first.namespace in (VALUE, TYPE):
            is_match = first.role == USE and first.namespace + first.name in qualified
        else:
            is_header = first.namespace == MODULE and first.role == DEFINITION
            named = module if is_header else module.target(first.module)
            is_match = (first.namespace, first.name, named) == (entity.namespace, name, target)
        if is_match:
            places += [Place(each.start, each.start + len(name), each) for each in group]
    return places
