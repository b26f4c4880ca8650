"""Which declarations the roots reach."""

from __future__ import annotations

from collections.abc import Callable

from typecheck_build.analysis.unused.roots import MAIN, Roots
from typecheck_build.checker.symbols import TYPE, VALUE
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.index.references import OWN, ModuleIndex
from typecheck_build.languages.names.source_map import Entry

_ROOT = -1  # the node that has an edge to each root


class ModuleNodes:
    """The nodes of one module's declarations are numbered from `first`, in their order."""

    def __init__(self, index: ModuleIndex, first: int) -> None:
        self.index = index
        self.first = first
        self.nodes = range(first, first + len(index.declarations))
        self.by_key = {each.key(): first + at for at, each in enumerate(index.declarations)}
        self.targets: list[int | None] = []  # for each reference, unless it leaves the project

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
        import networkx  # a server that has no root to start from never needs it

        self.modules: dict[Module, ModuleNodes] = {}
        count = 0
        for module, index in roots.indexes.items():
            self.modules[module] = ModuleNodes(index, count)
            count += len(index.declarations)
        graph: networkx.DiGraph[int] = networkx.DiGraph()
        for module, own in self.modules.items():
            pause()
            self._link(module, own)
            graph.add_edges_from(
                (node, target)
                for node, used in zip(own.nodes, own.index.uses, strict=True)
                for number in used
                if (target := own.targets[number]) is not None
            )
        self.roots = self._root_nodes(roots)
        graph.add_node(_ROOT)
        graph.add_edges_from((_ROOT, node) for node in self.roots)
        self.live: set[int] = networkx.descendants(graph, _ROOT)

    def _link(self, module: Module, own: ModuleNodes) -> None:
        tables = {OWN: own.by_key}
        for line in own.index.imports:
            target = module.target(line.module)
            if target in self.modules:
                tables[line.module] = self.modules[target].by_key
        own.targets = [
            tables[each.home].get(each.owner) if each.home in tables else None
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
                if is_own_type and target is not None and target not in found:
                    found.add(target)
                    waiting.append(target)
        return found
