"""`tcb graph`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from typecheck_build.cli.parser import positive
from typecheck_build.cli.question import add_project_flags, open_program, unknown_name
from typecheck_build.cli.status import CLEAN
from typecheck_build.cli.terminal import write
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.report.graph import GRAPH_FORMATS

if TYPE_CHECKING:
    from typecheck_build.analysis.dependencies import Vertex
    from typecheck_build.analysis.graph import Graph

EXAMPLE = """
tcb graph | dot -Tsvg > modules.svg              which module imports which
tcb graph --around Cart --output-format mermaid  one module and its neighbours
tcb graph --around Cart.price --depth 2          one item, and two steps each way
tcb graph --items --output-format json           every item, for tools
"""


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--items", action="store_true", help="items and the types they use, in place of modules")
    add("--around", metavar="NAME", help="keep to the neighbourhood of a module or an item")
    add("--depth", type=positive, default=1, metavar="N", help="steps from NAME (default: 1)")
    directions = ["both", "uses", "users"]
    add("--direction", choices=directions, default="both", help="from NAME (default: both)")
    add("--packages", action="store_true", help="also show what is used of packages")
    add("--output-format", choices=list(GRAPH_FORMATS), default="dot", help="default: dot")
    add_project_flags(parser)


def run(arguments: Namespace) -> int:
    program = open_program(arguments)
    graph, centre = with_deep_stack(lambda: _choose(program, arguments.around, arguments.items))
    if not arguments.packages:
        graph = graph.only([*centre, *(vertex for vertex in graph.vertices() if vertex.is_own)])
    if arguments.around is not None:
        direction = arguments.direction
        graph = graph.around(centre, arguments.depth, direction != "users", direction != "uses")
    write(GRAPH_FORMATS[arguments.output_format](graph))
    return CLEAN


def _choose(program: Program, name: str | None, of_items: bool) -> tuple[Graph, list[Vertex]]:
    """The graph, and the vertices that `name` selects. A module wins over a type of its name."""
    from typecheck_build.analysis.graph import item_graph, module_graph

    modules = module_graph(program)
    found = [] if name is None else modules.named(name)
    if not of_items and (found or name is None):
        return modules, found
    items = item_graph(program)
    if found or name is None:
        paths = {module.path for module in found}
        return items, [vertex for vertex in items.vertices() if vertex.path in paths]
    if found := items.named(name):
        return items, found
    known = [vertex.name for vertex in [*modules.vertices(), *items.vertices()]]
    raise unknown_name("module or item", name, known)
