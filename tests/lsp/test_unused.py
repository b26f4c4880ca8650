"""Unused code as hints, and the fixes that remove it."""

import pytest
from support.editor import shows
from support.navigation import apply, edited, file_of, opened, types
from support.project import TCB

pytest_lsp = pytest.importorskip("pytest_lsp")
pytestmark = pytest.mark.asyncio(loop_scope="module")

MAIN = {
    ".tcb": "import Lib exposing (one, ping)\n\nmain : Int\nmain = one\n",
    ".elm": """
    import Lib exposing (one, ping)

    main : Program () Int ()
    main =
        Platform.worker
            { init = \\_ -> ( one, Cmd.none )
            , update = \\_ model -> ( model, Cmd.none )
            , subscriptions = \\_ -> Sub.none
            }
    """,
}
LIB = """
one : Int
one = 1

ping : Int -> Int
ping n = pong n

pong : Int -> Int
pong n = ping n

spare : Int
spare = 2
"""


@pytest_lsp.fixture(
    config=pytest_lsp.ClientServerConfig([*TCB, "lsp"]), scope="module", loop_scope="module"
)
async def client(lsp_client: pytest_lsp.LanguageClient):
    """An editor that can delete files and nest symbols."""
    edits = types.WorkspaceEditClientCapabilities(
        document_changes=True, resource_operations=[types.ResourceOperationKind.Delete]
    )
    symbols = types.DocumentSymbolClientCapabilities(hierarchical_document_symbol_support=True)
    capabilities = types.ClientCapabilities(
        types.WorkspaceClientCapabilities(workspace_edit=edits),
        types.TextDocumentClientCapabilities(document_symbol=symbols),
    )
    await lsp_client.initialize_session(types.InitializeParams(capabilities))
    yield
    await lsp_client.shutdown_session()


@pytest.fixture
def program(project):
    project.module("Main", MAIN[project.suffix])
    project.module("Lib", LIB)
    return project


async def test_hints_are_faded_and_follow_edits(client, program):
    with opened(client, program.file("Lib")) as buffer:
        hints = await shows(client, buffer.uri, *["unused-value"] * 3)
        assert hints[2].message == "`Lib.spare` is unused"
        assert hints[2].range.start == buffer.range("spare = 2").start
        assert hints[2].severity == types.DiagnosticSeverity.Hint
        assert list(hints[2].tags) == [types.DiagnosticTag.Unnecessary]
        await shows(client, program.file("Main"), "unused-import")
        buffer.type("one = 1", "one = ping 1")
        await shows(client, buffer.uri, "unused-value")
        buffer.type("one = ping 1", "one = missing")
        await shows(client, buffer.uri, "unknown-name")


async def test_a_fix_takes_along_the_unused_code_that_needs_it(client, program):
    with opened(client, program.file("Lib")) as buffer:
        await shows(client, buffer.uri, *["unused-value"] * 3)
        (alone,) = await buffer.actions("spare = 2")
        (cycle,) = await buffer.actions("pong n = ping")
    assert alone.title == "Remove `Lib.spare`"
    assert cycle.title == "Remove `Lib.pong` and the unused code that needs it"
    apply(cycle.edit)
    assert program.file("Lib").read_text().endswith("one = 1\n\nspare : Int\nspare = 2\n")
    assert "exposing (one)" in program.file("Main").read_text()
    assert program.errors() == []


async def test_a_fix_deletes_a_module_and_its_import(client, program):
    program.module("Old", "x : Int\nx = 1\n")
    program.edit("Main", "import Lib", "import Old\nimport Lib")
    with opened(client, program.file("Old")) as buffer:
        await shows(client, buffer.uri, "unused-module")
        (action,) = await buffer.actions("")
    change, deletion = action.edit.document_changes
    assert file_of(deletion.uri) == program.file("Old")
    assert "Old" not in edited(program.file("Main").read_text(), change.edits)


async def test_a_test_that_is_not_open_counts_as_a_user(client, elm):
    elm.module("Main", MAIN[".elm"])
    elm.module("Lib", LIB)
    elm.write("tests/Check.elm", "module Check exposing (t)\nimport Lib\nt = Lib.ping\n")
    with opened(client, elm.file("Lib")) as buffer:
        (hint,) = await shows(client, buffer.uri, "unused-value")
    assert "spare" in hint.message


async def test_symbols_nest_for_an_editor_that_asks(client, project):
    project.module("Lib", "type Color = Red | Blue\n")
    with opened(client, project.file("Lib")) as buffer:
        params = types.DocumentSymbolParams(buffer.id)
        (color,) = await client.text_document_document_symbol_async(params)
    assert [each.name for each in color.children] == ["Red", "Blue"]
