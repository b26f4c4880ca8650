"""`tcb check --watch` as a subprocess, whose reports a test waits for."""

import json
import subprocess
import threading
from queue import Queue

from support.project import TCB


class Watcher:
    def __init__(self, project, *flags):
        self.process = subprocess.Popen(
            [*TCB, "check", "--watch", *flags],
            cwd=project.root,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        self.lines = Queue()
        threading.Thread(target=self.read, daemon=True).start()

    def read(self):
        with self.process.stdout as lines:
            for line in lines:
                self.lines.put(line)

    def line(self):
        return self.lines.get(timeout=60)

    def until(self, text):
        while text not in self.line():
            pass

    def sees(self, *paths):
        """Skips any report of a state halfway through a change."""
        while True:
            line = self.line()
            if not line.startswith("error:"):
                report = json.loads(line)
                if [each["path"].partition(".")[0] for each in report["diagnostics"]] == list(
                    paths
                ):
                    return report
