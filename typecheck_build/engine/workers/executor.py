"""The interfaces of whatever runs batches in other processes."""

from __future__ import annotations

from typecheck_build.engine.workers.shared_file import SharedFile
from typecheck_build.hints import mypyc_attr


@mypyc_attr(allow_interpreted_subclasses=True)
class Executor:
    """Numbered lanes, each with one worker that answers its batches in the order of sending.

    Local workers share the parent's files and clock, and can be sent a batch while they are busy.
    """

    def __init__(self, is_local: bool, shared_file: SharedFile | None) -> None:
        self.is_local = is_local
        self.shared_file = shared_file

    def start(self, lane: int) -> bool:
        """Gives a lane a worker that knows nothing yet. False if there can be no more."""
        raise NotImplementedError

    def send(self, lane: int, batch: bytes) -> None:
        raise NotImplementedError

    def wait(self) -> tuple[int, bytes | None]:
        """A lane and its answer. With none, its worker has died and all its batches are lost."""
        raise NotImplementedError

    def dismiss(self) -> None:
        """The work is done, so the workers can begin to end."""

    def close(self) -> None:
        """Stops all work at once. Any thread may call it, and more than once."""


@mypyc_attr(allow_interpreted_subclasses=True)
class Channel:
    """The parent's end of one worker process: messages of bytes, both ways."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity  # the bytes that it takes without waiting while the worker is busy
        self.unanswered = 0  # `send` and `receive` keep this count

    def send(self, data: bytes) -> None:
        raise NotImplementedError

    def receive(self) -> bytes:
        """Raises `EOFError` or `OSError` if the worker is dead."""
        raise NotImplementedError

    def kill(self) -> None:
        raise NotImplementedError

    def close(self) -> None:
        """Waits until the killed worker is gone."""
        raise NotImplementedError


@mypyc_attr(allow_interpreted_subclasses=True)
class Starter:
    """One way of starting worker processes, which inherit `shared_file`."""

    def __init__(self, shared_file: SharedFile | None) -> None:
        self.shared_file = shared_file

    def start(self, lane: int) -> Channel:
        raise NotImplementedError

    def ready(self) -> list[int]:
        """Waits for some lanes that owe an answer to have one, or to lose their workers."""
        raise NotImplementedError

    def close(self) -> None:
        """Called when all its workers are gone."""
