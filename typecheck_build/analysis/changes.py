"""Which items differ between two checks of one project, whatever the cache could reuse."""

from __future__ import annotations

from typing import NamedTuple

from typecheck_build.engine.cache.results import ITEMS, decode_items, encode_items
from typecheck_build.engine.incremental.item_query import check_annotated
from typecheck_build.engine.incremental.program import Module, Program


class _Results(NamedTuple):
    """The results of one module's items. They stay encoded until the module changes."""

    module: str
    encoded: bytes

    def inputs(self) -> dict[str, object]:
        prefix = f"{self.module}." if self.module else ""
        return {
            prefix + each.name: (
                each.digest,
                each.group,
                [(i.key, i.fingerprint) for i in each.inputs],
            )
            for each in decode_items(self.encoded)
        }


class Changes:
    """Remembers the item results of one check, to compare them with those of the next."""

    def __init__(self) -> None:
        self.keys: dict[str, int] = {}  # of each module's result, by path
        self.results: dict[str, _Results] = {}

    def advance(self, program: Program) -> list[str]:
        """Records `program`, and returns the items that were added, removed or changed.

        An item has changed if its text or one of its inputs has. Needs a deep stack.
        """
        modules = {module.file.path: module for module in program.own_modules()}
        keys = {path: module.key(module.link_fingerprints()) for path, module in modules.items()}
        results = {
            path: self.results[path] if keys[path] == self.keys.get(path) else _results(module)
            for path, module in modules.items()
        }
        changed: set[str] = set()
        for path in results.keys() | self.results.keys():
            old, new = self.results.get(path), results.get(path)
            if old != new:
                before, after = (each.inputs() if each else {} for each in (old, new))
                changed.update(
                    name for name in before | after if before.get(name) != after.get(name)
                )
        self.keys, self.results = keys, results
        return sorted(changed)


def _results(module: Module) -> _Results:
    encoded = module.part(ITEMS)
    if encoded is None:  # the cache may have lost any result
        scope, dialect, inferred = module.scope(), module.program.dialect, module.infer().results
        items = module.source.items()
        encoded = encode_items(
            [inferred.get(item.name) or check_annotated(scope, dialect, item) for item in items]
        )
    return _Results(module.file.name, encoded)
