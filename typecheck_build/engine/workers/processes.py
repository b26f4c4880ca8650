"""How a worker process starts, serves and ends. It is not compiled, as it varies by platform."""

from __future__ import annotations

import os
import sys

from typecheck_build.engine.workers.worker import Worker
from typecheck_build.hints import TYPE_CHECKING, Callable

if TYPE_CHECKING:
    import signal
else:
    import _signal as signal  # the module around it imports `enum`, which takes longer than a fork


def start_method() -> str:
    """The user's or the host program's, or else fork where that is safe. Empty if there is none."""
    method = os.environ.get("TCB_START_METHOD")
    if not method and "multiprocessing" in sys.modules:
        method = sys.modules["multiprocessing"].get_start_method(allow_none=True)
    if sys.platform == "linux" and method not in ("spawn", "forkserver"):
        return "fork"
    return method or ""


def forks_directly(verbose: bool) -> bool:
    """Workers that log need `multiprocessing`."""
    return sys.platform == "linux" and start_method() == "fork" and not verbose


def fork() -> int:
    if sys.version_info < (3, 12):
        return os.fork()
    import warnings

    # It warns of other threads, but ours only waits, and a worker uses nothing that others lock.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        return os.fork()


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
