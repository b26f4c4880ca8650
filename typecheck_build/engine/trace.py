"""When each phase and each batch of a run took place."""

from __future__ import annotations

from time import perf_counter, thread_time


class Event:
    """One phase of the parent, or one batch of tasks.

    Times are seconds on `perf_counter`. Lane 0 is the parent, and workers count from 1.
    `busy` is processor time, which stays true when there are more workers than cores.
    """

    def __init__(
        self, name: str, lane: int, start: float, end: float, busy: float, facts: dict[str, int]
    ) -> None:
        self.name = name
        self.lane = lane
        self.start = start
        self.end = end
        self.busy = busy
        self.facts = facts  # empty for a phase
        self.after: list[int] = []  # for a batch, those whose answers it needed


class Trace:
    """The events of one run, for timings and trace files."""

    def __init__(self) -> None:
        self.start = self.last = perf_counter()
        self.spent = thread_time()
        self.events: list[Event] = []

    def lap(self, phase: str) -> None:
        """Ends a phase of the parent, which began when the one before it ended."""
        now, spent = perf_counter(), thread_time()
        self.events.append(Event(phase, 0, self.last, now, spent - self.spent, {}))
        self.last, self.spent = now, spent
