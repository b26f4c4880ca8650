"""The server with all its features."""

from __future__ import annotations

from typecheck_build.engine.outcome import Options
from typecheck_build.lsp.features import (
    code_actions,
    completion,
    definition,
    folding,
    formatting,
    hover,
    inlay_hints,
    references,
    rename,
    signature_help,
    symbols,
    sync,
)
from typecheck_build.lsp.server import Server

_FEATURES = (
    code_actions,
    completion,
    definition,
    folding,
    formatting,
    hover,
    inlay_hints,
    references,
    rename,
    signature_help,
    symbols,
    sync,
)


def make_server(options: Options) -> Server:
    server = Server(options)
    for feature in _FEATURES:
        feature.register(server)
    return server
