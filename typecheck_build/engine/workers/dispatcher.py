"""Handing tasks to workers in batches, and starting workers as the work turns out to need them."""

from __future__ import annotations

from time import perf_counter, thread_time

from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.commons import Commons
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.outcome import Options
from typecheck_build.engine.trace import Event, Trace
from typecheck_build.engine.workers.executor import Executor, run_here
from typecheck_build.engine.workers.feed import Feed
from typecheck_build.engine.workers.sizing import Sizing
from typecheck_build.engine.workers.task_queue import SMALLEST_BATCH, TaskQueue
from typecheck_build.engine.workers.tasks import HERE, ModuleTask, Task
from typecheck_build.engine.workers.worker import REFUSED, Worker
from typecheck_build.hints import Final, final

# A larger batch keeps the importers of its modules waiting, and stalls the progress bar.
_LARGEST_BATCH: Final = 120_000
_NEVER_URGENT: Final = 1 << 60
_LONG_WORK: Final = 100_000  # about 15 ms. An observed check does no more in its own process.


@final
class Batch:
    """Tasks that travel together. Once it is back it has an `answer`, unless its worker died."""

    def __init__(self, number: int, lane: int, tasks: list[Task], is_urgent: bool) -> None:
        self.number = number
        self.lane = lane
        self.tasks = tasks
        self.is_urgent = is_urgent
        self.answer: Reader | None = None


@final
class _Lane:
    def __init__(self, number: int) -> None:
        self.number = number
        self.batches: list[Batch] = []  # sent, and not yet answered
        self.fed = 0  # how many entries of the feed its worker has had


@final
class Dispatcher:
    """Until there is enough work for a pool, it runs each batch in this process."""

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
        self.wanted = 1  # workers
        self.started = 0  # the most that ran at once
        self.running = 0  # batches
        self.sent = 0
        self.remaining = 0  # the size of all that is not yet checked, as far as that is known
        self.is_cancelled = False
        self.is_delegated = False
        self.arrived = 0.0
        self.spent = 0.0

    def expect(self, work: int) -> None:
        """Says how much work the run is known to have."""
        if self.options.scheduler is None:
            self.wanted = max(self.wanted, self.sizing.workers_for(work))
        observer, is_long = self.options.observer, work >= _LONG_WORK or self.wanted > 1
        if observer is not None and is_long and not self.is_delegated:
            self.is_delegated = not self.program.files.keeps_contents
            observer.delegated()

    def use_cluster(self, address: str) -> None:
        from typecheck_build.engine.workers.cluster import Cluster

        cluster = Cluster(address, self.options.verbose)
        self.open(cluster)
        self.wanted = self.sizing.most = cluster.workers

    def open(self, executor: Executor) -> None:
        self.executor = executor
        self.feed = Feed(self.program, executor.shares_files)

    def is_starved(self) -> bool:
        """Whether workers would soon run out of tasks that are ready."""
        return self.executor is not None and self.queue.size < self.wanted * _LARGEST_BATCH

    def urgent_rank(self) -> int:
        """A chain of work is urgent if it is half as long as each worker's share of the rest."""
        if self.executor is None or not self.remaining:
            return _NEVER_URGENT
        return self.remaining // (2 * self.wanted)

    def next(self) -> Batch | None:
        """The next batch to come back, or None once there is no work. Call `finish` after each."""
        self.fill()
        if self.is_cancelled:
            raise KeyboardInterrupt
        if self.running:
            return self.receive()
        if not self.queue.count:
            return None
        return self.run_here(self.queue.take(HERE, _LARGEST_BATCH, _NEVER_URGENT))

    def finish(self, batch: Batch) -> None:
        """The batch's answer has been read up to its times."""
        self.fill()
        reader = batch.answer
        if reader is None:
            return
        start, end, busy = reader.number() / 1e9, reader.number() / 1e9, reader.number() / 1e9
        if self.executor is not None and not self.executor.shares_clock:
            start, end = self.arrived - (end - start), self.arrived
        facts = {"batch": batch.number, "characters": sum([task.size for task in batch.tasks])}
        event = Event("batch", batch.lane, start, end, busy, facts)
        if self.options.is_traced:
            event.after = sorted({number for task in batch.tasks for number in task.after})
        collected = Event("collect", HERE, self.arrived, perf_counter(), 0.0, facts)
        collected.busy = thread_time() - self.spent
        self.trace.events += [event, collected]

    def run_here(self, tasks: list[Task]) -> Batch:
        self.sent += 1
        batch, writer = Batch(self.sent, HERE, tasks, False), Writer()
        writer.numbers([])  # the parent needs nothing of the feed
        writer.blobs([])
        for task in tasks:
            _write_task(writer, task, [])
        batch.answer = Reader(run_here(self.here, writer.finish()))
        self.arrived, self.spent = perf_counter(), thread_time()
        return batch

    def receive(self) -> Batch:
        assert self.executor is not None
        self.spent = thread_time()
        number, data = self.executor.wait()
        self.arrived = perf_counter()
        lane = self.lanes[number]
        batch = lane.batches.pop(0)
        self.running -= 1
        if data is None:
            del self.lanes[number]
            for unbegun in lane.batches:
                self.running -= 1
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
            is_small = self.wanted == 1 or queue.count < (2 if self.sizing.threshold else 1)
            if is_small and not (self.is_delegated and queue.count):
                return
            from typecheck_build.engine.workers.pool import Pool

            self.program.language.load()
            commons, verbose = self.commons, self.options.verbose
            self.open(Pool(verbose) if commons is None else commons.workers(verbose))
        while queue.count and not self.is_cancelled:
            lane = self.idle_lane() or self.new_lane() or self.lane_with_plenty()
            if lane is None:
                return
            self.send(lane)

    def idle_lane(self) -> _Lane | None:
        """The one with the best task of its own, so that no other takes that task from it."""
        best: _Lane | None = None
        best_rank = -2
        for lane in self.lanes.values():
            if not lane.batches and self.queue.best_rank(lane.number) > best_rank:
                best, best_rank = lane, self.queue.best_rank(lane.number)
        return best

    def new_lane(self) -> _Lane | None:
        assert self.executor is not None
        if len(self.lanes) >= self.wanted:
            return None
        number = min([n for n in range(1, self.wanted + 1) if n not in self.lanes])
        if not self.executor.start(number):
            return None
        lane = self.lanes[number] = _Lane(number)
        self.started = max(self.started, len(self.lanes))
        return lane

    def lane_with_plenty(self) -> _Lane | None:
        """A second batch keeps a worker busy while the parent handles its answer to the first."""
        assert self.executor is not None
        if not self.executor.can_queue or self.is_starved():
            return None
        queue, urgent_rank = self.queue, self.urgent_rank()
        for lane in self.lanes.values():
            if len(lane.batches) == 1 and not lane.batches[0].is_urgent:
                at_hand = queue.share_size(lane.number) + queue.share_size(HERE)
                if at_hand > _LARGEST_BATCH and self.best_rank() < urgent_rank:
                    return lane
        return None

    def best_rank(self) -> int:
        return max([self.queue.best_rank(number) for number in range(len(self.queue.shares))])

    def send(self, lane: _Lane) -> None:
        executor, feed, urgent_rank = self.executor, self.feed, self.urgent_rank()
        assert executor is not None and feed is not None
        size = min(max(self.queue.size // self.wanted, SMALLEST_BATCH), _LARGEST_BATCH)
        tasks = self.queue.take(lane.number, size, urgent_rank)
        for task in tasks:
            if isinstance(task, ModuleTask):
                feed.add_imports(task.pending.module)
        writer = Writer()
        feed.write(writer, lane.fed)
        lane.fed = len(feed.entries)
        for task in tasks:
            _write_task(writer, task, feed.text_for(task.source))
        self.sent += 1
        self.running += 1
        lane.batches.append(Batch(self.sent, lane.number, tasks, tasks[0].rank >= urgent_rank))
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
