"""Advice on unknown names that draws on modules which the file at fault does not import.

A module's result may depend only on its imports, so this runs afterwards, on each run's errors.
"""

from __future__ import annotations

from itertools import groupby

from typecheck_build.checker.problems import Problem
from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.engine.diagnostics import Diagnostic, LineIndex, place
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.outcome import Outcome
from typecheck_build.languages.advice.imports import advise_imports, should_search_modules
from typecheck_build.languages.advice.library import Library
from typecheck_build.project.layout import ModuleFile


def add_import_advice(outcome: Outcome, program: Program, with_tests: bool) -> None:
    """Keeps the diagnostics in order, and drops those that it merges into others."""
    language, files = program.language, {each.file.path: each.file for each in program.modules}
    library: Library | None = None
    advised: list[Diagnostic] = []
    for path, group in groupby(outcome.diagnostics, lambda each: each.path):
        found = list(group)
        if should_search_modules([each.problem for each in found if _is_unknown_name(each)]):
            if library is None:
                project = language.project(outcome.root, program.files, with_tests)
                library = Library(language, project, program.files)
            found = _advised(library, files[path], found)
        advised += found
    outcome.diagnostics = advised


def _is_unknown_name(diagnostic: Diagnostic) -> bool:
    return diagnostic.problem.code == "unknown-name"


def _advised(library: Library, file: ModuleFile, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    unknown = {each.problem: each for each in diagnostics if _is_unknown_name(each)}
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
