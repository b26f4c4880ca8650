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
