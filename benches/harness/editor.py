"""Types into `tcb lsp`. It reads and writes plain JSON, so that its own time is next to nothing."""

from __future__ import annotations

import json
import re
import subprocess
from pathlib import Path
from typing import Any

import psutil

from harness.subject import TCB, Subject, copy_project


class Editor:
    """Has the subject's most imported module open, in a copy whose cache is warm."""

    def __init__(self, subject: Subject, scratch: Path) -> None:
        root = copy_project(subject.root, scratch)
        _set_entries(root / "tcb.toml", subject.entries)
        subprocess.run([TCB, "check", "--quiet"], cwd=root, check=True)
        file = (root / subject.hub.file.path).resolve()
        text = file.read_text(encoding="utf-8")
        head = re.search(rf"^{subject.item}\b[^\n:]*=", text, re.MULTILINE)
        assert head is not None
        self.uri = file.as_uri()
        self.line = text.count("\n", 0, head.start())
        self.column = len(head[0].encode("utf-16-le")) // 2
        self.typed = ""
        self.version = 0
        self.server = subprocess.Popen([TCB, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.send("initialize", {"capabilities": {}, "rootUri": root.resolve().as_uri()}, id=1)
        self.receive()
        self.send("initialized", {})
        opened = {"uri": self.uri, "languageId": file.suffix[1:], "version": 0, "text": text}
        self.send("textDocument/didOpen", {"textDocument": opened})
        assert self.diagnostics() == []

    def edit_body(self, value: str) -> list[Any]:
        """Binds `value` at the start of the body, under a new name. Returns the diagnostics."""
        self.version += 1
        start, end = (
            {"line": self.line, "character": self.column + offset}
            for offset in (0, len(self.typed))
        )
        self.typed = f" let typed{self.version} = {value} in"
        change = {"range": {"start": start, "end": end}, "text": self.typed}
        document = {"uri": self.uri, "version": self.version}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
        return self.diagnostics()

    def diagnostics(self) -> list[Any]:
        while True:
            params = self.receive().get("params", {})
            if (params.get("uri"), params.get("version")) == (self.uri, self.version):
                return params["diagnostics"]

    def megabytes(self) -> float:
        return psutil.Process(self.server.pid).memory_info().rss / 1e6

    def send(self, method: str, params: object, **more: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.server.stdin.flush()

    def receive(self) -> dict[str, Any]:
        lines = iter(lambda: self.server.stdout.readline().strip(), b"")
        headers = dict(line.split(b": ") for line in lines)
        return json.loads(self.server.stdout.read(int(headers[b"Content-Length"])))

    def close(self) -> None:
        self.server.communicate()


def _set_entries(settings: Path, entries: list[str]) -> None:
    if entries:
        others = settings.read_text() if settings.exists() else ""
        others = re.sub(r"^entries\s*=\s*\[.*?\]", "", others, flags=re.MULTILINE | re.DOTALL)
        settings.write_text(f"entries = {json.dumps(entries)}\n{others}")
