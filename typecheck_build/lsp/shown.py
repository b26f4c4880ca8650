"""The diagnostics that the editor has been shown. Only the event loop touches them."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types

from typecheck_build.lsp.text import Document


class Publication(NamedTuple):
    uri: str  # as the editor last spelled it
    document: Document | None  # the text that the diagnostics are about, if the file was open
    diagnostics: list[types.Diagnostic]


class Shown:
    def __init__(self, send: Callable[[types.PublishDiagnosticsParams], None]) -> None:
        self.send = send
        self.files: dict[str, Publication] = {}  # by path

    def update(
        self, path: str, document: Document | None, diagnostics: list[types.Diagnostic]
    ) -> bool:
        """Sends them if they differ from the last, or if the file has been edited since."""
        last = self.files.get(path) or Publication(Path(path).as_uri(), None, [])
        uri = last.uri if document is None else document.uri
        is_news = document not in (None, last.document) or diagnostics != last.diagnostics
        self.files[path] = Publication(uri, document, diagnostics)
        if is_news:
            version = None if document is None else document.version
            self.send(types.PublishDiagnosticsParams(uri, diagnostics, version))
        return is_news

    def update_errors(
        self, path: str, document: Document | None, errors: list[types.Diagnostic]
    ) -> None:
        """Hints come later than errors, and the last ones stay while their places do."""
        last = self.files.get(path)
        earlier = last.diagnostics if last is not None and last.document is document else []
        hints = [each for each in earlier if each.severity != types.DiagnosticSeverity.Error]
        self.update(path, document, errors + hints)
