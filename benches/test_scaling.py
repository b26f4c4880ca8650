"""Speed-up of a cold run: measured on the cores that there are, and simulated beyond them."""

from concurrent.futures import ThreadPoolExecutor
from statistics import median
from tempfile import mkdtemp

from harness.measure import run
from harness.plot import plot_scaling
from harness.schedule import SIMULATED_WORKERS, describe, read_schedule

from typecheck_build.engine.workers.sizing import usable_cores


def cold(subject, *flags):
    subject.forget()
    return run(subject.command(*flags), subject.root)


def one_on_each_core(subject, cores, scratch):
    """Runs that share nothing. Cores that share a cache or a host slow even these."""
    folders = [mkdtemp(dir=scratch) for _ in range(cores)]
    commands = [subject.command("-j", "1", "--cache-dir", folder) for folder in folders]
    with ThreadPoolExecutor(cores) as threads:
        return max(threads.map(lambda command: run(command, subject.root), commands))


def test_scaling(benchmark, subject, language, options, note, tmp_path):
    counts = range(1, usable_cores() + 1)
    times = {count: [] for count in counts}
    by_default, crowded = [], []

    def one_round():
        # In turn, so that a slow spell of the machine falls on all alike.
        for count in counts:
            times[count].append(cold(subject, "-j", str(count)))
        by_default.append(cold(subject))
        crowded.append(one_on_each_core(subject, counts[-1], tmp_path))

    benchmark.pedantic(one_round, rounds=options.rounds)
    alone = median(times[1])
    measured = {count: alone / median(times[count]) for count in counts}
    for count, gain in measured.items():
        note(
            f"-j {count}: {alone / gain:.3f} s, speed-up {gain:.2f}, efficiency {gain / count:.0%}"
        )
    note(f"default: {median(by_default):.3f} s")
    ceiling = counts[-1] * alone / median(crowded)
    note(f"the machine's ceiling, from {counts[-1]} separate runs at once: {ceiling:.2f}")

    def schedule(count):
        trace = tmp_path / "trace.json"
        runs = [
            read_schedule(trace, cold(subject, "-j", str(count), "--trace", str(trace)))
            for _ in range(5)
        ]
        return sorted(runs, key=lambda each: each.work)[2]

    note(f"-j {counts[-1]}: {describe(schedule(counts[-1]))}")
    # Each count is really run, since more workers repeat more lookups than two do.
    simulated = {count: alone / schedule(count).replay(count) for count in SIMULATED_WORKERS}
    note("simulation: " + ", ".join(f"{n} workers {gain:.2f}" for n, gain in simulated.items()))

    plot = options.plot if options.project else options.plot.with_stem(f"scaling-{language}")
    plot_scaling(f"A cold check of {language}", measured, simulated, plot)
    benchmark.extra_info.update(measured=measured, simulated=simulated)
    assert plot.exists()
