"""Workers forked on Linux. Importing `multiprocessing` would take longer than starting eight."""

from __future__ import annotations

import fcntl
import os
import sys

from typecheck_build.engine.workers.channel import (
    Channel,
    InterruptsHeld,
    Starter,
    die_with_parent,
    serve,
)
from typecheck_build.engine.workers.pipes import Pipes, readable
from typecheck_build.engine.workers.shared_file import SharedFile
from typecheck_build.engine.workers.worker import Worker

_PIPE_BYTES = 1 << 20  # the most that Linux allows by default
_SIGKILL = 9


class _Forked(Channel):
    def __init__(self, incoming: int, outgoing: int, lifeline: int) -> None:
        self.pipes = Pipes(incoming, outgoing)
        self.descriptors = [incoming, outgoing, lifeline]
        self.process = 0
        _enlarge(incoming)
        self.capacity = _enlarge(outgoing) // 2  # a pipe is not filled to the byte

    def send(self, data: bytes) -> None:
        self.pipes.send(data)

    def receive(self) -> bytes:
        return self.pipes.receive()

    def kill(self) -> None:
        try:  # noqa: SIM105 - importing `contextlib` would slow the start
            os.kill(self.process, _SIGKILL)
        except ProcessLookupError:
            pass

    def close(self) -> None:
        try:
            os.waitpid(self.process, 0)
        except ChildProcessError:
            pass  # the host program ignores SIGCHLD, or waits for any child
        finally:
            _close_all(self.descriptors)


class Forking(Starter):
    """The child goes on in the thread that forked, which already has a deep stack."""

    def __init__(self) -> None:
        self.channels: list[_Forked] = []
        try:
            self.shared_file = SharedFile(os.memfd_create("tcb"))
        except (AttributeError, OSError):  # an old system, so interfaces go through the pipes
            self.shared_file = None

    def start(self, lane: int) -> Channel:
        descriptors: list[int] = []
        try:
            for _ in range(3):
                descriptors += os.pipe()
            batches_out, batches_in, answers_out, answers_in, their_lifeline, lifeline = descriptors
            channel = _Forked(answers_out, batches_in, lifeline)
            parent = os.getpid()
            with InterruptsHeld():
                channel.process = _fork()
                if not channel.process:
                    self._become_worker(
                        channel, Pipes(batches_out, answers_in), their_lifeline, parent
                    )
        except OSError:
            _close_all(descriptors)
            raise
        _close_all([batches_out, answers_in, their_lifeline])
        self.channels.append(channel)
        return channel

    def _become_worker(self, own: _Forked, pipes: Pipes, lifeline: int, parent: int) -> None:
        """It never returns, and Ctrl-C stays blocked, since the parent decides."""
        try:
            # With the parent's ends closed here, only the parent keeps them open.
            for channel in [own, *self.channels]:
                _close_all(channel.descriptors)
            if self.shared_file is not None:
                self.shared_file.use_region(1 + len(self.channels))
            die_with_parent(lifeline)
            if os.getppid() == parent:
                serve(Worker(None, self.shared_file), pipes.receive, pipes.send)
        finally:
            os._exit(0)

    def ready(self, channels: list[Channel]) -> list[Channel]:
        pipes = [each.pipes for each in channels if isinstance(each, _Forked)]
        return [channels[at] for at in readable(pipes)]


def _fork() -> int:
    if sys.version_info < (3, 12):
        return os.fork()
    import warnings

    # It warns of other threads, but ours only waits, and a worker uses nothing that others lock.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        return os.fork()


def _enlarge(pipe: int) -> int:
    """Returns its size. A user's pipes may already hold all the memory that they are allowed."""
    try:
        return fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    except OSError:
        return fcntl.fcntl(pipe, fcntl.F_GETPIPE_SZ)


def _close_all(descriptors: list[int]) -> None:
    while descriptors:
        os.close(descriptors.pop())
