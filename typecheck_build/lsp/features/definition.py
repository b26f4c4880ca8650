"""Go to definition."""

from __future__ import annotations

from functools import partial

from lsprotocol import types

from typecheck_build.lsp.navigation import definition
from typecheck_build.lsp.server import Server


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DEFINITION)(_definition)


async def _definition(server: Server, params: types.DefinitionParams) -> types.Location | None:
    return await server.ask(params.text_document.uri, partial(definition, position=params.position))
