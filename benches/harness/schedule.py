"""What a `--trace` file says about scaling.

python benches/harness/schedule.py TRACE
"""

from __future__ import annotations

import heapq
import json
import sys
from dataclasses import dataclass
from pathlib import Path

SIMULATED_WORKERS = (4, 8, 16, 32, 64)


@dataclass(frozen=True)
class Schedule:
    """All in seconds. Batches and the parent's share of each are processor time."""

    phases: dict[str, float]
    before: float  # until the first worker is started, with the interpreter's own start
    after: float  # from the end of checking
    start_a_worker: float
    batches: list[float]
    collects: list[float]  # what the parent spends on each result, while the workers go on

    @property
    def serial(self) -> float:
        """The time in which no worker can run, however many there are."""
        return self.before + self.after

    @property
    def work(self) -> float:
        return self.serial + sum(self.batches) + sum(self.collects)

    @property
    def serial_fraction(self) -> float:
        return self.serial / self.work

    @property
    def critical_path(self) -> float:
        """No number of workers beats the longest batch, or the parent's own work."""
        return self.serial + max(max(self.batches, default=0), sum(self.collects))

    def replay(self, workers: int) -> float:
        """Simulates these batches, in their order, with a core for each worker and the parent."""
        free = [self.start_a_worker * (index + 1) for index in range(workers)]
        parent = free[-1]
        arrivals = []
        for batch, collect in zip(self.batches, self.collects, strict=True):
            end = heapq.heappop(free) + batch
            heapq.heappush(free, end)
            arrivals.append((end, collect))
        for end, collect in sorted(arrivals):
            parent = max(parent, end) + collect
        return self.serial + parent


def read_schedule(trace: Path, process_seconds: float | None = None) -> Schedule:
    """The trace misses the interpreter's start, which the time of the whole process supplies."""
    events = [event for event in json.loads(trace.read_text())["traceEvents"] if event["ph"] == "X"]
    phases = {event["name"]: event for event in events if "batch" not in event["args"]}
    traced = max(event["ts"] + event["dur"] for event in events) / 1e6
    outside = 0.0 if process_seconds is None else process_seconds - traced
    starts = {event["args"]["batch"]: event["ts"] for event in events if event["name"] == "batch"}

    def busy(name: str) -> list[float]:
        chosen = [event for event in events if event["name"] == name]
        chosen.sort(key=lambda event: starts[event["args"]["batch"]])
        return [event["args"]["cpu_us"] / 1e6 for event in chosen]

    check = phases.get("check", {"ts": 0, "dur": 0, "args": {"cpu_us": 0}})
    workers = len({event["tid"] for event in events} - {0})
    overhead = check["args"]["cpu_us"] / 1e6 - sum(busy("collect"))
    return Schedule(
        phases={"python": outside} | {name: event["dur"] / 1e6 for name, event in phases.items()},
        before=outside + check["ts"] / 1e6,
        after=traced - (check["ts"] + check["dur"]) / 1e6,
        start_a_worker=overhead / workers if workers else 0.0,
        batches=busy("batch"),
        collects=busy("collect"),
    )


def describe(schedule: Schedule) -> str:
    return (
        f"{schedule.serial_fraction:.1%} serial ({schedule.serial:.3f} of {schedule.work:.3f} s), "
        f"critical path {schedule.critical_path:.3f} s, {len(schedule.batches)} batches"
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    measured = read_schedule(Path(sys.argv[1]))
    print(describe(measured))
    for count in SIMULATED_WORKERS:
        print(f"simulation, {count} workers: {measured.replay(count):.3f} s")
