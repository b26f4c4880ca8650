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


@pytest.mark.parametrize("word", ["Lib.one", "Lib.Shape", "Lib.Dot", "two :", "two ="])
async def test_hover_ends_in_the_doc_comment(client, project, word):
    doc = "{{-| About {}.\n-}}\n" if project.suffix == ".elm" else "-- About {}.\n"
    shape, one = doc.format("Shape and Dot"), doc.format("one")
    project.module("Lib", f"x : Int\nx = 1\n\n{shape}type Shape = Dot\n\n{one}one : Int\none = 1\n")
    two = f"{doc.format('two')}two : Lib.Shape\ntwo = let n = Lib.one in Lib.Dot\n"
    buffer = Buffer(client, project.module("Main", f"import Lib\n\n{two}"))
    _, doc = (await buffer.hover(word)).contents.value.split("\n```\n\n")
    assert doc.startswith("About ")
    assert word.removeprefix("Lib.").split()[0] in doc


async def test_the_doc_comment_of_a_module_is_not_its_first_item_s(client, elm):
    elm.module("Lib", "{-| Shapes.\n\n@docs x\n\n-}\n\n\nx = 1\n")
    buffer = Buffer(client, elm.module("Main", "import Lib\n\ny = Lib.x\n"))
    assert (await buffer.hover("Lib")).contents.value == "```elm\nmodule Lib\n```\n\nShapes."
    assert (await buffer.hover("Lib.x")).contents.value.endswith("```")
