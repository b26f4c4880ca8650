"""Completion, and the doc comment of the item that the user has selected."""

from __future__ import annotations

from functools import lru_cache

from lsprotocol import types

from typecheck_build.analysis.cursor import namespace_of
from typecheck_build.analysis.editor import completion
from typecheck_build.analysis.editor.completion import Completion, completions
from typecheck_build.analysis.editor.docs import doc_of
from typecheck_build.checker.symbols import Home, TypeName
from typecheck_build.checker.types import Fun
from typecheck_build.lsp.drafts import View
from typecheck_build.lsp.server import Server
from typecheck_build.report.editor.hover import brief_scheme

_Kind = types.CompletionItemKind
_KINDS = {
    completion.LOCAL: _Kind.Variable,
    completion.FIELD: _Kind.Field,
    completion.KEYWORD: _Kind.Keyword,
    completion.MODULE: _Kind.Module,
}
# Reading a module for its comments takes time, so the other items get theirs when selected.
_DOCUMENTED_AT_ONCE = 5

_detail = lru_cache(maxsize=2_000)(brief_scheme)


def register(server: Server) -> None:
    options = types.CompletionOptions(trigger_characters=["."], resolve_provider=True)
    server.feature(types.TEXT_DOCUMENT_COMPLETION, options)(_complete)
    server.feature(types.COMPLETION_ITEM_RESOLVE)(_resolve)


async def _complete(server: Server, params: types.CompletionParams) -> types.CompletionList:
    def question(view: View) -> list[types.CompletionItem]:
        found = completions(view.draft, view.page.offset(params.position))
        if found is None:
            return []
        range = view.page.range(found.span.start, found.span.end)
        items = [_item(view, each, rank, range) for rank, each in enumerate(found.best)]
        for item in items[:_DOCUMENTED_AT_ONCE]:
            _document(server, view, item)
        return items

    items = await server.glance(params.text_document.uri, question) or []
    # The list is cut short, and typing more also brings in names that need an import.
    return types.CompletionList(items=items, is_incomplete=True)


def _item(view: View, found: Completion, rank: int, range: types.Range) -> types.CompletionItem:
    item = types.CompletionItem(found.text, kind=_kind(found), sort_text=f"{rank:03}")
    if found.scheme is not None:
        item.detail = _detail(found.scheme, view.suffix)
    if found.text != found.name or found.kind == completion.MODULE:
        item.filter_text = found.name
        item.text_edit = types.TextEdit(range, found.text)
    if (symbol := found.symbol) is not None:
        home, namespace = symbol.home, namespace_of(symbol)
        item.data = [view.page.uri, home.module, home.package, home.path, namespace, symbol.name]
        if found.new_import is not None:
            item.label_details = types.CompletionItemLabelDetails(description=home.module)
            item.additional_text_edits = [view.page.edit(found.new_import)]
    return item


def _kind(found: Completion) -> types.CompletionItemKind:
    if found.kind in _KINDS:
        return _KINDS[found.kind]
    if isinstance(found.symbol, TypeName):
        return _Kind.Struct if found.symbol.is_alias else _Kind.Enum
    if found.name[0].istitle():
        return _Kind.Constructor
    return _Kind.Function if found.scheme and isinstance(found.scheme.type, Fun) else _Kind.Value


async def _resolve(server: Server, item: types.CompletionItem) -> types.CompletionItem:
    match item.data:
        case [str(uri), str(), str(), str(), str(), str()] if item.documentation is None:
            await server.glance(uri, lambda view: _document(server, view, item))
    return item


def _document(server: Server, view: View, item: types.CompletionItem) -> None:
    if item.data is not None:
        _, module, package, path, namespace, name = item.data
        if doc := doc_of(view.draft, Home(module, package, path), namespace, name):
            item.documentation = server.markup(doc)
