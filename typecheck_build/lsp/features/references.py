"""References across the project, and highlights within a file."""

from __future__ import annotations

import asyncio
from contextlib import closing

from lsprotocol import types

from typecheck_build.analysis.references import entity_at, references, references_in
from typecheck_build.engine.incremental.program import Module
from typecheck_build.languages.names.source_map import DEFINITION, FIELD, SIGNATURE
from typecheck_build.lsp.drafts import View
from typecheck_build.lsp.project import Project
from typecheck_build.lsp.server import Server
from typecheck_build.lsp.uris import path_of
from typecheck_build.lsp.whole import whole_of

_DECLARING = (DEFINITION, SIGNATURE, FIELD)
# Highlights in a larger file would hold up completion, so they wait for the typing to pause.
_LARGE_FILE = 200_000  # characters
_PAUSE_SECONDS = 0.3


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_REFERENCES)(_references)
    server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)(_highlights)


async def _references(server: Server, params: types.ReferenceParams) -> list[types.Location] | None:
    skipped = () if params.context.include_declaration else _DECLARING

    def question(project: Project, module: Module) -> list[types.Location] | None:
        offset = project.page_of(module).offset(params.position)
        with closing(whole_of(project)) as whole:
            found = entity_at(whole.counterpart(module), offset)
            if found is None:
                return None
            locations: list[types.Location] = []
            for user, places in references(found[0]).items():
                page = project.page_of(user)
                locations += [
                    types.Location(page.uri, page.range(place.start, place.end))
                    for place in places
                    if place.occurrence.role not in skipped
                ]
            return locations

    return await server.ask(params.text_document.uri, question)


async def _highlights(
    server: Server, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    def question(view: View) -> list[types.DocumentHighlight] | None:
        module, page, kinds = view.draft.module, view.page, types.DocumentHighlightKind
        found = entity_at(module, page.offset(params.position))
        return found and [
            types.DocumentHighlight(
                page.range(place.start, place.end),
                kinds.Write if place.occurrence.role in _DECLARING else kinds.Read,
            )
            for place in references_in(found[0], module)
        ]

    path = path_of(params.text_document.uri)
    document = server.documents.get(path)
    if document is not None and len(document.text.string) > _LARGE_FILE:
        await asyncio.sleep(_PAUSE_SECONDS)
        if server.documents.get(path) is not document:
            return None
    return await server.glance(params.text_document.uri, question)
