"""Workers started by `multiprocessing`: under spawn, off Linux, and whenever they log."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import warnings
from contextlib import suppress
from multiprocessing.connection import wait

from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.engine.workers.executor import Channel, Starter
from typecheck_build.engine.workers.processes import InterruptsHeld, die_with_parent, serve
from typecheck_build.engine.workers.worker import Worker
from typecheck_build.hints import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from typecheck_build.engine.workers.logs import WorkerLogs

_MOST_WINDOWS_WORKERS = 61  # before Python 3.13, one wait there takes no more pipes
# Only Linux is known to buffer a whole batch, without which both ends could wait to send.
_CAPACITY = 64 << 10 if sys.platform == "linux" else 0


class _Process(Channel):
    """`pipe` is a `Connection`, or on Windows a `PipeConnection`."""

    def __init__(self, process: Any, pipe: Any, logs: WorkerLogs | None) -> None:
        super().__init__(_CAPACITY)
        self.process = process
        self.pipe = pipe
        self.logs = logs

    def send(self, data: bytes) -> None:
        self.unanswered += 1
        self.pipe.send_bytes(data)

    def receive(self) -> bytes:
        data: bytes = self.pipe.recv_bytes()
        self.unanswered -= 1
        return data if self.logs is None else self.logs.unwrap(data)

    def kill(self) -> None:
        if self.logs is not None and not self.unanswered:
            with suppress(OSError):
                self.send(b"")  # so it ends by itself, after sending its last records
            self.process.join(1)
        self.process.kill()

    def close(self) -> None:
        self.process.join()
        self.pipe.close()
        self.unanswered = 0


class Spawning(Starter):
    def __init__(self, method: str, verbose: bool) -> None:
        super().__init__(None)
        if method not in multiprocessing.get_all_start_methods():
            method = "spawn"
        self.context: Any = multiprocessing.get_context(method)
        self.is_forked = method == "fork"
        self.pipes: list[Any] = []
        self.channels: dict[int, _Process] = {}
        self.logs: WorkerLogs | None = None
        if verbose:
            from typecheck_build.engine.workers.logs import worker_logs

            self.logs = worker_logs(self.is_forked)

    def start(self, lane: int) -> Channel:
        self.pipes = [pipe for pipe in self.pipes if not pipe.closed]
        if sys.platform == "win32" and len(self.pipes) >= _MOST_WINDOWS_WORKERS:
            raise OSError("too many workers")
        ours, theirs = self.context.Pipe()
        self.pipes.append(ours)
        arguments = (theirs, self.pipes if self.is_forked else [], self.logs)
        process = self.context.Process(
            target=_serve, args=arguments, name=f"worker-{lane}", daemon=True
        )
        if not self.is_forked and sys.platform != "win32":
            from multiprocessing import resource_tracker

            resource_tracker.ensure_running()  # starting it clears the signal mask
        # From Python 3.12, a fork warns of other threads. Ours hold no lock that a worker needs.
        with (
            InterruptsHeld(),
            warnings.catch_warnings(action="ignore", category=DeprecationWarning),
        ):
            process.start()
        theirs.close()
        self.channels[lane] = _Process(process, ours, self.logs)
        return self.channels[lane]

    def ready(self) -> list[int]:
        lanes = {each.pipe: lane for lane, each in self.channels.items() if each.unanswered}
        return [lanes[pipe] for pipe in wait(list(lanes))]

    def close(self) -> None:
        logs, self.logs = self.logs, None
        if logs is not None:
            logs.close()


def _serve(pipe: Any, inherited: list[Any], logs: WorkerLogs | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    parent = multiprocessing.parent_process()
    assert parent is not None
    die_with_parent(parent.sentinel)
    if not parent.is_alive():
        os._exit(1)
    # With the parent's ends closed here, its death reads as the end of the pipe.
    for other in inherited:
        other.close()
    answer = Worker.answer if logs is None else logs.start_in_worker()
    with suppress(MemoryError):
        with_deep_stack(lambda: serve(Worker(), pipe.recv_bytes, pipe.send_bytes, answer))
