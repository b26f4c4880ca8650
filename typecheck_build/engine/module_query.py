"""The query for one module: its declarations, and its result from those of its items."""

from __future__ import annotations

from bisect import bisect_right
from typing import final

from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.codec import Reader, Writer
from typecheck_build.engine.diagnostics import Diagnostic, LineIndex, place, position_key
from typecheck_build.engine.encoding import decode_problem, encode_problem
from typecheck_build.engine.item_query import problem_for, qualified
from typecheck_build.engine.outcome import INTERNAL_ERROR
from typecheck_build.engine.program import Module
from typecheck_build.engine.results import Interface, ItemResult, encode_items, interface_of
from typecheck_build.languages.protocol import Item, Uses


@final
class Declarations:
    """What a module says outside the bodies of its items."""

    def __init__(self, interface: Interface, problems: list[bytes]) -> None:
        self.interface = interface
        self.problems = problems


def check_declarations(module: Module) -> Declarations:
    scope = module.scope()
    try:
        problems, table = scope.problems(), dict(scope.exports())
    except Exception as error:
        return failed_declarations(module, problem_for(error))
    table[""] = hash_text(f"{module.file.package} {module.file.name} {table.get('', 0)}")
    return Declarations(interface_of(table), [encode_problem(problem) for problem in problems])


def failed_declarations(module: Module, problem: Problem) -> Declarations:
    """With no interface to go by, any change in all that it reaches must count as one."""
    reached, seen, words = [module], {module}, []
    for each in reached:
        words += [each.file.path, str(each.source.digest)]
        for link in each.links.values():
            words += [link.code, *link.names]
            if link.target is not None and link.target not in seen:
                seen.add(link.target)
                reached.append(link.target)
    return Declarations(interface_of({"": hash_text(" ".join(words))}), [encode_problem(problem)])


@final
class Findings:
    """All of a module's result that does not depend on the fingerprints of its imports."""

    def __init__(
        self,
        interface: Interface,
        items: bytes,
        names: list[str],
        inferred_count: int,
        diagnostics: list[bytes],
        has_crashed: bool,
    ) -> None:
        self.interface = interface
        self.items = items
        self.names = names  # of the items, qualified
        self.inferred_count = inferred_count
        self.diagnostics = diagnostics
        self.has_crashed = has_crashed

    def write(self, writer: Writer) -> None:
        writer.blob(self.interface.data)
        writer.blob(self.items)
        writer.names(self.names)
        writer.number(self.inferred_count)
        writer.blobs(self.diagnostics)
        writer.number(int(self.has_crashed))


def read_findings(reader: Reader) -> Findings:
    interface, items, names = Interface(reader.blob()), reader.blob(), reader.names()
    return Findings(interface, items, names, reader.number(), reader.blobs(), reader.number() > 0)


def conclude(
    module: Module, declarations: Declarations, by_name: dict[str, ItemResult]
) -> Findings:
    items = module.source.items()
    results = [by_name[item.name] for item in items]
    diagnostics = _diagnostics(module, declarations.problems, results)
    return Findings(
        declarations.interface,
        encode_items(results),
        [qualified(module.scope(), item.name) for item in items],
        len([item for item in items if not item.is_annotated]),
        [diagnostic.data for diagnostic in diagnostics],
        any(diagnostic.problem.code == INTERNAL_ERROR for diagnostic in diagnostics),
    )


def _diagnostics(
    module: Module, outside: list[bytes], results: list[ItemResult]
) -> list[Diagnostic]:
    scope, source = module.scope(), module.source
    uses = [Uses(result.needed, result.value_names) for result in results]
    among = [*_file_problems(module), *scope.review_uses(uses)]
    outside = [*[encode_problem(problem) for problem in among], *outside]
    if not outside and not any(result.problems for result in results):
        return []
    index = LineIndex(source.decoded().text)
    path, name = module.file.path, module.file.name
    items = source.items()
    placed: list[Diagnostic] = []
    for problem in outside:
        start = decode_problem(problem).span.start
        holder = item_at(items, start)
        placed.append(
            place(problem, 0, index, path, name, qualified(scope, holder.name) if holder else "")
        )
    for position, item in enumerate(items):
        for problem in results[position].problems:
            placed.append(
                place(problem, item.start, index, path, name, qualified(scope, item.name))
            )
    if source.decoded().fault >= 0:
        # The parser trips over the same bytes, with less to say about them.
        line = placed[0].region.line
        placed[1:] = [other for other in placed[1:] if not _is_syntax_error_on(other, line)]
    return sorted(placed, key=position_key)


def _is_syntax_error_on(diagnostic: Diagnostic, line: int) -> bool:
    return diagnostic.problem.code == "syntax-error" and diagnostic.region.line == line


def item_at(items: list[Item], offset: int) -> Item | None:
    """The item whose text holds `offset`. Items come in the order of the text."""
    after = bisect_right(items, offset, key=lambda item: item.start)
    return items[after - 1] if after and offset < items[after - 1].end else None


def _file_problems(module: Module) -> list[Problem]:
    """The faults that the engine finds for every language: in decoding, then in imports."""
    problems: list[Problem] = []
    decoded = module.source.decoded()
    if decoded.fault >= 0:
        span = Span(decoded.fault, decoded.fault + 1)
        facts = {"encoding": decoded.encoding}
        problems.append(Problem("syntax-error", decoded.variant, span, facts))
    faults = {name: link for name, link in module.links.items() if link.code}
    if faults:
        # A written import is a better place to point at than an implicit one of the same module.
        for entry in sorted(module.source.outline().imports(), key=lambda entry: entry.is_implicit):
            link = faults.pop(entry.module, None)
            if link is not None:
                span, facts = Span(entry.start, entry.end), {"name": entry.module}
                problems.append(Problem(link.code, link.variant, span, facts, names=link.names))
    return problems
