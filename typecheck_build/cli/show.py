"""`tcb show`."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from typecheck_build.analysis.inspection import item_tree
from typecheck_build.checker.typed_tree import Node
from typecheck_build.checker.types import holds_error
from typecheck_build.cli.parser import add_cache_flags, add_color_flag
from typecheck_build.cli.question import open_module, show_errors, unknown_name
from typecheck_build.cli.status import CLEAN
from typecheck_build.cli.terminal import write
from typecheck_build.engine.diagnostics import LineIndex, Region
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.languages.protocol import Item
from typecheck_build.report.tree import tree_json, tree_text

EXAMPLE = """
tcb show Main.view                       a type at every node
tcb show Main.view --output-format json  for a later stage of a compiler
"""


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("item", type=_qualified, metavar="MODULE.item", help="a top-level definition")
    add("--output-format", choices=["text", "json"], default="text", help="default: text")
    add_cache_flags(parser)
    add_color_flag(parser)


def _qualified(text: str) -> str:
    if not all(text.rpartition(".")):
        raise ArgumentTypeError(f"expected a module and an item, as in Main.view, not {text!r}")
    return text


def run(arguments: Namespace) -> int:
    qualifier, _, name = arguments.item.rpartition(".")
    module, outcome = open_module(qualifier, arguments)
    items = {f"{qualifier}.{item.name}": item for item in module.source.items()}
    if arguments.item not in items:
        raise unknown_name("definition", arguments.item, list(items))
    is_json = arguments.output_format == "json"
    item = items[arguments.item]
    title = arguments.item if module.file.name else name  # `scratch.tcb` names no module
    own = [each for each in outcome.diagnostics if each.item == title]
    tree = None if own else with_deep_stack(lambda: item_tree(module, item))
    if tree is None or holds_error([node.type for node in tree.walk()], opens_aliases=True):
        # With no error of its own, the item uses something that is broken elsewhere.
        outcome.diagnostics = own or outcome.diagnostics
        return show_errors(outcome, "json" if is_json else "full", arguments)
    if is_json:
        write(with_deep_stack(lambda: _json(tree, title, module, item, outcome.suffix)))
    else:
        write(with_deep_stack(lambda: tree_text(tree, outcome.suffix)))
    return CLEAN


def _json(tree: Node, title: str, module: Module, item: Item, suffix: str) -> str:
    index = LineIndex(module.source.decoded().text)

    def locate(node: Node) -> Region:
        return index.region(item.start + node.start, item.start + node.end)

    return tree_json(tree, title, module.file.path, locate, suffix)
