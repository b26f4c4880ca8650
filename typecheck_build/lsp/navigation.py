"""Hover, and go to definition."""

from __future__ import annotations

from lsprotocol import types

from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import TYPE, VALUE, Symbol, TypeName
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.outcome import suffix_of
from typecheck_build.lsp.cursor import target_at
from typecheck_build.lsp.project import Project
from typecheck_build.report.hover import as_markdown, hover_lines


def hover(
    project: Project, module: Module, position: types.Position, is_markdown: bool
) -> types.Hover | None:
    page = project.page_of(module)
    target = target_at(module, page.offset(position))
    suffix = suffix_of(module.program.language)
    lines = [] if target is None else hover_lines(target.node, target.symbol, suffix)
    if target is None or not lines:
        return None
    if is_markdown:
        content = types.MarkupContent(types.MarkupKind.Markdown, as_markdown(lines, suffix))
    else:
        content = types.MarkupContent(types.MarkupKind.PlainText, "\n".join(lines))
    return types.Hover(content, page.range(target.span.start, target.span.end))


def definition(project: Project, module: Module, position: types.Position) -> types.Location | None:
    target = target_at(module, project.page_of(module).offset(position))
    if target is None:
        return None
    home, span = module, target.binder
    if target.module is not None:
        home, span = target.module, Span(0, 0)
    elif target.symbol is not None:
        home, span = _declaration(module, target.symbol)
    if span is None:
        return None
    page = project.page_of(home)
    return types.Location(page.uri, page.range(span.start, span.end))


def _declaration(user: Module, symbol: Symbol) -> tuple[Module, Span | None]:
    namespace = TYPE if isinstance(symbol, TypeName) else VALUE
    for module in user.program.modules:
        file, home = module.file, symbol.home
        if file.path == home.path:
            return module, module.scope().locate(namespace, symbol.name)
        # Elm's `List` is built in, and has only a module to show.
        if not home.path and (file.package, file.name) == (home.package, home.module):
            return module, Span(0, 0)
    return user, None
