"""What the server does with each message."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Callable
from functools import partial

from lsprotocol import types
from pygls.uris import to_fs_path

from typecheck_build.engine.outcome import Options
from typecheck_build.lsp.annotation import annotation_actions
from typecheck_build.lsp.navigation import definition, hover
from typecheck_build.lsp.server import Server
from typecheck_build.lsp.text import Document, Text


def make_server(options: Options) -> Server:
    server = Server(options)
    handlers: dict[str, Callable[..., object]] = {
        types.INITIALIZE: _initialize,
        types.INITIALIZED: _initialized,
        types.SHUTDOWN: _shut_down,
        types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: _change_folders,
        types.WORKSPACE_DID_CHANGE_WATCHED_FILES: _change_files,
        types.TEXT_DOCUMENT_DID_OPEN: _open,
        types.TEXT_DOCUMENT_DID_CHANGE: _change,
        types.TEXT_DOCUMENT_DID_SAVE: _save,
        types.TEXT_DOCUMENT_DID_CLOSE: _close,
        types.TEXT_DOCUMENT_HOVER: _hover,
        types.TEXT_DOCUMENT_DEFINITION: _definition,
    }
    for method, handler in handlers.items():
        server.feature(method)(handler)
    quick_fixes = types.CodeActionOptions([types.CodeActionKind.QuickFix])
    server.feature(types.TEXT_DOCUMENT_CODE_ACTION, quick_fixes)(_code_action)
    return server


def _initialize(server: Server, params: types.InitializeParams) -> None:
    workspace = server.workspace
    encoding = types.PositionEncodingKind(workspace.position_encoding)
    server.session.encoding = encoding.value
    uris = [folder.uri for folder in params.workspace_folders or []] or [workspace.root_uri or ""]
    server.folders = _paths(uris)
    of_text = params.capabilities.text_document
    formats = of_text and of_text.hover and of_text.hover.content_format
    server.is_markdown = not formats or types.MarkupKind.Markdown in formats


def _initialized(server: Server, params: types.InitializedParams) -> None:
    server.publishing = server.publishing or asyncio.create_task(server.keep_publishing())


def _shut_down(server: Server, params: None) -> None:
    server.is_shut_down = True
    if server.publishing is not None:
        server.publishing.cancel()


def _change_folders(server: Server, params: types.DidChangeWorkspaceFoldersParams) -> None:
    removed = _paths([folder.uri for folder in params.event.removed])
    server.folders = [folder for folder in server.folders if folder not in removed]
    server.folders += _paths([folder.uri for folder in params.event.added])
    server.is_stale.set()


def _change_files(server: Server, params: types.DidChangeWatchedFilesParams) -> None:
    server.is_stale.set()


def _open(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    opened = params.text_document
    if path := _path(opened.uri):
        text = Text("", server.session.encoding).replaced(None, opened.text)
        server.documents[path] = Document(opened.uri, opened.version, text)
        server.publisher.versions.pop(opened.uri, None)
        server.is_stale.set()


def _change(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    path = _path(params.text_document.uri)
    if path in server.documents:
        uri, _, text = server.documents[path]
        for change in params.content_changes:
            text = text.replaced(getattr(change, "range", None), change.text)
        server.documents[path] = Document(uri, params.text_document.version, text)
        server.is_stale.set()


def _save(server: Server, params: types.DidSaveTextDocumentParams) -> None:
    server.is_stale.set()


def _close(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    server.documents.pop(_path(params.text_document.uri), None)
    server.is_stale.set()


async def _hover(server: Server, params: types.HoverParams) -> types.Hover | None:
    question = partial(hover, position=params.position, is_markdown=server.is_markdown)
    return await server.ask(_path(params.text_document.uri), question)


async def _definition(server: Server, params: types.DefinitionParams) -> types.Location | None:
    return await server.ask(
        _path(params.text_document.uri), partial(definition, position=params.position)
    )


async def _code_action(server: Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    only = params.context.only
    if only and types.CodeActionKind.QuickFix not in only:
        return []
    question = partial(annotation_actions, range=params.range)
    return await server.ask(_path(params.text_document.uri), question) or []


def _paths(uris: list[str]) -> list[str]:
    return list(filter(None, map(_path, uris)))


def _path(uri: str) -> str:
    """Empty for what is no file."""
    path = to_fs_path(uri)
    return os.path.normpath(path) if path and os.path.isabs(path) and "\0" not in path else ""
