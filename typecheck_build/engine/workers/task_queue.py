"""The tasks that are ready, and which of them a worker gets next."""

from __future__ import annotations

from heapq import heappop, heappush

from typecheck_build.engine.workers.tasks import HERE, Task
from typecheck_build.hints import Final, final

# A smaller batch costs about as much to send as to run. An urgent one is no larger.
SMALLEST_BATCH: Final = 12_000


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
    """A worker keeps to its own modules, since any other would have to outline them again.

    It takes another's task when it has none, or when that task is urgent: its rank is so high
    that any delay to it would delay the end of the run.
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

    def best_rank(self, lane: int) -> int:
        """Of the lane's own tasks, or -1 if it has none."""
        share = self.share(lane)
        return share.best().rank if share.heap else -1

    def take(self, lane: int, size: int, urgent_rank: int) -> list[Task]:
        """Tasks of one kind, up to about `size`. One that was lost goes alone."""
        share = self._chosen_share(lane, urgent_rank)
        tasks = [self._pop(share)]
        first = tasks[0]
        size = (SMALLEST_BATCH if first.rank >= urgent_rank else size) - first.size
        while share.heap and not first.losses:
            task = share.best()
            if task.size > size or task.kind != first.kind or task.losses:
                break
            size -= task.size
            tasks.append(self._pop(share))
        return tasks

    def _chosen_share(self, lane: int, urgent_rank: int) -> _Share:
        own = best = self.share(lane)
        if self.best_rank(lane) >= urgent_rank:
            return own
        for share in self.shares:
            if share.heap and (not best.heap or share.best().rank > best.best().rank):
                best = share
        if best.best().rank >= urgent_rank:
            return best
        for share in (self.shares[HERE], own):
            if share.heap:
                return share
        return max(self.shares, key=_size)

    def _pop(self, share: _Share) -> Task:
        task = heappop(share.heap)[2]
        share.size -= task.size
        self.size -= task.size
        self.count -= 1
        return task


def _size(share: _Share) -> int:
    return share.size
