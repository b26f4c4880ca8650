"""What a place in a module stands for. Everything here needs a deep stack."""

from __future__ import annotations

import re
from typing import NamedTuple

from typecheck_build.analysis.inspection import item_tree
from typecheck_build.checker import terms
from typecheck_build.checker.patterns import Binder, ConstructorPattern
from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import TYPE, VALUE, Symbol, TypeName, Value
from typecheck_build.checker.typed_tree import Node
from typecheck_build.engine.incremental.program import Module
from typecheck_build.languages.protocol import Item, Scope

# A name with its qualifier, or an operator.
_WORD = re.compile(r"(?:(?![a-z])[^\W\d_]\w*\.)*\w+|[-+/*=.<>:&|^?%!]+")
_DECLARATION_START = re.compile(r"^\S", re.MULTILINE)
_HEADER = re.compile(r"(?:port |effect )?\s*module\s")
_SIGNATURE_COLON = re.compile(r"\s*:(?!:)")


class Target(NamedTuple):
    """Spans count from the start of the file."""

    span: Span
    node: Node | None = None  # an expression or a pattern
    symbol: Symbol | None = None  # what a name means outside the item
    binder: Span | None = None  # where a local name is bound
    module: Module | None = None  # what an import leads to


def target_at(module: Module, offset: int) -> Target | None:
    text = module.source.decoded().text
    word = _word_at(text, offset)
    if word is not None and word[0][0].isalnum():
        offset = min(offset, word.end() - 1)  # a caret may stand just behind its word
    item = module.source.item_at(offset)
    tree = None if item is None else item_tree(module, item)
    if item is not None and tree is not None and tree.start <= offset - item.start < tree.end:
        return _in_body(module.scope(), item, _innermost(tree, offset - item.start), word)
    if word is None:
        return None
    if item is None:
        return _outside_items(module, word)
    if word.start() == item.start:
        return _lookup(module.scope(), [VALUE], word)
    # In a signature, or in an item that does not parse.
    return _lookup(module.scope(), [TYPE] if tree else [VALUE, TYPE], word)


def _word_at(text: str, offset: int) -> re.Match[str] | None:
    """The word that holds `offset`, or else a name that ends there."""
    found = None
    for word in _WORD.finditer(text, text.rfind("\n", 0, offset) + 1):
        if word.start() > offset:
            break
        if offset < word.end() or (offset == word.end() and word[0][0].isalnum()):
            found = word
    return found


def _innermost(node: Node, offset: int) -> Node:
    while inner := [child for child in node.children if child.start <= offset < child.end]:
        node = inner[0]
    return node


def _in_body(scope: Scope, item: Item, node: Node, word: re.Match[str] | None) -> Target:
    def in_file(span: Span) -> Span:
        return Span(item.start + span.start, item.start + span.end)

    source = node.source
    if isinstance(source, terms.Name):
        if source.item is not None:
            return Target(in_file(node), node, source.item)
        if node.use is not None and node.use.item:  # it is inferred together with this item
            return Target(in_file(node), node, scope.lookup(VALUE, source.name))
        return Target(in_file(node), node, binder=source.binder and in_file(source.binder))
    if isinstance(source, ConstructorPattern):
        return Target(in_file(node), node, source.constructor)
    if isinstance(source, Binder):
        return Target(in_file(node), node, binder=in_file(source))
    if word is not None and isinstance(source, (terms.Let, terms.Ascription)):
        # The tree has no node for a signature.
        if found := _lookup(scope, [TYPE], word):
            return found
        for binder in [child.children[0] for child in node.children if child.kind == "definition"]:
            if binder.text == word[0] and _SIGNATURE_COLON.match(word.string, word.end()):
                return Target(Span(*word.span()), binder, binder=in_file(binder))
    return Target(in_file(node), node)


def _outside_items(module: Module, word: re.Match[str]) -> Target | None:
    scope, text = module.scope(), word.string
    for namespace in (VALUE, TYPE):
        declared = scope.locate(namespace, word[0])
        if declared is not None and declared.start == word.start():
            return _lookup(scope, [namespace], word)
    start = max(
        (each.start() for each in _DECLARATION_START.finditer(text, 0, word.end())), default=0
    )
    if _HEADER.match(text, start):
        return _lookup(scope, [TYPE, VALUE], word) if "(" in text[start : word.start()] else None
    for entry in module.source.outline().imports():
        if not entry.is_implicit and start <= entry.start <= word.start():
            target = module.target(entry.module)
            if target is not None and "(" in text[entry.end : word.start()]:
                return _lookup(target.scope(), [TYPE, VALUE], word)
            return target and Target(Span(entry.start, entry.end), module=target)
    return _lookup(scope, [TYPE], word)


def _lookup(scope: Scope, namespaces: list[str], word: re.Match[str]) -> Target | None:
    for namespace in namespaces:
        if namespace != TYPE or word[0][0].istitle():
            symbol = scope.lookup(namespace, word[0])
            if isinstance(symbol, (Value, TypeName)):
                return Target(Span(*word.span()), symbol=symbol)
    return None
