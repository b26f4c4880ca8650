"""Tuning the heap. Left alone, the cyclic collector would cost more than a recheck."""

import gc

from typecheck_build.hints import Final

_MOST_VISITED_WHILE_BUSY: Final = 30_000  # objects, which take a few milliseconds
# How many objects may be frozen between full collections, for each that was live at the last.
_GROWTH_WHEN_IDLE: Final = 0.25
_MOST_GROWTH: Final = 4
_LARGE_BLOCK: Final = 8 << 20


def keep_large_blocks() -> None:
    """Has glibc reuse the memory of large strings, instead of mapping new pages for each.

    Freeing one mapped block raises its threshold to that size. This block's pages are not touched.
    """
    bytes(_LARGE_BLOCK)


class Collector:
    """For a process that stays up. What survives a collection is frozen, so the next skips it.

    A full collection frees whatever has died among the frozen. It stops every thread for a while,
    so it waits for an idle moment, unless the heap keeps growing.
    """

    def __init__(self) -> None:
        self.live = 0  # after the last full collection
        self.frozen_since = 0

    def is_full_one_due(self, is_idle: bool) -> bool:
        return self.frozen_since > self.live * (_GROWTH_WHEN_IDLE if is_idle else _MOST_GROWTH)

    def collect(self, is_idle: bool = True) -> None:
        """Call it after each answer. It ends automatic collection."""
        gc.disable()
        if is_idle or gc.get_count()[0] < _MOST_VISITED_WHILE_BUSY:
            self._collect_young()
        else:
            self.frozen_since += gc.get_count()[0]
            gc.freeze()
        if self.is_full_one_due(is_idle):
            gc.unfreeze()
            gc.collect()
            gc.freeze()
            self.live, self.frozen_since = gc.get_freeze_count(), 0

    def keep_up(self) -> None:
        """Call it between the steps of long work, so that no collection has much to visit."""
        if gc.get_count()[0] > _MOST_VISITED_WHILE_BUSY // 3:
            self._collect_young()

    def _collect_young(self) -> None:
        gc.collect()
        self.frozen_since += len(gc.get_objects())
        gc.freeze()
