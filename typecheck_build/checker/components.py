"""Strongly connected components, by Tarjan's algorithm without recursion.

Every `let` needs them, and importing a graph library takes longer than checking most projects.
"""

from typecheck_build.hints import Final

_UNSEEN: Final = -1


def components(edges: list[list[int]]) -> list[list[int]]:
    """The components of the nodes `0..len(edges)`, each sorted and after all that it points to."""
    count = len(edges)
    placed = count  # above every visit number, so a finished node lowers nothing
    visit = [_UNSEEN] * count
    lowest = [0] * count
    next_edge = [0] * count
    open_nodes: list[int] = []
    found: list[list[int]] = []
    visited = 0
    for root in range(count):
        path = [root] if visit[root] == _UNSEEN else []
        while path:
            node = path[-1]
            if visit[node] == _UNSEEN:
                visit[node] = lowest[node] = visited
                visited += 1
                open_nodes.append(node)
            targets, position, low = edges[node], next_edge[node], lowest[node]
            while position < len(targets) and visit[targets[position]] != _UNSEEN:
                low = min(low, lowest[targets[position]])
                position += 1
            next_edge[node], lowest[node] = position, low
            if position < len(targets):
                path.append(targets[position])
                continue
            path.pop()
            if lowest[node] == visit[node]:
                component: list[int] = []
                while not component or component[-1] != node:
                    component.append(open_nodes.pop())
                    lowest[component[-1]] = placed
                component.sort()
                found.append(component)
    return found


def is_cycle(component: list[int], edges: list[list[int]]) -> bool:
    return len(component) > 1 or component[0] in edges[component[0]]


def shortest_cycle(start: int, edges: list[list[int]]) -> list[int]:
    """The nodes of a shortest way from `start` back to itself, which must exist."""
    came_from: dict[int, int] = {}
    queue = [start]
    for node in queue:
        for target in edges[node]:
            if target not in came_from:
                came_from[target] = node
                queue.append(target)
        if start in came_from:
            break
    cycle = [came_from[start]]
    while cycle[-1] != start:
        cycle.append(came_from[cycle[-1]])
    return cycle[::-1]
