"""One slip gives one error, and the errors that do not follow from it are still found."""

import pytest

USES_SET = "x : Set Int\nx = Set.empty\n"
USES_RECORD = "f : M -> Int\nf m = m.b\nx : M\nx = { a = 1, b = 2 }\ny = M 1 2\n"
USES_PARAMETER = "f : M Int -> Int\nf _ = 1\ny : M Int\ny = M 1\n"
SLIPS = {
    "misspelt-import-keyword": ("import Dict\nimprot Set exposing (Set)\n" + USES_SET, 4),
    "imports-below-a-broken-one": ("improt Dict\nimport Array\nimport Set\nx = Set.empty\n", 3),
    "misspelt-module": ("import Sett exposing (Set)\n" + USES_SET, 3),
    "misspelt-imported-name": ("import Set exposing (Sett)\n" + USES_SET, 3),
    "unclosed-import": ("import Set exposing (Set\n" + USES_SET, 3),
    "late-imports": ("y = 1\nimport Dict\nimport Set exposing (Set)\n" + USES_SET, 4),
    "union-written-as-alias": ("type alias T = A | B\nx : T\nx = B\n", 3),
    "alias-written-as-union": ("type M = { a : Int, b : Int }\n" + USES_RECORD, 3),
    "repeated-field": ("type alias M = { a : Int, a : Int }\n" + USES_RECORD, 3),
    "repeated-type": ("type T = A\ntype T = A | B\nx = B\n", 4),
    "lost-type-keyword": ("y = 1\nT = A | B\nx : T\nx = A\n", 4),
    "alias-without-its-parameter": ("type alias M = { a : x }\n" + USES_PARAMETER, 3),
    "union-without-its-parameter": ("type M = M x\n" + USES_PARAMETER, 3),
    "lost-parentheses": ("type T = A Maybe Int\nf (A m) = m\nx = A Nothing\n", 3),
    "lost-colon": ("f Int -> Int\nf a = a\nx = f 1\n", 3),
    "lost-arrow": ("f : Int Maybe Int -> Int\nf a b = a\nx = f 1 Nothing\n", 3),
    "annotation-of-another-name": ("data : Int\nother = 1\nf data = data\n", 3),
    "arms-in-the-first-column": ("f x = case x of\nTrue -> 1\nFalse -> 2\n", 3),
    "broken-unannotated-item": ('f x = (x +\ng = f 1 2\nh = g ++ "s"\n', 3),
}


def places(elm):
    return [(found.path, found.region.line) for found in elm.check(use_cache=False).diagnostics]


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_is_reported_once_and_hides_no_other_error(elm, name):
    text, line = SLIPS[name]
    elm.module("Main", text + "wrong : Int\nwrong = 'c'\n")
    assert places(elm) == [("src/Main.elm", line), ("src/Main.elm", text.count("\n") + 4)]


def test_a_header_without_its_keyword_does_not_make_the_imports_late(elm):
    elm.write("src/Main.elm", "Main exposing (..)\nimport Dict\nimport Set\nx = Set.empty\n")
    assert places(elm) == [("src/Main.elm", 1)]


def test_importers_get_what_a_misspelt_export_meant_and_are_checked_against_it(elm):
    elm.module("Page", "type Msg = Go\nview : Int\nview = 1\n", exposing="Mgs(..), veiw")
    elm.module("Main", "import Page exposing (Msg(..), view)\nx = ( Go, view )\ny = not view\n")
    assert places(elm) == [("src/Main.elm", 5), ("src/Page.elm", 1), ("src/Page.elm", 1)]


def test_importers_keep_the_constructors_of_a_type_that_lost_its_keyword(elm):
    elm.module("Page", "view = 1\nMsg = Go | Stop\n", exposing="Msg(..), view")
    elm.module("Main", "import Page\nx = [ Page.Go, Page.Stop ]\n")
    assert places(elm) == [("src/Page.elm", 4)]


def test_mending_one_error_uncovers_the_unknown_name_that_it_excused(elm):
    elm.module("Main", "import Set exposing (Sett)\nx = empty\n")
    assert elm.errors() == [(None, "unknown-name")]
    elm.edit("Main", "Sett", "Set")
    assert elm.errors() == [("Main.x", "unknown-name")]
