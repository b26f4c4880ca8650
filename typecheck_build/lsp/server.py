"""The server's three threads.

The event loop records edits and publishes diagnostics. The checker thread keeps every project
checked, and answers requests about a whole project. The glance thread answers a *glance*: a request
about one open file. It works from the last finished check, so it need not wait for a long one.
"""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, NamedTuple, TypeVar, cast

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from typecheck_build.engine.cache.build import VERSION
from typecheck_build.engine.cache.records import DamagedError
from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.outcome import Observer, Options
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.lsp.diagnostics import Findings, Reporter
from typecheck_build.lsp.drafts import Drafts, View
from typecheck_build.lsp.project import Documents, Project
from typecheck_build.lsp.protocol import Protocol
from typecheck_build.lsp.session import Session
from typecheck_build.lsp.shown import Shown
from typecheck_build.lsp.uris import path_of
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import SourceChangedError

_T = TypeVar("_T")

_PATIENCE_SECONDS = 0.25  # how long a glance waits while a whole-project request delays a check


class _State(NamedTuple):
    """All that the editor has told the server, at one moment."""

    folders: list[str]
    documents: Documents
    disk_changes: int

    def apart_from(self, path: str) -> _State:
        others = {each: document for each, document in self.documents.items() if each != path}
        return self._replace(documents=others)


class Server(LanguageServer):
    """The state that the threads share, and the ways to run a request: `ask` and `glance`."""

    def __init__(self, options: Options) -> None:
        super().__init__("tcb", VERSION, protocol_cls=Protocol)
        self.checker = ThreadPoolExecutor(1)  # the only thread that changes the session
        self.session = Session(options, partial(_Progress, self))
        self.reporter = Reporter(self.session)
        self.checked = self.checking = _State([], {}, 0)
        self.question: object = None  # the request that the checker thread is running
        self.glancer = ThreadPoolExecutor(1)
        self.drafts = Drafts(self.session)
        # The rest belongs to the event loop.
        self.loop: asyncio.AbstractEventLoop
        self.folders: list[str] = []
        self.documents: Documents = {}
        self.disk_changes = 0
        self.requests = 0  # a running count; idle work stops when it grows
        self.shown = Shown(self.text_document_publish_diagnostics)
        self.is_stale = asyncio.Event()
        self.needs_preview = asyncio.Event()
        self.is_check_long = asyncio.Event()
        self.is_shut_down = False
        self.publishing: asyncio.Task[None] | None = None

    async def ask(self, uri: str, question: Callable[[Project, Module], _T | None]) -> _T | None:
        """Runs `question` on the checker thread, once the file's whole project is checked."""
        self.requests += 1
        return await self.when_current(partial(self.session.ask, path_of(uri), question))

    def when_current(self, work: Callable[[], _T]) -> asyncio.Future[_T]:
        """Brings the checks up to date, and then runs `work`, both on the checker thread."""
        state = self._state()

        def run() -> _T:
            self.checking = state
            try:
                self.session.refresh(state.folders, state.documents)
                self.checked = state
            finally:
                self.loop.call_soon_threadsafe(self.is_check_long.clear)
            self.question = work
            try:
                return work()
            finally:
                self.question = None

        return self.loop.run_in_executor(self.checker, run)

    async def is_checked_soon(self, uri: str) -> bool:
        """Waits for a check of the current files. Returns False early if the check is a long one.

        A file's first check is always awaited, since before it there is nothing to answer from.
        """
        if self.session.baseline_of(path_of(uri)) is None:
            return await self.when_current(lambda: True)
        if self.is_check_long.is_set():
            return False
        check, long = self.when_current(bool), asyncio.create_task(self.is_check_long.wait())
        try:
            while not (check.done() or long.done()):
                question, either = self.question, cast(list[asyncio.Future[Any]], [check, long])
                await asyncio.wait(either, timeout=_PATIENCE_SECONDS, return_when="FIRST_COMPLETED")
                if question is not None and question is self.question:
                    break
        finally:
            long.cancel()
        return check.done()

    async def glance(self, uri: str, question: Callable[[View], _T | None]) -> _T | None:
        """Runs `question` on the file's current text. In a long check its imports may be stale."""
        self.requests += 1
        path, state = path_of(uri), self._state()
        if path not in state.documents:
            return None
        checked = self.checked
        if path not in checked.documents or state.apart_from(path) != checked.apart_from(path):
            await self.is_checked_soon(uri)
        return await self.glance_at_once(path, state.documents, question)

    async def glance_at_once(
        self, path: str, documents: Documents, question: Callable[[View], _T | None]
    ) -> _T | None:
        def answer() -> _T | None:
            self.session.has_garbage = True
            view = self.drafts.view(path, documents)
            return None if view is None else question(view)

        def run() -> _T | None:
            try:
                return with_deep_stack(answer)
            except (SourceChangedError, ProjectError, DamagedError):
                # Files are read on demand, and one has changed since the last check.
                self.drafts.forget()
                return None

        return await self.loop.run_in_executor(self.glancer, run)

    def wishes(self, capability: str) -> Any:
        """One of the client's capabilities, by its dotted name. None if it is not given."""
        wish: object = self.client_capabilities
        for name in capability.split("."):
            wish = getattr(wish, name, None)
        return wish

    def is_markdown(self) -> bool:
        formats = self.wishes("text_document.hover.content_format")
        return not formats or types.MarkupKind.Markdown in formats

    def markup(self, text: str) -> types.MarkupContent:
        kinds = types.MarkupKind
        return types.MarkupContent(kinds.Markdown if self.is_markdown() else kinds.PlainText, text)

    def warn(self, message: str) -> None:
        self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))

    def _state(self) -> _State:
        return _State(list(self.folders), dict(self.documents), self.disk_changes)


class _Progress(Observer):
    """Observes a check. Once it uses workers, each module's errors are published as they come."""

    def __init__(self, server: Server, project: Project) -> None:
        self.server = server
        self.project = project
        self.is_long = False
        self.unshown: list[tuple[str, list[bytes]]] = []

    def delegated(self) -> None:
        self.is_long = True
        self.server.loop.call_soon_threadsafe(self.server.is_check_long.set)
        self.server.loop.call_soon_threadsafe(self.server.needs_preview.set)

    def settled(self, location: str, diagnostics: list[bytes]) -> None:
        self.unshown.append((location, diagnostics))
        while self.is_long and self.unshown:
            location, diagnostics = self.unshown.pop(0)
            found = [Diagnostic(each) for each in diagnostics]
            findings = self.server.reporter.errors_of(self.project, location, found)
            self.server.loop.call_soon_threadsafe(self._show, self.server.checking, findings)

    def _show(self, state: _State, findings: Findings) -> None:
        if state.documents == self.server.documents:
            for path, errors in findings.items():
                self.server.shown.update_errors(path, state.documents.get(path), errors)
