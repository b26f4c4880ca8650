"""The unit of work: some tasks, as bytes there and bytes back."""

from __future__ import annotations

from time import perf_counter_ns, thread_time_ns
from typing import Final, final

from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.cache.results import Interface, ItemResult, decode_items, encode_items
from typecheck_build.engine.incremental.item_query import check_annotated
from typecheck_build.engine.incremental.module_query import (
    Declarations,
    check_declarations,
    conclude,
    read_findings,
)
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.workers.pending import DECLARATIONS, ITEMS, Task

_BATCHES_A_WORKER: Final = 32
# In characters. Smaller batches cost more to send than to run, and larger ones stall progress.
_SMALLEST: Final = 8_000
_LARGEST: Final = 256_000


@final
class Batch:
    def __init__(self, tasks: list[Task]) -> None:
        self.tasks = tasks
        self.size = sum([task.size for task in tasks])
        self.losses = 0

    def encode(self) -> bytes:
        writer = Writer()
        writer.numbers([task.job.module.index for task in self.tasks])
        for task in self.tasks:
            for number in (task.kind, task.start, task.end):
                writer.number(number)
        return writer.finish()

    def deliver(self, answer: bytes) -> tuple[float, float, float]:
        """Hands each result to its job. Returns the work's start, end and processor time."""
        reader = Reader(answer)
        for task in self.tasks:
            job = task.job
            job.waiting -= 1
            if task.kind == ITEMS:
                job.results.update({result.name: result for result in decode_items(reader.blob())})
            elif task.kind == DECLARATIONS:
                job.declare(Declarations(Interface(reader.blob()), reader.blobs()))
            else:
                job.receive(read_findings(reader))
        return reader.number() / 1e9, reader.number() / 1e9, reader.number() / 1e9


def run_batch(program: Program, batch: bytes) -> bytes:
    """All that a worker does."""
    started, spent = perf_counter_ns(), thread_time_ns()
    reader, writer = Reader(batch), Writer()
    for index in reader.numbers():
        module = program.modules[index]
        kind, start, end = reader.number(), reader.number(), reader.number()
        if kind == ITEMS:
            writer.blob(encode_items(_check_items(module, start, end)))
        elif kind == DECLARATIONS:
            declarations = check_declarations(module)
            writer.blob(declarations.interface.data)
            writer.blobs(declarations.problems)
        else:
            results = {result.name: result for result in _check_items(module, start, end)}
            conclude(module, check_declarations(module), results).write(writer)
            module.scope().symbols.clear()  # few of its lookups will be made again
    writer.number(started)
    writer.number(perf_counter_ns())
    writer.number(thread_time_ns() - spent)
    return writer.finish()


def _check_items(module: Module, start: int, end: int) -> list[ItemResult]:
    scope, dialect = module.scope(), module.program.dialect
    return [
        check_annotated(scope, dialect, item) if item.is_annotated else module.infer()[item.name]
        for item in module.source.items_between(start, end)
    ]


def balance(tasks: list[Task], workers: int) -> list[Batch]:
    """Runs of neighbouring tasks, which share most of their lookups, of about one size.

    What is too large for a batch is cut up and goes first, so that it cannot end up last and alone.
    """
    total = sum([task.size for task in tasks])
    target = min(max(total // (workers * _BATCHES_A_WORKER), _SMALLEST), _LARGEST)
    large = sorted([task for task in tasks if task.size > target], key=lambda task: -task.size)
    batches = [Batch([part]) for task in large for part in task.slices(target)]
    run: list[Task] = []
    size = 0
    for task in tasks:
        if task.size <= target:
            run.append(task)
            size += task.size
            if size >= target:
                batches.append(Batch(run))
                run, size = [], 0
    return [*batches, Batch(run)] if run else batches
