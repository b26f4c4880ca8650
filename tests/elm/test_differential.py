"""The parts of tools/differential that need no compiler."""

import sys
from pathlib import Path
from random import Random

import pytest

sys.path.append(str(Path(__file__).parents[2] / "tools"))

from differential import mutators
from differential.checkers import Fault, Verdict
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
