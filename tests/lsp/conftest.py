"""One `tcb lsp` over stdio serves all the tests of a file, as it would many projects."""

import pytest
from support.project import TCB

pytest_lsp = pytest.importorskip("pytest_lsp")
types = pytest.importorskip("lsprotocol.types")


@pytest_lsp.fixture(
    config=pytest_lsp.ClientServerConfig([*TCB, "lsp"]), scope="module", loop_scope="module"
)
async def client(lsp_client: pytest_lsp.LanguageClient):
    await lsp_client.initialize_session(types.InitializeParams(types.ClientCapabilities()))
    yield
    await lsp_client.shutdown_session()
