"""Checking one item again, for a caller who wants more than its verdict."""

from __future__ import annotations

from typecheck_build.checker.typed_tree import Node, typed_tree
from typecheck_build.engine.incremental.inference import Inference
from typecheck_build.engine.incremental.item_query import Attempt, check_together
from typecheck_build.engine.incremental.program import Module
from typecheck_build.languages.protocol import Item


def item_tree(module: Module, item: Item) -> Node | None:
    """Positions count from the item's start. None if it does not parse. Needs a deep stack."""
    scope, dialect = module.scope(), module.program.dialect
    group = [item]
    if not item.is_annotated:
        unannotated = [other for other in module.source.items() if not other.is_annotated]
        groups = Inference(scope, dialect, module.stored_items(), {}).groups(unannotated)
        group = next(each for each in groups if item in each)
    attempts = [Attempt(scope, each) for each in group]
    check_together(scope, dialect, attempts)
    member = attempts[group.index(item)].member
    members = [attempt.member for attempt in attempts if attempt.member is not None]
    return None if member is None else typed_tree(member, members, scope.home)
