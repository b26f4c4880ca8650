"""The interface of whatever runs batches, and the executor that needs no other process."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.workers.batches import run_batch


class Answer(NamedTuple):
    ticket: int
    lane: int  # which worker, counting from 1, or 0 for this process
    data: bytes | None  # None if the worker died


class Executor:
    workers = 0
    shares_clock = True

    def submit(self, ticket: int, batch: bytes) -> None:
        raise NotImplementedError

    def wait(self) -> Answer:
        """The next batch to end, of those submitted."""
        raise NotImplementedError

    def close(self) -> None:
        """Stops all work at once. Any thread may call it, and more than once."""


class Inline(Executor):
    def __init__(self, program: Program) -> None:
        self.program = program
        self.queue: deque[tuple[int, bytes]] = deque()

    def submit(self, ticket: int, batch: bytes) -> None:
        self.queue.append((ticket, batch))

    def wait(self) -> Answer:
        ticket, batch = self.queue.popleft()
        return Answer(ticket, 0, run_batch(self.program, batch))
