"""Unannotated items: inferred by component, each after those that it uses.

An inferred scheme is its item's fingerprint, so an edit that leaves it alone goes no further.
"""

from __future__ import annotations

from typecheck_build.checker.components import components
from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.checker.items import free_names
from typecheck_build.engine.cache.results import ItemResult
from typecheck_build.engine.checked import Checked
from typecheck_build.engine.incremental.item_query import (
    Attempt,
    check_together,
    holds_apart_from,
    item_digest,
    monomorphic_names,
    qualified,
    why_stale,
)
from typecheck_build.hints import final
from typecheck_build.languages.protocol import Item, Scope


@final
class Inference:
    """Infers one module's unannotated items. Later components find earlier ones in `results`."""

    def __init__(self, scope: Scope, dialect: Dialect, old: dict[str, ItemResult]) -> None:
        self.scope = scope
        self.dialect = dialect
        self.old = old
        self.results: dict[str, ItemResult] = {}
        self.attempts: dict[str, Attempt] = {}
        self.checked: list[Checked] = []

    def run(self, items: list[Item]) -> None:
        for group in self.groups(items):
            self.settle(group)

    def groups(self, items: list[Item]) -> list[list[Item]]:
        # By name, so that moving an item changes nothing.
        items = sorted(items, key=lambda item: item.name)
        index = {item.name: position for position, item in enumerate(items)}
        names = set(index)
        edges = [
            [index[used] for used in self.uses(item, names) if used in index] for item in items
        ]
        return [[items[position] for position in component] for component in components(edges)]

    def uses(self, item: Item, unannotated: set[str]) -> list[str]:
        old = self.old.get(item.name)
        # The same text may parse differently, or not at all, once an operator has changed.
        if old is not None and holds_apart_from(self.scope, item, old, unannotated):
            return old.value_names()
        member = self.attempt(item).member
        return [] if member is None else free_names(member.definition, self.dialect)

    def attempt(self, item: Item) -> Attempt:
        attempt = self.attempts.get(item.name)
        if attempt is None:
            attempt = self.attempts[item.name] = Attempt(self.scope, item)
        return attempt

    def settle(self, group: list[Item]) -> None:
        names = monomorphic_names(group, self.dialect)
        digest = hash_text(str([item_digest(self.scope, item) for item in group]))
        reasons = [why_stale(self.scope, item, self.old.get(item.name), names) for item in group]
        if not any(reasons) and all(self.old[item.name].group == digest for item in group):
            for item in group:
                self.results[item.name] = self.old[item.name]
            return
        attempts = [self.attempt(item) for item in group]
        check_together(self.scope, self.dialect, attempts)
        for index, item in enumerate(group):
            self.results[item.name] = self.attempts.pop(item.name).result(digest)
            reason = reasons[index] or Checked(qualified(self.scope, item.name), "group")
            self.checked.append(reason)
