"""A run's schedule in Chrome's trace format, which Perfetto opens.

No name in it needs escaping, and `json` would add a tenth to the very run that is being timed.
"""

from __future__ import annotations

from time import perf_counter

from typecheck_build.engine.trace import Event, Trace


def chrome_trace(trace: Trace) -> str:
    began = perf_counter()
    lanes = sorted({event.lane for event in trace.events})
    events = sorted(trace.events, key=lambda event: (event.start, -event.end))
    entries = [*map(_lane, lanes), *[_span(event, trace.start) for event in events]]
    # An analysis can then leave out what only a traced run does.
    ended = perf_counter()
    entries.append(_span(Event("write trace", 0, began, ended, ended - began, {}), trace.start))
    joined = ",\n".join(entries)
    return f'{{"traceEvents": [\n{joined}\n], "displayTimeUnit": "ms"}}\n'


def _lane(lane: int) -> str:
    name = f"worker {lane}" if lane else "parent"
    return _entry("M", "thread_name", f'"tid": {lane}', f'"name": "{name}"')


def _span(event: Event, origin: float) -> str:
    start, end = round((event.start - origin) * 1e6), round((event.end - origin) * 1e6)
    facts = "".join([f'"{name}": {value}, ' for name, value in event.facts.items()])
    facts += f'"cpu_us": {round(event.busy * 1e6)}'
    if event.after:
        facts += f', "after": {event.after}'
    where = f'"tid": {event.lane}, "ts": {start}, "dur": {end - start}'
    return _entry("X", event.name, where, facts)


def _entry(kind: str, name: str, where: str, facts: str) -> str:
    return f'{{"ph": "{kind}", "name": "{name}", "pid": 1, {where}, "args": {{{facts}}}}}'
