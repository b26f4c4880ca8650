"""Quick fixes."""

import pytest
from lsprotocol import types
from support.editor import Buffer

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def test_the_code_action_inserts_an_annotation(client, project):
    buffer = Buffer(client, project.module("Main", "same y = y\n"))
    params = types.CodeActionParams(buffer.id, buffer.range("same"), types.CodeActionContext([]))
    [action] = await client.text_document_code_action_async(params)
    [edit] = action.edit.changes[buffer.uri]
    assert (edit.range.start, edit.new_text) == (buffer.range("same").start, "same : a -> a\n")


async def apply(buffer, text, title):
    """Takes the action at `text` with this title. Returns its edits to other files."""
    actions = {action.title: action for action in await buffer.actions(text)}
    changes = dict(actions[title].edit.changes)
    if buffer.uri in changes:
        buffer.apply(changes.pop(buffer.uri))
    return changes


async def test_a_misspelt_name_is_changed(client, project):
    buffer = Buffer(client, project.module("Main", "f : Int -> Int\nf amount = amuont\n"))
    [action] = await buffer.actions("amuont")
    assert action.is_preferred
    assert [each.code for each in action.diagnostics] == ["unknown-name"]
    assert not await buffer.actions("f : Int")
    await apply(buffer, "amuont", "Change to `amount`")
    await buffer.shows()


async def test_a_missing_import_is_added(client, project):
    project.module("Lib", "one : Int\none = 1\n")
    buffer = Buffer(client, project.module("Main", "x : Int\nx = Lib.one\n"))
    await buffer.shows("unknown-name")
    await apply(buffer, "Lib.one", "Add `import Lib`")
    await buffer.shows()


async def test_the_missing_arms_are_added(client, elm):
    text = "f : Maybe Bool -> Int\nf m =\n    case m of\n        Just True ->\n            1\n"
    buffer = Buffer(client, elm.module("Main", text))
    await buffer.shows("missing-patterns")
    await apply(buffer, "case", "Add the missing arms")
    assert "        Just False ->" in buffer.text
    await buffer.shows()


async def test_a_name_is_exposed_in_the_file_that_has_it(client, elm):
    library = elm.module("Lib", "one = 1\n\nhidden = 2\n", exposing="one")
    buffer = Buffer(client, elm.module("Main", "import Lib\n\nx : Int\nx = Lib.hidden\n"))
    await buffer.shows("unknown-name")
    changes = await apply(buffer, "Lib.hidden", "Expose `hidden`")
    Buffer(client, library).apply(changes[library.as_uri()])
    await buffer.shows()
