"""The module graph and the item graph, with queries. An edge leads from a user to what it uses."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import networkx

from typecheck_build.analysis.dependencies import Dependencies, Tie, Vertex, module_vertices
from typecheck_build.engine.incremental.program import Program


class Rechecked(NamedTuple):
    """An item that a change would cause to be rechecked."""

    item: Vertex
    cause: Vertex | None  # what it uses that changes, or None if the change is to itself
    is_certain: bool  # false if it is rechecked only when some item's inferred type changes


class Graph:
    """A dependency graph of modules or of declarations."""

    def __init__(self, network: networkx.DiGraph[Vertex]) -> None:
        self.network = network
        self.users: dict[Tie, networkx.DiGraph[Vertex]] = {}

    def vertices(self) -> list[Vertex]:
        return sorted(self.network)

    def edges(self) -> list[tuple[Vertex, Vertex]]:
        return sorted(self.network.edges)

    def named(self, name: str) -> list[Vertex]:
        """The vertices called `name`. Those of packages count only if the project has none."""
        found = [vertex for vertex in self.vertices() if name in (vertex.id, vertex.name)]
        return [vertex for vertex in found if vertex.is_own] or found

    def only(self, vertices: Collection[Vertex]) -> Graph:
        return Graph(self.network.subgraph(vertices).copy())

    def around(self, centre: list[Vertex], depth: int, uses: bool, users: bool) -> Graph:
        """The centre, and all that lies within `depth` steps of it in each chosen direction."""
        near = set(centre)
        for is_wanted, view in ((uses, self.network), (users, self.network.reverse(copy=False))):
            if is_wanted and centre:
                near.update(networkx.multi_source_dijkstra_path_length(view, centre, depth))
        return self.only(near)

    def impact(self, changed: list[Vertex], parameters: bool) -> list[Rechecked]:
        """The items that the engine rechecks after a change. docs/graph.md says which change.

        `parameters` says that a type with constructors changes its parameters.
        """
        certain = self._rechecked(changed, parameters, Tie.EMBEDS)
        possible = self._rechecked(changed, parameters, Tie.EMBEDS | Tie.INFERRED_FROM)
        causes = {**possible, **certain}
        return [Rechecked(item, causes[item], item in certain) for item in sorted(causes)]

    def _rechecked(
        self, changed: list[Vertex], parameters: bool, spreading: Tie
    ) -> dict[Vertex, Vertex | None]:
        # Adding a constructor to a type affects only the items that match on that type.
        extended = [vertex for vertex in changed if vertex.kind == "type" and not parameters]
        sources = [vertex for vertex in changed if vertex not in extended]
        stale = self._reached(sources, spreading)
        causes: dict[Vertex, Vertex | None] = {
            vertex: None for vertex in changed if vertex.kind == "item" and vertex.is_own
        }
        for vertices, tie in ((stale, Tie.READS), (extended, Tie.MATCHES)):
            users = self._users(tie)
            for used in vertices:
                for user in users.successors(used):
                    causes.setdefault(user, used)
        partners = self._users(Tie.GROUPED)
        for item in self._reached(list(causes), Tie.GROUPED):
            for partner in partners.successors(item):
                causes.setdefault(partner, item)
        return causes

    def _users(self, ties: Tie) -> networkx.DiGraph[Vertex]:
        """The reversed graph, with only the edges that have one of `ties`."""
        if ties not in self.users:
            users = self.users[ties] = networkx.DiGraph()
            users.add_nodes_from(self.network)
            edges = self.network.edges(data=True)
            users.add_edges_from((used, user) for user, used, data in edges if data["tie"] & ties)
        return self.users[ties]

    def _reached(self, sources: list[Vertex], ties: Tie) -> list[Vertex]:
        """The sources and their transitive users along `ties`, nearest first."""
        layers = networkx.bfs_layers(self._users(ties), sources)
        return [vertex for layer in layers for vertex in sorted(layer)]


def module_graph(program: Program) -> Graph:
    """The graph of the explicit imports that resolve to a module."""
    vertices = module_vertices(program)
    own = {vertices[module].id: module for module in program.own_modules()}
    network: networkx.DiGraph[Vertex] = networkx.DiGraph()
    for module in program.own_modules():
        network.add_node(vertices[module])
        for entry in module.source.outline().imports():
            # The engine drops the imports of a cycle, but the graph should show them.
            target = module.target(entry.module) or own.get(entry.module)
            if target is not None and not entry.is_implicit:
                network.add_edge(vertices[module], vertices[target])
    return Graph(network)


def item_graph(program: Program) -> Graph:
    """Needs a deep stack."""
    network: networkx.DiGraph[Vertex] = networkx.DiGraph()
    for user, ties in Dependencies(program).ties.items():
        network.add_node(user)
        network.add_edges_from((user, used, {"tie": tie}) for used, tie in ties.items())
    return Graph(network)
