"""The interface of whatever runs batches in other processes."""

from __future__ import annotations

from typecheck_build.engine.workers.shared_file import SharedFile
from typecheck_build.engine.workers.worker import Worker


class Executor:
    """Numbered lanes, each with one worker that answers its batches in the order of sending."""

    shares_files = True
    shares_clock = True
    shared_file: SharedFile | None = None
    can_queue = False  # a lane may be sent its next batch while it works on one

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


def run_here(worker: Worker, batch: bytes) -> bytes:
    """This file is not compiled, so each call lets the main thread see a Ctrl-C."""
    return worker.run(batch)
