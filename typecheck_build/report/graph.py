"""A graph as DOT, Mermaid or JSON, and the list that `tcb impact` prints."""

from __future__ import annotations

import json
from collections.abc import Callable

from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.report.phrases import counted
from typecheck_build.report.printable import printable

if TYPE_CHECKING:
    from typecheck_build.analysis.dependencies import Vertex
    from typecheck_build.analysis.graph import Graph, Rechecked

_TYPES = ("type", "alias")


def _dot(graph: Graph) -> str:
    def quoted(vertex: Vertex) -> str:
        return '"{}"'.format(printable(vertex.id).replace("\\", "\\\\").replace('"', '\\"'))

    lines = ["rankdir=LR", "node [shape=box]"]
    for vertex in graph.vertices():
        looks = ["shape=ellipse"] * (vertex.kind in _TYPES) + ["style=dashed"] * (not vertex.is_own)
        lines.append(f"{quoted(vertex)} [{', '.join(looks)}]" if looks else quoted(vertex))
    lines += [f"{quoted(user)} -> {quoted(used)}" for user, used in graph.edges()]
    return "".join(["digraph {\n", *(f"  {line};\n" for line in lines), "}\n"])


def _mermaid(graph: Graph) -> str:
    keys = {vertex: f"n{number}" for number, vertex in enumerate(graph.vertices())}
    lines: list[str] = []
    for vertex, key in keys.items():
        # A label is read as HTML and as Markdown, so other punctuation is written as entities.
        label = "".join(c if c.isalnum() or c in " ./" else f"#{ord(c)};" for c in vertex.id)
        lines.append(f'{key}(["{label}"])' if vertex.kind in _TYPES else f'{key}["{label}"]')
    lines += [f"{keys[user]} --> {keys[used]}" for user, used in graph.edges()]
    return "".join(["flowchart LR\n", *(f"  {line}\n" for line in lines)])


def _json(graph: Graph) -> str:
    nodes = [
        {"id": each.id, "name": each.name, "kind": each.kind, "path": each.path, "own": each.is_own}
        for each in graph.vertices()
    ]
    edges = [{"source": user.id, "target": used.id} for user, used in graph.edges()]
    return json.dumps({"nodes": nodes, "edges": edges}, indent=2) + "\n"


GRAPH_FORMATS: dict[str, Callable[[Graph], str]] = {"dot": _dot, "mermaid": _mermaid, "json": _json}


def impact_text(name: str, items: list[Rechecked], explain: bool) -> tuple[str, str]:
    """One item per line for stdout, and a summary for stderr."""
    lines = [f"{each.item.name}: {_reason(each)}" if explain else each.item.name for each in items]
    summary = f"A change to {name} rechecks {counted(len(items), 'item')}"
    if items:
        summary += f" in {counted(len({each.item.path for each in items}), 'file')}"
    if doubtful := sum(not each.is_certain for each in items):
        summary += f", {doubtful:,} of them only if an inferred type changes"
    return "".join(f"{printable(line)}\n" for line in lines), f"{printable(summary)}.\n"


def impact_json(name: str, items: list[Rechecked]) -> str:
    entries = [
        {
            "item": each.item.name,
            "path": each.item.path,
            "reason": _reason(each),
            "certain": each.is_certain,
        }
        for each in items
    ]
    return json.dumps({"name": name, "items": entries}, indent=2) + "\n"


def _reason(rechecked: Rechecked) -> str:
    if rechecked.cause is None:
        return "its own text changes"
    condition = "" if rechecked.is_certain else " (only if an inferred type changes)"
    return f"it uses {rechecked.cause.id}{condition}"
