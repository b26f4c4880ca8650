"""Handing tasks to workers in batches, and starting workers as the work turns out to need them."""

from __future__ import annotations

from time import perf_counter, thread_time

from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.commons import Commons
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.outcome import Options
from typecheck_build.engine.stack import interruptibly
from typecheck_build.engine.trace import Event, Trace
from typecheck_build.engine.workers.executor import Executor
from typecheck_build.engine.workers.feed import Feed
from typecheck_build.engine.workers.sizing import Sizing
from typecheck_build.engine.workers.task_queue import TaskQueue
from typecheck_build.engine.workers.tasks import HERE, ModuleTask, SourceTask, Task
from typecheck_build.engine.workers.worker import REFUSED, Worker
from typecheck_build.engine.workers.workload import NEVER_URGENT, USUAL_BATCH, Workload
from typecheck_build.hints import Final, final

_LONG_WORK: Final = 100_000  # about 15 ms. An observed check does no more in its own process.


@final
class Batch:
    """Tasks that travel together. Once it is back it has an `answer`, unless its worker died."""

    def __init__(self, number: int, lane: int, tasks: list[Task], is_urgent: bool) -> None:
        self.number = number
        self.lane = lane
        self.tasks = tasks
        self.size = sum([task.size for task in tasks])
        self.is_urgent = is_urgent
        self.answer: Reader | None = None


@final
class _Lane:
    """The parent's record of one worker: its open batches, and how much feed it has had."""

    def __init__(self, number: int) -> None:
        self.number = number
        self.batches: list[Batch] = []  # sent, and not yet answered
        self.fed = 0  # how many entries of the feed its worker has had
        self.placed = 0  # and how many of its places
        self.outlined = 0  # the size of the files that it has read


@final
class Dispatcher:
    """Sends queued tasks to workers. Until the work justifies a pool, it runs them itself."""

    def __init__(
        self,
        program: Program,
        options: Options,
        trace: Trace,
        sizing: Sizing,
        commons: Commons | None,
    ) -> None:
        self.program = program
        self.options = options
        self.trace = trace
        self.sizing = sizing
        self.commons = commons
        self.queue = TaskQueue()
        self.here = Worker(program)
        self.executor: Executor | None = None
        self.feed: Feed | None = None
        self.lanes: dict[int, _Lane] = {}
        self.loads: dict[int, int] = {}  # the size of the batches that each lane is yet to answer
        self.workload = Workload()
        self.started = 0  # the most that ran at once
        self.sent = 0
        self.is_cancelled = False
        self.is_delegated = False
        self.arrived = 0.0
        self.spent = 0.0

    def expect(self, work: int) -> None:
        """Says how much work the run is known to have."""
        workload, observer = self.workload, self.options.observer
        if self.options.scheduler is None:
            workload.workers = max(workload.workers, self.sizing.workers_for(work))
        is_long = work >= _LONG_WORK or workload.workers > 1
        if observer is not None and is_long and not self.is_delegated:
            self.is_delegated = not self.program.files.keeps_contents
            observer.delegated()

    def use_cluster(self, address: str) -> None:
        from typecheck_build.engine.workers.cluster import Cluster

        cluster = Cluster(address, self.options.verbose)
        self.open(cluster)
        self.workload.workers = self.sizing.most = cluster.workers

    def open(self, executor: Executor) -> None:
        self.executor = executor
        self.feed = Feed(self.program, executor.is_local, executor.shared_file)

    def has_local_workers(self) -> bool:
        return self.executor is not None and self.executor.is_local and bool(self.lanes)

    def is_starved(self) -> bool:
        """Whether workers would soon run out of tasks that are ready."""
        return self.executor is not None and self.queue.size < self.workload.ample()

    def urgent_rank(self) -> int:
        return NEVER_URGENT if self.executor is None else self.workload.urgent_rank()

    def awaits_answer(self) -> bool:
        return any(lane.batches for lane in self.lanes.values())

    def next(self) -> Batch | None:
        """The next batch to come back, or None once there is no work. Call `finish` after each."""
        if not self.awaits_answer():
            self.fill()
        if self.is_cancelled:
            raise KeyboardInterrupt
        if self.awaits_answer():
            return self.receive()
        if not self.queue.count:
            return None
        return self.run_here(self.queue.take(self.queue.first_home(), USUAL_BATCH, NEVER_URGENT))

    def finish(self, batch: Batch) -> None:
        """Refills the workers and records the batch's times, which end its answer."""
        self.fill()
        reader = batch.answer
        if reader is None:
            return
        start, end = int(reader.number()) / 1e9, int(reader.number()) / 1e9
        if self.executor is not None and not self.executor.is_local:
            start, end = self.arrived - (end - start), self.arrived
        facts = {"batch": batch.number, "characters": batch.size}
        event = Event("batch", batch.lane, start, end, int(reader.number()) / 1e9, facts)
        self.trace.events.append(event)
        if self.options.is_traced:
            event.after = sorted({number for task in batch.tasks for number in task.after})
            busy = thread_time() - self.spent
            self.trace.events.append(
                Event("collect", HERE, self.arrived, perf_counter(), busy, facts)
            )

    def run_here(self, tasks: list[Task]) -> Batch:
        self.sent += 1
        batch, writer = Batch(self.sent, HERE, tasks, False), Writer()
        writer.blobs([])  # the parent needs nothing of the feed
        writer.blob(b"")
        for task in tasks:
            _write_task(writer, task, [])
        batch.answer = Reader(interruptibly(self.here.run, writer.finish()))
        self.arrived, self.spent = perf_counter(), thread_time()
        return batch

    def receive(self) -> Batch:
        assert self.executor is not None
        self.spent = thread_time() if self.options.is_traced else 0.0
        number, data = self.executor.wait()
        self.arrived = perf_counter()
        lane = self.lanes[number]
        batch = lane.batches.pop(0)
        self.loads[number] -= batch.size
        if data is None:
            del self.lanes[number], self.loads[number]
            for unbegun in lane.batches:
                for task in unbegun.tasks:
                    self.queue.add(task)
        elif data == REFUSED:
            return self.run_here(batch.tasks)
        else:
            batch.answer = Reader(data)
        return batch

    def fill(self) -> None:
        """Gives work to every worker that has none, and a second batch to those with plenty."""
        queue = self.queue
        if self.executor is None:
            # One task gains nothing from a pool.
            least = 2 if self.sizing.threshold else 1
            is_small = self.workload.workers == 1 or queue.count < least
            if is_small and not (self.is_delegated and queue.count):
                return
            from typecheck_build.engine.workers.pool import Pool

            self.program.language.load()
            commons, verbose = self.commons, self.options.verbose
            self.open(Pool(verbose) if commons is None else commons.workers(verbose))
        if queue.count:
            self.hand_out()

    def share_graph(self) -> None:
        """Has any workers decode the module graph, while the parent plans."""
        if self.feed is not None:
            self.feed.add_graph()
            for lane in self.lanes.values():
                self.send(lane, [])

    def note_outlined(self, number: int, size: int) -> None:
        if number in self.lanes:
            self.lanes[number].outlined += size

    def hand_out(self) -> None:
        idle = [lane for lane in self.lanes.values() if not lane.batches]
        if len(idle) > 1:
            idle.sort(key=self.precedence, reverse=True)
        for lane in idle:
            self.offer(lane)
        while self.queue.count and (started := self.new_lanes()):
            for lane in started:
                self.offer(lane)
        if self.executor is not None and self.executor.is_local and not self.is_starved():
            for lane in self.lanes.values():
                if self.has_plenty(lane):
                    self.offer(lane)

    def precedence(self, lane: _Lane) -> int:
        """Lanes with tasks of their own go first, so that no other takes these from them.

        Then go those that have outlined the least, since they are the likeliest to run out.
        """
        rank = self.queue.best_rank(lane.number)
        return rank if rank >= 0 else -1 - lane.outlined

    def offer(self, lane: _Lane) -> None:
        """Sends it a batch, unless what is left is better done by others."""
        queue, workload, urgent_rank = self.queue, self.workload, self.urgent_rank()
        if queue.count and not self.is_cancelled:
            home = queue.choose(lane.number, self.loads, urgent_rank)
            if home >= 0:
                self.send(lane, queue.take(home, workload.batch_size(queue.size), urgent_rank))

    def new_lanes(self) -> list[_Lane]:
        """One for each batch that is ready, up to the number wanted.

        They start together, since after each fork the parent must copy every page that it writes.
        """
        assert self.executor is not None
        wanted, queue = self.workload.workers, self.queue
        if len(self.lanes) >= wanted:
            return []
        batches = min(max(queue.size // self.workload.batch_size(queue.size), 1), queue.count)
        free = [number for number in range(1, wanted + 1) if number not in self.lanes]
        started: list[_Lane] = []
        for number in free[:batches]:
            if not self.executor.start(number):
                break
            started.append(_Lane(number))
            self.lanes[number], self.loads[number] = started[-1], 0
        self.started = max(self.started, len(self.lanes))
        return started

    def has_plenty(self, lane: _Lane) -> bool:
        """Whether to queue a second batch, so the worker need not wait for the parent."""
        queue, second = self.queue, self.workload.largest_batch()
        if len(lane.batches) != 1 or lane.batches[0].is_urgent:
            return False
        if queue.share_size(lane.number) + queue.share_size(HERE) <= second:
            return False
        # Its tasks are out of reach until the first is done, so the others need work for that long.
        if queue.size - second < self.workload.workers * self.loads[lane.number]:
            return False
        return queue.highest_rank() < self.urgent_rank()

    def send(self, lane: _Lane, tasks: list[Task]) -> None:
        executor, feed = self.executor, self.feed
        assert executor is not None and feed is not None
        importers = [task.pending.module for task in tasks if isinstance(task, ModuleTask)]
        if importers:
            feed.add_imports(importers)
        writer = Writer()
        writer.blobs(feed.entries[lane.fed :])
        writer.blob(b"".join(feed.places[lane.placed :]))
        lane.fed, lane.placed = len(feed.entries), len(feed.places)
        for task in tasks:
            texts = feed.text_for(task.source) if isinstance(task, SourceTask) else []
            _write_task(writer, task, texts)
        self.sent += 1
        is_urgent = len(tasks) > 0 and tasks[0].rank >= self.urgent_rank()
        lane.batches.append(Batch(self.sent, lane.number, tasks, is_urgent))
        self.loads[lane.number] += lane.batches[-1].size
        executor.send(lane.number, writer.finish())

    def dismiss(self) -> None:
        if self.executor is not None:
            self.executor.dismiss()

    def close(self) -> None:
        """Stops all work at once. Any thread may call it."""
        self.is_cancelled = True
        if self.executor is not None:
            self.executor.close()


def _write_task(writer: Writer, task: Task, texts: list[bytes]) -> None:
    writer.number(task.kind)
    writer.blobs(texts)
    task.write(writer)
