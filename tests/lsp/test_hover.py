"""Hover, and go to definition."""

import pytest
from lsprotocol import types
from support.editor import Buffer
from support.project import ELM_HOME

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def test_definition_leads_into_a_package_that_answers_too(client, elm):
    buffer = Buffer(client, elm.module("Main", "x = Maybe.withDefault 1\n"))
    params = types.DefinitionParams(buffer.id, buffer.range("withDefault").start)
    place = await client.text_document_definition_async(params)
    file = ELM_HOME / "0.19.1/packages/elm/core/1.0.5/src/Maybe.elm"
    assert place.uri == file.as_uri()
    package = Buffer(client, file)
    hover = await client.text_document_hover_async(types.HoverParams(package.id, place.range.start))
    assert hover.contents.value == "```elm\nwithDefault : a -> Maybe a -> a\n```"
    assert not list(ELM_HOME.rglob(".tcb_cache"))
