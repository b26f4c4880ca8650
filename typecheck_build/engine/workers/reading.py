"""The first phase of a run: workers read files while discovery follows their imports."""

from __future__ import annotations

import os

from typecheck_build.engine.cache.records import Reader
from typecheck_build.engine.incremental.discovery import Discovery
from typecheck_build.engine.incremental.source import Source
from typecheck_build.engine.workers.dispatcher import Batch, Dispatcher
from typecheck_build.engine.workers.tasks import Read, Task
from typecheck_build.hints import Final, final
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Observation

_TASK_SIZE: Final = 4_000  # a file's own size is not known yet
_SKIMMING_SHARE: Final = 20  # checking a file takes about this many times as long as skimming it


@final
class Reading:
    """Runs discovery's `Read` tasks. If `is_cold`, each worker also outlines what it reads."""

    def __init__(self, discovery: Discovery, dispatcher: Dispatcher, is_cold: bool) -> None:
        self.discovery = discovery
        self.dispatcher = dispatcher
        self.is_cold = is_cold
        self.work = 0
        self.homes: dict[Source, int] = {}  # the lane that outlined each

    def run(self) -> None:
        self.add_tasks([])
        while (batch := self.dispatcher.next()) is not None:
            reader = batch.answer
            if reader is None:
                # The worker died. The parent only skims, which is least likely to kill it too.
                self.dispatcher.finish(batch)
                batch = self.dispatcher.run_here([_skim(task) for task in batch.tasks])
            self.take(batch)
            self.dispatcher.finish(batch)

    def take(self, batch: Batch) -> None:
        assert batch.answer is not None
        for task in batch.tasks:
            assert isinstance(task, Read)
            self.take_source(task.source, batch.answer)
            self.homes[task.source] = batch.lane
            self.dispatcher.note_outlined(batch.lane, task.source.size)
        self.add_tasks([batch.number])

    def take_source(self, source: Source, reader: Reader) -> None:
        source.digest = reader.number()
        if not source.digest:
            variant, *texts = reader.texts()
            facts = {texts[at]: texts[at + 1] for at in range(0, len(texts), 2)}
            source.files.note_unreadable(source.file.location)
            self.discovery.fail(source, ProjectError(variant, **facts))
            return
        source.files.adopt(source.file.location, Observation(reader.number(), source.digest))
        source.size, source.joined_imports = reader.number(), reader.text()
        source.defines_main = reader.number() > 0
        self.discovery.take(source)

    def add_tasks(self, after: list[int]) -> None:
        dispatcher = self.dispatcher
        for source in self.discovery.advance():
            task = Read(source, _TASK_SIZE, self.is_cold)
            task.after = after
            dispatcher.queue.add(task)
            if source.file.is_own and dispatcher.workload.workers < dispatcher.sizing.most:
                self.work += _size_on_disk(source) // (1 if self.is_cold else _SKIMMING_SHARE)
                dispatcher.expect(self.work)


def _skim(task: Task) -> Task:
    assert isinstance(task, Read)
    return Read(task.source, task.size, False)


def _size_on_disk(source: Source) -> int:
    try:
        return os.stat(source.file.location).st_size
    except OSError:
        return 0
