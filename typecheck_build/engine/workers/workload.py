"""How large batches are, and which tasks are urgent. All sizes are in characters of source."""

from __future__ import annotations

from typecheck_build.hints import Final, final

# Each batch costs the parent about as much as 2,000 characters cost a worker. But a large one keeps
# the importers of its modules waiting, and stalls the progress bar.
_SMALLEST_BATCH: Final = 40_000
USUAL_BATCH: Final = 120_000
_LARGEST_BATCH: Final = 400_000
_SMALLEST_READING_BATCH: Final = 24_000
_LARGEST_READING_BATCH: Final = 160_000
_BATCHES_PER_WORKER: Final = 8  # of all that remains, so that they shrink towards the end
_AMPLE_WORK: Final = 50_000  # per worker
_AMPLE_SHARE: Final = 400  # or all that remains divided by this, if that is more
_LEAST_AMPLE: Final = 300_000  # for all workers together
NEVER_URGENT: Final = 1 << 60


@final
class Workload:
    """The work that a run has left, and the number of workers that are to share it."""

    def __init__(self) -> None:
        self.workers = 1
        self.remaining = 0  # of all that is not yet checked, or 0 while imports are being found

    def ample(self) -> int:
        """Enough ready tasks to keep every worker busy for a while."""
        return max(self.workers * max(_AMPLE_WORK, self.remaining // _AMPLE_SHARE), _LEAST_AMPLE)

    def batch_size(self, ready: int) -> int:
        share = ready // self.workers
        if not self.remaining:  # each answer finds more files to read, so it should come soon
            return min(max(share, _SMALLEST_READING_BATCH), _LARGEST_READING_BATCH)
        return min(max(share, _SMALLEST_BATCH), self.largest_batch())

    def largest_batch(self) -> int:
        even = self.remaining // (self.workers * _BATCHES_PER_WORKER)
        return min(max(even, USUAL_BATCH), _LARGEST_BATCH)

    def urgent_rank(self) -> int:
        """A chain of work is urgent if it is nearly as long as each worker's share of the rest."""
        if not self.remaining:
            return NEVER_URGENT
        return max(2 * self.remaining // (3 * self.workers), USUAL_BATCH)
