"""Hover."""

from __future__ import annotations

from functools import partial

from lsprotocol import types

from typecheck_build.lsp.navigation import hover
from typecheck_build.lsp.server import Server


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_HOVER)(_hover)


async def _hover(server: Server, params: types.HoverParams) -> types.Hover | None:
    question = partial(hover, position=params.position, is_markdown=server.is_markdown)
    return await server.ask(params.text_document.uri, question)
