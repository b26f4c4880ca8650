"""Files and checks that are large enough for excerpts, previews and workers."""

import asyncio
import random

import pytest
from lsprotocol import types
from support.editor import Buffer, shows

from typecheck_build.languages.editing.builtin import editor_support
from typecheck_build.languages.editing.difference import difference
from typecheck_build.languages.elm.outline import ElmOutline
from typecheck_build.languages.tcb.outline import TcbOutline

in_session = pytest.mark.asyncio(loop_scope="module")
PADDING = "a comment that makes each arm long " * 6


def huge_module(suffix, count=400):
    """One `case` with an arm for each of many constructors."""
    mark, end = ("| ", "    end\n") if suffix == ".tcb" else ("", "")
    arms = "".join(
        f"        {mark}Key{n} box{n} ->\n            -- {PADDING}\n"
        f"            twice box{n}.size\n\n"
        for n in range(count)
    )
    keys = "\n    | ".join(f"Key{n} Box" for n in range(count))
    return (
        f"type alias Box = {{ size : Int, label : Bool }}\n\ntype Key\n    = {keys}\n\n"
        "twice : Int -> Int\ntwice n =\n    n\n\n"
        f"pick : Key -> Int\npick key =\n    case key of\n{arms}{end}\n"
        "wrong : Int\nwrong =\n    True\n"
    )


async def first_errors(buffer):
    """The first that the server publishes for the present text."""
    while True:
        params = await buffer.client.wait_for_notification("textDocument/publishDiagnostics")
        if (params.uri, params.version) == (buffer.uri, buffer.version):
            return errors(params.diagnostics)


def errors(diagnostics):
    return [(each.code, each.range) for each in diagnostics if each.severity == 1]


@in_session
async def test_questions_deep_inside_a_huge_item(client, project):
    buffer = Buffer(client, project.module("Main", huge_module(project.suffix)))
    hover = await buffer.hover("box200.size")
    assert "box200 : Box" in hover.contents.value
    assert hover.range.start == buffer.range("box200.size").start
    place = await client.text_document_definition_async(
        types.DefinitionParams(buffer.id, hover.range.start)
    )
    assert place.range == buffer.range("box200")
    caret = buffer.caret("twice box300.size", "let copy = box300 in twice copy.‸")
    found = await client.text_document_completion_async(types.CompletionParams(buffer.id, caret))
    assert [item.label for item in found.items] == ["size", "label"]
    params = types.InlayHintParams(buffer.id, buffer.range(buffer.text))
    [hint] = await client.text_document_inlay_hint_async(params)
    assert (hint.position, hint.label) == (buffer.range("copy").end, ": Box")
    buffer.close()


@in_session
async def test_the_first_errors_after_an_edit_are_those_of_a_check(client, project):
    buffer = Buffer(client, project.module("Main", huge_module(project.suffix)))
    await buffer.shows("type-mismatch")
    edits = [
        ("box100.size", "box100.label", 2),
        ("twice box250.size", "\n\n\n            twice nothing", 3),
        ("box100.label", "box100.size", 2),
        ("    True", "    1", 1),
        ("pick : Key -> Int", "pick : Box -> Int", 2),
        ("pick : Box", "pick : Key", 1),
    ]
    for old, new, count in edits:
        buffer.type(old, new)
        first = await first_errors(buffer)
        await client.workspace_symbol_async(types.WorkspaceSymbolParams("pick"))
        await buffer.shows(*[code for code, _ in first])
        assert (len(first), first) == (count, errors(client.diagnostics[buffer.uri])), new
    buffer.close()


@in_session
async def test_what_a_preview_cannot_see_follows_with_the_check(client, project):
    buffer = Buffer(client, project.module("Main", huge_module(project.suffix)))
    await buffer.shows("type-mismatch")
    buffer.type("Key200 box200 ->", "Key199 box200 ->")
    await buffer.shows("missing-patterns", "redundant-pattern", "type-mismatch")
    buffer.close()


@in_session
async def test_a_request_is_answered_while_a_long_check_runs(client, project):
    library = project.module("Lib", "one : Int\none = 1\n")
    body = "".join(f"x{n} : Int\nx{n} = let y = Lib.one in y -- {PADDING}\n" for n in range(200))
    users = [project.module(f"User{n}", f"import Lib\n\n{body}") for n in range(12)]
    buffer = Buffer(client, library)
    await buffer.shows()
    buffer.type("Int\none = 1", "Bool\none = True")
    checked = asyncio.create_task(client.workspace_symbol_async(types.WorkspaceSymbolParams("one")))
    await asyncio.sleep(0)
    assert "one : Bool" in (await buffer.hover("one :")).contents.value
    assert not checked.done()
    await checked
    for user in users:
        await shows(client, user, *["type-mismatch"] * 200)
    buffer.close()


@pytest.mark.parametrize("suffix", [".elm", ".tcb"])
def test_a_layout_that_is_moved_equals_one_that_is_read_anew(suffix):
    def layout_of(text):
        return editor_support(
            ElmOutline(text, "") if suffix == ".elm" else TcbOutline(text)
        ).layout()

    def summary(layout):
        blocks = [(each.start, each.end) for each in layout.trivia.blocks()]
        return [(each.start, each.head, each.body, each.end) for each in layout.items], blocks

    def arms(layout):
        return layout.arms.edges(text.index(" of\n") + 4, 8, layout.items[1].end)

    pieces = ["x", " ", "\n", "\n ", "--", "{-", "-}", '"', '"""', "=", "(", "{- x\n -}", "'", ""]
    text = huge_module(suffix, 4).replace(PADDING, "c") + "{- last -}\n"
    text = text.replace("twice box1", "{- a\nb -} twice box1")
    chooser, layout, moved = random.Random(7), layout_of(text), 0
    arms(layout)
    for _ in range(2_000):
        start = chooser.randrange(len(text))
        edited = text[:start] + chooser.choice(pieces) + text[start + chooser.randrange(3) :]
        if (found := layout.edited(edited, *difference(text, edited))) is not None:
            assert summary(found) == summary(layout_of(edited)), edited
            assert arms(found) == arms(layout_of(edited)), edited
            moved += 1
    assert moved > 100
