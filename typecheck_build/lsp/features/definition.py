"""Go to definition."""

from __future__ import annotations

from functools import partial

from lsprotocol import types

from typecheck_build.analysis.cursor import namespace_of
from typecheck_build.analysis.editor.docs import home_of
from typecheck_build.analysis.editor.targets import target_in
from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import Symbol
from typecheck_build.lsp.drafts import View
from typecheck_build.lsp.server import Server


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DEFINITION)(_definition)


async def _definition(server: Server, params: types.DefinitionParams) -> types.Location | None:
    question = partial(definition, position=params.position)
    return await server.glance(params.text_document.uri, question)


def definition(view: View, position: types.Position) -> types.Location | None:
    target = target_in(view.draft, view.page.offset(position))
    if target is None:
        return None
    if target.module is not None:
        page = view.visit(target.module)[1]
        return types.Location(page.uri, page.range(0, 0))
    if target.binder is not None:
        range = view.page.range(target.binder.start, target.binder.end)
        return types.Location(view.page.uri, range)
    return None if target.symbol is None else _declaration(view, target.symbol)


def _declaration(view: View, symbol: Symbol) -> types.Location | None:
    home = home_of(view.draft, symbol.home)
    if home is None:
        return None
    module, page = view.visit(home)
    span = (
        module.scope().locate(namespace_of(symbol), symbol.name) if symbol.home.path else Span(0, 0)
    )
    return None if span is None else types.Location(page.uri, page.range(span.start, span.end))
