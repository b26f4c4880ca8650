"""Carrying the workers' log records to the parent. Imported only under `-v`."""

from __future__ import annotations

import logging
from collections.abc import Callable
from logging.handlers import QueueHandler, QueueListener
from time import perf_counter

from typecheck_build.engine.workers.worker import Worker
from typecheck_build.hints import Any

LOGGER = logging.getLogger("typecheck_build")


class WorkerLog:
    """A worker's end. Without a queue it has inherited a handler that forwards."""

    def __init__(self, queue: Any) -> None:
        self.queue = queue

    def start(self) -> Callable[[Worker, bytes], bytes]:
        """Returns what the worker should answer batches with."""
        if self.queue is not None:
            LOGGER.handlers = [QueueHandler(self.queue)]
            LOGGER.propagate = False
        LOGGER.setLevel(logging.INFO)
        return _answer_and_log


def _answer_and_log(worker: Worker, batch: bytes) -> bytes:
    started = perf_counter()
    answer = worker.answer(batch)
    paths, milliseconds = worker.paths or [""], 1000 * (perf_counter() - started)
    LOGGER.info("%d tasks, %s to %s, %.0f ms", len(paths), paths[0], paths[-1], milliseconds)
    return answer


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
