"""The diagnostics that the editor has been shown. Only the event loop touches them."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types

from typecheck_build.lsp.previews import moved
from typecheck_build.lsp.text import Document


class Publication(NamedTuple):
    uri: str  # as the editor last spelled it
    document: Document | None  # the text that the diagnostics are about, if the file was open
    diagnostics: list[types.Diagnostic]


class Shown:
    """The last publication for each file, which merges errors with hints and skips repeats."""

    def __init__(self, send: Callable[[types.PublishDiagnosticsParams], None]) -> None:
        self.send = send
        self.files: dict[str, Publication] = {}  # by path

    def update(
        self, path: str, document: Document | None, diagnostics: list[types.Diagnostic]
    ) -> bool:
        """Publishes the diagnostics if they have changed, or if the file has been edited."""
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
    ) -> bool:
        """Replaces a file's errors. Its hints stay, moved by any edit, until new ones arrive."""
        last = self.files.get(path)
        hints = [] if last is None else [each for each in last.diagnostics if _is_hint(each)]
        if hints and last is not None and last.document is not document:
            hints = moved(hints, last.document, document) if last.document and document else []
        return self.update(path, document, errors + hints)

    def update_hints(
        self, path: str, document: Document | None, hints: list[types.Diagnostic]
    ) -> bool:
        last = self.files.get(path)
        if last is not None and last.document is not document:
            return False  # the errors of this version come first, and a new search follows them
        errors = [] if last is None else [each for each in last.diagnostics if not _is_hint(each)]
        return self.update(path, document, errors + hints)


def _is_hint(diagnostic: types.Diagnostic) -> bool:
    return diagnostic.severity == types.DiagnosticSeverity.Hint
