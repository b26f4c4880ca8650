"""Rename, and the `prepareRename` request that comes before it."""

from __future__ import annotations

from contextlib import closing

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from typecheck_build.analysis.references import Entity, entity_at
from typecheck_build.analysis.rename import RenameError, rename, require_renamable
from typecheck_build.engine.incremental.program import Module
from typecheck_build.languages.names.source_map import LOCAL, QUALIFIER
from typecheck_build.lsp.project import Project
from typecheck_build.lsp.server import Server
from typecheck_build.lsp.whole import whole_of
from typecheck_build.report.editor.rename import NOTHING_TO_RENAME, refusal


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_RENAME, types.RenameOptions(prepare_provider=True))(_rename)
    server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)(_prepare)


async def _prepare(
    server: Server, params: types.PrepareRenameParams
) -> types.PrepareRenamePlaceholder | None:
    def question(project: Project, module: Module) -> types.PrepareRenamePlaceholder | None:
        page = project.page_of(module)
        found = entity_at(module, page.offset(params.position))
        if found is None:
            return None
        entity, span = found
        try:
            require_renamable(entity)
        except RenameError as error:
            raise _refused(error, entity, "") from None
        return types.PrepareRenamePlaceholder(page.range(span.start, span.end), entity.name)

    return await server.ask(params.text_document.uri, question)


async def _rename(server: Server, params: types.RenameParams) -> types.WorkspaceEdit | None:
    def question(project: Project, module: Module) -> types.WorkspaceEdit:
        offset, new = project.page_of(module).offset(params.position), params.new_name
        with closing(whole_of(project)) as whole:
            found = entity_at(whole.counterpart(module), offset)
            if found is None:
                raise _failure(NOTHING_TO_RENAME)
            entity = found[0]
            try:
                edits = rename(entity, new)
            except RenameError as error:
                raise _refused(error, entity, new) from None
            is_shared = entity.namespace not in (LOCAL, QUALIFIER)
            if test := is_shared and whole.unchecked_test_with(entity.name):
                raise _failure(refusal("tests", entity.name, new, test, ""))
        changes: dict[str, list[types.TextEdit]] = {}
        for user, own in edits.items():
            page = project.page_of(user)
            changes[page.uri] = [
                types.TextEdit(page.range(edit.span.start, edit.span.end), edit.text)
                for edit in own
            ]
        return types.WorkspaceEdit(changes)

    return await server.ask(params.text_document.uri, question)


def _refused(error: RenameError, entity: Entity, new: str) -> JsonRpcException:
    file = error.module.file
    place = f"{file.path}:{error.line}" if error.line else file.path
    return _failure(refusal(error.reason, entity.name, new, place, file.package))


def _failure(message: str) -> JsonRpcException:
    return JsonRpcException(message, types.LSPErrorCodes.RequestFailed.value)
