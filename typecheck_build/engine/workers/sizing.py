"""How many workers a run gets. All sizes are in characters of source."""

from __future__ import annotations

import os

from typecheck_build.engine.cache.build import is_compiled
from typecheck_build.hints import Final, final

# A worker costs its start, and decodes the signatures that it needs. By default there is one for
# this much work. With `-j`, a pool starts at the lower figure.
_WORK_PER_WORKER: Final = 300_000 if is_compiled() else 40_000
# In simulation, more than this many help only if each has three times that work.
_MANY: Final = 16
_MOST_BY_DEFAULT: Final = 32  # the most that were simulated
_WORK_FOR_AN_ASKED_POOL: Final = 10_000


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    try:
        with open("/sys/fs/cgroup/cpu.max", "rb") as file:
            quota, period = file.read().split()
        return min(cores, -(-int(quota) // int(period)))
    except (OSError, ValueError):
        return cores


@final
class Sizing:
    """Chooses the number of workers. The user's `asked` applies from `threshold` work upwards."""

    def __init__(self, asked: int | None, threshold: int | None) -> None:
        self.asked = asked
        self.threshold = _WORK_FOR_AN_ASKED_POOL if threshold is None else threshold
        self.most = asked or min(usable_cores(), _MOST_BY_DEFAULT)

    def workers_for(self, work: int) -> int:
        """1 means that the parent does the work."""
        if self.asked:
            return self.asked if work >= self.threshold else 1
        shares = work // _WORK_PER_WORKER
        return max(1, min(shares, max(_MANY, shares // 3), self.most))
