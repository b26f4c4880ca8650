"""References, highlights and symbols."""

import pytest
from support.navigation import caret, opened, shown, types

pytestmark = pytest.mark.asyncio(loop_scope="module")

SHAPE = """
module Shape exposing (Point, Shape(..), area)

{-| Shapes.

@docs Shape, area,
    Point

-}


type Shape
    = Shape Int
    | Dot


type alias Point =
    { area : Int }


area : Shape -> Int
area shape =
    case shape of
        Shape side ->
            side

        Dot ->
            (Point 0).area
"""
MAIN = """
import Shape as S exposing (Shape(..), area)

total : List Shape -> S.Point
total shapes =
    let
        first : Shape
        first =
            Shape 1 -- area
    in
    S.Point ((area) first + S.area Dot + String.length "😀 area" + area Dot)

other : Int -> Int
other area =
    area
"""


@pytest.fixture
def shapes(elm):
    elm.module("Shape", SHAPE)
    elm.module("Main", MAIN)
    return elm


async def references(client, file, marked, with_declaration=True):
    with opened(client, file) as buffer:
        context = types.ReferenceContext(with_declaration)
        params = types.ReferenceParams(context, buffer.id, caret(buffer, marked))
        found = await client.text_document_references_async(params)
    return found and [shown(each.uri, each.range) for each in found]


async def test_a_value_but_no_field_comment_string_or_variable_of_its_name(client, shapes):
    line = 'S.Point (({}) first + S.{} Dot + String.length "😀 area" + {} Dot)'
    assert await references(client, shapes.file("Main"), "S.area^ Dot") == [
        "Main: import Shape as S exposing (Shape(..), [area])",
        "Main: " + line.format("[area]", "area", "area"),
        "Main: " + line.format("area", "[area]", "area"),
        "Main: " + line.format("area", "area", "[area]"),
        "Shape: module Shape exposing (Point, Shape(..), [area])",
        "Shape: @docs Shape, [area],",
        "Shape: [area] : Shape -> Int",
        "Shape: [area] shape =",
    ]


async def test_a_constructor_is_not_its_type(client, shapes):
    assert await references(client, shapes.file("Shape"), "= ^Shape", False) == [
        "Main: [Shape] 1 -- area",
        "Shape: [Shape] side ->",
    ]


async def test_a_type_in_signatures_at_any_depth(client, shapes):
    found = await references(client, shapes.file("Main"), "first : ^Shape")
    assert [each for each in found if each.startswith("Main")] == [
        "Main: import Shape as S exposing ([Shape](..), area)",
        "Main: total : List [Shape] -> S.Point",
        "Main: first : [Shape]",
    ]


async def test_a_record_alias_is_also_its_constructor(client, shapes):
    found = await references(client, shapes.file("Shape"), "(^Point 0)")
    assert len(found) == 6
    assert {"Shape: [Point]", "Main: total : List Shape -> S.[Point]"} < set(found)


async def test_a_variable_with_its_annotation(client, shapes):
    found = await references(client, shapes.file("Main"), "^first =")
    assert found[:2] == ["Main: [first] : Shape", "Main: [first] ="]
    assert len(found) == 3


async def test_an_alias_from_a_qualifier(client, shapes):
    found = await references(client, shapes.file("Main"), "^S.area")
    assert found[0] == "Main: import Shape as [S] exposing (Shape(..), area)"
    assert len(found) == 4


@pytest.mark.parametrize(
    ("marked", "name"), [("String.^length", "length"), ("^List Shape", "List")]
)
async def test_a_name_of_a_package(client, shapes, marked, name):
    found = await references(client, shapes.file("Main"), marked, False)
    assert any(each.startswith("Main") and f"[{name}]" in each for each in found)


async def test_nothing_at_a_keyword(client, shapes):
    assert await references(client, shapes.file("Main"), "l^et") is None


async def test_tests_are_searched_though_none_is_open(client, shapes):
    shapes.write("tests/Check.elm", "module Check exposing (x)\nimport Shape\nx = Shape.Dot\n")
    found = await references(client, shapes.file("Shape"), "| ^Dot")
    assert "Check: x = Shape.[Dot]" in found


async def test_an_item_with_a_syntax_error_still_counts(client, shapes):
    shapes.module("Draft", "import Shape\n\nx =\n    [ Shape.Dot, (1 +\n")
    assert "Draft: [ Shape.[Dot], (1 +" in await references(client, shapes.file("Shape"), "| ^Dot")


async def test_tcb_tells_labels_and_hidden_names_apart(client, tcb):
    tcb.module("Lib", "type Box = Box <Box : Int>\nforeign size : Box -> Int\n")
    body = "f b = add (size b) (let size = 1 in size)"
    tcb.module("Main", f"import Lib exposing (Box, size)\nf : Box -> Int\n{body}\n")
    assert await references(client, tcb.file("Main"), "(^size b)") == [
        "Lib: foreign [size] : Box -> Int",
        "Main: import Lib exposing (Box, [size])",
        "Main: f b = add ([size] b) (let size = 1 in size)",
    ]
    assert await references(client, tcb.file("Main"), "f : ^Box") == [
        "Lib: type [Box] = Box <Box : Int>",
        "Lib: foreign size : [Box] -> Int",
        "Main: import Lib exposing ([Box], size)",
        "Main: f : [Box] -> Int",
    ]


async def test_highlights_follow_unsaved_edits(client, shapes):
    with opened(client, shapes.file("Main")) as buffer:
        buffer.type("other area =\n    area", "other n =\n    area Dot + n")
        params = types.DocumentHighlightParams(buffer.id, caret(buffer, "^area Dot + n"))
        uses = await client.text_document_document_highlight_async(params)
        params = types.DocumentHighlightParams(buffer.id, caret(buffer, "+ ^n"))
        variable = await client.text_document_document_highlight_async(params)
    assert len(uses) == 5
    kinds = types.DocumentHighlightKind
    assert [each.kind for each in variable] == [kinds.Write, kinds.Read]


async def test_the_outline_of_a_file(client, shapes):
    with opened(client, shapes.file("Shape")) as buffer:
        params = types.DocumentSymbolParams(buffer.id)
        symbols = await client.text_document_document_symbol_async(params)
    assert [(each.container_name, each.name, each.kind.name) for each in symbols] == [
        (None, "Shape", "Enum"),
        ("Shape", "Shape", "EnumMember"),
        ("Shape", "Dot", "EnumMember"),
        (None, "Point", "Struct"),
        (None, "area", "Function"),
    ]


@pytest.mark.parametrize(
    ("query", "names"),
    [("tot", ["total", "subTotal", "toCart"]), ("Cart.tot", ["subTotal", "toCart"]), ("zz", [])],
)
async def test_workspace_symbols_rank_a_prefix_first(client, project, query, names):
    project.module("Main", "total : Int\ntotal = 1\n")
    project.module("Cart", "toCart : Int\ntoCart = 1\nsubTotal : Int\nsubTotal = 1\n")
    with opened(client, project.file("Main")):
        found = await client.workspace_symbol_async(types.WorkspaceSymbolParams(query))
    found = [each for each in found if each.location.uri.startswith(project.root.as_uri())]
    assert [each.name for each in found] == names
    assert all(
        f"[{each.name}] = 1" in shown(each.location.uri, each.location.range) for each in found
    )
