"""Workers forked on Linux. Importing `multiprocessing` would take longer than starting eight."""

from __future__ import annotations

import fcntl
import os
import select

from typecheck_build.engine.workers.executor import Channel, Starter
from typecheck_build.engine.workers.pipes import Pipes
from typecheck_build.engine.workers.processes import InterruptsHeld, die_with_parent, fork, serve
from typecheck_build.engine.workers.shared_file import SharedFile
from typecheck_build.engine.workers.worker import Worker
from typecheck_build.hints import Final, final

_PIPE_BYTES: Final = 1 << 20  # the most that Linux allows by default
_SIGKILL: Final = 9


@final
class _Forked(Channel):
    """`poll` watches it while it owes an answer."""

    def __init__(self, pipes: Pipes, lifeline: int, poll: select.poll) -> None:
        _enlarge(pipes.incoming)
        super().__init__(_enlarge(pipes.outgoing) // 2)  # a pipe is not filled to the byte
        self.pipes = pipes
        self.descriptors = [pipes.incoming, pipes.outgoing, lifeline]
        self.poll = poll
        self.process = 0

    def send(self, data: bytes) -> None:
        if not self.unanswered:
            self.poll.register(self.pipes.incoming, select.POLLIN)
        self.unanswered += 1
        self.pipes.send(data)

    def receive(self) -> bytes:
        try:
            data = self.pipes.receive()
        except (EOFError, OSError):
            self.poll.unregister(self.pipes.incoming)
            raise
        self.unanswered -= 1
        if not self.unanswered:
            self.poll.unregister(self.pipes.incoming)
        return data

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


@final
class Forking(Starter):
    """The child goes on in the thread that forked, which already has a deep stack."""

    def __init__(self) -> None:
        super().__init__(_shared_file())
        self.channels: list[_Forked] = []
        self.lanes: dict[int, int] = {}  # by the descriptor on which they answer
        self.poll = select.poll()

    def start(self, lane: int) -> Channel:
        descriptors: list[int] = []
        try:
            for _ in range(3):
                descriptors += os.pipe()
            batches_out, batches_in, answers_out, answers_in, their_lifeline, lifeline = descriptors
            channel = _Forked(Pipes(answers_out, batches_in), lifeline, self.poll)
            parent = os.getpid()
            with InterruptsHeld():
                channel.process = fork()
                if not channel.process:
                    self._become_worker(
                        channel, Pipes(batches_out, answers_in), their_lifeline, parent
                    )
        except OSError:
            _close_all(descriptors)
            raise
        _close_all([batches_out, answers_in, their_lifeline])
        self.channels.append(channel)
        self.lanes[answers_out] = lane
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

    def ready(self) -> list[int]:
        return [self.lanes[descriptor] for descriptor, _ in self.poll.poll()]


def _shared_file() -> SharedFile | None:
    try:
        return SharedFile(os.memfd_create("tcb"))
    except (AttributeError, OSError):  # an old system, so interfaces go through the pipes
        return None


def _enlarge(pipe: int) -> int:
    """Returns its size. A user's pipes may already hold all the memory that they are allowed."""
    try:
        return fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    except OSError:
        return fcntl.fcntl(pipe, fcntl.F_GETPIPE_SZ)


def _close_all(descriptors: list[int]) -> None:
    while descriptors:
        os.close(descriptors.pop())
