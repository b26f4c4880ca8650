"""Overrides of pygls: stricter lifecycle checks, and no handling of text edits."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidRequest, JsonRpcServerNotInitialized
from pygls.protocol import LanguageServerProtocol
from pygls.protocol.json_rpc import RPCMessage, RPCNotification, RPCRequest
from pygls.protocol.language_server import lsp_method


class Protocol(LanguageServerProtocol):
    def handle_message(self, message: RPCMessage) -> None:
        """Before `initialize` or after `shutdown`, refuses requests and drops notifications."""
        refusal = self._refusal(message.method) if isinstance(message, RPCNotification) else None
        if refusal is None:
            super().handle_message(message)  # type: ignore[no-untyped-call, unused-ignore]
        elif isinstance(message, RPCRequest):
            self._send_response(message.id, error=refusal.to_response_error())

    def _refusal(self, method: str) -> JsonRpcException | None:
        if method == types.EXIT:
            return None
        if self._shutdown:
            return JsonRpcInvalidRequest("the server has been shut down")
        if self._workspace is None:
            is_first = method == types.INITIALIZE
            return None if is_first else JsonRpcServerNotInitialized("send `initialize` first")
        if method == types.INITIALIZE:
            return JsonRpcInvalidRequest("the server is already initialized")
        return None

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: Any) -> Generator[Any, Any, None]:
        """Leaves edits to `Text`, since pygls wrongly ends lines at form feeds and at U+2028."""
        yield self.fm.features[types.TEXT_DOCUMENT_DID_CHANGE], (params,), None
