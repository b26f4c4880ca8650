"""Renaming an entity, unless that would change what any name means. It needs a deep stack."""

from __future__ import annotations

from typecheck_build.analysis.cursor import occurrences_around, occurrences_in
from typecheck_build.analysis.index import index_of
from typecheck_build.analysis.references import Entity, Place, audience, means, references
from typecheck_build.checker.problems import Edit, Span
from typecheck_build.checker.symbols import TYPE, VALUE
from typecheck_build.engine.diagnostics import Diagnostic, LineIndex
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.incremental.source import MAIN
from typecheck_build.engine.index.maps import source_map
from typecheck_build.engine.index.references import OWN, ModuleIndex, Reference
from typecheck_build.languages.names.source_map import (
    ALIAS,
    DEFINITION,
    FIELD,
    IMPORT,
    LOCAL,
    MODULE,
    QUALIFIER,
    USE,
    ImportLine,
    Occurrence,
    TopLevel,
)

_UNREADABLE = ("syntax-error", "too-complex", "duplicate-name", "import-cycle")


class RenameError(Exception):
    """A refused rename, with the `module` and `line` (or 0) that cause the refusal.

    `reason` selects the message in `report/editor/rename.py`.
    """

    def __init__(self, reason: str, module: Module, offset: int = -1) -> None:
        super().__init__(reason)
        self.reason = reason
        self.module = module
        self.line = 0 if offset < 0 else module.source.decoded().text.count("\n", 0, offset) + 1


def require_renamable(entity: Entity) -> None:
    """Raises `RenameError` if the entity cannot be renamed, whatever the new name."""
    home = entity.home
    if not home.file.is_own:
        raise RenameError("package", home)
    if home.source.source_map() is None:
        raise RenameError("language", home)
    if entity.namespace == MODULE:
        raise RenameError("module", home)
    if not (entity.name[0].isalpha() or entity.name[0] == "_"):
        raise RenameError("operator", home)
    if entity.namespace == VALUE and entity.name == MAIN:
        raise RenameError("main", home)
    if entity.local is not None:
        binder = entity.local.binder.start
        if any(at.start == binder and at.role == FIELD for at in occurrences_around(home, binder)):
            raise RenameError("field", home, binder)


def rename(entity: Entity, new: str) -> dict[Module, list[Edit]]:
    require_renamable(entity)
    home = entity.home
    if not source_map(home).is_name(new, entity.name[0].istitle()):
        raise RenameError("capitalised" if entity.name[0].istitle() else "lower-case", home)
    if new == entity.name:
        return {}
    places = references(entity)
    if entity.namespace == LOCAL:
        _check_local(entity, new)
    elif entity.namespace == QUALIFIER:
        _check_alias(entity, new)
    else:
        _check_declared(entity, new, places)
    # An import that lists `Box` for both a type and a constructor must go on listing the other.
    listed = f"{entity.name}, {new}" if _has_namesake(entity) else new
    changes: dict[Module, list[Edit]] = {}
    for module, found in places.items():
        edits = [
            Edit(Span(at.start, at.end), listed if at.occurrence.role == IMPORT else new)
            for at in found
        ]
        edits += source_map(module).edits_for_layout(edits)
        changes[module] = sorted(edits, key=lambda edit: edit.span.start)
    return changes


def _has_namesake(entity: Entity) -> bool:
    if entity.namespace not in (VALUE, TYPE) or not source_map(entity.home).lists_constructors():
        return False
    other = TYPE if entity.namespace == VALUE else VALUE
    return _declaration(entity.home, other, entity.name) is not None


def _declaration(module: Module, namespace: str, name: str) -> Span | None:
    """Where a module declares a name."""
    for each in source_map(module).declarations():
        if each.name == name and each.namespace() == namespace:
            return each.name_span()
        for constructor in each.constructors if namespace == VALUE else []:
            if constructor.name == name:
                return constructor
    return None


def _require_readable(module: Module, name: str, within: Span | None = None) -> None:
    """Refuses the rename if an error, such as a syntax error, may hide occurrences of `name`."""
    result = module.result()
    for data in [] if result is None else result.diagnostics:
        diagnostic = Diagnostic(data)
        if diagnostic.problem.code in _UNREADABLE:
            text = module.source.decoded().text
            region = diagnostic.region
            offset = LineIndex(text).starts[region.line - 1] + region.column - 1
            if name in text if within is None else within.start <= offset <= within.end:
                raise RenameError("errors", module, offset)


def _overlap(first: Span, second: Span) -> bool:
    return first.start < second.end and second.start < first.end


def _binders(occurrences: list[Occurrence], name: str) -> list[Occurrence]:
    return [
        each
        for each in occurrences
        if each.namespace == LOCAL and each.name == name and each.role in (DEFINITION, FIELD)
    ]


def _check_local(entity: Entity, new: str) -> None:
    home, local = entity.home, entity.local
    assert local is not None
    item = home.source.item_at(local.binder.start)
    _require_readable(home, entity.name, None if item is None else Span(item.start, item.end))
    occurrences = occurrences_around(home, local.binder.start)
    for other in _binders(occurrences, new):
        if other.local is not None and _overlap(other.local.reach, local.reach):
            raise RenameError("variable", home, other.start)
    declared = _declaration(home, VALUE, new)
    if declared is not None:
        raise RenameError("shadows", home, declared.start)
    for other in occurrences:
        is_global = other.namespace == VALUE and other.role == USE
        if is_global and other.name == new and _overlap(other, local.reach):
            raise RenameError("captures", home, other.start)


def _check_alias(entity: Entity, new: str) -> None:
    home, names = entity.home, source_map(entity.home)
    _require_readable(home, entity.name)
    for line in names.imports():
        if line.qualifier == new:
            raise RenameError("qualifier", home, line.start)
    if new in names.implicit_qualifiers():
        raise RenameError("qualifier", home)
    for each in index_of(home).references:
        if not each.home and each.qualifier == entity.name:
            raise RenameError("errors", home)


def _check_declared(entity: Entity, new: str, places: dict[Module, list[Place]]) -> None:
    home = entity.home
    if entity.namespace == VALUE and new == MAIN:
        raise RenameError("main", home)
    namespaces = [entity.namespace]
    if _is_record(home, entity.name) and entity.is_alias:
        namespaces.append(VALUE)
    for namespace in namespaces:
        declared = _declaration(home, namespace, new)
        if declared is None and namespace == VALUE and _is_record(home, new):
            declared = _declaration(home, TYPE, new)
        if declared is not None:
            raise RenameError("declared", home, declared.start)
    for module in audience(entity):
        _require_readable(module, entity.name)
        _Neighbours(entity, new, namespaces, module).check()
        _check_variables(entity, new, module, places.get(module, []))


def _is_record(module: Module, name: str) -> bool:
    """Whether an alias of this name also gives a constructor."""
    declarations = source_map(module).declarations()
    if not any(each.name == name and each.kind == ALIAS for each in declarations):
        return False
    symbol = module.scope().lookup(VALUE, name)
    return symbol.home.path == module.file.path and _declaration(module, VALUE, name) is None


def _check_variables(entity: Entity, new: str, module: Module, places: list[Place]) -> None:
    """Refuses if a variable `new` would capture a use, or shadow the entity in its own module."""
    uses = [at for at in places if at.occurrence.name == entity.name and at.occurrence.role == USE]
    if entity.namespace != VALUE or new[0].istitle() or not (uses or module is entity.home):
        return
    text = module.source.decoded().text
    for declaration in source_map(module).declarations() if new in text else []:
        if text.find(new, declaration.start, declaration.end) >= 0:
            for binder in _binders(occurrences_in(module, declaration), new):
                reach = binder.local.reach if binder.local else binder
                if module is entity.home or any(_overlap(at.occurrence, reach) for at in uses):
                    raise RenameError("variable", module, binder.start)


class _Neighbours:
    """Checks that the new name clashes with nothing else that is in scope in one module."""

    def __init__(self, entity: Entity, new: str, namespaces: list[str], module: Module) -> None:
        self.entity = entity
        self.new = new
        self.namespaces = namespaces
        self.module = module
        self.index: ModuleIndex = index_of(module)
        home = entity.home
        self.lines = [line for line in self.index.imports if module.target(line.module) is home]

    def check(self) -> None:
        entity, module = self.entity, self.module
        for each in self.index.references:
            if not each.home and each.name == entity.name and each.namespace in self.namespaces:
                raise RenameError("errors", module)
            if means(module, each, entity) and module is not entity.home:
                renamed = f"{each.qualifier}.{self.new}" if each.qualifier else self.new
                if self.is_taken(each.namespace, renamed):
                    raise RenameError("in-scope", module)
            elif each.name == self.new and each.home and self.would_compete(each):
                raise RenameError("in-scope", module)

    def is_taken(self, namespace: str, written: str) -> bool:
        module, new = self.module, self.new
        # Looking an unknown name up is slow, since the answer comes with suggestions.
        is_declared = any(
            new in [each.name, *(at.name for at in each.constructors)]
            for each in self.index.declarations
        )
        is_imported = any(
            each.file.name == new or each.own_interface().note(new) is not None  # as `List` is
            for each in module.targets()
        )
        if not (is_declared or is_imported):
            return False
        symbol = module.scope().lookup(namespace, written)
        return bool(symbol.name) or getattr(symbol, "code", "") == "ambiguous-name"

    def would_compete(self, reference: Reference) -> bool:
        """Whether the entity would hide what a reference means now, or make it ambiguous."""
        entity = self.entity
        if self.module is entity.home:
            return reference.namespace in self.namespaces and not reference.qualifier
        if reference.home == OWN:
            return False
        names = source_map(entity.home)
        if reference.namespace not in self.namespaces:
            # In .tcb, one import entry exposes both a type and a constructor of that name.
            is_declared = _declaration(entity.home, reference.namespace, self.new) is not None
            is_other = self.module.target(reference.home) is not entity.home
            if not (names.lists_constructors() and is_declared and is_other):
                return False
        owner = _owner(entity)
        exports = names.exports()
        if exports is not None and not any(each.name == owner.name for each in exports):
            return False
        if reference.qualifier:
            return any(line.qualifier == reference.qualifier for line in self.lines)
        return any(self.exposes(line, owner) for line in self.lines)

    def exposes(self, line: ImportLine, owner: TopLevel) -> bool:
        if line.entries is None:
            return True
        listed = (self.entity.name, self.new)
        return any(
            at.name in listed or (at.is_open and at.name == owner.name) for at in line.entries
        )


def _owner(entity: Entity) -> TopLevel:
    """The entity's declaration, which for a constructor is that of its type."""
    for each in source_map(entity.home).declarations():
        is_constructor = any(constructor.name == entity.name for constructor in each.constructors)
        if each.key() == entity.namespace + entity.name:
            return each
        if is_constructor and entity.namespace == VALUE:
            return each
    raise RenameError("errors", entity.home)
