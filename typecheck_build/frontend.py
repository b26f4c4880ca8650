"""The public names for writing a front end. docs/embedding.md has complete examples."""

from typecheck_build.checker import patterns, terms
from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.problems import Edit, Fix, Problem, RefusalError, Span
from typecheck_build.checker.symbols import (
    ABSENT,
    BROKEN,
    NOWHERE,
    PATTERN,
    TYPE,
    VALUE,
    Constructor,
    Environment,
    Family,
    Symbol,
    TypeName,
    Value,
    ambiguous,
    unknown,
)
from typecheck_build.checker.types import ERROR
from typecheck_build.languages.interface import Export, ExportTable, Interface
from typecheck_build.languages.names import source_map
from typecheck_build.languages.names.items import ItemNames
from typecheck_build.languages.protocol import (
    Context,
    Import,
    Item,
    Language,
    Outline,
    Scope,
    Unrecorded,
)
from typecheck_build.project.layout import ModuleFile

__all__ = [
    "ABSENT",
    "BROKEN",
    "ERROR",
    "NOWHERE",
    "PATTERN",
    "TYPE",
    "VALUE",
    "Constructor",
    "Context",
    "Dialect",
    "Edit",
    "Environment",
    "Export",
    "ExportTable",
    "Family",
    "Fix",
    "Import",
    "Interface",
    "Item",
    "ItemNames",
    "Language",
    "ModuleFile",
    "Outline",
    "Problem",
    "RefusalError",
    "Scope",
    "Span",
    "Symbol",
    "TypeName",
    "Unrecorded",
    "Value",
    "ambiguous",
    "patterns",
    "source_map",
    "terms",
    "unknown",
]
