"""What advice depends on. The advice itself has its cases in `tests/usage`."""

import json

import pytest
from support.fixes import apply_fix

from typecheck_build.checker.suggestions import NameIndex
from typecheck_build.report.formats import render

DECODER = """
import Json.Decode as Decode
import User exposing (User)

user : Decode.Decoder User
user = Decode.map User (Decode.field "name" Decode.string)
"""


def diagnostics(project, **options):
    return json.loads(render(project.check(**options), "json")[0])["diagnostics"]


@pytest.mark.parametrize(
    ("main", "module", "before", "after"),
    [
        ("n = Cart.size", "Cart", "other = 1", "size = 1"),
        ("n = size", "Cart", "other = 1", "size = 1"),
        ("n = Cart.size", "Cart", "size = 1", "import Main\n\nsize = 1"),
        (
            "import Cart\n\nn = Cart.size",
            "Cart",
            "module Cart exposing (a)\n\na = 1",
            "module Cart exposing (a)\n\na = 1\nsize = 1",
        ),
        (
            "import Cart\n\nn = Cart.size",
            "Cart",
            "module Cart exposing (a)\n\na = 1\nsize = 1",
            "module Cart exposing\n    (a)\n\na = 1\nsize = 1",
        ),
        (
            "import Page\n\nc : Cmd Page.Outer\nc = Page.load",
            "Page",
            "type Outer = A Int\nload : Cmd String\nload = Cmd.none",
            "type Outer = A Int | B String\nload : Cmd String\nload = Cmd.none",
        ),
        (
            "import Cart\n\nn : Int\nn = Cart.itemCount",
            "Cart",
            "countOfLines = 1.5",
            "countOfLines = round 1.5",
        ),
        (
            "import User\n\nn : Int\nn = User.id",
            "Main",
            "import User\n\nn : Int\nn = User.id",
            "import User as User exposing (Id)\n\nn : Int\nn = User.id",
        ),
        (
            DECODER.replace('"name"', '"x"'),
            "User",
            "type alias User = { first : String, last : String }",
            "type alias User = { last : String, first : String }",
        ),
    ],
)
def test_a_cached_message_follows_all_that_it_mentions(elm, main, module, before, after):
    elm.module("User", "type Id = Id\n\nid : Id\nid = Id")
    elm.module("Main", main)
    elm.module(module, before)
    first = json.loads(render(elm.check("src/Main.elm"), "json")[0])["diagnostics"]
    elm.module(module, after)
    cached, fresh = (elm.check("src/Main.elm", use_cache=each) for each in (True, False))
    assert [each.data for each in cached.diagnostics] == [each.data for each in fresh.diagnostics]
    assert json.loads(render(fresh, "json")[0])["diagnostics"] != first


def test_a_name_that_advice_only_tries_is_not_a_use(elm):
    elm.module("Main", "total : Int\ntotal = price\n\nprice : Int\nprice = totl")
    assert elm.errors() == [("Main.price", "unknown-name")]


def test_an_inferred_item_does_not_try_those_that_use_it(elm):
    elm.module("Main", "total = price + 1\n\nprice = totl")
    assert elm.errors() == [("Main.price", "unknown-name")]


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ('f : Int -> Text -> Int\nf n t = n\n\nx : Int\nx = f "a" 1', "Swap the arguments"),
        ("x : Int\nx = add 1 mul 2 3", "Add parentheses"),
        ("x : {size : Int} -> Int\nx r = r.szie", "Change to `size`"),
        ("x : Cart.Item\nx = Cart.Book", "Add `import Cart`"),
        ("import Cart as C\n\nx : Item\nx = Book", "Import `Book, Item`"),
    ],
)
def test_tcb_gets_fixes_too(tcb, text, title):
    tcb.module("Cart", "type Item = Pen | Book")
    tcb.module("Main", text)
    ((fix,),) = [each["fixes"] for each in diagnostics(tcb)]
    assert fix["title"] == title
    apply_fix(tcb.root, fix)
    assert diagnostics(tcb) == []


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("doc", ["", "{-| The\nimport of this.\n-}\n\n"])
def test_a_first_import_follows_the_header_and_its_comment(elm, doc, ending):
    start = f"module Main exposing\n    (n)\n\n{doc}"
    elm.write("src/Main.elm", f"{start}\nn = Dict.empty\n".replace("\n", ending))
    apply_fix(elm.root, diagnostics(elm)[0]["fixes"][0])
    fixed = f"{start}import Dict\n\nn = Dict.empty\n".replace("\n", ending)
    assert elm.file("Main").read_bytes().decode() == fixed


def test_a_suggestion_is_chosen_from_a_few_of_many_names():
    index = NameIndex([f"value{n}" for n in range(20_000)])
    assert index.near("vaule12345")[0] == index.near("value12345x")[0] == "value12345"
    assert len(index.pool("").neighbours("vaule12345")) < 50
