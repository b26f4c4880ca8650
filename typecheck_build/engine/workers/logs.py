"""Carrying the workers' log records to the parent. Imported only under `-v`."""

from __future__ import annotations

import logging
from collections.abc import Callable
from logging.handlers import QueueHandler, QueueListener
from time import perf_counter
from typing import Any

from typecheck_build.engine.cache.records import Reader
from typecheck_build.engine.incremental.program import Program

LOGGER = logging.getLogger("typecheck_build")

RunBatch = Callable[[Program, bytes], bytes]


class WorkerLog:
    """A worker's end. Without a queue it has inherited a handler that forwards."""

    def __init__(self, queue: Any) -> None:
        self.queue = queue

    def wrap(self, run_batch: RunBatch) -> RunBatch:
        if self.queue is not None:
            LOGGER.handlers = [QueueHandler(self.queue)]
            LOGGER.propagate = False
        LOGGER.setLevel(logging.INFO)

        def run(program: Program, batch: bytes) -> bytes:
            started = perf_counter()
            answer = run_batch(program, batch)
            indexes = Reader(batch).numbers()
            first, last = (program.modules[indexes[end]].file.path for end in (0, -1))
            milliseconds = 1000 * (perf_counter() - started)
            LOGGER.info("%d tasks, %s to %s, %.0f ms", len(indexes), first, last, milliseconds)
            return answer

        return run


class WorkerLogs:
    """The parent's end."""

    def __init__(self, context: Any, is_forked: bool) -> None:
        self.queue = self.listener = None
        self.handlers = list(LOGGER.handlers)
        if is_forked:
            from multiprocessing_logging import install_mp_handler

            install_mp_handler(LOGGER)
        else:
            # multiprocessing-logging loses records under spawn.
            self.queue = context.Queue()
            self.listener = QueueListener(self.queue, *self.handlers)
            self.listener.start()

    def for_worker(self) -> WorkerLog:
        return WorkerLog(self.queue)

    def close(self) -> None:
        if self.listener is not None:
            self.listener.stop()
        else:
            for handler in LOGGER.handlers:
                handler.close()
            LOGGER.handlers = self.handlers
