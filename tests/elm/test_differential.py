"""The parts of tools/differential that need no compiler."""

import sys
from pathlib import Path
from random import Random

import pytest

sys.path.append(str(Path(__file__).parents[2] / "tools"))

from differential import mutators
from differential.checkers import Fault, Verdict
from differential.fixes import edited, is_gone
from differential.source import Source
from differential.trial import Trial

TEXT = """\
module Main exposing (..)
import Dict
{- a {- nested -} comment
in = 1 -}
size : Maybe Int -> Int
size box =
    case box of
        Just n ->
            max (n + 1) box.low
        Nothing ->
            0
other = "x -- y"
"""
SOURCE = Source(TEXT)


@pytest.mark.parametrize(
    ("mutator", "at", "old", "new"),
    [
        (mutators.swap_arguments, "(n", "(n + 1) box.low", "box.low (n + 1)"),
        (mutators.drop_argument, "box.low", " box.low", ""),
        (mutators.drop_arm, "Just", "Just n ->\n            max (n + 1) box.low", ""),
        (mutators.drop_import, "import", "import Dict", ""),
        (mutators.drop_annotation, "size :", "size : Maybe Int -> Int", ""),
        (mutators.drop_keyword, "of\n", "box of", "box "),
        (mutators.drop_bracket, "(n", "(n", "n"),
        (mutators.change_field, ".low", ".low", ".lowx"),
    ],
)
def test_a_mutator_edits_just_its_part(mutator, at, old, new):
    index = [token.start for token in SOURCE.tokens].index(TEXT.index(at))
    assert mutator(SOURCE, index, Random(0)).apply(TEXT) == TEXT.replace(old, new)


def test_mutants_follow_from_the_seed_use_every_mutator_and_spare_comments():
    mutants = [mutators.mutate(SOURCE, Random(seed)) for seed in range(150)]
    assert mutants == [mutators.mutate(SOURCE, Random(seed)) for seed in range(150)]
    assert {name for name, _ in mutants} == {mutator.__name__ for mutator in mutators.MUTATORS}
    for _, edit in mutants:
        assert edit.apply(TEXT) != TEXT
        assert "comment\nin = 1 -}" in edit.apply(TEXT)


@pytest.mark.parametrize(
    ("lines", "outcome", "further"),
    [([], "verdict-differs", 0), ([5], "same-blame", 0), ([12], "blame-differs", 1)],
)
def test_blame_goes_by_declaration_with_its_annotation(lines, outcome, further):
    elm = Verdict("refused", [Fault("Main.elm", 9, 9, "")])
    tcb = Verdict("refused" if lines else "passed", [Fault("Main.elm", n, n, "") for n in lines])
    trial = Trial("change_name", "Main.elm", 9, {"Main.elm": SOURCE}, elm, tcb)
    assert (trial.outcome(), len(trial.further())) == (outcome, further)


@pytest.mark.parametrize(
    ("title", "count", "marks"),
    [
        ("UNFINISHED LET", 1, ["syntax", "syntax-gives-1"]),
        ("UNFINISHED LET", 3, ["syntax", "syntax-gives-3", "flood"]),
        ("NAMING ERROR", 3, []),
    ],
)
def test_errors_are_counted_where_the_compiler_finds_a_syntax_error(title, count, marks):
    elm = Verdict("refused", [Fault("Main.elm", 9, 9, title)])
    tcb = Verdict("refused", [Fault("Main.elm", 9, 9, "syntax-error")] * count)
    trial = Trial("drop_keyword", "Main.elm", 9, {"Main.elm": SOURCE}, elm, tcb)
    assert trial.marks() == ["mutants", "same-blame", *marks]


def test_the_edits_of_a_fix_all_refer_to_the_text_before_it():
    first = {"line": 1, "column": 1, "end_line": 1, "end_column": 1, "text": "import A\n"}
    second = {"line": 2, "column": 5, "end_line": 2, "end_column": 6, "text": "A.b"}
    assert edited("x = 1\ny = b\n", [first, second]) == "import A\nx = 1\ny = A.b\n"


@pytest.mark.parametrize(("code", "gone"), [("syntax-error", False), ("type-mismatch", True)])
def test_an_error_is_not_gone_if_its_fix_only_moves_it(code, gone):
    before = Verdict("refused", [Fault("Main.elm", 9, 9, "syntax-error")])
    after = Verdict("refused", [Fault("Main.elm", 10, 10, code)])
    assert is_gone({"path": "Main.elm", "code": "syntax-error"}, before, after) == gone
