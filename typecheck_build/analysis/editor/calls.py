"""Finding the function call around the caret, for signature help."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from typecheck_build.analysis.editor.draft import Draft
from typecheck_build.analysis.editor.excerpt import excerpt_at, path_to, path_to_probe
from typecheck_build.checker import terms
from typecheck_build.checker.problems import insertion
from typecheck_build.checker.symbols import Symbol
from typecheck_build.checker.typed_tree import Node
from typecheck_build.checker.types import Scheme
from typecheck_build.languages.advice.tree import parameters_of
from typecheck_build.languages.editing.sites import PROBE


class OpenCall(NamedTuple):
    """The function that is being applied at the caret."""

    name: str
    scheme: Scheme
    symbol: Symbol | None
    argument: int  # the index of the argument at the caret, from 0


def call_at(draft: Draft, caret: int) -> OpenCall | None:
    """After a space, the caret counts as the next argument, which is not typed yet."""
    text, layout = draft.text, draft.layout
    if layout is None or not caret:
        return None
    before, after = text[caret - 1], text[caret : caret + 1]
    is_gap = (before.isspace() or before in "([,") and (not after.strip() or after in ")]},;")
    probe = insertion(caret, PROBE) if is_gap and not layout.trivia.hides(caret) else None
    excerpt = excerpt_at(draft, caret, probe)
    root = excerpt.tree()
    if root is None:
        return None
    offset = excerpt.inward(caret if before.isspace() else caret - 1)
    path = path_to(root, offset) if probe is None else path_to_probe(root)
    for node, child in reversed(list(pairwise(path))):
        is_call = isinstance(node.source, terms.Call) and not node.source.is_operator
        if is_call and child is not node.children[0]:
            call = _open_call(node.children[0], node.children.index(child) - 1)
            if call is not None:
                return call
    return None


def _open_call(function: Node, argument: int) -> OpenCall | None:
    scheme = Scheme([], function.type) if function.use is None else function.use.scheme
    if not function.text or not parameters_of(scheme.type):
        return None
    symbol = function.source.item if isinstance(function.source, terms.Name) else None
    return OpenCall(function.text, scheme, symbol, argument)
