"""Which items an edit rechecks, in both languages."""

import os

import pytest


@pytest.fixture
def shop(project):
    project.module(
        "Cart",
        """
        type alias Money = Int

        price : Money
        price = 3

        count : Int
        count = 2

        double : Money
        double = price
        """,
    )
    project.module(
        "Main",
        """
        import Cart

        total : Int
        total = Cart.price

        report : Int
        report = total

        size : Int
        size = Cart.count
        """,
    )
    assert len(project.rechecked()) == 6
    return project


def test_second_run_checks_nothing(shop):
    outcome = shop.check()
    assert (outcome.files, outcome.items, outcome.checked) == (2, 6, [])


def test_touch(shop):
    os.utime(shop.file("Cart"))
    assert shop.rechecked() == []


def test_comment_between_items(shop):
    shop.edit("Cart", "count : Int", "-- a remark\n{- and another -}\n\ncount : Int")
    shop.edit("Cart", "double = price", "double = price -- at the end")
    assert shop.rechecked() == []


def test_moved_item(shop):
    shop.edit("Cart", "count : Int\ncount = 2\n\n", "")
    shop.edit("Cart", "price : Money", "count : Int\ncount = 2\n\nprice : Money")
    assert shop.rechecked() == []


def test_body_edit(shop):
    shop.edit("Cart", "price = 3", "price = 4")
    assert shop.rechecked() == ["Cart.price"]


def test_new_export(shop):
    shop.edit("Cart", "count : Int", "tax : Int\ntax = 1\n\ncount : Int")
    assert shop.rechecked() == ["Cart.tax"]


def test_unused_import(shop):
    shop.module("Extra", "type alias Spare = Int\n")
    shop.edit("Main", "import Cart", "import Cart\nimport Extra")
    assert shop.rechecked() == []


def test_signature_change_reaches_direct_users_only(shop):
    shop.edit("Cart", "price : Money", "price : Int")
    assert shop.rechecked() == ["Cart.double", "Cart.price", "Main.total"]


def test_respaced_signature_reaches_no_user(shop):
    shop.edit("Cart", "price : Money", "price :   Money")
    assert shop.rechecked() == ["Cart.price"]


def test_alias_behind_a_signature(shop):
    shop.edit("Cart", "Money = Int", "Money = Bool")
    assert shop.rechecked() == ["Cart.double", "Cart.price", "Main.total"]
    assert shop.errors() == [("Cart.price", "type-mismatch"), ("Main.total", "type-mismatch")]


def test_failed_lookup_is_an_input(shop):
    shop.edit("Main", "Cart.count", "Cart.weight")
    assert shop.errors() == [("Main.size", "unknown-name")]
    shop.edit("Cart", "count : Int", "weight : Int\nweight = 1\n\ncount : Int")
    assert shop.rechecked() == ["Cart.weight", "Main.size"]
    assert shop.errors() == []


def test_error_moves_with_its_item(shop):
    shop.edit("Main", "size = Cart.count", "size = True")
    (before,) = shop.check().diagnostics
    shop.edit("Main", "total : Int", "\n\ntotal : Int")
    outcome = shop.check()
    assert outcome.checked == []
    assert outcome.diagnostics[0].region.line == before.region.line + 2


def test_explains_why(shop):
    shop.edit("Cart", "count : Int", "count : Money")
    reasons = [(c.item, c.cause, c.name) for c in shop.check().checked]
    assert reasons == [("Cart.count", "edited", ""), ("Main.size", "input", "Cart.count")]


def test_long_lived_workspace_needs_no_cache(shop):
    workspace = shop.workspace(use_cache=False)
    assert len(workspace.check([]).checked) == 6
    shop.edit("Cart", "price = 3", "price = 4")
    assert [checked.item for checked in workspace.check([]).checked] == ["Cart.price"]


def test_new_constructor_reaches_only_those_that_match(elm):
    elm.module("Tone", "type Tone = Soft | Loud\n")
    elm.module(
        "Main",
        """
        import Tone exposing (Tone(..))

        make : Tone
        make = Soft

        match : Tone -> Int
        match tone =
            case tone of
                Soft -> 1
                Loud -> 2
        """,
    )
    elm.check()
    elm.edit("Tone", "Loud", "Loud | Shrill")
    assert elm.rechecked() == ["Main.match"]
    assert elm.errors() == [("Main.match", "missing-patterns")]


def test_new_item_that_a_local_now_shadows(elm):
    elm.module("Main", "keep : Int -> Int\nkeep size = size\n\nother : Int\nother = 1\n")
    elm.check()
    elm.edit("Main", "other : Int", "size : Int\nsize = 1\n\nother : Int")
    assert elm.rechecked() == ["Main.keep", "Main.size"]
    assert elm.errors() == [("Main.keep", "shadowed-name")]


@pytest.fixture
def unannotated(elm):
    elm.module("Util", 'label = "a"\n\nshout = label ++ "!"\n')
    elm.module("Main", "import Util\n\ntext : String\ntext = Util.shout\n")
    assert elm.errors() == []
    return elm


def test_same_inferred_scheme_stops_the_wave(unannotated):
    unannotated.edit("Util", '"a"', '"b"')
    assert unannotated.rechecked() == ["Util.label"]


def test_new_inferred_scheme_goes_on(unannotated):
    unannotated.edit("Util", 'label ++ "!"', "[ label ]")
    assert unannotated.rechecked() == ["Main.text", "Util.shout"]
    assert unannotated.errors() == [("Main.text", "type-mismatch")]


def test_stored_inferred_scheme_serves_an_edited_user(unannotated):
    unannotated.edit("Main", "Util.shout", "Util.label")
    assert unannotated.rechecked() == ["Main.text"]


def test_cycle_is_inferred_again_together(elm):
    elm.module("Main", "even n = n == 0 || odd (n - 1)\n\nodd n = even n\n\napart = 1\n")
    elm.check()
    elm.edit("Main", "n == 0", "n == 1")
    assert elm.rechecked() == ["Main.even", "Main.odd"]
