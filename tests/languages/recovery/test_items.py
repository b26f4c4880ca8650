"""Errors inside one item. A comment ends each line on which one starts, with its variant."""

import re

import pytest

from typecheck_build.report.wording.fixes import title

ELM = {
    "two-arms": """
        f : Int -> Int
        f n =
            case n of
                0 ->
                    (1 + 2 -- unclosed
                1 ->
                    'c' -- annotation
                _ ->
                    if n > 0 then 1 -- unclosed
    """,
    "definition-and-body": """
        f =
            let
                a = [ 1, 2 -- unclosed
                b = nothing -- value
                c : (Int -- unclosed
                c = 1
            in
            a b c ) -- unopened
    """,
    "elements": """
        f =
            [ max (1 2 -- unclosed
            , unknown -- value
            , max 1 = 2 -- reserved-symbol
            ]
    """,
    "branches": """
        f a =
            if a then
                1 + -- cut-short
            else if a then
                (2 -- unclosed
            else
                3
    """,
    "two-holes-on-a-line": """
        f a = ( a., List. ) -- field-dot dot
    """,
    "head-of-an-arm-and-a-later-body": """
        f n =
            case n of
                Just (x -> x -- unclosed
                Nothing -> 1 ] -- unopened
    """,
    "signature-and-body": """
        f : (Int -> Int -- unclosed
        f n = nothing -- value
    """,
    "arm-without-a-body": """
        f n =
            case n of
                True -> -- cut-short

                False ->
                    1
    """,
    "inner-list-takes-the-closer": """
        f =
            [ List.concat
                [ [ 1 ] -- unclosed
                , [ 2 ]
            , []
            ]
    """,
    "inner-list-loses-its-opener": """
        f =
            [ identity 1 ] -- unopened
            , [ 2 ]
            ]
    """,
    "inner-if-takes-the-else": """
        f a =
            if a then
                if a then -- unclosed
                    1
            else
                2
    """,
    "lost-let": """
        f =
            a = 1 -- no-opener
            in
            a
    """,
    "swallowed-definition": """
        f =
            let
                a = 1
                    b = 2 -- reserved-symbol
            in
            a + b
    """,
    "swallowed-arm": """
        f n =
            case n of
                True -> 1
                    False -> 2 -- reserved-symbol
    """,
    "lost-comma-in-a-record": """
        f : { a : Int, b : Int }
        f =
            { a = 1
              b = 2 -- reserved-symbol
            }
    """,
    "lost-equals": """
        f : Int -> Int
        f n
            max n 1 -- unfinished
    """,
    "annotation-without-its-result": """
        f : Int -> -- cut-short
        f n = n
    """,
    "conditional-operator": """
        f n =
            n ? 1 : 2 -- reserved-symbol
    """,
    "bad-literals": """
        f n =
            case n of
                0 -> "a\\q" -- escape
                1 -> 'ab' -- character-length
                _ -> 1. -- number-dot
    """,
}
TCB = {
    "two-arms": """
        f : Int -> Int
        f n = case n of
          | 0 -> (add 1 2 -- unclosed
          | 1 -> "text" -- annotation
          | _ -> if True then 1 -- unclosed
          end
    """,
    "binding-and-body": """
        f : Int
        f = let
            a = [1, 2; -- unclosed
            b = nothing -- value
          in add a (b -- unclosed
    """,
    "signature-and-body": """
        f : (Int -> Int -- unclosed
        f n = nothing -- value
    """,
    "lost-end": """
        f : Bool -> Int
        f b = case b of -- unclosed
          | True -> case b of | True -> 1 | False -> 2
          | False -> 3
          end
    """,
    "lost-case": """
        f : Bool -> Int
        f b = case b of
          | True -> b of | True -> 1 | False -> 2 end -- unopened
          | False -> 3
          end
    """,
    "lost-semicolon": """
        f : Int
        f = let a = 1
                b = 2 -- unexpected
            in add a b
    """,
    "lost-bar": """
        f : Bool -> Int
        f b = case b of | True -> 1 False -> 2 end -- unexpected
    """,
    "without-a-signature": """
        f n = add n (1 -- unclosed
    """,
}
# The sound text, what is written in place of a part of it, and the title of the fix.
ELM_FIXES = [
    ("f a =\n    if a then\n        1\n    else\n        2", " then", "", "Insert `then`"),
    ("f a =\n    case a of\n        _ ->\n            2", " of", "", "Insert `of`"),
    ("f =\n    let\n        a = 1\n    in\n    a", "in\n    ", "", "Insert `in`"),
    ("f a = if a then 1 else 2", "else", "esle", "Change to `else`"),
    ("f a = if a then 1 else if a then 2 else 3", "else if", "elif", "Change to `else if`"),
    ("f a = case a of _ -> 1", "case", "Case", "Change to `case`"),
    ("f a = case a of _ -> 1", "->", "=>", "Change to `->`"),
    ("f = identity (\\a -> a)", "\\", "", "Change to `\\a ->`"),
    ("f : Int\nf = 1", ":", "::", "Remove `:`"),
    ("f = { a = 1 }", "a =", "a :", "Change to `=`"),
    ("f = [ 1, 2 ]", "2", "2,", "Remove `,`"),
    ("f a =\n    case a of\n        1 -> 1\n        _ -> 2", " _", "_", "Align this line"),
    (
        "f =\n    let\n        a = 1\n        b = 2\n    in\n    b",
        " b =",
        "  b =",
        "Align this line",
    ),
    ("type alias R = { a : Int }", ":", "=", "Change to `:`"),
    ("type alias R = { a : Int }", " alias", "", "Insert `alias`"),
    ("type alias R = { a : Int }", "type ", "", "Insert `type`"),
    ("type alias R = Int", "alias", "Alias", "Change to `alias`"),
    ("import Set exposing (Set)\nf = 1", "exposing", "exposng", "Change to `exposing`"),
    ("import Set exposing (Set)\nf = 1", "Set)", "Set,)", "Remove `,`"),
]
TCB_FIXES = [
    ("f : Int\nf = if True then 1 else 2", "then", "tehn", "Change to `then`"),
    ("f : {a : Int}\nf = {a = 1}", "a =", "a :", "Change to `=`"),
    ("f : List Int\nf = [1, 2]", "2", "2,", "Remove `,`"),
    ("foreign f : Int", "foreign", "foriegn", "Change to `foreign`"),
    ("type T = A", "type", "Type", "Change to `type`"),
]


def assert_marked(project, text):
    file = project.module("Main", text)
    expected = [
        (number, variant)
        for number, line in enumerate(file.read_text().split("\n"), 1)
        for marker in re.findall(r"-- ([a-z -]+)$", line)
        for variant in marker.split()
    ]
    found = project.check(use_cache=False).diagnostics
    assert [(each.region.line, each.problem.variant) for each in found] == expected


@pytest.mark.parametrize("name", ELM)
def test_elm(elm, name):
    assert_marked(elm, ELM[name])


@pytest.mark.parametrize("name", TCB)
def test_tcb(tcb, name):
    assert_marked(tcb, TCB[name])


def assert_restored(project, sound, old, new, expected):
    wanted = project.module("Main", sound).read_text()
    lines = project.module("Main", sound.replace(old, new, 1)).read_text().split("\n")
    [diagnostic] = project.check(use_cache=False).diagnostics
    [fix] = diagnostic.fixes
    [edit] = fix.edits
    line, region = lines[edit.region.line - 1], edit.region
    lines[region.line - 1] = line[: region.column - 1] + edit.text + line[region.end_column - 1 :]
    assert (title(fix), "\n".join(lines)) == (expected, wanted)


@pytest.mark.parametrize("case", ELM_FIXES)
def test_an_elm_fix_restores_the_text(elm, case):
    assert_restored(elm, *case)


@pytest.mark.parametrize("case", TCB_FIXES)
def test_a_tcb_fix_restores_the_text(tcb, case):
    assert_restored(tcb, *case)


def test_no_fix_guesses_where_a_bracket_closes(project):
    project.module("Main", "f : Int\nf = (g 1 2\n")
    [diagnostic] = project.check(use_cache=False).diagnostics
    assert diagnostic.fixes == []
