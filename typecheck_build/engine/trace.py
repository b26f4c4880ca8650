"""When each phase and each batch of a run took place."""

from __future__ import annotations

from time import perf_counter
from typing import final


@final
class Event:
    """Times are seconds on `perf_counter`. Lane 0 is the parent, and workers count from 1."""

    def __init__(
        self, name: str, lane: int, start: float, end: float, facts: dict[str, int]
    ) -> None:
        self.name = name
        self.lane = lane
        self.start = start
        self.end = end
        self.facts = facts


@final
class Trace:
    def __init__(self) -> None:
        self.start = self.last = perf_counter()
        self.events: list[Event] = []

    def lap(self, phase: str) -> None:
        """Ends a phase of the parent, which began when the one before it ended."""
        now = perf_counter()
        self.events.append(Event(phase, 0, self.last, now, {}))
        self.last = now

    def record(self, name: str, lane: int, start: float, end: float, **facts: int) -> None:
        self.events.append(Event(name, lane, start, end, facts))
