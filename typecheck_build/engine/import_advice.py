"""Advice on unknown names that draws on modules which the file at fault does not import.

A module's result may depend only on its imports, so this runs afterwards, on each run's errors.
"""

from __future__ import annotations

from typecheck_build.checker.problems import Problem
from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.engine.diagnostics import Diagnostic, LineIndex, place
from typecheck_build.languages.advice.imports import advise_imports
from typecheck_build.languages.advice.library import Library
from typecheck_build.project.layout import ModuleFile


def with_import_advice(
    library: Library, file: ModuleFile, diagnostics: list[Diagnostic]
) -> list[Diagnostic]:
    """`diagnostics` are those of one file. Some may be merged into others."""
    unknown = {each.problem: each for each in diagnostics if each.problem.code == "unknown-name"}
    left = set(advise_imports(library, file, list(unknown)))
    indexes = {file.path: _index(library, file)}
    advised: list[Diagnostic] = []
    for each in diagnostics:
        if each.problem in left:
            for fix in each.problem.fixes:
                if fix.path and fix.path not in indexes:
                    indexes[fix.path] = LineIndex(library.outlines[fix.path].text)
            advised.append(_placed_again(each, each.problem, indexes))
        elif each.problem not in unknown:
            advised.append(each)
    return advised


def _index(library: Library, file: ModuleFile) -> LineIndex:
    outline = library.outline(file)
    return LineIndex(outline.text, outline.imports_at())


def _placed_again(old: Diagnostic, problem: Problem, indexes: dict[str, LineIndex]) -> Diagnostic:
    index = indexes[old.path]
    offset = index.starts[old.region.line - 1] + old.region.column - 1 - problem.span.start
    return place(
        encode_problem(problem), offset, index, old.path, old.module, old.item or "", indexes
    )
