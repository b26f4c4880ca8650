"""Finding the expression, name or import under the cursor, for hover and go to definition."""

from __future__ import annotations

from typing import NamedTuple

from typecheck_build.analysis.cursor import occurrence_at, symbol_of
from typecheck_build.analysis.editor.draft import Draft
from typecheck_build.analysis.editor.excerpt import excerpt_at, path_to
from typecheck_build.analysis.inspection import item_tree
from typecheck_build.checker import terms
from typecheck_build.checker.patterns import Binder, ConstructorPattern
from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import VALUE, Symbol
from typecheck_build.checker.typed_tree import Node
from typecheck_build.engine.incremental.program import Module
from typecheck_build.languages.names.source_map import Occurrence
from typecheck_build.languages.protocol import Item


class Target(NamedTuple):
    """What is under the cursor. Spans count from the start of the file."""

    span: Span
    node: Node | None = None  # an expression or a pattern
    symbol: Symbol | None = None  # what a name means outside the item
    binder: Span | None = None  # where a local name is bound
    module: Module | None = None  # what an import leads to


def target_in(draft: Draft, offset: int) -> Target | None:
    items = [] if draft.layout is None else draft.layout.items
    items = [each for each in items if each.start <= offset <= each.end]
    if not items:
        return _target_at(draft.module, offset)
    excerpt = excerpt_at(draft, offset)
    target = _target_at(excerpt.module, excerpt.inward(offset))
    if target is None:
        return None
    binder = target.binder and excerpt.outward_span(target.binder)
    symbol = target.symbol
    if binder is not None and binder.start == items[0].head:
        # The item's own name: its symbol leads to the doc comment.
        symbol = draft.declarations.module.scope().lookup(VALUE, items[0].name)
    return target._replace(span=excerpt.outward_span(target.span), binder=binder, symbol=symbol)


def _target_at(module: Module, offset: int) -> Target | None:
    is_behind_word = module.source.decoded().text[offset - 1 : offset].isalnum()
    item = module.source.item_at(offset - is_behind_word)
    tree = None if item is None else item_tree(module, item)
    if item is not None and tree is not None:
        position = offset - item.start
        node = path_to(tree, position)[-1]
        if is_behind_word and (node.children or position == tree.end):
            position -= 1  # the caret may be just after the word
            node = path_to(tree, position)[-1]
        if tree.start <= position < tree.end:
            return _in_body(module, item, node, offset)
    return _named(module, occurrence_at(module, offset))


def _in_body(module: Module, item: Item, node: Node, offset: int) -> Target:
    def in_file(span: Span) -> Span:
        return Span(item.start + span.start, item.start + span.end)

    source = node.source
    if isinstance(source, terms.Name):
        if source.item is not None:
            return Target(in_file(node), node, source.item)
        if node.use is not None and node.use.item:  # it is inferred together with this item
            return Target(in_file(node), node, module.scope().lookup(VALUE, source.name))
        return Target(in_file(node), node, binder=source.binder and in_file(source.binder))
    if isinstance(source, ConstructorPattern):
        return Target(in_file(node), node, source.constructor)
    if isinstance(source, Binder):
        return Target(in_file(node), node, binder=in_file(source))
    if isinstance(source, (terms.Let, terms.Ascription)):
        # The tree has no node for a signature.
        found = occurrence_at(module, offset)
        if found is not None and found.local is not None:
            binder = found.local.binder
            return Target(found, path_to(node, binder.start - item.start)[-1], binder=binder)
        return _named(module, found) or Target(in_file(node), node)
    return Target(in_file(node), node)


def _named(module: Module, found: Occurrence | None) -> Target | None:
    """The target of an occurrence that has no node in a typed tree."""
    if found is None:
        return None
    if symbol := symbol_of(module, found):
        return Target(found, symbol=symbol)
    if found.local is not None:
        return Target(found, binder=found.local.binder)
    imported = module.target(found.module)
    return imported and Target(found, module=imported)
