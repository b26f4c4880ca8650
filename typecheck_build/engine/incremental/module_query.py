"""The query for one module: its declarations, and its result from those of its items."""

from __future__ import annotations

from typing import final

from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.checker.problems import Problem
from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.cache.results import Interface, ItemResult, encode_items, interface_of
from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.engine.incremental.item_query import problem_for, qualified
from typecheck_build.engine.incremental.module_diagnostics import module_diagnostics
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.outcome import INTERNAL_ERROR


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
    diagnostics = module_diagnostics(module, declarations.problems, results)
    return Findings(
        declarations.interface,
        encode_items(results),
        [qualified(module.scope(), item.name) for item in items],
        len([item for item in items if not item.is_annotated]),
        [diagnostic.data for diagnostic in diagnostics],
        any(diagnostic.problem.code == INTERNAL_ERROR for diagnostic in diagnostics),
    )
