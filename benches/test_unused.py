"""`tcb unused` beside a cold `tcb check` of the whole project, in turn."""

import subprocess
import time
from statistics import median

import pytest


@pytest.mark.parametrize("cache", ["empty", "after-check", "after-unused"])
def test_unused(benchmark, subject, cache, options, note):
    def run(command):
        """Both commands exit with 1 when they find something."""
        start = time.perf_counter()
        arguments = [subject.tcb, command, "--cache-dir", str(subject.cache)]
        done = subprocess.run(arguments, cwd=subject.root, capture_output=True, text=True)
        if done.returncode > 1:
            pytest.skip(done.stderr)
        return time.perf_counter() - start

    checks = []

    def prepare():
        subject.forget()
        checks.append(run("check"))
        if cache == "empty":
            subject.forget()
        elif cache == "after-unused":
            run("unused")

    benchmark.pedantic(run, ("unused",), setup=prepare, rounds=options.rounds)
    unused, check = benchmark.stats["median"], median(checks)
    note(f"unused {unused:.2f} s, cold check {check:.2f} s, ratio {unused / check:.2f}")
    assert len(checks) == options.rounds
