"""Worker processes on this machine. Unlike the standard pools, it outlives a worker that dies."""

from __future__ import annotations

from _thread import allocate_lock

from typecheck_build.engine.workers.executor import Channel, Executor, Starter
from typecheck_build.engine.workers.processes import forks_directly, start_method
from typecheck_build.hints import final


def _starter(verbose: bool) -> Starter:
    if forks_directly(verbose):
        from typecheck_build.engine.workers.forking import Forking

        return Forking()
    from typecheck_build.engine.workers.spawning import Spawning

    return Spawning(start_method(), verbose)


@final
class Pool(Executor):
    """An executor with one local process per lane."""

    def __init__(self, verbose: bool) -> None:
        self.starter = _starter(verbose)
        super().__init__(True, self.starter.shared_file)
        self.channels: dict[int, Channel] = {}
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
        return True

    def send(self, lane: int, batch: bytes) -> None:
        self._refuse_if_closed()
        channel = self.channels[lane]
        if channel.unanswered and len(batch) > channel.capacity:
            self.held[lane] = batch
            return
        try:
            channel.send(batch)
        except OSError:
            return  # a dead worker is found when its answer is read

    def wait(self) -> tuple[int, bytes | None]:
        self._refuse_if_closed()
        if not self.answering:
            self.answering = self.starter.ready()
        lane = self.answering.pop()
        channel, held = self.channels[lane], self.held.pop(lane, None)
        try:
            answer = channel.receive()
        except (EOFError, OSError):
            with self.lock:
                self._refuse_if_closed()
                del self.channels[lane]
                channel.kill()
                channel.close()
            return lane, None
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


@final
class BorrowedPool(Executor):
    """One run's use of a pool that outlives it. The run's feed makes each worker start afresh."""

    def __init__(self, pool: Pool) -> None:
        super().__init__(True, pool.shared_file)
        self.pool = pool

    def start(self, lane: int) -> bool:
        return lane in self.pool.channels or self.pool.start(lane)

    def send(self, lane: int, batch: bytes) -> None:
        self.pool.send(lane, batch)

    def wait(self) -> tuple[int, bytes | None]:
        return self.pool.wait()

    def close(self) -> None:
        """Closes the pool if a batch is unanswered, so its answer cannot reach the next run."""
        if any(channel.unanswered for channel in list(self.pool.channels.values())):
            self.pool.close()
