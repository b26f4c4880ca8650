"""Worker processes on this machine. Unlike the standard pools, it outlives a worker that dies."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from threading import Lock
from typing import Any, Final

from typecheck_build.engine.cache.records import DamagedError
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.engine.workers.batches import run_batch
from typecheck_build.engine.workers.executor import Answer, Executor
from typecheck_build.engine.workers.shipping import pack, unpack

# A second batch in the pipe keeps a worker busy while the parent stores results. Only Linux is
# known to buffer a whole batch, without which both ends could wait to send.
_IN_FLIGHT: Final = 2 if sys.platform == "linux" else 1


def start_method() -> str:
    """The host program's choice, or else fork where it is safe, which ships nothing."""
    chosen = os.environ.get("TCB_START_METHOD") or multiprocessing.get_start_method(allow_none=True)
    if chosen in multiprocessing.get_all_start_methods():
        return chosen
    return "fork" if sys.platform == "linux" else "spawn"


class _Worker:
    def __init__(self, lane: int, process: Any, pipe: Connection) -> None:
        self.lane = lane
        self.process = process
        self.pipe = pipe
        self.batches: deque[tuple[int, bytes]] = deque()  # sent, and not yet answered
        self.share: deque[tuple[int, bytes]] = deque()  # its to send, unless another steals them


class Pool(Executor):
    def __init__(self, program: Program, workers: int, verbose: bool) -> None:
        self.workers = workers
        self.program = program
        method = start_method()
        self.context: Any = multiprocessing.get_context(method)
        self.packed = None if method == "fork" else pack(program)
        self.queue: deque[tuple[int, bytes]] = deque()
        self.running: list[_Worker] = []
        self.is_closed = False
        self.starting = Lock()  # `close` comes from another thread, and must miss no worker
        self.logs = None
        if verbose:
            from typecheck_build.engine.workers.logs import WorkerLogs

            self.logs = WorkerLogs(self.context, is_forked=self.packed is None)

    def submit(self, ticket: int, batch: bytes) -> None:
        self.queue.append((ticket, batch))

    def wait(self) -> Answer:
        self.fill()
        if not self.running:  # the machine allows no more processes
            ticket, batch = self.queue.popleft()
            return Answer(ticket, 0, run_batch(self.program, batch))
        busy = {worker.pipe: worker for worker in self.running if worker.batches}
        ready = wait(list(busy))[0]
        assert isinstance(ready, Connection)
        worker = busy[ready]
        ticket, _ = worker.batches.popleft()
        try:
            data = worker.pipe.recv_bytes()
        except (EOFError, OSError):
            # The batch behind the fatal one was never begun.
            self.queue += worker.batches + worker.share
            self.running.remove(worker)
            _stop(worker)
            return Answer(ticket, worker.lane, None)
        self.fill()
        return Answer(ticket, worker.lane, data)

    def fill(self) -> None:
        if self.is_closed:
            raise KeyboardInterrupt
        idle_lanes = set(range(1, self.workers + 1)) - {worker.lane for worker in self.running}
        started: list[_Worker] = []
        with suppress(OSError):
            for lane in sorted(idle_lanes)[: len(self.queue)]:
                started.append(self.start(lane))
        for worker in started:
            if self.packed is not None:
                _send(worker, self.packed)
        for worker in self.running:
            if not worker.share and not worker.batches:
                self.steal(worker)
        for worker in self.running:
            # A share's last batch stays back, for whichever worker is free first.
            while len(worker.batches) < min(_IN_FLIGHT, len(worker.share)):
                worker.batches.append(worker.share.popleft())
                _send(worker, worker.batches[-1][1])

    def steal(self, thief: _Worker) -> None:
        """Takes what nobody has, or else the later half of the longest share.

        Neighbouring batches need the same signatures, so a worker that keeps to one stretch of
        them reads far fewer than one that takes every other.
        """
        if self.queue:
            thief.share, self.queue = self.queue, thief.share
            return
        victim = max(self.running, key=lambda worker: len(worker.share))
        spare = len(victim.share) + bool(victim.batches)
        thief.share.extendleft([victim.share.pop() for _ in range(spare // 2)])

    def start(self, lane: int) -> _Worker:
        ours, theirs = self.context.Pipe()
        is_forked = self.packed is None
        inherited = [ours, *(worker.pipe for worker in self.running)] if is_forked else []
        program = self.program if is_forked else None
        log = None if self.logs is None else self.logs.for_worker()
        process = self.context.Process(
            target=_serve,
            args=(theirs, program, inherited, log),
            name=f"worker-{lane}",
            daemon=True,
        )
        worker = _Worker(lane, process, ours)
        with self.starting, _interrupts_held(is_forked):
            if self.is_closed:
                raise KeyboardInterrupt
            process.start()
            self.running.append(worker)
        theirs.close()
        return worker

    def close(self) -> None:
        self.is_closed = True
        with self.starting:
            running, self.running = self.running, []
        logs, self.logs = self.logs, None
        for worker in running:
            if logs is not None and not worker.batches:
                # Let it send its last records.
                _send(worker, b"")
                worker.process.join(1)
            worker.process.kill()
        for worker in running:
            _stop(worker)
        if logs is not None:
            logs.close()


@contextmanager
def _interrupts_held(is_forked: bool) -> Iterator[None]:
    """A worker inherits the mask, so Ctrl-C cannot reach it before it has chosen to ignore that."""
    if sys.platform == "win32":
        yield
        return
    if not is_forked:
        from multiprocessing import resource_tracker

        resource_tracker.ensure_running()  # starting it clears the mask
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _die_with_parent() -> None:
    """Has the kernel end this process, however busy, when the parent's end of a pipe closes.

    Elsewhere a worker leaves once it has finished its batch.
    """
    parent = multiprocessing.parent_process()
    if sys.platform == "linux" and parent is not None:
        import fcntl

        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(parent.sentinel, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(parent.sentinel, fcntl.F_SETFL, os.O_ASYNC)
        if not parent.is_alive():
            os._exit(1)


def _send(worker: _Worker, data: bytes) -> None:
    with suppress(OSError):  # a dead worker is found when its answer is read
        worker.pipe.send_bytes(data)


def _stop(worker: _Worker) -> None:
    worker.process.kill()
    worker.process.join()
    worker.pipe.close()


def _serve(
    pipe: Connection, program: Program | None, inherited: list[Connection], log: Any
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    _die_with_parent()
    # With the parent's ends closed here, its death reads as the end of the pipe.
    for other in inherited:
        other.close()

    def serve() -> None:
        known = program or unpack(pipe.recv_bytes())
        run = run_batch if log is None else log.wrap(run_batch)
        while batch := pipe.recv_bytes():
            try:
                answer = run(known, batch)
            except DamagedError:
                answer = b""  # which is damaged in turn, so the parent finds out
            pipe.send_bytes(answer)

    with suppress(EOFError, OSError, MemoryError):
        with_deep_stack(serve)
