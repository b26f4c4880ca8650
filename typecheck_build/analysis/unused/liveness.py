"""Which declarations the roots reach."""

from __future__ import annotations

from collections.abc import Callable

from typecheck_build.analysis.unused.roots import Roots
from typecheck_build.checker.symbols import VALUE
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.incremental.source import MAIN
from typecheck_build.engine.index.nodes import ModuleNodes


class Liveness:
    """The reference graph over all declarations, numbered as nodes, and its `live` set."""

    def __init__(self, roots: Roots, pause: Callable[[], None]) -> None:
        self.modules: dict[Module, ModuleNodes] = {}
        successors: list[list[int]] = []
        for module, index in roots.indexes.items():  # each comes after its imports
            pause()
            own = self.modules[module] = ModuleNodes(index, len(successors))
            successors += own.link(self._imported(module))
        self.roots = self._root_nodes(roots)
        self.live = _reached(successors, self.roots)

    def _imported(self, module: Module) -> dict[str, ModuleNodes]:
        return {at.file.name: self.modules[at] for at in module.targets() if at in self.modules}

    def _root_nodes(self, roots: Roots) -> set[int]:
        nodes = {self.modules[module].by_key[VALUE + MAIN] for module in roots.programs}
        for module in roots.open:
            nodes.update(self.modules[module].listed(self.modules[module].index.exports))
        for module in roots.kept:
            own, imported = self.modules[module], self._imported(module)
            nodes.update(own.listed(None))
            # A kept module's imports are never edited, so the names that they list must stay.
            homes = {each.home for each in own.index.references}
            for line in own.index.imports:
                other = imported.get(line.module)
                if other is not None and (line.entries or line.module not in homes):
                    nodes.update(other.listed(line.entries or other.index.exports))
        return nodes


def _reached(successors: list[list[int]], roots: set[int]) -> set[int]:
    import networkx  # slow to import, and not needed for a project without roots

    # The edges stay outside the graph: adding them would take longer than the search.
    start, successors = len(successors), [*successors, list(roots)]
    graph = networkx.empty_graph(len(successors), networkx.DiGraph)
    edges = networkx.generic_bfs_edges(graph, start, lambda node: iter(successors[node]))
    return {node for _, node in edges}
