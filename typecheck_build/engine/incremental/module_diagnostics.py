"""Gathering all that is wrong with one module, and placing it in the module's text."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.cache.results import ItemResult
from typecheck_build.engine.cache.type_encoding import decode_problem, encode_problem
from typecheck_build.engine.diagnostics import Diagnostic, LineIndex, place, position_key
from typecheck_build.engine.incremental.item_query import qualified
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.outcome import INTERNAL_ERROR
from typecheck_build.languages.protocol import Uses
from typecheck_build.project.decoding import Decoded


def module_diagnostics(
    module: Module, of_declarations: list[bytes], results: list[ItemResult]
) -> list[Diagnostic]:
    """In the order of the text. `results` are those of the module's items, in their order."""
    decoded = module.source.decoded()
    uses = [Uses(result.needed, result.value_names) for result in results]
    found = [
        *_decoding_problems(decoded),
        *_import_problems(module),
        *module.scope().review_uses(uses),
    ]
    of_file = [encode_problem(problem) for problem in found] + of_declarations
    if not of_file and not any(result.problems for result in results):
        return []
    placed = _placed(module, of_file, results)
    if decoded.fault >= 0:
        # That fault comes first. The parser trips over the same bytes, with less to say about them.
        line = placed[0].region.line
        placed[1:] = [other for other in placed[1:] if not _is_syntax_error_on(other, line)]
    return _without_repeats(sorted(placed, key=position_key))


def package_diagnostics(module: Module, of_declarations: list[bytes]) -> list[Diagnostic]:
    """Only crashes. They hide errors in the package's importers, so they must not pass unseen."""
    crashes = [each for each in of_declarations if decode_problem(each).code == INTERNAL_ERROR]
    if not crashes:
        return []
    index, file = LineIndex(module.source.decoded().text), module.file
    return [place(crash, 0, index, file.path, file.name, "") for crash in crashes]


def _without_repeats(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Keeps only the first of the problems that have the fact "once", such as tabs."""
    repeats = set([each for each in diagnostics if "once" in each.problem.facts][1:])
    return [each for each in diagnostics if each not in repeats]


def _placed(module: Module, of_file: list[bytes], results: list[ItemResult]) -> list[Diagnostic]:
    """Positions count from the start of the file in `of_file`, and of its item in a result."""
    scope, source, file = module.scope(), module.source, module.file
    index = LineIndex(source.decoded().text, source.outline().imports_at())
    placed: list[Diagnostic] = []
    for problem in of_file:
        holder = source.item_at(decode_problem(problem).span.start)
        name = "" if holder is None else qualified(scope, holder.name)
        placed.append(place(problem, 0, index, file.path, file.name, name))
    for position, item in enumerate(source.items()):
        for problem in results[position].problems:
            name = qualified(scope, item.name)
            placed.append(place(problem, item.start, index, file.path, file.name, name))
    return placed


def _is_syntax_error_on(diagnostic: Diagnostic, line: int) -> bool:
    return diagnostic.problem.code == "syntax-error" and diagnostic.region.line == line


def _decoding_problems(decoded: Decoded) -> list[Problem]:
    if decoded.fault < 0:
        return []
    span = Span(decoded.fault, decoded.fault + 1)
    return [Problem("syntax-error", decoded.variant, span, {"encoding": decoded.encoding})]


def _import_problems(module: Module) -> list[Problem]:
    faults = {name: fault for name, fault in module.import_faults().items() if fault.code}
    if not faults:
        return []
    problems: list[Problem] = []
    # A written import is a better place to point at than an implicit one of the same module.
    for entry in sorted(module.source.outline().imports(), key=lambda entry: entry.is_implicit):
        fault = faults.pop(entry.module, None)
        if fault is not None:
            span, facts = Span(entry.start, entry.end), {"name": entry.module}
            problems.append(Problem(fault.code, fault.variant, span, facts, names=fault.names))
    return problems
