"""Times the `tcb` of this Python on extreme programs: cold, and again after one edit.

python tools/extremes.py [NAME ...]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.extremes import LARGE, REFUSED
from support.project import ELM_HOME, TCB, Project

PATIENCE = 120


def measure(project: Project) -> str:
    """The time, the peak memory of one process, and how the run ended."""
    started = time.perf_counter()
    with tempfile.TemporaryFile() as report:
        command = ["timeout", str(PATIENCE), *TCB, "check", "-j1", "--output-format=json"]
        process = subprocess.Popen(command, cwd=project.root, stdout=report)
        _, status, usage = os.wait4(process.pid, 0)
        report.seek(0)
        diagnostics = json.loads(report.read() or "{}").get("diagnostics", [])
    codes = " ".join(sorted({diagnostic["code"] for diagnostic in diagnostics}))
    return (
        f"{time.perf_counter() - started:5.1f} s ({usage.ru_utime + usage.ru_stime:5.1f} s CPU) "
        f"{usage.ru_maxrss >> 10:4} MiB, exit {os.waitstatus_to_exitcode(status)} {codes}"
    )


def main() -> None:
    os.environ["ELM_HOME"] = str(ELM_HOME)
    for name, extreme in [*LARGE.items(), *REFUSED.items()]:
        for suffix in (".elm", ".tcb") if name in sys.argv[1:] or not sys.argv[1:] else ():
            with tempfile.TemporaryDirectory() as folder:
                project = Project(folder, suffix)
                if extreme.write(project):
                    cold = measure(project)
                    last = max(project.root.glob("src/*"), key=lambda path: (len(path.name), path))
                    last.write_text(last.read_text() + "\nadded : Int\nadded = 1\n")
                    print(f"{name:32}{suffix} {cold:56}| {measure(project)}", flush=True)


if __name__ == "__main__":
    main()
