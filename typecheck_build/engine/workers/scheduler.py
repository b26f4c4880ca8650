"""Running the planned jobs: choosing an executor, retrying what it loses, storing what it finds."""

from __future__ import annotations

import math
import os
from time import perf_counter, thread_time
from typing import Final

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.cache.build import is_compiled
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.outcome import INTERNAL_ERROR, Options
from typecheck_build.engine.trace import Event, Trace
from typecheck_build.engine.workers.batches import Batch, balance
from typecheck_build.engine.workers.executor import Answer, Executor, Inline
from typecheck_build.engine.workers.pending import PendingModule, Task, finish_ready

# In characters. Each worker costs a start, and reads again the signatures that it needs, so by
# default there is one for this much work. Asking for workers lowers the bar.
_WORTH_A_WORKER: Final = 600_000 if is_compiled() else 60_000
_WORTH_ASKED_POOL: Final = 10_000
_MOST_LOSSES: Final = 200
_ENTRIES_A_WRITE: Final = 100  # a transaction costs as much as some dozens of entries


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    try:
        with open("/sys/fs/cgroup/cpu.max") as file:
            quota, period = file.read().split()
        return min(cores, math.ceil(int(quota) / int(period)))
    except (OSError, ValueError):
        return cores


class Scheduler:
    def __init__(self, program: Program, options: Options, trace: Trace) -> None:
        self.program = program
        self.options = options
        self.trace = trace
        self.executor: Executor = Inline(program)
        self.running: dict[int, Batch] = {}
        self.unfinished: list[PendingModule] = []
        self.tickets = 0
        self.losses = 0
        self.is_cancelled = False

    def run(self, jobs: list[PendingModule]) -> None:
        self.unfinished = jobs
        try:
            batches = self.start([task for job in jobs for task in job.tasks])
            total, done = sum(batch.size for batch in batches), 0
            for batch in batches:
                self.submit(batch)
            self.trace.lap("start")
            while self.running:
                done += self.collect(self.executor.wait())
                if self.options.progress is not None:
                    self.options.progress(done, total)
            self.finish()
        finally:
            self.executor.close()
        self.trace.lap("check")

    def cancel(self) -> None:
        self.is_cancelled = True
        self.executor.close()

    def start(self, tasks: list[Task]) -> list[Batch]:
        """Picks the executor that suits the work, and cuts the work to suit it."""
        if tasks and self.options.scheduler is not None:
            return self.start_cluster(self.options.scheduler, tasks)
        workers = self.local_workers(sum(task.size for task in tasks))
        batches = balance(tasks, workers)
        if workers > 1 and batches:
            from typecheck_build.engine.workers.pool import Pool

            self.program.make_self_contained()
            self.executor = Pool(self.program, min(workers, len(batches)), self.options.verbose)
        return batches

    def local_workers(self, work: int) -> int:
        asked = self.options.jobs or self.program.language.settings.jobs
        if asked:
            threshold = self.options.pool_threshold
            return asked if work >= (_WORTH_ASKED_POOL if threshold is None else threshold) else 1
        return max(1, min(work // _WORTH_A_WORKER, usable_cores()))

    def start_cluster(self, address: str, tasks: list[Task]) -> list[Batch]:
        from typecheck_build.engine.workers.cluster import Cluster

        cluster = self.executor = Cluster(address, self.options.verbose)
        self.program.make_self_contained()
        cluster.load(self.program)
        return balance(tasks, cluster.workers)

    def submit(self, batch: Batch) -> None:
        self.tickets += 1
        self.running[self.tickets] = batch
        self.executor.submit(self.tickets, batch.encode())

    def collect(self, answer: Answer) -> int:
        """Takes in one batch, and returns how much work that settled."""
        if self.is_cancelled:
            raise KeyboardInterrupt
        batch = self.running.pop(answer.ticket)
        if answer.data is None:
            self.retry(batch)
            return 0
        arrived, spent = perf_counter(), thread_time()
        start, end, busy = batch.deliver(answer.data)
        if not self.executor.shares_clock:
            start, end = arrived - (end - start), arrived
        self.finish()
        facts = {"batch": answer.ticket, "characters": batch.size}
        self.trace.events += [
            Event("batch", answer.lane, start, end, busy, facts),
            Event("collect", 0, arrived, perf_counter(), thread_time() - spent, facts),
        ]
        return batch.size

    def retry(self, batch: Batch) -> None:
        """Tries a lost batch once more, then halves it down to the item that kills its worker."""
        self.losses += 1
        batch.losses += 1
        if batch.losses == 1 and self.losses <= _MOST_LOSSES:
            self.submit(batch)
            return
        tasks = batch.tasks if len(batch.tasks) > 1 else batch.tasks[0].singles()
        if len(tasks) == 1 or self.losses > _MOST_LOSSES:
            for task in tasks:
                task.give_up(Problem(INTERNAL_ERROR, "worker-died", Span(0, 1)))
            return
        for half in (Batch(tasks[: len(tasks) // 2]), Batch(tasks[len(tasks) // 2 :])):
            half.losses = 1 if len(half.tasks) > 1 else 0  # only a lone task gets two tries
            self.submit(half)

    def finish(self) -> None:
        """Stores modules as they complete, while the workers go on."""
        self.unfinished = finish_ready(self.unfinished)
        store = self.program.memory.store
        if len(store.unwritten) >= _ENTRIES_A_WRITE:
            store.flush()
