"""Quick fixes."""

from __future__ import annotations

from functools import partial

from lsprotocol import types

from typecheck_build.engine.incremental.program import Module
from typecheck_build.lsp.annotation import annotation_actions
from typecheck_build.lsp.fixes import fix_actions, previewed_fix_actions
from typecheck_build.lsp.project import Project
from typecheck_build.lsp.server import Server
from typecheck_build.lsp.unused import removal_actions

# Each offers the actions of its kind for a range of a module.
_SOURCES = (fix_actions, annotation_actions)


def register(server: Server) -> None:
    options = types.CodeActionOptions([types.CodeActionKind.QuickFix])
    server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)(_code_action)


async def _code_action(server: Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    def actions(project: Project, module: Module) -> list[types.CodeAction]:
        found = [action for source in _SOURCES for action in source(project, module, params.range)]
        return found + removal_actions(project, module, params.range, can_delete)

    can_delete = "delete" in (server.wishes("workspace.workspace_edit.resource_operations") or [])
    only = params.context.only
    if only and types.CodeActionKind.QuickFix not in only:
        return []
    uri = params.text_document.uri
    if await server.is_checked_soon(uri):
        return await server.ask(uri, actions) or []
    return await server.glance(uri, partial(previewed_fix_actions, range=params.range)) or []
