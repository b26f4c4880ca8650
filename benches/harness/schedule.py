"""What a `--trace` file says about scaling.

python benches/harness/schedule.py TRACE
"""

from __future__ import annotations

import heapq
import json
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

SIMULATED_WORKERS = (4, 8, 16, 32)
PARALLEL_PHASES = ("discover", "check")


@dataclass(frozen=True)
class Batch:
    """Processor time in seconds, of a worker and then of the parent that takes its answer."""

    number: int
    work: float
    collect: float = 0.0
    after: tuple[int, ...] = ()  # the batches whose answers it needed


@dataclass(frozen=True)
class Schedule:
    """All in seconds. Each stage begins when the one before it has ended."""

    phases: dict[str, float]
    serial: float  # the time in which no worker can run, with the interpreter's own start
    stages: list[list[Batch]]

    @property
    def work(self) -> float:
        return self.serial + sum(each.work + each.collect for s in self.stages for each in s)

    @property
    def critical_path(self) -> float:
        """What no number of workers can beat."""
        return self.replay(sum(map(len, self.stages)))

    def replay(self, workers: int) -> float:
        """Simulates these batches with a core for each worker, and one for the parent."""
        return self.serial + sum(_replay(stage, workers) for stage in self.stages)


def _replay(batches: list[Batch], workers: int) -> float:
    """A free worker takes the earliest batch for which the parent has all that it needs."""
    by_number = {batch.number: batch for batch in batches}
    needs = {batch.number: set(batch.after) & by_number.keys() for batch in batches}
    users = defaultdict(list)
    for number, needed in needs.items():
        for other in needed:
            users[other].append(number)
    ready = sorted(number for number, needed in needs.items() if not needed)
    events: list[tuple[float, bool, int]] = []  # when a batch is answered, or else collected
    now = parent_is_free = 0.0
    while ready or events:
        while ready and workers:
            workers -= 1
            number = heapq.heappop(ready)
            heapq.heappush(events, (now + by_number[number].work, True, number))
        now, is_answered, number = heapq.heappop(events)
        if is_answered:
            workers += 1
            parent_is_free = max(parent_is_free, now) + by_number[number].collect
            heapq.heappush(events, (parent_is_free, False, number))
            continue
        for user in users[number]:
            needs[user].remove(number)
            if not needs[user]:
                heapq.heappush(ready, user)
    return now


def read_schedule(trace: Path, process_seconds: float | None = None) -> Schedule:
    """The trace misses the interpreter's start, which the time of the whole process supplies."""
    events = [event for event in json.loads(trace.read_text())["traceEvents"] if event["ph"] == "X"]
    phases = [e for e in events if "batch" not in e["args"] and e["name"] != "write trace"]
    traced = max(event["ts"] + event["dur"] for event in events) / 1e6
    outside = 0.0 if process_seconds is None else process_seconds - traced
    collects = {e["args"]["batch"]: _busy(e) for e in events if e["name"] == "collect"}
    sent = [event for event in events if event["name"] == "batch" and event["tid"]]

    def stage(phase: dict) -> list[Batch]:
        within = [event for event in sent if 0 <= event["ts"] - phase["ts"] < phase["dur"]]
        facts = [(event["args"]["batch"], event) for event in within]
        return [
            Batch(n, _busy(e), collects[n], tuple(e["args"].get("after", ()))) for n, e in facts
        ]

    stages = [stage(phase) for phase in phases if phase["name"] in PARALLEL_PHASES]
    # Whatever the parent did besides taking answers from workers counts as serial.
    overlapped = sum(batch.collect for batches in stages for batch in batches)
    return Schedule(
        phases={"python": outside} | {event["name"]: event["dur"] / 1e6 for event in phases},
        serial=outside + sum(map(_busy, phases)) - overlapped,
        stages=stages,
    )


def _busy(event: dict) -> float:
    return event["args"]["cpu_us"] / 1e6


def describe(schedule: Schedule) -> str:
    return (
        f"{schedule.serial:.3f} s serial of {schedule.work:.3f} s, "
        f"critical path {schedule.critical_path:.3f} s, {sum(map(len, schedule.stages))} batches"
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    measured = read_schedule(Path(sys.argv[1]))
    print(describe(measured))
    for count in SIMULATED_WORKERS:
        print(f"simulation, {count} workers: {measured.replay(count):.3f} s")
