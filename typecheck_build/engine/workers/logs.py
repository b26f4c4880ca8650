"""Carrying the workers' log records to the parent. Imported only under `-v`."""

from __future__ import annotations

import logging
import multiprocessing
import pickle
import sys
from collections.abc import Callable
from logging.handlers import QueueHandler
from queue import SimpleQueue
from time import perf_counter

from typecheck_build.engine.workers.worker import Worker

LOGGER = logging.getLogger("typecheck_build")

Answering = Callable[[Worker, bytes], bytes]


class WorkerLogs:
    """One way for records to travel. Each worker gets a copy of it."""

    def start_in_worker(self) -> Answering:
        """Returns the function that the worker should answer batches with."""
        raise NotImplementedError

    def unwrap(self, message: bytes) -> bytes:
        """In the parent: the answer in a worker's message."""
        return message

    def close(self) -> None:
        """In the parent, once the workers are gone."""


def worker_logs(is_forked: bool) -> WorkerLogs:
    # multiprocessing-logging needs `Queue.qsize`, which macOS lacks, and the global start method to
    # be fork. From Python 3.14 that is no longer the default.
    if is_forked and sys.platform == "linux":
        if multiprocessing.get_start_method(allow_none=True) is None:
            multiprocessing.set_start_method("fork")
        if multiprocessing.get_start_method() == "fork":
            return _InheritedHandlers()
    return _SentWithAnswers()


class _InheritedHandlers(WorkerLogs):
    """A forked worker inherits handlers that forward each record to the parent."""

    def __init__(self) -> None:
        from multiprocessing_logging import install_mp_handler

        self.handlers = list(LOGGER.handlers)
        install_mp_handler(LOGGER)

    def start_in_worker(self) -> Answering:
        LOGGER.setLevel(logging.INFO)
        return _answer_and_log

    def close(self) -> None:
        for handler in LOGGER.handlers:
            handler.close()
        LOGGER.handlers = self.handlers


class _SentWithAnswers(WorkerLogs):
    """Uses no `multiprocessing.Queue`, whose named semaphores would leak when `tcb` exits."""

    def start_in_worker(self) -> Answering:
        queue: SimpleQueue[logging.LogRecord] = SimpleQueue()
        LOGGER.handlers = [QueueHandler(queue)]
        LOGGER.propagate = False
        LOGGER.setLevel(logging.INFO)

        def answer_with_records(worker: Worker, batch: bytes) -> bytes:
            answer = _answer_and_log(worker, batch)
            return pickle.dumps((answer, [queue.get() for _ in range(queue.qsize())]))

        return answer_with_records

    def unwrap(self, message: bytes) -> bytes:
        sent: tuple[bytes, list[logging.LogRecord]] = pickle.loads(message)
        answer, records = sent
        for record in records:
            LOGGER.handle(record)
        return answer


def _answer_and_log(worker: Worker, batch: bytes) -> bytes:
    started = perf_counter()
    answer = worker.answer(batch)
    paths, milliseconds = worker.paths or [""], 1000 * (perf_counter() - started)
    LOGGER.info("%d tasks, %s to %s, %.0f ms", len(paths), paths[0], paths[-1], milliseconds)
    return answer
