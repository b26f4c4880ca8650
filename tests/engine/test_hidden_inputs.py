"""Inputs that are easy to miss, because they change neither an import's name nor a signature."""

import os
import time

import pytest

from typecheck_build.engine.outcome import Observer

BROKEN = 'value : Int\nvalue = "text"\n'
MISSPELT = "one : Int\none = 1\n\nvalue : Int\nvalue = missing\n"


class Meddler(Observer):
    """Changes the project once, after the first module is checked and before advice is given."""

    def __init__(self, change):
        self.changes = [change]

    def settled(self, location, diagnostics):
        while self.changes:
            self.changes.pop()()


def check_while(project, change):
    workspace = project.workspace(jobs=1)
    workspace.options.observer = Meddler(change)
    return workspace.check([])


def test_writing_out_an_implicit_import_that_clashes_is_seen(elm):
    elm.module("List", "one = 1")
    elm.module("Main", "two = 2")
    before = elm.errors()
    elm.edit("Main", "two = 2", "import List\n\ntwo = 2")
    assert elm.errors() == elm.errors(use_cache=False) != before


def test_a_clash_with_an_implicit_import_is_reported_when_one_file_is_named(elm):
    elm.module("List", "one = 1")
    elm.module("Main", "two = 2")
    assert elm.errors("src/Main.elm") == [(None, "ambiguous-name")]


@pytest.mark.parametrize(
    "text",
    ["main = 1", " main = 1", "\tmain = 1", "port main : Int", "{- a -}main = 1", "\rmain = 1"],
)
def test_skimming_and_outlining_agree_on_what_is_a_program(elm, text):
    elm.module("Other", BROKEN)
    elm.write("src/Main.elm", "module Main exposing (..)\n\none = 1\n")
    elm.check()
    for body in (f"{text}\n\none = 1\n", f"one = 1\n\n{text}\n"):
        elm.write("src/Main.elm", f"module Main exposing (..)\n\n{body}")
        assert elm.check().extent.unreached == elm.check(use_cache=False).extent.unreached


def test_a_file_that_vanishes_during_a_run_restarts_it(elm):
    elm.module("Main", "two = 2")
    elm.module("Other", "import Main\n\n" + MISSPELT)
    time.sleep(0.1)  # so that the next run trusts the file's stamp, and reads it late
    elm.check()
    elm.edit("Main", "two = 2", "two = 2\n\nthree = 3")
    assert check_while(elm, elm.file("Other").unlink).files == 1


def test_a_file_that_vanishes_before_it_gets_advice_restarts_the_run(elm):
    elm.module("Main", "two = 2")
    elm.module("Other", "import Main\n\n" + MISSPELT)
    elm.check()
    elm.edit("Other", "= 1", "= 2")
    assert check_while(elm, elm.file("Other").unlink).diagnostics == []


def test_a_module_that_appears_before_advice_is_seen_by_the_next_run(elm):
    elm.module("Main", MISSPELT)
    time.sleep(0.1)  # so that the folder's stamp is trusted
    elm.check()
    elm.edit("Main", "= 1", "= 2")
    check_while(elm, lambda: elm.module("Late", BROKEN))
    assert ("Late.value", "type-mismatch") in elm.errors()


def test_a_folder_that_becomes_readable_is_searched(tcb, monkeypatch):
    tcb.module("Main", "one : Int\none = 1")
    closed = str(tcb.write("src/scripts/broken.tcb", BROKEN).parent)
    scandir, access = os.scandir, os.access

    def refusing(path):
        if path == closed:
            raise PermissionError(13, "Permission denied")
        return scandir(path)

    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", refusing)
        patch.setattr(os, "access", lambda path, mode: path != closed and access(path, mode))
        assert tcb.errors() == []
    assert tcb.errors() == tcb.errors(use_cache=False) != []
