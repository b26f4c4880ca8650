"""Whole processes, timed from outside."""

from __future__ import annotations

import subprocess
import time
from contextlib import suppress
from pathlib import Path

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
