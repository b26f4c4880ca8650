"""Worker processes on this machine. Unlike the standard pools, it outlives a worker that dies."""

from __future__ import annotations

import os
import sys
from _thread import allocate_lock

from typecheck_build.engine.workers.channel import Channel, Starter
from typecheck_build.engine.workers.executor import Executor


def _starter(verbose: bool) -> Starter:
    """The user's or the host program's start method, or else fork where that is safe."""
    method = os.environ.get("TCB_START_METHOD")
    if not method and "multiprocessing" in sys.modules:
        method = sys.modules["multiprocessing"].get_start_method(allow_none=True)
    if sys.platform == "linux" and method not in ("spawn", "forkserver"):
        method = "fork"
        if not verbose:
            from typecheck_build.engine.workers.forking import Forking

            return Forking()
    from multiprocessing import get_all_start_methods

    from typecheck_build.engine.workers.spawning import Spawning

    return Spawning(method if method and method in get_all_start_methods() else "spawn", verbose)


class Pool(Executor):
    """An executor with one local process per lane."""

    can_queue = True

    def __init__(self, verbose: bool) -> None:
        self.starter = _starter(verbose)
        self.shared_file = self.starter.shared_file
        self.channels: dict[int, Channel] = {}
        self.unanswered: dict[int, int] = {}
        self.held: dict[int, bytes] = {}  # batches too large to send to a worker that is busy
        self.answering: list[int] = []  # the ready lanes, which all have a turn before a new wait
        self.is_closed = False
        self.lock = allocate_lock()  # `close` comes from another thread, and must miss no worker

    def start(self, lane: int) -> bool:
        with self.lock:
            self._refuse_if_closed()
            try:
                self.channels[lane] = self.starter.start(lane)
            except OSError:  # the machine allows no more processes
                return False
        self.unanswered[lane] = 0
        return True

    def send(self, lane: int, batch: bytes) -> None:
        self._refuse_if_closed()
        channel = self.channels[lane]
        if self.unanswered[lane] and len(batch) > channel.capacity:
            self.held[lane] = batch
            return
        self.unanswered[lane] += 1
        try:
            channel.send(batch)
        except OSError:
            return  # a dead worker is found when its answer is read

    def wait(self) -> tuple[int, bytes | None]:
        self._refuse_if_closed()
        if not self.answering:
            lanes = {self.channels[lane]: lane for lane, count in self.unanswered.items() if count}
            self.answering = [lanes[channel] for channel in self.starter.ready(list(lanes))]
        lane = self.answering.pop()
        channel, held = self.channels[lane], self.held.pop(lane, None)
        try:
            answer = channel.receive()
        except (EOFError, OSError):
            with self.lock:
                self._refuse_if_closed()
                del self.channels[lane], self.unanswered[lane]
                channel.kill()
                channel.close()
            return lane, None
        self.unanswered[lane] -= 1
        if held is not None:
            self.send(lane, held)
        return lane, answer

    def dismiss(self) -> None:
        with self.lock:
            if not self.is_closed:
                if self.shared_file is not None:
                    self.shared_file.close()  # first, so that freeing it falls to a worker
                for channel in self.channels.values():
                    channel.kill()

    def close(self) -> None:
        self.dismiss()
        with self.lock:
            if not self.is_closed:
                self.is_closed = True
                for channel in self.channels.values():
                    channel.kill()
                    channel.close()
                self.starter.close()

    def _refuse_if_closed(self) -> None:
        if self.is_closed:
            raise KeyboardInterrupt


class BorrowedPool(Executor):
    """One run's use of a pool that outlives it. The run's feed makes each worker start afresh."""

    can_queue = True

    def __init__(self, pool: Pool) -> None:
        self.pool = pool
        self.shared_file = pool.shared_file

    def start(self, lane: int) -> bool:
        return lane in self.pool.channels or self.pool.start(lane)

    def send(self, lane: int, batch: bytes) -> None:
        self.pool.send(lane, batch)

    def wait(self) -> tuple[int, bytes | None]:
        return self.pool.wait()

    def close(self) -> None:
        """Closes the pool if a batch is unanswered, so its answer cannot reach the next run."""
        if any(list(self.pool.unanswered.values())):
            self.pool.close()
