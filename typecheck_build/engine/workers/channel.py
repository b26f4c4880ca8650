"""The parent's end of one worker process, and the loop that runs at the other end."""

from __future__ import annotations

import os
import sys

from typecheck_build.engine.workers.shared_file import SharedFile
from typecheck_build.engine.workers.worker import Worker
from typecheck_build.hints import TYPE_CHECKING, Callable

if TYPE_CHECKING:
    import signal
else:
    import _signal as signal  # the module around it imports `enum`, which takes longer than a fork


class Channel:
    """Messages of bytes, both ways. Receiving from a dead worker raises `EOFError` or `OSError`."""

    capacity = 0  # the bytes that it can be sent while the worker is busy, without waiting

    def send(self, data: bytes) -> None:
        raise NotImplementedError

    def receive(self) -> bytes:
        raise NotImplementedError

    def kill(self) -> None:
        raise NotImplementedError

    def close(self) -> None:
        """Waits until the killed worker is gone."""
        raise NotImplementedError


class Starter:
    """One way of starting worker processes."""

    shared_file: SharedFile | None = None  # one that its workers inherit

    def start(self, lane: int) -> Channel:
        raise NotImplementedError

    def ready(self, channels: list[Channel]) -> list[Channel]:
        """Waits for some of them to have an answer, or to lose their workers."""
        raise NotImplementedError

    def close(self) -> None:
        """Called when all its workers are gone."""


def serve(
    worker: Worker,
    receive: Callable[[], bytes],
    send: Callable[[bytes], None],
    answer: Callable[[Worker, bytes], bytes] = Worker.answer,
) -> None:
    """Answers batches until an empty one comes, or the parent is gone. Needs a deep stack."""
    try:
        while batch := receive():
            send(answer(worker, batch))
    except (EOFError, OSError, MemoryError):
        return


def die_with_parent(lifeline: int) -> None:
    """Has the kernel end this process, however busy, when the parent's end of a pipe closes.

    Elsewhere a worker leaves once it has finished its batch.
    """
    if sys.platform == "linux":
        import fcntl

        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


class InterruptsHeld:
    """A worker inherits the mask, so Ctrl-C cannot reach it before it has chosen to ignore that."""

    def __enter__(self) -> None:
        if sys.platform != "win32":
            self.mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])

    def __exit__(self, *_: object) -> None:
        if sys.platform != "win32":
            signal.pthread_sigmask(signal.SIG_SETMASK, self.mask)
