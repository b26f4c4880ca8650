"""The cyclic collector in a process that stays up. Left alone, it costs more than a recheck."""

import gc
from typing import Final

_MOST_YOUNG: Final = 30_000  # objects that each collection may have to visit


def collect_garbage() -> None:
    """Call it after each answer, when nobody is waiting. It ends automatic collection.

    What has lasted is frozen, so a collection visits only what recent checks made. Once that is
    much, one full collection frees whatever has died since it froze.
    """
    gc.disable()
    gc.collect()
    if len(gc.get_objects()) > _MOST_YOUNG:
        gc.unfreeze()
        gc.collect()
        gc.freeze()
