"""Finding the declaration or name at a position in a module. All of it needs a deep stack."""

from __future__ import annotations

from bisect import bisect_right
from functools import lru_cache

from typecheck_build.checker.symbols import TYPE, VALUE, Symbol, TypeName, Value
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.index.maps import source_map
from typecheck_build.languages.names.source_map import IMPORT, Occurrence, SourceMap, TopLevel

_LARGE = 20_000  # characters


def declaration_at(module: Module, offset: int) -> TopLevel | None:
    """The top-level declaration that holds `offset`, or ends there."""
    declarations = source_map(module).declarations()
    after = bisect_right(declarations, offset, key=lambda each: each.start)
    return declarations[after - 1] if after and offset <= declarations[after - 1].end else None


def occurrences_around(module: Module, offset: int) -> list[Occurrence]:
    """The occurrences in the declaration at `offset`, or in the header if there is none."""
    declaration = declaration_at(module, offset)
    if declaration is None:
        return source_map(module).header_occurrences()
    return occurrences_in(module, declaration)


def occurrences_in(module: Module, declaration: TopLevel) -> list[Occurrence]:
    names, is_large = source_map(module), declaration.end - declaration.start > _LARGE
    return _remembered(names, declaration) if is_large else names.occurrences(declaration)


@lru_cache(maxsize=2)  # an editor asks about a declaration each time its caret moves
def _remembered(names: SourceMap, declaration: TopLevel) -> list[Occurrence]:
    return names.occurrences(declaration)


def occurrence_at(module: Module, offset: int) -> Occurrence | None:
    """The name that contains `offset`, or else the word that ends there."""
    near = [each for each in occurrences_around(module, offset) if each.start <= offset <= each.end]
    found = [each for each in near if offset < each.end]
    found = found or [each for each in near if each.name[0].isalpha()]
    if len(found) > 1:  # an import may list a name that is a type, a constructor or both
        found = [each for each in found if symbol_of(module, each)] or found
    return found[0] if found else None


def symbol_of(module: Module, occurrence: Occurrence) -> Symbol | None:
    """The symbol that a value or type resolves to. None for a local, module or unknown name."""
    asked = module.target(occurrence.module) if occurrence.role == IMPORT else module
    if asked is None or occurrence.namespace not in (VALUE, TYPE):
        return None
    symbol: Symbol | None = asked.scope().lookup(occurrence.namespace, occurrence.name)
    if not isinstance(symbol, (Value, TypeName)) and asked is not module:
        # A module does not see its own operators.
        symbol = asked.own_interface().symbol(occurrence.namespace, occurrence.name)
    if not isinstance(symbol, (Value, TypeName)):
        return None
    return symbol if asked is module or symbol.home.path == asked.file.path else None


def namespace_of(symbol: Symbol) -> str:
    return TYPE if isinstance(symbol, TypeName) else VALUE
