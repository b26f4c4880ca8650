"""Hover: the type of what is under the cursor, and its doc comment."""

from __future__ import annotations

from functools import partial

from lsprotocol import types

from typecheck_build.analysis.editor.docs import module_doc, symbol_doc
from typecheck_build.analysis.editor.targets import target_in
from typecheck_build.lsp.drafts import View
from typecheck_build.lsp.server import Server
from typecheck_build.report.editor.hover import as_markdown, hover_lines


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_HOVER)(_hover)


async def _hover(server: Server, params: types.HoverParams) -> types.Hover | None:
    question = partial(hover, position=params.position, is_markdown=server.is_markdown())
    return await server.glance(params.text_document.uri, question)


def hover(view: View, position: types.Position, is_markdown: bool) -> types.Hover | None:
    target = target_in(view.draft, view.page.offset(position))
    if target is None:
        return None
    if target.module is None:
        lines = hover_lines(target.node, target.symbol, view.suffix)
        doc = symbol_doc(view.draft, target.symbol)
    else:
        lines, doc = [f"module {target.module.file.name}"], module_doc(target.module)
    if not lines:
        return None
    code = as_markdown(lines, view.suffix) if is_markdown else "\n".join(lines)
    kind = types.MarkupKind.Markdown if is_markdown else types.MarkupKind.PlainText
    content = types.MarkupContent(kind, f"{code}\n\n{doc}" if doc else code)
    return types.Hover(content, view.page.range(target.span.start, target.span.end))
