"""What the server answers outside a session."""

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from support.project import TCB

pytestmark = pytest.mark.asyncio(loop_scope="module")
HOVER = types.HoverParams(types.TextDocumentIdentifier("file:///Main.elm"), types.Position(0, 0))


async def error_code(request):
    with pytest.raises(JsonRpcException) as refusal:
        await request
    return refusal.value.code


async def test_requests_outside_a_session_get_the_errors_of_the_protocol():
    client = await pytest_lsp.ClientServerConfig([*TCB, "lsp"]).start()
    codes, params = types.ErrorCodes, types.InitializeParams(types.ClientCapabilities())
    client.capabilities = params.capabilities  # or this client would refuse to ask
    assert await error_code(client.text_document_hover_async(HOVER)) == codes.ServerNotInitialized
    await client.initialize_session(params)
    assert await client.text_document_hover_async(HOVER) is None
    assert await error_code(client.initialize_async(params)) == codes.InvalidRequest
    await client.shutdown_async(None)
    assert await error_code(client.text_document_hover_async(HOVER)) == codes.InvalidRequest
    client.exit(None)
    assert await client._server.wait() == 0
    await client.stop()
