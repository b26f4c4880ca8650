"""A damaged declaration gives one error, in its module and in those that import it."""

import re

import pytest

COLOR = """\
type Color
    = Red
    | Blue


type alias Pen = { color : Color }


mix : Color -> Color -> Color
mix a b =
    a


favourite : Color
favourite =
    mix Red Blue


wrong : Int
wrong = Red
"""
MAIN = """\
import Color exposing (Pen, mix)

pen : Pen
pen = { color = mix Color.Blue Color.favourite }

red : Color.Color
red = Color.Red
"""
MIX = "mix : Color -> Color -> Color\nmix a b =\n    a\n"
SLIPS = {
    "misspelt-type": ("type Color", "tpye Color"),
    "capitalised-type": ("type Color", "Type Color"),
    "foreign-word-for-type": ("type Color", "data Color"),
    "lost-type": ("type Color", "Color"),
    "misspelt-type-before-alias": ("type alias", "typ alias"),
    "misspelt-alias": ("type alias", "type alais"),
    "capitalised-alias": ("type alias", "type Alias"),
    "lost-type-before-alias": ("type alias", "alias"),
    "lost-type-leaves-its-space": ("type alias", " alias"),
    "joined-keywords": ("type alias", "typealias"),
    "lost-equals-of-a-type": ("= Red", "Red"),
    "lost-bar": ("| Blue", "  Blue"),
    "lost-bar-on-one-line": ("Red\n    | Blue", "Red Blue"),
    "unclosed-record": ("Color }", "Color"),
    "indented-definition": ("mix a b", "  mix a b"),
    "indented-item": (MIX, re.sub("(?m)^(?=.)", "    ", MIX)),
    "capitalised-item": (MIX, MIX.replace("mix", "Mix")),
    "capitalised-definition": ("mix a b", "Mix a b"),
    "body-in-the-first-column": ("    mix Red", "mix Red"),
    "argument-in-the-first-column": ("Red Blue\n", "Red\nBlue\n"),
    "short-annotation": ("Color -> Color -> Color", "Color -> Color"),
    "conflict-in-a-body": ("    a\n", "<<<<<<< ours\n    a\n=======\n    b\n>>>>>>> theirs\n"),
    "conflict-in-a-type": ("    | Blue\n", "<<<<<<< a\n    | Blue\n=======\n    | B\n>>>>>>> b\n"),
    "conflict-of-items": (MIX, f"<<<<<<< a\n{MIX}||||||| base\n=======\n{MIX}>>>>>>> b\n"),
    "conflict-of-definitions": (
        "mix a b =\n    a\n",
        "<<<<<<< a\nmix a b = a\n=======\n>>>>>>> b\n",
    ),
    "conflict-of-annotations": (
        "favourite : Color\n",
        "<<<<<<< a\nfavourite : Color\n=======\nfavourite : Pen\n>>>>>>> b\n",
    ),
    "stray-marker": (MIX, f"{MIX}>>>>>>> theirs\n"),
    "conflict-of-imports": ("type Color", "<<<<<<< a\nimport A\n=======\n>>>>>>> b\ntype Color"),
}


def places(project):
    """Also holds a cached run to an uncached one."""
    cached, fresh = project.check().diagnostics, project.check(use_cache=False).diagnostics
    assert [each.data for each in cached] == [each.data for each in fresh]
    return [(each.module, each.item if each.item == "Color.wrong" else None) for each in fresh]


def assert_one_more_error(project, slip, exposing):
    project.module("Main", MAIN)
    project.module("Color", COLOR, exposing)
    assert places(project) == [("Color", "Color.wrong")]
    project.edit("Color", *SLIPS[slip])
    # A damaged type takes with it the error that mentions its constructor.
    assert places(project) in ([("Color", None)], [("Color", None), ("Color", "Color.wrong")])


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_gives_one_error(project, slip):
    assert_one_more_error(project, slip, "..")


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_gives_one_error_under_a_list_of_exports(elm, slip):
    assert_one_more_error(elm, slip, "Color(..), Pen, mix, favourite")


def test_a_file_that_is_indented_as_a_whole_gives_one_error(project):
    project.module("Main", MAIN)
    file = project.module("Color", COLOR)
    file.write_text(re.sub("(?m)^", "  ", file.read_text()))
    assert places(project) == [("Color", None)]


@pytest.mark.parametrize("slip", ["", "prot"])
def test_a_header_that_lost_its_port_gives_one_error(elm, slip):
    elm.write("src/Main.elm", f"{slip} module Main exposing (..)\nport send : Int -> Cmd msg\n")
    assert elm.errors() == [(None, "syntax-error")]


@pytest.mark.parametrize("rest", ["{-| Docs. -}\nimport Set\n", "of the docs\nand more.\n-}\n"])
def test_a_conflict_around_the_header_gives_one_error(elm, rest):
    header = "module Main exposing (..)\n"
    elm.write("src/Main.elm", f"<<<<<<< a\n{header}=======\n{header}>>>>>>> b\n{rest}x = 1\n")
    assert elm.errors() == [(None, "syntax-error")]


def test_a_lost_header_keyword_does_not_make_the_modules_doc_comment_stray(elm):
    elm.write("src/Main.elm", "Main exposing (..)\n{-| Of all. -}\n{-| Of x. -}\nx = 1\n")
    assert elm.errors() == [(None, "syntax-error")]


def test_an_annotation_under_the_name_of_an_import_blames_no_caller(elm):
    elm.module("Main", "not : Int\nsize = 1\nx = not True\n")
    assert elm.errors() == [(None, "missing-definition")]


def test_a_misspelt_import_gives_one_error(project):
    project.module("Color", COLOR)
    project.module("Other", "one : Int\none = 1\n")
    project.module("Main", MAIN.replace("import", "improt").replace("\n\n", "\nimport Other\n", 1))
    assert places(project) == [("Color", "Color.wrong"), ("Main", None)]


def test_a_damaged_type_hides_no_unrelated_unknown_name(project):
    project.module("Main", "tpye T = A | B\n\nx : T\nx = nothing\n")
    assert [code for _, code in project.errors()] == ["syntax-error", "unknown-name"]


def test_a_file_that_is_indented_with_tabs_gives_one_error(elm):
    elm.module("Main", MAIN)
    elm.module("Color", COLOR.replace("    ", "\t"))
    assert places(elm) == [("Color", None)]


def test_a_comment_that_lost_its_opener_gives_one_error(elm):
    elm.module("Main", "x = 1\n\n\nDoubles it, and\nthen some more\nof the same.\n-}\ny = x\n")
    assert elm.errors() == [(None, "syntax-error")]


@pytest.mark.parametrize(
    "text",
    [
        "type U = U\ntypo U = 1\nx = typo U\n",
        "alias = 1\nimports a = alias\n",
        "f =\n let\n\n\n  a = 1\n\n\n  b = 2\n in\n a + b\n",
        "f =\n {\n a = 1,\n b = 2\n }\n",
        's = """\n<<<<<<< a\n"""\n{-\n=======\n-}\nt = s\n',
    ],
)
def test_sound_code_that_looks_damaged_passes(elm, text):
    elm.module("Main", text)
    assert elm.errors() == []
