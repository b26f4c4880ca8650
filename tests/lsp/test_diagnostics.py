"""The diagnostics that the server publishes, and the projects that it finds for them."""

import json

import pytest
import pytest_lsp
from lsprotocol import types
from support.editor import Buffer, shows
from support.project import APPLICATION, TCB, Project

pytestmark = pytest.mark.asyncio(loop_scope="module")
GOOD, BAD = "x : Int\nx = 1\n", "x : Int\nx = True\n"


def change_folders(client, added=(), removed=()):
    folders = [[types.WorkspaceFolder(p.as_uri(), p.name) for p in ps] for ps in (added, removed)]
    event = types.WorkspaceFoldersChangeEvent(*folders)
    client.workspace_did_change_workspace_folders(types.DidChangeWorkspaceFoldersParams(event))


async def test_diagnostics_follow_unsaved_text_across_the_project(client, project):
    library = project.module("Lib", GOOD)
    main = project.module("Main", "import Lib\n\ny : Int\ny = Lib.x\n")
    buffer = Buffer(client, library)
    await shows(client, library)
    buffer.type("Int", "Bool")
    await shows(client, main, "type-mismatch")
    await shows(client, library, "type-mismatch")
    buffer.type("= 1", "= True")
    await shows(client, library)
    buffer.close()
    await shows(client, main)


async def test_a_burst_ends_in_the_truth_and_leaves_the_cache_alone(client, project):
    def stored():
        files = (project.root / ".tcb_cache").rglob("*")
        return {file: file.read_bytes() for file in files if file.is_file()}

    main = project.module("Main", GOOD)
    buffer = Buffer(client, main)
    await shows(client, main)
    before = stored()
    for number in range(1, 100):
        buffer.type(f"= {number}", "= True")
        buffer.type("= True", f"= {number + 1}")
    buffer.type("= 100", "= nope")
    await shows(client, main, "unknown-name")
    assert (await buffer.hover("x =")).contents.value.count("x : Int") == 1
    assert [each.code for each in client.diagnostics[buffer.uri]] == ["unknown-name"]
    assert stored() == before != {}


async def test_positions_count_utf16_units(client, project):
    pair = "x : ( {}, Int )\r\n".format("String" if project.suffix == ".elm" else "Text")
    main = project.module("Main", pair + 'x = ( "😀\u2028😀", 1 )\r\n')
    buffer = Buffer(client, main)
    buffer.type("1 )", "nope )")
    [found] = await shows(client, main, "unknown-name")
    assert found.range == buffer.range("nope")
    buffer.type("nope", "True")
    assert (await buffer.hover("True")).range == buffer.range("True")


async def test_a_workspace_folder_is_checked_and_followed_on_disk(client, project):
    main = project.module("Main", BAD)
    change_folders(client, added=[project.root])
    await shows(client, main, "type-mismatch")
    project.module("Main", GOOD)
    new = project.module("New", BAD)
    await shows(client, main)  # the server was not told
    await shows(client, new, "type-mismatch")
    change_folders(client, removed=[project.root])
    await shows(client, new)


async def test_a_broken_project_file_is_reported_until_it_is_mended(client, elm):
    main = elm.module("Main", BAD)
    manifest = elm.write("elm.json", "{ broken")
    buffer = Buffer(client, main)
    await shows(client, manifest, "malformed")
    assert str(manifest) in client.messages[-1].message
    assert await buffer.hover("True") is None
    elm.write("elm.json", json.dumps(APPLICATION))
    client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([]))
    await shows(client, manifest)
    await shows(client, main, "type-mismatch")


@pytest.mark.parametrize("scheme", ["file://", "file://localhost"])
async def test_a_file_keeps_its_errors_however_the_editor_spells_it(client, tmp_path, scheme):
    project = Project(tmp_path / "me@work" / "josé", ".elm")
    main, other = project.module("Main", BAD), project.module("Other", GOOD)
    change_folders(client, added=[project.root])
    await shows(client, main, "type-mismatch")
    buffer = Buffer(client, main, uri=f"{scheme}/{main.as_posix().lstrip('/')}")
    await buffer.shows("type-mismatch")
    Buffer(client, other)
    await shows(client, other)  # so whatever else the first opening caused has arrived
    assert len(client.diagnostics[main.as_uri()]) == len(client.diagnostics[buffer.uri]) == 1
    buffer.type("True", "1")
    await buffer.shows()


async def test_a_file_that_cannot_be_a_module_gets_the_complaint_itself(client, elm):
    main, copy = elm.module("Main", BAD), elm.write("src/Main copy.elm", GOOD)
    buffer = Buffer(client, main)
    await buffer.shows("type-mismatch")
    stray = Buffer(client, copy)
    await stray.shows("misnamed-file")
    assert [each.code for each in client.diagnostics[buffer.uri]] == ["type-mismatch"]
    assert (elm.root / "elm.json").as_uri() not in client.diagnostics
    buffer.type("True", "nope")
    await buffer.shows("unknown-name")
    stray.close()
    await stray.shows()


async def test_utf8_positions_a_pool_and_a_clean_exit(tmp_path):
    project = Project(tmp_path, ".tcb")
    project.module("Many", "".join(f"x{n} : Int\nx{n} = {n}\n" for n in range(400)))
    main = project.module("Main", 'x : (Text, Int)\nx = ("😀é", nope)\n')
    client = await pytest_lsp.ClientServerConfig([*TCB, "lsp", "--jobs", "2"]).start()
    general = types.GeneralClientCapabilities(position_encodings=["utf-8"])
    params = types.InitializeParams(
        types.ClientCapabilities(general=general), root_uri=tmp_path.as_uri()
    )
    assert (await client.initialize_session(params)).capabilities.position_encoding == "utf-8"
    [found] = await shows(client, main, "unknown-name")
    assert found.range.start.character == len('x = ("😀é", '.encode())
    await client.shutdown_session()
    assert client._server.returncode == 0
    await client.stop()
