"""Cold runs and reruns of `tcb check`, as whole processes."""

import json
import subprocess

import pytest
from harness.measure import peak_megabytes, run
from harness.schedule import read_schedule
from harness.subject import RUNS


@pytest.mark.parametrize("kind", RUNS)
def test_run(benchmark, subject, kind, options, note, tmp_path):
    def prepare():
        RUNS[kind](subject)

    run(subject.command(), subject.root)
    benchmark.pedantic(run, (subject.command(), subject.root), setup=prepare, rounds=options.rounds)

    prepare()
    trace = tmp_path / "trace.json"
    seconds = run(subject.command("--trace", str(trace)), subject.root)
    phases = read_schedule(trace, seconds).phases
    prepare()
    command = subject.command("--output-format", "json")
    stats = json.loads(subprocess.check_output(command, cwd=subject.root))["stats"]
    prepare()
    memory = peak_megabytes(subject.command(), subject.root)
    benchmark.extra_info.update(phases=phases, megabytes=memory, **stats)
    times = ", ".join(f"{name} {1000 * time:.0f}" for name, time in phases.items())
    note(f"{stats['items_checked']} of {stats['items']} items, {memory:.0f} MB; ms: {times}")
    assert (stats["items_checked"] == 0) == (kind == "no-change")


@pytest.mark.parametrize("name", ["elm", "tcb"])
def test_ten_times_the_lines(benchmark, name, generated, options, note):
    if options.project:
        pytest.skip("only a generated project can be grown")
    small, large = generated(name, options.lines), generated(name, 10 * options.lines)
    seconds = []
    for _ in range(options.rounds):
        small.forget()
        seconds.append(run(small.command(), small.root))
    benchmark.pedantic(run, (large.command(), large.root), setup=large.forget, rounds=3)
    memory = []
    for subject in (small, large):
        subject.forget()
        memory.append(peak_megabytes(subject.command(), subject.root))
    times = sorted(seconds)[len(seconds) // 2], benchmark.stats["median"]
    note(
        f"{times[0]:.2f} s to {times[1]:.2f} s ({times[1] / times[0]:.1f} times), "
        f"{memory[0]:.0f} MB to {memory[1]:.0f} MB ({memory[1] / memory[0]:.1f} times)"
    )
    assert times[1] > times[0]
