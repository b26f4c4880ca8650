"""Signature help."""

from __future__ import annotations

from lsprotocol import types

from typecheck_build.analysis.editor.calls import call_at
from typecheck_build.analysis.editor.docs import symbol_doc
from typecheck_build.lsp.drafts import View
from typecheck_build.lsp.server import Server
from typecheck_build.lsp.text import Text
from typecheck_build.report.editor.hover import signature


def register(server: Server) -> None:
    options = types.SignatureHelpOptions(trigger_characters=[" ", "("], retrigger_characters=[")"])
    server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, options)(_help)


async def _help(server: Server, params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    def question(view: View) -> types.SignatureHelp | None:
        call = call_at(view.draft, view.page.offset(params.position))
        if call is None:
            return None
        label, spans = signature(call.name, call.scheme, view.suffix)
        parameters = [types.ParameterInformation(_label(server, label, *each)) for each in spans]
        doc = symbol_doc(view.draft, call.symbol)
        shown = types.SignatureInformation(label, server.markup(doc) if doc else None, parameters)
        return types.SignatureHelp([shown], 0, min(call.argument, len(spans) - 1))

    return await server.glance(params.text_document.uri, question)


def _label(server: Server, label: str, start: int, end: int) -> str | tuple[int, int]:
    """A parameter's offsets, which tell equal types apart, or its text if the client needs that."""
    wish = "text_document.signature_help.signature_information.parameter_information"
    if not server.wishes(f"{wish}.label_offset_support"):
        return label[start:end]
    text = Text(label, server.session.encoding)
    return text.position(start).character, text.position(end).character
