"""The session's lifecycle, and the editor's notifications about folders and files."""

from __future__ import annotations

import asyncio

from lsprotocol import types

from typecheck_build.lsp.publishing import Publishing
from typecheck_build.lsp.server import Server
from typecheck_build.lsp.text import Document, Text
from typecheck_build.lsp.uris import path_of


def register(server: Server) -> None:
    server.feature(types.INITIALIZE)(_initialize)
    server.feature(types.INITIALIZED)(_initialized)
    server.feature(types.SHUTDOWN)(_shut_down)
    server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)(_change_folders)
    server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)(_change_files)
    server.feature(types.TEXT_DOCUMENT_DID_OPEN)(_open)
    server.feature(types.TEXT_DOCUMENT_DID_CHANGE)(_change)
    server.feature(types.TEXT_DOCUMENT_DID_SAVE)(_save)
    server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(_close)


def _initialize(server: Server, params: types.InitializeParams) -> None:
    workspace = server.workspace
    encoding = types.PositionEncodingKind(workspace.position_encoding)
    server.session.encoding = encoding.value
    uris = [folder.uri for folder in params.workspace_folders or []] or [workspace.root_uri or ""]
    server.folders = _paths(uris)
    server.loop = asyncio.get_running_loop()


def _initialized(server: Server, params: types.InitializedParams) -> None:
    server.publishing = server.publishing or asyncio.create_task(Publishing(server).run())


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
    server.disk_changes += 1
    server.is_stale.set()


def _open(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    opened = params.text_document
    if path := path_of(opened.uri):
        text = Text("", server.session.encoding).replaced(None, opened.text)
        server.documents[path] = Document(opened.uri, opened.version, text)
        server.is_stale.set()


def _change(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    path = path_of(params.text_document.uri)
    if path in server.documents:
        uri, _, text = server.documents[path]
        for change in params.content_changes:
            text = text.replaced(getattr(change, "range", None), change.text)
        server.documents[path] = Document(uri, params.text_document.version, text)
        server.needs_preview.set()
        server.is_stale.set()


def _save(server: Server, params: types.DidSaveTextDocumentParams) -> None:
    server.disk_changes += 1
    server.is_stale.set()


def _close(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    server.documents.pop(path_of(params.text_document.uri), None)
    server.is_stale.set()


def _paths(uris: list[str]) -> list[str]:
    return list(filter(None, map(path_of, uris)))
