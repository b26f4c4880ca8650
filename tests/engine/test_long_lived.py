"""A workspace that stays up answers as a fresh one would, whatever it skips."""

import random

import pytest

TEXTS = [
    "x : Int\nx = 1\n",
    "x : Int\nx = 2\n",
    "x : Bool\nx = True\n",
    "import {0}\nx : Int\nx = {0}.x\n",
    "import {0}\nx : Bool\nx = {0}.x\n",
    "import {0}\nx = {0}.x\n",
    "import {0} as Other\nx : Int\nx = Other.x\n",
    None,
]


@pytest.mark.parametrize("use_cache", [False, True])
def test_random_edits_saved_and_unsaved(project, use_cache):
    choose = random.Random(7).choice
    project.module("Main", "import A\nx : Int\nx = A.x\n")
    workspace, unsaved = project.workspace(use_cache=use_cache), {}
    for _ in range(60):
        name, text = choose("ABC"), choose(TEXTS)
        file = project.file(name)
        unsaved.pop(str(file), None)
        if text is None:
            file.unlink(missing_ok=True)
        else:
            header = f"module {name} exposing (..)\n" * (project.suffix == ".elm")
            data = (header + text.format(choose("ABC"))).encode()
            if choose([False, True]):
                unsaved[str(file)] = data
            else:
                file.write_bytes(data)
        kept = workspace.check([], dict(unsaved), needs_program=True)
        fresh = project.workspace(use_cache=False).check([], unsaved)
        assert [each.data for each in kept.diagnostics] == [each.data for each in fresh.diagnostics]
        assert workspace.is_current()


def test_a_file_beside_the_whole_project_is_checked_too(elm):
    elm.module("Main", "x : Int\nx = True\n")
    elm.write("Loose.elm", "y : Int\ny = True\n")
    assert [each.path for each in elm.check(".", "Loose.elm").diagnostics] == [
        "Loose.elm",
        "src/Main.elm",
    ]
