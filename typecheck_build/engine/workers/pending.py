"""A module whose result is being put together from the answers of workers."""

from __future__ import annotations

from typecheck_build.engine.incremental.declarations import Declarations
from typecheck_build.engine.incremental.program import Module
from typecheck_build.hints import final


@final
class PendingModule:
    """What has arrived so far, still encoded, and how many tasks have yet to answer."""

    def __init__(self, module: Module, previous: bytes | None, home: int) -> None:
        self.module = module
        self.previous = previous  # the results of its items from an earlier check
        self.home = home
        self.is_indexed = False
        self.may_park = False  # its result need not pass through the parent
        self.declarations: Declarations | None = None
        self.item_results: list[bytes] = []
        self.lookups: list[bytes] = []
        self.open_tasks = 0
        self.answered: list[int] = []  # the batches that did the others, for a trace
        # It killed a worker, so its items are checked apart and the parent concludes it.
        self.is_salvaged = False
