"""Skimming a file for its imports gives what parsing it does, or gives up."""

import pytest

from typecheck_build.languages.elm.language import Elm
from typecheck_build.project.layout import ModuleFile
from typecheck_build.project.settings import Settings

FILE = ModuleFile("Main", "src/Main.elm", "/src/Main.elm", "", True)
LONG_COMMENT = "{-| " + "words\nimport Hidden\nvalue = 1\n" * 2000 + "-}\n"
USUAL = [
    "import A.B as C exposing (..)\nimport D\n",
    "import A{- glued -}exposing (x)\r\n-- import B\r\nimport C\r\n",
    LONG_COMMENT + "import A\n",
    "import A\n" * 1000 + "import B\n",
    "import A\nearly = 1\nimport B\n",
]
UNUSUAL = ["import\n  A\n", "import A.b\n", "import a\n", "import A\n{- open\n", "import A\nB\n"]


def both_ways(imports):
    elm, text = Elm(Settings()), f"module Main exposing (..)\n{imports}x = 1\n"
    parsed = [entry.module for entry in elm.outline(FILE, text).imports()]
    return elm.skim(FILE, text.encode()), parsed


@pytest.mark.parametrize("imports", USUAL, ids=range(len(USUAL)))
def test_agrees_with_the_parser(imports):
    skimmed, parsed = both_ways(imports)
    assert skimmed == parsed


@pytest.mark.parametrize("imports", UNUSUAL)
def test_leaves_the_unusual_to_the_parser(imports):
    assert both_ways(imports)[0] is None
