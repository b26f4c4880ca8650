"""The second phase of a run: the planner's decisions become tasks, and answers become results."""

from __future__ import annotations

from typecheck_build.checker.fingerprint import hash_bytes
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.cache.records import Reader
from typecheck_build.engine.cache.results import ItemResult, encode_items
from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.engine.incremental.declarations import Declarations
from typecheck_build.engine.incremental.findings import read_findings
from typecheck_build.engine.incremental.module_query import refuse_declarations
from typecheck_build.engine.incremental.planner import Check, Planner
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.incremental.source import Source
from typecheck_build.engine.outcome import INTERNAL_ERROR, Outcome
from typecheck_build.engine.workers.dispatcher import Batch, Dispatcher
from typecheck_build.engine.workers.storing import Storing
from typecheck_build.engine.workers.tasks import (
    DECLARING_SHARE,
    HERE,
    CheckItems,
    Conclude,
    Declare,
    ModuleTask,
    PendingModule,
    StoreEntries,
)
from typecheck_build.hints import Final, final

_TASK_OVERHEAD: Final = 500  # in characters, like all sizes here
_STRETCHES_PER_WORKER: Final = 3
_SMALLEST_STRETCH: Final = 8_000
_WORTH_TWO_TASKS: Final = 6_000
_LONG_CHECK: Final = 40_000  # too long for any importer to wait for
_ROUND_TRIP: Final = 10_000  # from one module's interface to the start of an importer's task
_WHOLE_MODULE: Final = 1 << 60  # as the size of a stretch
_MOST_LOSSES: Final = 200


@final
class Scheduler:
    """Runs tasks until every module is fresh. `homes` has the lane that outlined each source."""

    def __init__(
        self, planner: Planner, dispatcher: Dispatcher, outcome: Outcome, homes: dict[Source, int]
    ) -> None:
        self.program = program = planner.program
        self.dispatcher = dispatcher
        self.options = dispatcher.options
        self.workload = dispatcher.workload
        self.outcome = outcome
        self.homes = homes
        self.planner = planner
        self.storing = Storing(program.results)
        # Other projects of a batch share this one's results.
        self.discards_results = self.options.discards_results and dispatcher.commons is None
        self.total = sum([_size(module) for module in program.modules])
        self.work = 0  # of all the checks so far
        self.ranks: list[int] = []
        self.published_by = [0] * len(program.modules)  # a batch for each module, for a trace
        self.losses = 0
        self.workload.remaining = self.total

    def plan(self) -> None:
        """Queues the checks that have become possible."""
        reused, checks = self.planner.advance()
        for module in reused:
            self.workload.remaining -= _size(module)
        if checks and self.options.scheduler is not None and self.dispatcher.executor is None:
            self.dispatcher.use_cluster(self.options.scheduler)
        for check in checks:
            self.begin(check)

    def run(self) -> None:
        dispatcher = self.dispatcher
        try:
            dispatcher.fill()
            while (batch := dispatcher.next()) is not None:
                self.take(batch)
                self.plan()
                self.store(batch)
                dispatcher.finish(batch)
                if self.options.progress is not None:
                    self.options.progress(self.total - self.workload.remaining, self.total)
            executor = dispatcher.executor
            self.storing.finish(None if executor is None else executor.shared_file)
        finally:
            self.program.results.unpack()

    def store(self, batch: Batch) -> None:
        dispatcher = self.dispatcher
        if not (dispatcher.has_local_workers() and self.storing.is_left_to_workers()):
            dispatcher.fill()  # so that the workers go on while the parent writes
            self.storing.write_if_due()
        elif (task := self.storing.next_task(self.workload.remaining)) is not None:
            task.after = [batch.number]
            dispatcher.queue.add(task)

    def begin(self, check: Check) -> None:
        module, dispatcher = check.module, self.dispatcher
        pending = PendingModule(module, check.previous, self.homes.get(module.source, HERE))
        pending.is_indexed = self.options.is_indexed and check.previous is None
        pending.may_park = self.discards_results and self.storing.is_delegated
        size, workers = _size(module), dispatcher.sizing.most
        if module.file.is_own:
            # After an edit, most of the work is to declare the module and to find its stale items.
            self.work += size if check.previous is None else size // DECLARING_SHARE
            dispatcher.expect(self.work)
        if workers == 1:
            self.add(Conclude(pending, size, 0))
            return
        rank = self.rank(module)
        share = max(self.workload.remaining, self.work) // workers
        stretch = max(share // _STRETCHES_PER_WORKER, _SMALLEST_STRETCH)
        if module.file.is_own and (size > stretch or self.is_awaited(size, rank)):
            self.add(Declare(pending, size // DECLARING_SHARE, rank, stretch))
        else:
            self.add(Conclude(pending, size, rank))

    def is_awaited(self, size: int, rank: int) -> bool:
        """Whether importers need its interface so soon that this is worth a task of its own."""
        if not _WORTH_TWO_TASKS < size < rank - _ROUND_TRIP:
            return False
        dispatcher = self.dispatcher
        return size > _LONG_CHECK or dispatcher.is_starved() or rank >= dispatcher.urgent_rank()

    def rank(self, module: Module) -> int:
        """The longest chain of work that can start only when this module does."""
        if not self.ranks:
            self.ranks = [0] * len(self.program.modules)
            for each in reversed(self.program.modules):
                size = _size(each)
                declaring = size // DECLARING_SHARE if each.file.is_own else size
                rank = max(size, declaring + _ROUND_TRIP + self.ranks[each.index])
                self.ranks[each.index] = rank
                for link in each.links:
                    if link >= 0 and self.ranks[link] < rank:
                        self.ranks[link] = rank
        return self.ranks[module.index]

    def add(self, task: ModuleTask) -> None:
        pending = task.pending
        pending.open_tasks += 1
        if self.options.is_traced:
            imports = [self.published_by[each.index] for each in pending.module.targets()]
            task.after = list(pending.answered) or [number for number in imports if number]
        self.dispatcher.queue.add(task)

    def take(self, batch: Batch) -> None:
        reader = batch.answer
        if reader is None:
            self.losses += 1
        for task in batch.tasks:
            if isinstance(task, StoreEntries):
                self.storing.take(task, reader, batch.lane)
                continue
            assert isinstance(task, ModuleTask)
            pending = task.pending
            pending.open_tasks -= 1
            if reader is None:
                self.retry(task)
            elif isinstance(task, Conclude):
                self.take_findings(pending, reader, batch)
            else:
                pending.answered.append(batch.number)
                if isinstance(task, Declare):
                    self.take_declarations(task, reader, batch)
                else:
                    pending.item_results.append(reader.blob())
                    pending.lookups.append(reader.blob())
            if not pending.open_tasks and (reader is None or not isinstance(task, Conclude)):
                self.conclude(pending)

    def take_declarations(self, task: Declare, reader: Reader, batch: Batch) -> None:
        pending = task.pending
        pending.home = batch.lane
        declarations = Declarations(reader.blob(), reader.blobs())
        self.publish(pending, declarations)
        self.note_shared(pending.module, reader.numbers())
        self.published_by[pending.module.index] = batch.number
        pending.lookups.append(reader.blob())
        count = reader.count()
        for _ in range(count):
            size, names = reader.number() + _TASK_OVERHEAD, reader.names()
            if count > 1:
                self.add(CheckItems(pending, size, names))
            elif not pending.is_salvaged:
                self.add(Conclude(pending, size, size))
            if pending.previous is not None:
                self.work += size
        self.dispatcher.expect(self.work)

    def publish(self, pending: PendingModule, declarations: Declarations) -> None:
        pending.declarations = declarations
        interface = declarations.interface
        self.planner.publish(pending.module, hash_bytes(interface), interface)

    def note_shared(self, module: Module, place: list[int]) -> None:
        feed = self.dispatcher.feed
        if place and feed is not None and not feed.has_interface[module.index]:
            feed.add_place(module, place[0], place[1])

    def conclude(self, pending: PendingModule) -> None:
        """Starts a module's last step, once its declarations and stale items have come back."""
        task = Conclude(pending, _TASK_OVERHEAD, self.workload.remaining)
        if not pending.is_salvaged:
            self.add(task)
            return
        batch = self.dispatcher.run_here([task])
        assert batch.answer is not None
        self.take_findings(pending, batch.answer, batch)

    def take_findings(self, pending: PendingModule, reader: Reader, batch: Batch) -> None:
        module, findings = pending.module, read_findings(reader)
        self.storing.add_parked(reader.numbers())
        self.planner.settle(module, findings)
        self.note_shared(module, reader.numbers())
        self.published_by[module.index] = self.published_by[module.index] or batch.number
        self.workload.remaining -= _size(module)
        self.outcome.checked_count += findings.checked_count
        self.outcome.encoded_checked.append(findings.encoded_checked)
        if self.options.observer is not None and module.file.is_own:
            result = module.state.result if findings.summary.has_diagnostics else None
            diagnostics = [] if result is None else result.diagnostics
            self.options.observer.settled(module.file.location, diagnostics)

    def retry(self, task: ModuleTask) -> None:
        """Tries a lost task once more, and then narrows it down to the item that kills workers."""
        pending, is_hopeless = task.pending, self.losses > _MOST_LOSSES
        task.losses, task.goes_alone = task.losses + 1, True
        if task.losses == 1 and not is_hopeless:
            self.add(task)
        elif isinstance(task, CheckItems):
            if len(task.names) > 1 and not is_hopeless:
                middle = len(task.names) // 2
                self.add_stretch(pending, task.names[:middle])
                self.add_stretch(pending, task.names[middle:])
            else:
                pending.item_results.append(encode_items([_fatal(name) for name in task.names]))
        elif pending.is_salvaged:
            self.publish(pending, refuse_declarations(pending.module, _worker_died()))
        else:
            self.salvage(pending)

    def salvage(self, pending: PendingModule) -> None:
        """Checks all items of a module apart, so that the parent can conclude it safely."""
        module = pending.module
        pending.is_salvaged = True
        pending.previous = None
        pending.item_results = []
        if pending.declarations is None:
            self.add(Declare(pending, _size(module), 0, _WHOLE_MODULE))
        if module.file.is_own and module.source.items():
            self.add_stretch(pending, [item.name for item in module.source.items()])

    def add_stretch(self, pending: PendingModule, names: list[str]) -> None:
        task = CheckItems(pending, _TASK_OVERHEAD, names)
        task.losses = 1 if len(names) > 1 else 0  # only a lone item gets two tries
        self.add(task)


def _size(module: Module) -> int:
    size = module.source.size
    return _TASK_OVERHEAD + (size if module.file.is_own else size // DECLARING_SHARE)


def _worker_died() -> Problem:
    return Problem(INTERNAL_ERROR, "worker-died", Span(0, 1))


def _fatal(name: str) -> ItemResult:
    result = ItemResult(name, 0, [])
    result.problems = [encode_problem(_worker_died())]
    return result
