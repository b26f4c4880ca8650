"""What is known of one module's result. Only the planner moves it from one state to the next."""

from __future__ import annotations

from typecheck_build.engine.cache.results import INTERFACE, ModuleResult
from typecheck_build.hints import Final, final

UNKNOWN: Final = 0  # no earlier run left anything here, though the store may have a result
STALE: Final = 1  # `summary` is of the previous result, which may no longer hold
FRESH: Final = 2  # `summary` holds in this run


@final
class Summary:
    """All that a run needs of a module in which nothing changed. The snapshot keeps it."""

    def __init__(self, key: int, interface: int, item_count: int, has_diagnostics: bool) -> None:
        self.key = key  # of the result, and so a hash of all its inputs
        self.interface = interface
        self.item_count = item_count
        self.has_diagnostics = has_diagnostics


@final
class ModuleState:
    """One module's status, with as much of its result as is in memory."""

    def __init__(self, summary: Summary | None = None) -> None:
        self.status = UNKNOWN if summary is None else STALE
        self.summary = summary
        self.result: ModuleResult | None = None  # the one that `summary` is of, once loaded
        self.parts: dict[int, bytes] = {}  # by their hash
        self.is_stored = True  # false for a result of unsaved text
        # The fingerprint of its interface in this run. It is known before its bodies are checked.
        self.interface = 0

    def expire(self) -> None:
        """Marks the result as unconfirmed, at the start of a run."""
        self.status = UNKNOWN if self.summary is None else STALE
        self.interface = 0

    def confirm(self) -> None:
        """The previous result still holds."""
        assert self.summary is not None
        self.status = FRESH
        self.interface = self.summary.interface

    def publish(self, fingerprint: int, interface: bytes | None) -> None:
        """Without `interface`, it is read when it is needed."""
        self.interface = fingerprint
        if interface is not None:
            self.parts[fingerprint] = interface

    def replace(self, key: int, result: ModuleResult, new_parts: dict[int, bytes]) -> None:
        """Makes `result` the current one, and frees the parts that it does not use."""
        for digest in result.parts.values():
            if digest in self.parts:
                new_parts[digest] = self.parts[digest]
        self.parts = new_parts
        self.result = result
        has_diagnostics = len(result.diagnostics) > 0
        self.summary = Summary(key, result.parts[INTERFACE], result.item_count, has_diagnostics)
        self.confirm()
