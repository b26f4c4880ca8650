"""Checking one item again to get its typed tree."""

from __future__ import annotations

from typecheck_build.checker.typed_tree import Node, typed_tree
from typecheck_build.engine.incremental.inference import Inference
from typecheck_build.engine.incremental.item_query import Attempt, check_together
from typecheck_build.engine.incremental.program import Module
from typecheck_build.languages.protocol import Item


def item_tree(module: Module, item: Item) -> Node | None:
    """The item's typed tree, with positions relative to its start. Needs a deep stack.

    An item with a syntax error has a `hole` node where text is missing. There is no tree if the
    item passes a limit, or if its front end does not recover from the error.
    """
    scope, dialect = module.scope(), module.program.dialect
    group = [item]
    if not item.is_annotated:
        unannotated = [other for other in module.source.items() if not other.is_annotated]
        groups = Inference(scope, dialect, module.stored_items()).groups(unannotated)
        group = next(each for each in groups if item in each)
    attempts = [Attempt(scope, each) for each in group]
    members = [attempt.member for attempt in attempts if attempt.member is not None]
    for each in members:
        each.follows_guesses = True
    check_together(scope, dialect, attempts, is_reviewed=not item.is_annotated)
    member = attempts[group.index(item)].member
    return None if member is None else typed_tree(member, members, scope.home)
