"""Quick fixes."""

from __future__ import annotations

from lsprotocol import types

from typecheck_build.engine.incremental.program import Module
from typecheck_build.lsp.annotation import annotation_actions
from typecheck_build.lsp.project import Project
from typecheck_build.lsp.server import Server

# Each offers the actions of its kind for a range of a module.
_SOURCES = (annotation_actions,)


def register(server: Server) -> None:
    options = types.CodeActionOptions([types.CodeActionKind.QuickFix])
    server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)(_code_action)


async def _code_action(server: Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    def actions(project: Project, module: Module) -> list[types.CodeAction]:
        return [action for source in _SOURCES for action in source(project, module, params.range)]

    only = params.context.only
    if only and types.CodeActionKind.QuickFix not in only:
        return []
    return await server.ask(params.text_document.uri, actions) or []
