"""Rename. After each that is granted, the project must still pass."""

import json

import pytest
from support.navigation import apply, caret, opened, types
from support.project import APPLICATION

pytestmark = pytest.mark.asyncio(loop_scope="module")
JsonRpcException = pytest.importorskip("pygls.exceptions").JsonRpcException

LIB = """
module Lib exposing (Color(..), Point, mix, taken)

{-| @docs Color, Point, mix
-}


type Color
    = Red
    | Blue


type alias Point =
    { x : Int }


mix : Color -> Color
mix color =
    let
        hidden =
            max 1 2
    in
    color


taken : Int
taken =
    1
"""
MAIN = """
import Lib as L exposing (Color(..), Point, mix)
import Other exposing (..)

type Own = Green

run : Point -> Color
run { x } =
    let
        paint : Color
        paint = L.mix Red
    in
    (\\brush -> mix brush) paint

origin : L.Point
origin = Point rival
"""


@pytest.fixture
def colors(elm):
    elm.module("Lib", LIB)
    elm.module("Main", MAIN)
    elm.module("Other", "rival : Int\nrival = 1\n")
    return elm


async def rename(client, project, module, marked, new):
    with opened(client, project.file(module)) as buffer:
        params = types.RenameParams(buffer.id, caret(buffer, marked), new)
        apply(await client.text_document_rename_async(params))
    assert project.errors() == []


@pytest.mark.parametrize(
    ("module", "marked", "old", "new"),
    [
        ("Main", "L.^mix", "mix", "blend"),
        ("Lib", "Point, ^mix\n", "mix", "blend"),
        ("Main", "(^Color(..)", "Color", "Hue"),
        ("Lib", "= ^Red", "Red", "Crimson"),
        ("Main", "= ^Point", "Point", "Spot"),
        ("Main", "paint^ :", "paint", "coat"),
        ("Main", "mix ^brush", "brush", "rival"),
    ],
)
async def test_every_place_changes(client, colors, module, marked, old, new):
    before = [colors.file(name).read_text() for name in ("Lib", "Main")]
    await rename(client, colors, module, marked, new)
    after = [colors.file(name).read_text() for name in ("Lib", "Main")]
    assert after == [text.replace(old, new) for text in before]


HANGING = """
pick value = let one = 1
                 two = case value of Just n -> n
                                     Nothing -> String.length '''a
                                          b'''
             in one + two
""".replace("'", '"')


@pytest.mark.parametrize(
    ("marked", "new"), [("^pick", "p"), ("^pick", "pickTheBetterOne"), ("^value", "v")]
)
async def test_blocks_that_start_behind_the_name_stay_aligned(client, elm, marked, new):
    elm.module("Main", HANGING)
    await rename(client, elm, "Main", marked, new)
    assert f"a\n{' ' * 42}b" in elm.file("Main").read_text()


async def test_an_alias_that_is_shared_changes_for_one_import(client, elm):
    elm.module("Extra", "last : Int\nlast = 1\n")
    elm.module("Main", "import Extra as List\nx = List.length [ List.last ]\n")
    await rename(client, elm, "Main", "^List.last", "E")
    assert "import Extra as E\nx = List.length [ E.last ]" in elm.file("Main").read_text()


@pytest.mark.parametrize(
    ("module", "marked", "new", "reason"),
    [
        ("Main", "L.^mix", "taken", "clash with the `taken` declared at src/Lib.elm:26"),
        ("Main", "L.^mix", "hidden", "the variable `hidden` at src/Lib.elm:19"),
        ("Main", "L.^mix", "brush", "the variable `brush` at src/Main.elm:14"),
        ("Main", "L.^mix", "max", "another `max` that is in scope in src/Lib.elm"),
        ("Main", "L.^mix", "run", "another `run` that is in scope in src/Main.elm"),
        ("Main", "L.^mix", "rival", "another `rival` that is in scope in src/Main.elm"),
        ("Main", "L.^mix", "main", "where a program starts"),
        ("Main", "L.^mix", "Mix", "small letter"),
        ("Main", "L.^mix", "case", "keyword"),
        ("Main", "L.^mix", "a.b", "not a name"),
        ("Other", "^rival =", "mix", "another `mix` that is in scope in src/Main.elm"),
        ("Lib", "= ^Red", "Point", "clash with the `Point` declared"),
        ("Lib", "= ^Red", "Green", "another `Green`"),
        ("Lib", "alias ^Point", "Blue", "clash with the `Blue` declared"),
        ("Lib", "type ^Color", "Int", "another `Int`"),
        ("Lib", "type ^Color", "List", "another `List`"),
        ("Lib", "type ^Color", "color", "capital letter"),
        ("Lib", "^max", "most", "the package elm/core"),
        ("Lib", "mix ^color", "max", "shadow the `max` used at src/Lib.elm:20"),
        ("Lib", "mix ^color", "taken", "shadow the `taken` declared"),
        ("Main", "\\^brush", "paint", "the variable `paint`"),
        ("Main", "{ ^x }", "y", "the name of a field"),
        ("Main", "as ^L", "Other", "another import"),
        ("Main", "as ^L", "Cmd", "another import"),
        ("Main", "import ^Other", "Else", "named by its file"),
        ("Main", "l^et", "x", "to rename"),
    ],
)
async def test_a_refusal_gives_its_reason(client, colors, module, marked, new, reason):
    with pytest.raises(JsonRpcException) as refusal:
        await rename(client, colors, module, marked, new)
    assert reason in refusal.value.message


async def test_a_syntax_error_near_the_name_is_a_reason(client, colors):
    colors.module("Draft", "import Lib\n\nx = (Lib.mix\n")
    with pytest.raises(JsonRpcException, match=r"an error in src/Draft\.elm:5"):
        await rename(client, colors, "Lib", "^mix color", "blend")


async def test_tests_are_renamed_too_or_else_stand_in_the_way(client, colors):
    test = colors.write("tests/Check.elm", "module Check exposing (x)\nimport Lib\nx = Lib.mix\n")
    await rename(client, colors, "Lib", "^mix color", "blend")
    assert "Lib.blend" in test.read_text()
    missing = {"direct": {"some/tester": "1.0.0"}, "indirect": {}}
    colors.write("elm.json", json.dumps({**APPLICATION, "test-dependencies": missing}))
    with pytest.raises(JsonRpcException, match=r"tests/Check\.elm may use it"):
        await rename(client, colors, "Lib", "^blend color", "mix")


async def test_a_test_among_the_sources_is_renamed_too(client, colors):
    for_tests = {"direct": {"elm/time": "1.0.0"}, "indirect": {}}
    colors.write("elm.json", json.dumps({**APPLICATION, "test-dependencies": for_tests}))
    test = colors.module("LibTest", "import Lib\nimport Time\nx = Lib.mix\n")
    with opened(client, colors.file("Lib")) as buffer:
        params = types.RenameParams(buffer.id, caret(buffer, "^mix color"), "blend")
        apply(await client.text_document_rename_async(params))
    assert "Lib.blend" in test.read_text()


async def test_prepare_gives_the_bare_name_or_the_reason(client, colors):
    with opened(client, colors.file("Main")) as buffer:

        async def prepare(marked):
            params = types.PrepareRenameParams(buffer.id, caret(buffer, marked))
            return await client.text_document_prepare_rename_async(params)

        assert (await prepare("L.m^ix")).range.start == caret(buffer, "L.^mix")
        assert (await prepare("^L.mix")).placeholder == "L"
        assert await prepare("l^et") is None
        with pytest.raises(JsonRpcException, match="field"):
            await prepare("{ ^x }")


@pytest.fixture
def boxes(tcb):
    tcb.module("Lib", "type Box = Box Int\nopen : Box -> Int\nopen (Box n) = n\n")
    lines = [
        "import Lib as L exposing (Box, open)",
        "f : Box -> Int",
        "f b = let k : Int; k = open (Box 1); n = 2 in add k ((\\b -> b) (L.open b))",
    ]
    tcb.module("Main", "\n".join(lines))
    return tcb


@pytest.mark.parametrize(
    ("marked", "new", "expected"),
    [
        ("= ^open", "get", "exposing (Box, get)"),
        ("f : ^Box", "Crate", "exposing (Box, Crate, open)\nf : Crate"),
        ("(^Box 1)", "Pack", "exposing (Box, Pack, open)\nf : Box"),
        ("^L.open", "M", "as M exposing"),
        ("let ^k", "j", "let j : Int; j = open (Box 1); n = 2 in add j"),
        ("f ^b", "c", "((\\b -> b) (L.open c))"),
    ],
)
async def test_tcb(client, boxes, marked, new, expected):
    await rename(client, boxes, "Main", marked, new)
    assert expected in boxes.file("Main").read_text()


@pytest.mark.parametrize(
    ("marked", "new"),
    [("= ^open", "k"), ("= ^open", "add"), ("f ^b", "k"), ("let ^k", "add"), ("^add", "plus")],
)
async def test_tcb_refuses_what_would_hide_a_name(client, boxes, marked, new):
    with pytest.raises(JsonRpcException, match="Cannot rename"):
        await rename(client, boxes, "Main", marked, new)
