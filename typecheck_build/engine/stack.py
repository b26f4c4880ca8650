"""Room to recurse. In compiled code, running out of stack is a segfault."""

from __future__ import annotations

import _thread
import gc
import sys

from typecheck_build.hints import TYPE_CHECKING, Callable, Final

if TYPE_CHECKING:
    from typing import TypeVar

    _T = TypeVar("_T")

# Enough for the depths that `checker.limits` allows. Only the pages that get touched cost memory.
_STACK_BYTES: Final = (255 if sys.platform == "win32" else 512) << 20
_LEAST_STACK_BYTES: Final = 8 << 20
_FRAMES: Final = 1_000_000
# Ctrl-C does not end a wait if another thread takes the signal, and on Windows it never does.
_WAIT_SECONDS: Final = 0.05
_STARTING: Final = _thread.allocate_lock()  # all threads share the size of the next one's stack


def with_deep_stack(work: Callable[[], _T], on_interrupt: Callable[[], None] | None = None) -> _T:
    """Runs `work` on a thread with a large stack, and with the cyclic collector paused."""
    results: list[_T] = []
    errors: list[BaseException] = []
    finished = _thread.allocate_lock()
    finished.acquire()

    def run() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)
        finally:
            finished.release()

    # It is never lowered again: another thread may be deep in a check of its own.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES))
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        _start(run)
        while not finished.acquire(timeout=_WAIT_SECONDS):
            pass
    except BaseException:
        if on_interrupt is not None:
            on_interrupt()
        raise
    finally:
        if was_collecting:
            gc.enable()
    if errors:
        raise errors[0]
    return results[0]


def interruptibly(work: Callable[[bytes], bytes], data: bytes) -> bytes:
    """This file is not compiled, so each call lets the main thread see a Ctrl-C."""
    return work(data)


def _start(run: Callable[[], None]) -> None:
    """If address space is limited, it retries with a much smaller stack, to leave heap room."""
    size = _STACK_BYTES
    while size >= _LEAST_STACK_BYTES:
        with _STARTING:
            usual_size = _thread.stack_size(size)
            try:
                _thread.start_new_thread(run, ())
                return
            except RuntimeError:
                size //= 8
            finally:
                _thread.stack_size(usual_size)
    raise MemoryError
