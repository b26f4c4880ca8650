"""Scheduling: when the server checks, and when it publishes diagnostics."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from contextlib import suppress
from functools import partial

from pygls.exceptions import JsonRpcInternalError

from typecheck_build.lsp.drafts import View
from typecheck_build.lsp.hinting import Hinting
from typecheck_build.lsp.previews import previewed
from typecheck_build.lsp.server import Server
from typecheck_build.lsp.text import Document

# Few editors report changes on disk, and none outside the workspace, so the server polls.
_POLL_SECONDS = 1.0
# Past either size an edit gets a preview, and is checked when the typing pauses.
_LARGE_FILE = 60_000  # characters
_LARGE_PROJECT = 1_000_000
_PAUSE_SECONDS = 0.2
_LONGEST_DELAY_SECONDS = 5.0
_IDLE_SECONDS = 5.0  # after this long without an edit or request, a full collection may run
_ARRIVAL_SECONDS = 0.002  # for a request that was sent together with an edit
_WARM_UP_SECONDS = 0.003  # the length of one slice of warm-up work


class Publishing:
    """The background tasks of the event loop: checks, previews, warm-up and hints."""

    def __init__(self, server: Server) -> None:
        self.server = server
        self.check_at = 0.0  # by the clock of the event loop
        self.requests = 0  # the server's count of requests when the last round began
        self.busy_at = server.loop.time()
        self.needs_warm_up = asyncio.Event()
        self.hinting = Hinting(server)
        self.warmed: set[str] = set()

    async def run(self) -> None:
        rounds = (self._check, self._preview, self._warm_up, self.hinting.round)
        await asyncio.gather(*map(self._repeat, rounds))

    async def _repeat(self, round: Callable[[], Awaitable[None]]) -> None:
        while True:
            try:
                await round()
            except Exception as error:
                self.server.report_server_error(error, JsonRpcInternalError)
                await asyncio.sleep(_POLL_SECONDS)

    async def _check(self) -> None:
        server = self.server
        if server.is_stale.is_set() or server.requests != self.requests:
            self.requests, self.busy_at = server.requests, server.loop.time()
        is_idle = server.loop.time() - self.busy_at > _IDLE_SECONDS
        server.is_stale.clear()
        await self._publish()
        server.checker.submit(server.session.tidy, is_idle)
        self.needs_warm_up.set()
        self.hinting.is_due.set()
        with suppress(TimeoutError):
            await asyncio.wait_for(server.is_stale.wait(), _POLL_SECONDS)
        await self._let_typing_go_first()

    async def _publish(self) -> None:
        server = self.server
        reporter, documents = server.reporter, dict(server.documents)
        findings, warnings = await server.when_current(
            lambda: (reporter.findings(), reporter.warnings())
        )
        for warning in warnings:
            server.warn(warning)
        for path in dict.fromkeys([*documents, *sorted(findings), *server.shown.files]):
            if server.is_stale.is_set():
                return  # an edit has made these outdated; the next round publishes
            if server.shown.update_errors(path, documents.get(path), findings.get(path, [])):
                await asyncio.sleep(0)

    async def _let_typing_go_first(self) -> None:
        loop = self.server.loop
        latest = loop.time() + _LONGEST_DELAY_SECONDS
        await self._let_requests_go_first()
        while (delay := min(self.check_at, latest) - loop.time()) > 0:
            await asyncio.sleep(min(delay, _PAUSE_SECONDS / 10))

    async def _let_requests_go_first(self) -> None:
        """Waits for the glance thread, since a keystroke often brings a completion request."""
        await asyncio.sleep(_ARRIVAL_SECONDS)
        await self.server.loop.run_in_executor(self.server.glancer, bool)

    async def _preview(self) -> None:
        server = self.server
        await server.needs_preview.wait()
        server.needs_preview.clear()
        for path, document in list(server.documents.items()):
            if self._is_slow_to_check(path, document):
                await self._preview_file(path, document)

    def _is_slow_to_check(self, path: str, document: Document) -> bool:
        found = self.server.session.baseline_of(path)
        if found is None:
            return False
        is_large = len(document.text.string) > _LARGE_FILE or found[0].size > _LARGE_PROJECT
        return is_large or self.server.is_check_long.is_set()

    async def _preview_file(self, path: str, document: Document) -> None:
        server, last = self.server, self.server.shown.files.get(path)
        if last is None or last.document is None or last.document is document:
            return
        self.check_at = server.loop.time() + _PAUSE_SECONDS
        await self._let_requests_go_first()
        document = server.documents.get(path, document)
        question = partial(previewed, before=last.document.text, diagnostics=last.diagnostics)
        found = await server.glance_at_once(path, {**server.documents, path: document}, question)
        if found is None:
            self.check_at = 0.0
        elif server.shown.files[path] is last and server.documents.get(path) is document:
            server.shown.update(path, document, found)

    async def _warm_up(self) -> None:
        """Warms up completion for each newly opened file, in slices that let requests through."""
        server = self.server
        await self.needs_warm_up.wait()
        self.needs_warm_up.clear()
        self.warmed &= server.documents.keys()
        for path in server.documents.keys() - self.warmed:
            self.warmed.add(path)
            steps = await server.glance_at_once(path, dict(server.documents), View.warm_up)
            while steps is not None:
                question = partial(self._advance, steps)
                steps = await server.glance_at_once(path, dict(server.documents), question)

    def _advance(self, steps: Iterator[None], view: View) -> Iterator[None] | None:
        end = self.server.loop.time() + _WARM_UP_SECONDS
        return next((steps for _ in steps if self.server.loop.time() > end), None)
