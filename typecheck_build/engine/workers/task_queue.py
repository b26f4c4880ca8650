"""The tasks that are ready, and which of them a worker gets next."""

from __future__ import annotations

from heapq import heappop, heappush

from typecheck_build.engine.workers.tasks import DECLARE, ITEMS, Task
from typecheck_build.hints import Final, final

_URGENT_BATCH: Final = 12_000  # a smaller one would cost about as much to send as to run
_DECLARING_BATCH: Final = 30_000  # importers wait for these

# The tasks that a worker may take, in rising order of preference.
_REFUSED: Final = -1
_OTHERS: Final = 0
_OWN: Final = 1
_OTHERS_URGENT: Final = 2
_OWN_URGENT: Final = 3


@final
class _Share:
    """The tasks whose modules one lane has outlined, the highest rank first."""

    def __init__(self) -> None:
        self.heap: list[tuple[int, int, Task]] = []
        self.size = 0

    def best(self) -> Task:
        return self.heap[0][2]


@final
class TaskQueue:
    """The ready tasks. A worker prefers the modules it outlined, which others would outline again.

    It takes another's task only if waiting for that worker would take longer. A task is urgent,
    and goes before a worker's own, if its rank is so high that any delay would delay the whole run.
    """

    def __init__(self) -> None:
        self.shares = [_Share()]
        self.count = 0
        self.size = 0
        self.added = 0

    def share(self, lane: int) -> _Share:
        while len(self.shares) <= lane:
            self.shares.append(_Share())
        return self.shares[lane]

    def add(self, task: Task) -> None:
        share = self.share(task.home)
        self.added += 1
        heappush(share.heap, (-task.rank, self.added, task))
        share.size += task.size
        self.size += task.size
        self.count += 1

    def share_size(self, lane: int) -> int:
        return self.share(lane).size

    def first_home(self) -> int:
        """Any lane that has tasks."""
        return next(home for home, share in enumerate(self.shares) if share.heap)

    def best_rank(self, lane: int) -> int:
        """Of the lane's own tasks, or -1 if it has none."""
        share = self.share(lane)
        return share.best().rank if share.heap else -1

    def highest_rank(self) -> int:
        return max([self.best_rank(lane) for lane in range(len(self.shares))])

    def take(self, home: int, size: int, urgent_rank: int) -> list[Task]:
        """Tasks of one kind from one share, up to about `size`."""
        share = self.share(home)
        tasks = [self._pop(share)]
        first = tasks[0]
        if first.rank >= urgent_rank:
            size = _URGENT_BATCH
        elif first.kind == DECLARE:
            size = _DECLARING_BATCH
        size -= first.size
        while share.heap and not first.goes_alone:
            task = share.best()
            if task.size > size or task.kind != first.kind or task.goes_alone:
                break
            size -= task.size
            tasks.append(self._pop(share))
        return tasks

    def choose(self, lane: int, running: dict[int, int], urgent_rank: int) -> int:
        """The lane whose share this one should take from, or -1 if it had better wait.

        `running` has the size of the batches that each living worker has been sent.
        """
        chosen, best = -1, (_REFUSED, 0)
        for home, share in enumerate(self.shares):
            if share.heap:
                load = -1 if home == lane else running.get(home, -1)
                claim = _claim(share, load, urgent_rank)
                if claim[0] > best[0] or (claim[0] == best[0] != _REFUSED and claim[1] > best[1]):
                    chosen, best = home, claim
        return chosen

    def _pop(self, share: _Share) -> Task:
        task = heappop(share.heap)[2]
        share.size -= task.size
        self.size -= task.size
        self.count -= 1
        return task


def _claim(share: _Share, load: int, urgent_rank: int) -> tuple[int, int]:
    """How much a worker wants a share's best task, and what decides between equal wants.

    `load` is what the share's own worker is busy with, or -1 if no other worker owns the share.
    """
    task = share.best()
    is_urgent = task.rank >= urgent_rank
    if load < 0:
        return _OWN_URGENT if is_urgent else _OWN, task.rank
    wait = load // 2 if is_urgent else load // 2 + share.size
    # A module is cut into stretches just so that several workers can take them.
    if wait <= task.repeated and task.kind != ITEMS:
        return _REFUSED, 0
    return (_OTHERS_URGENT, task.rank) if is_urgent else (_OTHERS, share.size)
