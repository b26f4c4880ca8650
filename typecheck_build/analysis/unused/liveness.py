"""Which declarations the roots reach."""

from __future__ import annotations

from collections.abc import Callable

from typecheck_build.analysis.unused.roots import MAIN, Roots
from typecheck_build.checker.symbols import TYPE, VALUE
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.index.references import OWN, ModuleIndex
from typecheck_build.languages.names.source_map import Entry

OUTSIDE = -1  # in place of a node, for what the project does not declare


class ModuleNodes:
    """The nodes of one module's declarations are numbered from `first`, in their order."""

    def __init__(self, index: ModuleIndex, first: int) -> None:
        self.index = index
        self.first = first
        self.nodes = range(first, first + len(index.declarations))
        self.by_key = {each.key(): first + at for at, each in enumerate(index.declarations)}
        self.targets: list[int] = []  # the node of each reference

    def listed(self, entries: list[Entry] | None) -> list[int]:
        """What an `exposing` list of this module's names stands for. None stands for all."""
        if entries is None:
            return list(self.nodes)
        names = {entry.name for entry in entries}
        return [
            node
            for node, each in zip(self.nodes, self.index.declarations, strict=True)
            if each.name in names or any(at.name in names for at in each.constructors)
        ]


class Liveness:
    def __init__(self, roots: Roots, pause: Callable[[], None]) -> None:
        self.modules: dict[Module, ModuleNodes] = {}
        count = 0
        for module, index in roots.indexes.items():
            self.modules[module] = ModuleNodes(index, count)
            count += len(index.declarations)
        successors: list[set[int]] = []
        for module, own in self.modules.items():
            pause()
            self._link(module, own)
            successors += [set(map(own.targets.__getitem__, used)) for used in own.index.uses]
        self.roots = self._root_nodes(roots)
        self.live = _reached(successors, self.roots)

    def _link(self, module: Module, own: ModuleNodes) -> None:
        tables = {OWN: own.by_key}
        for line in own.index.imports:
            target = module.target(line.module)
            if target in self.modules:
                tables[line.module] = self.modules[target].by_key
        own.targets = [
            tables[each.home].get(each.owner, OUTSIDE) if each.home in tables else OUTSIDE
            for each in own.index.references
        ]

    def _root_nodes(self, roots: Roots) -> set[int]:
        nodes = {self.modules[module].by_key[VALUE + MAIN] for module in roots.programs}
        for module in roots.open:
            nodes.update(self.modules[module].listed(self.modules[module].index.exports))
        for module in roots.kept:
            own = self.modules[module]
            nodes.update(own.nodes)
            # Its imports stay as they are, and so must what they name.
            for line in own.index.imports:
                target = module.target(line.module)
                if target in self.modules:
                    other = self.modules[target]
                    is_used = any(each.home == line.module for each in own.index.references)
                    if line.entries or not is_used:
                        nodes.update(other.listed(line.entries or other.index.exports))
        return nodes

    def live_references(self, own: ModuleNodes) -> set[int]:
        """Those that the module's live declarations make, by their numbers."""
        pairs = zip(own.nodes, own.index.uses, strict=True)
        return set().union(*[used for node, used in pairs if node in self.live])

    def with_their_types(self, own: ModuleNodes, exported: set[int]) -> set[int]:
        """Adds the module's types that these mention, since their users may want to name them."""
        found = {node for node in own.nodes if node in exported}
        waiting, references = list(found), own.index.references
        while waiting:
            for number in own.index.uses[waiting.pop() - own.first]:
                target, reference = own.targets[number], references[number]
                is_own_type = reference.home == OWN and reference.namespace == TYPE
                if is_own_type and target != OUTSIDE and target not in found:
                    found.add(target)
                    waiting.append(target)
        return found


def _reached(successors: list[set[int]], roots: set[int]) -> set[int]:
    import networkx  # a server that has no root to start from never needs it

    # The edges stay outside the graph: adding them would take longer than the search.
    start, successors = len(successors), [*successors, roots]
    graph = networkx.empty_graph(len(successors), networkx.DiGraph)
    edges = networkx.generic_bfs_edges(
        graph, start, lambda node: iter(successors[node] - {OUTSIDE})
    )
    return {node for _, node in edges}
