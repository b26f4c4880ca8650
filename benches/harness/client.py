"""A client of a language server. It reads and writes plain JSON, so its own time is tiny."""

from __future__ import annotations

import json
import subprocess
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from time import perf_counter
from typing import Any

import psutil


class Client:
    """`settings` are given to a server that asks for some."""

    def __init__(self, command: list[str], root: Path, settings: dict[str, Any]) -> None:
        pipe = subprocess.PIPE
        self.server = subprocess.Popen(command, cwd=root, stdin=pipe, stdout=pipe)
        self.settings = settings
        self.requests = 0
        self.published: list[tuple[float, dict[str, Any]]] = []  # with the time of arrival
        start = {"processId": None, "rootUri": root.as_uri(), "initializationOptions": settings}
        self.request("initialize", {"capabilities": {}, **start})
        self.notify("initialized", {})

    def notify(self, method: str, params: object) -> None:
        self._send({"method": method, "params": params})

    def request(self, method: str, params: object) -> Any:
        return self.response(self.begin(method, params))

    def begin(self, method: str, params: object) -> int:
        self.requests += 1
        self._send({"id": self.requests, "method": method, "params": params})
        return self.requests

    def response(self, id: int) -> Any:
        while "method" in (message := self.receive()) or message["id"] != id:
            pass
        assert "error" not in message, message
        return message["result"]

    def wait_for(self, is_awaited: Callable[[dict[str, Any]], bool]) -> float:
        """The time at which such diagnostics arrived."""
        seen = 0
        while True:
            for arrival, params in self.published[seen:]:
                if is_awaited(params):
                    return arrival
            seen = len(self.published)
            self.receive()

    def receive(self) -> dict[str, Any]:
        lines = iter(lambda: self.server.stdout.readline().strip(), b"")
        headers = dict(line.split(b": ") for line in lines)
        message = json.loads(self.server.stdout.read(int(headers[b"Content-Length"])))
        method = message.get("method")
        if method == "textDocument/publishDiagnostics":
            self.published.append((perf_counter(), message["params"]))
        elif method and "id" in message:
            result = [self.settings] if method == "workspace/configuration" else None
            self._send({"id": message["id"], "result": result})
        return message

    def megabytes(self) -> float:
        return psutil.Process(self.server.pid).memory_info().rss / 1e6

    def close(self) -> None:
        with suppress(subprocess.TimeoutExpired):
            self.server.communicate(timeout=5)
        self.server.kill()

    def _send(self, message: dict[str, Any]) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.server.stdin.flush()
