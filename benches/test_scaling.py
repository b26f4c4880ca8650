"""Speed-up of a cold run: measured on the cores that there are, and simulated beyond them."""

from concurrent.futures import ThreadPoolExecutor
from statistics import mean, median
from tempfile import mkdtemp

from harness.measure import cost, ratio, run
from harness.plot import plot_scaling
from harness.schedule import SIMULATED_WORKERS, describe, read_schedule

from typecheck_build.engine.workers.sizing import usable_cores


def cold(subject, *flags):
    subject.forget()
    return run(subject.command(*flags), subject.root)


def separate_runs(measure, subject, count, scratch):
    """One-worker runs at once, which share nothing but the machine."""
    folders = [mkdtemp(dir=scratch) for _ in range(count)]
    commands = [subject.command("-j", "1", "--cache-dir", folder) for folder in folders]
    with ThreadPoolExecutor(count) as threads:
        return list(threads.map(lambda command: measure(command, subject.root), commands))


def test_scaling(benchmark, subject, language, options, note, tmp_path):
    counts = range(1, usable_cores() + 1)
    times = {count: [] for count in counts}
    by_default, crowded = [], []

    def one_round():
        # In turn, so that a slow spell of the machine falls on all alike.
        for count in counts:
            times[count].append(cold(subject, "-j", str(count)))
        by_default.append(cold(subject))
        crowded.append(max(separate_runs(run, subject, counts[-1], tmp_path)))

    benchmark.pedantic(one_round, rounds=options.rounds)
    measured = {count: ratio(times[1], times[count]) for count in counts}
    for count, gain in measured.items():
        seconds = median(times[count])
        note(f"-j {count}: {seconds:.3f} s, speed-up {gain:.2f}, efficiency {gain / count:.0%}")
    note(f"default: {median(by_default):.3f} s")
    ceiling = counts[-1] * ratio(times[1], crowded)
    note(f"the machine's ceiling, from {counts[-1]} separate runs at once: {ceiling:.2f}")
    note(f"speed-up as a share of the ceiling: {measured[counts[-1]] / ceiling:.0%}")
    benchmark.extra_info.update(measured=measured, ceiling=ceiling)
    simulated = simulate(subject, options.rounds, note, tmp_path / "trace.json")
    plot = options.plot if options.project else options.plot.with_stem(f"scaling-{language}")
    plot_scaling(f"A cold check of {language}", measured, simulated, plot)
    assert plot.exists()


def simulate(subject, rounds, note, trace):
    """Each count is really run, since more workers repeat more work than two do."""
    alone, schedules = [], {count: [] for count in SIMULATED_WORKERS}
    for _ in range(rounds):
        alone.append(cold(subject, "-j", "1"))
        for count, found in schedules.items():
            found.append(
                read_schedule(trace, cold(subject, "-j", str(count), "--trace", str(trace)))
            )
    simulated = {}
    for count, found in schedules.items():
        typical = sorted(found, key=lambda each: each.replay(count))[len(found) // 2]
        simulated[count] = ratio(alone, [each.replay(count) for each in found])
        note(f"simulated -j {count}: speed-up {simulated[count]:.2f}; {describe(typical)}")
    return simulated


def test_processor_time(benchmark, subject, options, note, tmp_path):
    """How much work eight workers add, and how much of it falls on the parent."""
    costs, crowded = {1: [], 8: []}, []

    def one_round():
        for count, found in costs.items():
            subject.forget()
            found.append(cost(subject.command("-j", str(count)), subject.root))
        # Processes that take turns on a core evict each other's data, whatever they do.
        crowded.append(mean(each.processor for each in separate_runs(cost, subject, 8, tmp_path)))

    benchmark.pedantic(one_round, rounds=options.rounds)
    alone, together = ([each.processor for each in costs[count]] for count in (1, 8))
    parent = [each.parent for each in costs[8]]
    growth, share = ratio(together, alone), ratio(parent, alone)
    benchmark.extra_info.update(alone=median(alone), growth=growth, parent_share=share)
    note(f"-j 1: {median(alone):.3f} s; -j 8: {median(together):.3f} s, {growth:.2f} times as much")
    note(f"the parent at -j 8: {median(parent):.3f} s, {share:.1%} of -j 1")
    note(f"each of eight separate runs at once: {ratio(crowded, alone):.2f} times -j 1")
    assert share < growth
