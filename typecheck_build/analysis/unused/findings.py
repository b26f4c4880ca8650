"""The unused modules, declarations, exports, imports and dependencies. It needs a deep stack."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from typecheck_build.analysis.index import index_of
from typecheck_build.analysis.unused.liveness import Liveness
from typecheck_build.analysis.unused.roots import Roots
from typecheck_build.analysis.whole import WholeProject
from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import TYPE, VALUE
from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.index.nodes import ImportUses, ModuleNodes
from typecheck_build.engine.index.references import ModuleIndex, Reference
from typecheck_build.languages.names.source_map import Entry, ImportLine, TopLevel
from typecheck_build.project.failure import ProjectError


class Finding(NamedTuple):
    """An unused module, value, type, export or import. The last three fields are what to cut."""

    kind: str
    name: str  # qualified by its module
    module: Module
    span: Span
    declaration: TopLevel | None = None
    line: ImportLine | None = None
    entry: Entry | None = None  # of `line`, or else of the module's exports


class UncertainError(Exception):
    """The search has no answer, because errors in the code may hide uses."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        super().__init__()
        self.diagnostics = diagnostics


class Unused:
    """The unused code of a project. Code that only unused code uses is unused too.

    Raises `UncertainError` or `ProjectError` if it cannot tell. It calls `pause` between modules,
    so a caller can give up by raising there.
    """

    def __init__(
        self,
        whole: WholeProject,
        program: Program,
        errors: list[Diagnostic],
        pause: Callable[[], None] = lambda: None,
    ) -> None:
        modules = program.own_modules()
        if modules[0].source.source_map() is None:
            raise ProjectError("unused-unsupported", language=program.language.suffix())
        indexes: dict[Module, ModuleIndex] = {}
        known: dict[str, Reference] = {}
        for module in modules:
            pause()
            indexes[module] = index_of(module, known)
        self.roots = roots = Roots(whole, indexes)
        if obstacles := roots.obstacles(errors) if roots.reached else errors:
            raise UncertainError(obstacles)
        if not roots.reached:
            raise ProjectError("no-roots", path=whole.root)
        self.liveness = liveness = Liveness(roots, pause)
        self.findings: dict[Module, list[Finding]] = {}
        self.packages: set[str] = set()  # the packages still imported once the findings are removed
        used = {
            module: own.references_from(liveness.live) for module, own in liveness.modules.items()
        }
        self.wanted = set(liveness.roots)  # the nodes that their modules must export
        for module, own in liveness.modules.items():
            self.wanted.update(own.foreign_targets(used[module]))
        for module, own in liveness.modules.items():
            pause()
            if found := self._findings(module, own, used[module]):
                self.findings[module] = sorted(found, key=lambda each: each.span.start)
        self.dependencies = self._dependencies(whole)

    def _findings(self, module: Module, own: ModuleNodes, used: list[int]) -> list[Finding]:
        live, home = self.liveness.live, module.file.name or module.file.path
        if module in self.roots.kept:
            self.packages.update(target.file.package for target in module.targets())
            return []
        if live.isdisjoint(range(own.first, own.end)) and not self._is_pinned(module):
            return [Finding("module", home, module, own.index.name)]
        found = self._imports(module, own.index, ImportUses(own.index, used))
        for node, each in enumerate(own.index.declarations, own.first):
            if node not in live:
                kind = "type" if each.namespace() == TYPE else "value"
                found.append(Finding(kind, f"{home}.{each.name}", module, each.name_span(), each))
        # Whoever uses an export may want to name the types that it mentions.
        exported = own.with_their_types(self.wanted) if own.index.exports else set()
        for entry in own.index.exports or []:
            listed = own.by_key.get((TYPE if entry.name[0].istitle() else VALUE) + entry.name)
            if listed in live and listed not in exported:
                found.append(Finding("export", f"{home}.{entry.name}", module, entry, entry=entry))
        return found

    def _is_pinned(self, module: Module) -> bool:
        """Whether a module is needed even if it declares nothing."""
        roots = self.roots
        return module in roots.open or any(module.index in each.links for each in roots.kept)

    def _imports(self, module: Module, index: ModuleIndex, uses: ImportUses) -> list[Finding]:
        found: list[Finding] = []
        for line in index.imports:
            if not uses.needs(line):
                found.append(Finding("import", line.module, module, line, line=line))
                continue
            if target := module.target(line.module):
                self.packages.add(target.file.package)
            for entry in uses.idle_entries(line):
                name = f"{line.module}.{entry.name}"
                found.append(Finding("import", name, module, entry, line=line, entry=entry))
        return found

    def _dependencies(self, whole: WholeProject) -> list[str]:
        purpose = whole.purpose
        are_tests_known = purpose.tests and not self.roots.stray_tests
        listed = purpose.dependencies + (purpose.test_dependencies if are_tests_known else [])
        return [name for name in listed if name not in self.packages]
