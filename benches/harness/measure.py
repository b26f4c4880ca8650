"""Whole processes, timed from outside."""

from __future__ import annotations

import os
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil


class CommandError(Exception):
    pass


def run(command: list[str], folder: Path) -> float:
    """The seconds that a command takes to succeed."""
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode:
        raise CommandError(f"{command} exited with {done.returncode}:\n{done.stdout}{done.stderr}")
    return seconds


def ratio(times: list[float], others: list[float]) -> float:
    """The median of each round's own ratio, since the machine's speed drifts between rounds."""
    return median(one / other for one, other in zip(times, others, strict=True))


class Cost(NamedTuple):
    """In seconds. Processor time is user and system time, as the operating system counts it."""

    elapsed: float
    processor: float  # of the process and its workers
    parent: float  # of the process alone


def cost(command: list[str], folder: Path) -> Cost:
    """Needs Linux, which keeps the processor clock of a process until that is waited for."""
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        elapsed = time.perf_counter() - start
        parent = time.clock_gettime(~process.pid << 3 | 2)  # as `clock_getcpuclockid` numbers it
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise CommandError(f"{command} exited with {os.waitstatus_to_exitcode(status)}")
    return Cost(elapsed, usage.ru_utime + usage.ru_stime, parent)


def peak_megabytes(command: list[str], folder: Path) -> float:
    """The largest sum of resident memory over a process and its children, sampled every 5 ms.

    Pages that forked workers share count once for each, so this errs on the high side.
    """
    peak = 0
    with psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.005)
    if process.returncode:
        raise CommandError(f"{command} exited with {process.returncode}")
    return peak / 1e6
