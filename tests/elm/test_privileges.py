"""What only packages by `elm` and `elm-explorations` may do: operators, kernel values, effects."""

import pytest

OPERATOR = "infix left 5 (+++) = first\nfirst a _ = a\n"
MANAGER = """\
effect module Main where { command = PendingModule } exposing (start)
import Platform exposing (Router, Task)
type PendingModule msg = PendingModule msg
start message = command (PendingModule message)
cmdMap f (PendingModule message) = PendingModule (f message)
init : Task Never Int
init = Elm.Kernel.Jobs.init
onEffects : Router msg () -> List (PendingModule msg) -> Int -> Task Never Int
onEffects _ _ _ = init
onSelfMsg _ () _ = init
"""


@pytest.fixture
def official(package, configure):
    configure(name="elm/jobs")
    return package


def variants(project):
    return [found.problem.variant for found in project.check(use_cache=False).diagnostics]


@pytest.mark.parametrize(
    "text", [f"module Main exposing (..)\n{OPERATOR}", MANAGER], ids=["operator", "effects"]
)
def test_other_authors_lack_the_privilege(package, configure, text):
    package.write("src/Main.elm", text)
    assert variants(package) != []
    configure(name="elm-explorations/jobs")
    assert variants(package) == []


def test_an_operator_serves_only_importers(official):
    official.module("Ops", OPERATOR + "here = 1 +++ 2\n")
    official.module("Main", "import Ops exposing ((+++))\nthere = 1 +++ 2\n")
    assert official.errors() == [("Ops.here", "unknown-name")]


@pytest.mark.parametrize(
    ("old", "new", "variant"),
    [
        ("cmdMap", "subMap", "manager-lacks"),
        ("PendingModule (f message)", "f message", "manager-type"),
        ("-> Int ->", "-> Char ->", "manager-type"),
        ("onSelfMsg _ () _", "onSelfMsg _ ( _, _ ) _", "manager-type"),
        ("command = PendingModule", "command = Work", "type"),
        ("(start)", "(command)", "export"),
    ],
)
def test_a_faulty_effect_manager(official, old, new, variant):
    official.write("src/Main.elm", MANAGER.replace(old, new))
    assert variants(official) == [variant]
