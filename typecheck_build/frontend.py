"""All that a front end outside this package builds on. docs/embedding.md has a whole one."""

from typecheck_build.checker import patterns, terms
from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.problems import Edit, Fix, Problem, RefusalError, Span
from typecheck_build.checker.symbols import (
    ABSENT,
    BROKEN,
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
from typecheck_build.languages.protocol import Context, Import, Item, Language, Outline, Scope
from typecheck_build.project.layout import ModuleFile

__all__ = [
    "ABSENT",
    "BROKEN",
    "PATTERN",
    "TYPE",
    "VALUE",
    "Constructor",
    "Context",
    "Dialect",
    "Edit",
    "Environment",
    "Family",
    "Fix",
    "Import",
    "Item",
    "Language",
    "ModuleFile",
    "Outline",
    "Problem",
    "RefusalError",
    "Scope",
    "Span",
    "Symbol",
    "TypeName",
    "Value",
    "ambiguous",
    "patterns",
    "terms",
    "unknown",
]
