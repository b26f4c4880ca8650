"""The cyclic collector in a process that stays up. Left alone, it costs more than a recheck."""

import gc

from typecheck_build.hints import Final

_THAW_RATIO: Final = 4


class Collector:
    """What has lasted is frozen, so a collection visits only what recent checks made.

    Once those visits add up to a few times the frozen heap, one full collection frees whatever
    has died in there, and freezes the rest anew.
    """

    def __init__(self) -> None:
        self.frozen = 0
        self.visited = 0

    def collect(self) -> None:
        """Call it after each answer, when nobody is waiting. It ends automatic collection."""
        gc.disable()
        if self.visited >= _THAW_RATIO * self.frozen:
            gc.unfreeze()
            gc.collect()
            gc.freeze()
            self.frozen, self.visited = gc.get_freeze_count(), 0
        else:
            gc.collect()
            self.visited += len(gc.get_objects())
