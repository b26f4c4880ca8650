"""Running the two tools, and reading their reports into one form."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

_TIMEOUT = 60
_TRIES = 20


@dataclass(frozen=True)
class Fault:
    path: str
    line: int
    end_line: int
    title: str


@dataclass
class Verdict:
    word: str  # "passed", "refused" or "crashed"
    faults: list[Fault] = field(default_factory=list)
    output: str = ""


def _run(command: list[str], root: Path) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            command, cwd=root, capture_output=True, encoding="utf-8", timeout=_TIMEOUT, check=False
        )
    except subprocess.TimeoutExpired:
        return subprocess.CompletedProcess(command, -1, "", f"no answer in {_TIMEOUT} s")


def run_elm(elm: list[str], root: Path, entries: list[str]) -> Verdict:
    """The compiler may crash, or find a file locked. Either can leave its cache damaged."""
    crashes = 0
    for _ in range(_TRIES):
        verdict = _make(elm, root, entries)
        is_locked = "file is locked" in verdict.output
        if verdict.word != "crashed" and not is_locked:
            return verdict
        shutil.rmtree(root / "elm-stuff", ignore_errors=True)
        crashes += not is_locked
        if crashes > 1:
            break
    return Verdict("crashed", output=verdict.output)


def _make(elm: list[str], root: Path, entries: list[str]) -> Verdict:
    run = _run([*elm, "make", "--output=/dev/null", "--report=json", *entries], root)
    if run.returncode == 0:
        return Verdict("passed")
    try:
        report = json.loads(run.stderr, strict=False)
    except ValueError:
        return Verdict("crashed", output=f"exit {run.returncode}: {run.stderr}")
    faults = [
        Fault(
            Path(os.path.relpath(root / module["path"], root)).as_posix(),
            problem["region"]["start"]["line"],
            problem["region"]["end"]["line"],
            problem["title"],
        )
        for module in report.get("errors", [])
        for problem in module["problems"]
    ]
    return Verdict("refused", faults, run.stderr)


def run_tcb(tcb: list[str], root: Path, entries: list[str]) -> Verdict:
    """The cache stays on, so every run but the first is an incremental one."""
    run = _run([*tcb, "check", "--jobs", "1", "--output-format", "json", *entries], root)
    if run.returncode not in (0, 1) or "Traceback" in run.stderr:
        return Verdict("refused" if run.returncode == 2 else "crashed", output=run.stderr)
    faults = [
        Fault(found["path"], found["line"], found["end_line"], found["code"])
        for found in json.loads(run.stdout)["diagnostics"]
    ]
    return Verdict("refused" if run.returncode else "passed", faults, run.stdout)
