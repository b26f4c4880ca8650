"""`tcb impact`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from typecheck_build.cli.question import add_project_flags, open_program, unknown_name
from typecheck_build.cli.status import CLEAN
from typecheck_build.cli.terminal import write
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.report.graph import impact_json, impact_text

EXAMPLE = """
tcb impact Cart.price              if this signature changes
tcb impact Cart.Item --explain     if this alias changes, and why
tcb impact Page.Msg                if this type gains a constructor
tcb impact Page.Msg --parameters   if it gains or loses a parameter
"""


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("name", metavar="MODULE.name", help="a value, a constructor, an alias or a type")
    add("--parameters", action="store_true", help="the change is to a type's parameters")
    add("--explain", action="store_true", help="say why each item is listed")
    add("--output-format", choices=["text", "json"], default="text", help="default: text")
    add_project_flags(parser)


def run(arguments: Namespace) -> int:
    from typecheck_build.analysis.graph import item_graph

    program = open_program(arguments)
    graph = with_deep_stack(lambda: item_graph(program))
    changed = graph.named(arguments.name)
    if not changed:
        known = [vertex.name for vertex in graph.vertices()]
        raise unknown_name("value or type", arguments.name, known)
    items = graph.impact(changed, arguments.parameters)
    if arguments.output_format == "json":
        write(impact_json(arguments.name, items))
    else:
        listing, summary = impact_text(arguments.name, items, arguments.explain)
        write(listing)
        write("", summary)
    return CLEAN
