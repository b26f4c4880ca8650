"""The server's two threads. The event loop only notes edits, so it reads on while a check runs."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcInternalError
from pygls.lsp.server import LanguageServer

from typecheck_build.engine.cache.build import VERSION
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.outcome import Options
from typecheck_build.lsp.diagnostics import Publisher
from typecheck_build.lsp.project import Documents, Project
from typecheck_build.lsp.protocol import Protocol
from typecheck_build.lsp.session import Session
from typecheck_build.lsp.uris import path_of

_T = TypeVar("_T")

# Few editors report changes on disk, and none outside the workspace, so the server looks itself.
_POLL_SECONDS = 1.0


class Server(LanguageServer):
    def __init__(self, options: Options) -> None:
        super().__init__("tcb", VERSION, protocol_cls=Protocol)
        self.session = Session(options)
        self.publisher = Publisher(self.session)
        self.checker = ThreadPoolExecutor(1)  # the only thread that touches the session
        self.folders: list[str] = []
        self.documents: Documents = {}
        self.is_stale = asyncio.Event()
        self.is_markdown = True
        self.is_shut_down = False
        self.publishing: asyncio.Task[None] | None = None

    async def keep_publishing(self) -> None:
        while True:
            self.is_stale.clear()
            try:
                await self._publish()
            except Exception as error:
                self.report_server_error(error, JsonRpcInternalError)
            with suppress(TimeoutError):
                await asyncio.wait_for(self.is_stale.wait(), _POLL_SECONDS)

    async def _publish(self) -> None:
        documents = dict(self.documents)
        findings, warnings = await self.when_current(
            lambda: (self.publisher.findings(), self.publisher.warnings())
        )
        for warning in warnings:
            self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, warning))
        # An edit that came in meanwhile has made all this stale.
        if not self.is_stale.is_set():
            for news in self.publisher.news(findings, documents):
                self.text_document_publish_diagnostics(news)
        self.checker.submit(self.session.tidy)

    async def ask(self, uri: str, question: Callable[[Project, Module], _T | None]) -> _T | None:
        """Asks about an open file, once its whole project is checked."""
        return await self.when_current(partial(self.session.ask, path_of(uri), question))

    def when_current(self, work: Callable[[], _T]) -> asyncio.Future[_T]:
        """Runs `work` behind a check of the files as they are at this moment."""
        folders, documents = list(self.folders), dict(self.documents)

        def run() -> _T:
            self.session.refresh(folders, documents)
            return work()

        return asyncio.get_running_loop().run_in_executor(self.checker, run)
