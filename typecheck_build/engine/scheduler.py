"""Running the planned jobs: choosing an executor, retrying what it loses, storing what it finds."""

from __future__ import annotations

import math
import os
from collections import deque
from typing import Final

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.batches import DECLARATIONS, Batch, Task, balance, tasks_of
from typecheck_build.engine.build import is_compiled
from typecheck_build.engine.encoding import encode_problem
from typecheck_build.engine.executor import Executor, Inline
from typecheck_build.engine.module_query import Job, failed_declarations
from typecheck_build.engine.outcome import INTERNAL_ERROR, Options
from typecheck_build.engine.program import Program
from typecheck_build.engine.results import Inputs, ItemResult
from typecheck_build.engine.trace import Trace

# The least work, in characters, that repays starting a pool. Asking for workers lowers the bar.
_WORTH_A_POOL: Final = 1_200_000 if is_compiled() else 120_000
_WORTH_ASKED_POOL: Final = 25_000
_MOST_LOSSES: Final = 200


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
        self.tickets = 0
        self.losses = 0
        self.is_cancelled = False

    def run(self, jobs: list[Job]) -> None:
        unfinished = deque(jobs)
        try:
            batches = self.start(tasks_of(jobs))
            total, done = sum(batch.items for batch in batches), 0
            for batch in batches:
                self.submit(batch)
            self.trace.lap("start")
            while self.running:
                done += self.collect()
                self.finish(unfinished)
                if self.options.progress is not None:
                    self.options.progress(done, total)
            self.finish(unfinished)
        finally:
            self.executor.close()
        self.trace.lap("check")

    def cancel(self) -> None:
        self.is_cancelled = True
        self.executor.close()

    def start(self, tasks: list[Task]) -> list[Batch]:
        """Picks the executor that suits the work, and cuts the work to suit it."""
        options = self.options
        asked = options.jobs or self.program.language.settings.jobs
        threshold = options.pool_threshold
        if threshold is None:
            threshold = _WORTH_ASKED_POOL if asked else _WORTH_A_POOL
        if not tasks or sum(task.size for task in tasks) < threshold:
            return balance(tasks, 1)
        workers = asked or usable_cores()
        batches = balance(tasks, workers)
        if workers > 1:
            from typecheck_build.engine.pool import Pool
            from typecheck_build.engine.shipping import make_self_contained

            make_self_contained(self.program)
            self.executor = Pool(self.program, min(workers, len(batches)), options.verbose)
        return batches

    def submit(self, batch: Batch) -> None:
        self.tickets += 1
        self.running[self.tickets] = batch
        self.executor.submit(self.tickets, batch.encode())

    def collect(self) -> int:
        """Waits for one batch, and returns how many items it settled."""
        answer = self.executor.wait()
        if self.is_cancelled:
            raise KeyboardInterrupt
        batch = self.running.pop(answer.ticket)
        if answer.data is None:
            self.retry(batch)
            return 0
        start, end = batch.deliver(answer.data)
        self.trace.batch(answer.lane, start, end, batch.items, batch.size)
        return batch.items

    def retry(self, batch: Batch) -> None:
        """Tries a lost batch once more, then halves it down to the task that kills its worker."""
        self.losses += 1
        batch.losses += 1
        tasks = batch.tasks
        if self.losses > _MOST_LOSSES or (batch.losses > 1 and len(tasks) == 1):
            for task in tasks:
                _give_up(task)
        elif batch.losses == 1:
            self.submit(batch)
        else:
            for half in (Batch(tasks[: len(tasks) // 2]), Batch(tasks[len(tasks) // 2 :])):
                half.losses = 1 if len(half.tasks) > 1 else 0
                self.submit(half)

    def finish(self, unfinished: deque[Job]) -> None:
        """Stores modules as they complete, in order, while the workers go on."""
        while unfinished and unfinished[0].is_complete():
            unfinished.popleft().finish()
        self.program.memory.store.flush()


def _give_up(task: Task) -> None:
    job = task.job
    problem = Problem(INTERNAL_ERROR, "worker-died", Span(0, 1))
    if task.position == DECLARATIONS:
        job.declare(failed_declarations(job.module, problem))
    else:
        name = job.module.source.items()[task.position].name
        inputs = Inputs([], []).encode()
        job.results[name] = ItemResult(name, 0, 0, inputs, [], [encode_problem(problem)], b"")
