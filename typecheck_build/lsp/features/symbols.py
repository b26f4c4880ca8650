"""The outline of a file, and the search for a declaration in all projects."""

from __future__ import annotations

from contextlib import ExitStack, closing, suppress

from lsprotocol import types

from typecheck_build.analysis.symbols import CONSTRUCTOR, search
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.index.maps import source_map
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.languages.names.source_map import ALIAS, FOREIGN, ITEM, OPERATOR, UNION
from typecheck_build.lsp.drafts import View
from typecheck_build.lsp.project import Project
from typecheck_build.lsp.server import Server
from typecheck_build.lsp.whole import whole_of
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import SourceChangedError

_KINDS = {
    ITEM: types.SymbolKind.Function,
    FOREIGN: types.SymbolKind.Function,
    OPERATOR: types.SymbolKind.Operator,
    UNION: types.SymbolKind.Enum,
    ALIAS: types.SymbolKind.Struct,
    CONSTRUCTOR: types.SymbolKind.EnumMember,
}
_MOST_MATCHES = 256

_Outline = list[types.DocumentSymbol] | list[types.SymbolInformation]


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)(_document_symbols)
    server.feature(types.WORKSPACE_SYMBOL)(_workspace_symbols)


async def _document_symbols(server: Server, params: types.DocumentSymbolParams) -> _Outline | None:
    uri = params.text_document.uri
    symbols = await server.glance(uri, _outline)
    is_nested = server.wishes("text_document.document_symbol.hierarchical_document_symbol_support")
    if symbols is None or is_nested:
        return symbols
    return [
        types.SymbolInformation(
            types.Location(uri, each.range),
            each.name,
            each.kind,
            container_name=None if each is parent else parent.name,
        )
        for parent in symbols
        for each in [parent, *(parent.children or [])]
    ]


def _outline(view: View) -> list[types.DocumentSymbol]:
    page, symbols = view.page, []
    for each in source_map(view.draft.module).declarations():
        name, children = each.name_span(), []
        for entry in each.constructors:
            range = page.range(entry.start, entry.end)
            children.append(types.DocumentSymbol(entry.name, _KINDS[CONSTRUCTOR], range, range))
        whole, selected = page.range(each.start, each.end), page.range(name.start, name.end)
        symbol = types.DocumentSymbol(each.name, _KINDS[each.kind], whole, selected)
        symbol.children = children or None
        symbols.append(symbol)
    return symbols


async def _workspace_symbols(
    server: Server, params: types.WorkspaceSymbolParams
) -> list[types.SymbolInformation]:
    def matches() -> list[types.SymbolInformation]:
        owners: dict[str, tuple[Project, Module]] = {}  # by location, as projects may share files
        with ExitStack() as wholes, suppress(SourceChangedError):
            for project in server.session.projects.values():
                with suppress(ProjectError):  # it is shown as a diagnostic
                    program = wholes.enter_context(closing(whole_of(project))).program
                    for module in [] if program is None else program.own_modules():
                        owners.setdefault(module.file.location, (project, module))
            found = search([module for _, module in owners.values()], params.query, _MOST_MATCHES)
            modules = {each.module for each in found}
            pages = {each: owners[each.file.location][0].page_of(each) for each in modules}
            return [
                types.SymbolInformation(
                    types.Location(pages[module].uri, pages[module].range(span.start, span.end)),
                    name,
                    _KINDS[kind],
                    container_name=module.file.name,
                )
                for module, kind, name, span in found
            ]
        return []

    server.requests += 1
    return await server.when_current(lambda: with_deep_stack(matches))
