"""A run's schedule in Chrome's trace format, which Perfetto opens."""

from __future__ import annotations

import json

from typecheck_build.engine.trace import Trace


def chrome_trace(trace: Trace) -> str:
    events: list[dict[str, object]] = []
    for lane in sorted({event.lane for event in trace.events}):
        name = {"name": f"worker {lane}" if lane else "parent"}
        events.append({"ph": "M", "name": "thread_name", "pid": 1, "tid": lane, "args": name})
    for event in sorted(trace.events, key=lambda event: (event.start, -event.end)):
        start, end = (round((time - trace.start) * 1e6) for time in (event.start, event.end))
        where = {"pid": 1, "tid": event.lane, "ts": start, "dur": end - start}
        facts: dict[str, object] = {**event.facts, "cpu_us": round(event.busy * 1e6)}
        if event.after:
            facts["after"] = event.after
        events.append({"ph": "X", "name": event.name, **where, "args": facts})
    return json.dumps({"traceEvents": events, "displayTimeUnit": "ms"}) + "\n"
