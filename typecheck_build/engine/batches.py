"""The unit of work: some items of some modules, as bytes there and bytes back."""

from __future__ import annotations

from time import perf_counter
from typing import Final, final

from typecheck_build.engine.codec import Reader, Writer
from typecheck_build.engine.item_query import check_annotated
from typecheck_build.engine.module_query import Declarations, Job, check_declarations
from typecheck_build.engine.program import Program
from typecheck_build.engine.results import Interface, decode_items, encode_items

DECLARATIONS: Final = -1  # in place of an item's position
_OVERHEAD: Final = 100  # what an item costs beyond its text, in characters
_BATCHES_A_WORKER: Final = 16
_SMALLEST: Final = 4_000
_LARGEST: Final = 256_000


@final
class Task:
    def __init__(self, job: Job, position: int, size: int) -> None:
        self.job = job
        self.position = position
        self.size = size


@final
class Batch:
    def __init__(self, tasks: list[Task]) -> None:
        self.tasks = tasks
        self.size = sum([task.size for task in tasks])
        self.items = len([task for task in tasks if task.position != DECLARATIONS])
        self.losses = 0

    def encode(self) -> bytes:
        writer = Writer()
        writer.numbers([task.job.module.index for task in self.tasks])
        writer.numbers([task.position for task in self.tasks])
        return writer.finish()

    def deliver(self, answer: bytes) -> tuple[float, float]:
        """Hands each result to its job. Returns when the work began and ended."""
        reader = Reader(answer)
        results = iter(decode_items(reader.blob()))
        for task in self.tasks:
            if task.position == DECLARATIONS:
                task.job.declare(Declarations(Interface(reader.blob()), reader.blobs()))
            else:
                result = next(results)
                task.job.results[result.name] = result
        return reader.number() / 1e9, reader.number() / 1e9


def run_batch(program: Program, batch: bytes) -> bytes:
    """All that a worker does."""
    started = perf_counter()
    reader = Reader(batch)
    modules, positions = reader.numbers(), reader.numbers()
    results = []
    declared = []
    for index, position in enumerate(positions):
        module = program.modules[modules[index]]
        if position == DECLARATIONS:
            declared.append(check_declarations(module))
        else:
            item = module.source.items()[position]
            results.append(check_annotated(module.scope(), program.dialect, item))
    writer = Writer()
    writer.blob(encode_items(results))
    for declarations in declared:
        writer.blob(declarations.interface.data)
        writer.blobs(declarations.problems)
    writer.number(int(started * 1e9))
    writer.number(int(perf_counter() * 1e9))
    return writer.finish()


def tasks_of(jobs: list[Job]) -> list[Task]:
    tasks: list[Task] = []
    for job in jobs:
        source = job.module.source
        items = source.items()
        if job.declarations is None:
            outside = len(source.decoded().text) - sum([item.end - item.start for item in items])
            tasks.append(Task(job, DECLARATIONS, _OVERHEAD + outside // 2))
        for position in job.todo:
            tasks.append(
                Task(job, position, _OVERHEAD + items[position].end - items[position].start)
            )
    return tasks


def balance(tasks: list[Task], workers: int) -> list[Batch]:
    """Runs of neighbouring tasks, which share most of their lookups, whatever module they are in.

    A task too large for a batch goes first, so that it cannot end up last and alone.
    """
    target = sum([task.size for task in tasks]) // (workers * _BATCHES_A_WORKER)
    target = min(max(target, _SMALLEST), _LARGEST)
    large = [task for task in tasks if task.size >= target]
    batches = [Batch([task]) for task in sorted(large, key=lambda task: -task.size)]
    run: list[Task] = []
    size = 0
    for task in tasks:
        if task.size < target:
            run.append(task)
            size += task.size
            if size >= target:
                batches.append(Batch(run))
                run, size = [], 0
    return [*batches, Batch(run)] if run else batches
