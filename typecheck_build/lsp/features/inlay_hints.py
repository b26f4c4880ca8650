"""Inlay hints: the type of each binding that has no annotation."""

from __future__ import annotations

from lsprotocol import types

from typecheck_build.analysis.editor.bindings import unannotated_bindings
from typecheck_build.lsp.drafts import View
from typecheck_build.lsp.server import Server
from typecheck_build.report.editor.hover import brief_scheme


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_INLAY_HINT)(_hints)


async def _hints(server: Server, params: types.InlayHintParams) -> list[types.InlayHint] | None:
    def question(view: View) -> list[types.InlayHint]:
        return [
            types.InlayHint(
                view.page.range(end, end).start,
                f": {brief_scheme(scheme, view.suffix)}",
                types.InlayHintKind.Type,
                padding_left=True,
            )
            for end, scheme in unannotated_bindings(view.draft, view.page.span(params.range))
        ]

    return await server.glance(params.text_document.uri, question)
