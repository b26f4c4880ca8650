"""Folding ranges."""

from __future__ import annotations

import asyncio

from lsprotocol import types

from typecheck_build.languages.editing.folds import COMMENT, IMPORTS, folds_of
from typecheck_build.lsp.server import Server

_KINDS = {COMMENT: types.FoldingRangeKind.Comment, IMPORTS: types.FoldingRangeKind.Imports}
_MOST_FOLDS = 2_500  # an editor asks after every edit, so the deepest are left out


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)(_folds)


async def _folds(
    server: Server, params: types.FoldingRangeParams
) -> list[types.FoldingRange] | None:
    layout = await server.glance(params.text_document.uri, lambda view: view.draft.layout)
    if layout is None:
        return None
    # Folding reads every line but no shared state, so it runs off the glance thread.
    folds = await asyncio.to_thread(folds_of, layout.trivia)
    limit = server.wishes("text_document.folding_range.range_limit") or _MOST_FOLDS
    kept = sorted(folds, key=lambda fold: fold.depth)[: min(limit, _MOST_FOLDS)]
    return [
        types.FoldingRange(fold.first, fold.last, kind=_KINDS.get(fold.kind))
        for fold in sorted(kept, key=lambda fold: fold.first)
    ]
