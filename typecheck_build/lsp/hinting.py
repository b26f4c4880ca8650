"""Work for when the server is idle: finding unused code, and then completing the index."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from contextlib import closing, suppress

from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.lsp.diagnostics import Findings
from typecheck_build.lsp.server import Server
from typecheck_build.lsp.unused import unused_hints
from typecheck_build.lsp.whole import whole_of
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import SourceChangedError

_IDLE_SECONDS = 0.25


class _DisturbedError(Exception):
    """An edit or a request has interrupted the idle work. The indexes made so far are kept."""


class Hinting:
    """The idle task that publishes unused-code hints. Any edit or request interrupts it."""

    def __init__(self, server: Server) -> None:
        self.server = server
        self.is_due = asyncio.Event()

    async def round(self) -> None:
        server = self.server
        await self.is_due.wait()
        self.is_due.clear()
        documents, requests = dict(server.documents), server.requests

        def pause() -> None:
            is_edited = server.is_stale.is_set() or server.documents != documents
            if is_edited or server.requests != requests:
                raise _DisturbedError
            server.session.collector.keep_up()

        await asyncio.sleep(_IDLE_SECONDS)
        try:
            pause()
            hints = await server.when_current(lambda: with_deep_stack(lambda: self._find(pause)))
            for path in [*hints, *(server.shown.files.keys() - hints.keys())]:
                pause()
                if server.shown.update_hints(path, documents.get(path), hints.get(path, [])):
                    await asyncio.sleep(0)
            await server.when_current(lambda: with_deep_stack(lambda: self._warm_up(pause)))
        except (_DisturbedError, SourceChangedError):
            self.is_due.set()

    def _find(self, pause: Callable[[], None]) -> Findings:
        hints: Findings = {}
        for project in self.server.session.projects.values():
            with suppress(ProjectError):  # the project's own check reports it
                hints |= unused_hints(project, pause)
        return hints

    def _warm_up(self, pause: Callable[[], None]) -> None:
        for project in self.server.session.projects.values():
            with suppress(ProjectError), closing(whole_of(project)) as whole:
                whole.warm_up(pause)
