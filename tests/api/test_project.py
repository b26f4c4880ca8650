"""The long-lived `Project`."""

import json
from contextlib import suppress

import pytest

from typecheck_build import CannotCheckError, Project, show

LIB = "size : Int\nsize = 1\n\nname : Int\nname = 2\n"
MAIN = "import Lib\n\nx : Int\nx = Lib.size\n\ny : Int\ny = Lib.name\n"


@pytest.fixture(params=[True, False], ids=["cached", "uncached"])
def opened(project, request):
    project.module("Lib", LIB)
    project.module("Main", MAIN)
    return Project(project.root, use_cache=request.param)


def test_each_check_says_which_items_changed(project, opened):
    assert opened.check().changed == sorted(opened.items())
    assert opened.check().changed == []
    for old, new, changed in [
        ("size = 1", "size = 3", ["Lib.size"]),
        ("size = 3", "size = 1", ["Lib.size"]),  # the cache knows this one already
        ("size : Int", "\n\nsize : Int", []),
        ("name : Int", "name : Bool", ["Lib.name", "Main.y"]),
        ("size : Int\nsize", "area : Int\narea", ["Lib.area", "Lib.size", "Main.x"]),
    ]:
        project.edit("Lib", old, new)
        assert opened.check().changed == changed
    project.file("Main").unlink()
    assert opened.check().changed == ["Main.x", "Main.y"]


def test_unsaved_text_stands_for_a_file_in_one_check(project, opened):
    opened.check()
    text = project.file("Lib").read_text().replace("Int\nsize = 1", "Bool\nsize = True")
    report = opened.check({f"src/Lib{project.suffix}": text})
    assert [each.item for each in report.diagnostics] == ["Main.x"]
    assert show(opened.scheme("Lib.size")) == "Bool"
    assert (opened.tree("Main.x"), opened.tree_json("Main.x")) == (None, None)
    report = opened.check()
    assert (report.diagnostics, report.changed) == ([], ["Lib.size", "Main.x"])


def test_a_tree_has_positions_in_its_file_and_the_json_of_the_command(project, opened):
    body = opened.tree("Main.y").children[-1]
    assert project.file("Main").read_text()[body.start : body.end] == body.use.item == "Lib.name"
    shown = project.tcb("show", "Main.y", "--output-format", "json").stdout
    assert json.loads(opened.tree_json("Main.y")) == json.loads(shown)


def test_a_question_survives_an_edit_since_the_check(project, opened):
    opened.check()
    project.edit("Main", "x = Lib.size", "x = Lib.name")
    assert opened.tree("Main.y").children[-1].use.item == "Lib.name"
    assert opened.check().changed == ["Main.x"]
    project.file("Lib").unlink()
    with suppress(KeyError):  # unless its text was still in memory
        opened.tree("Lib.size")
    assert "unknown-module" in [each.code for each in opened.check().diagnostics]


def test_what_is_missing_is_named(project, opened):
    for question in (opened.scheme, opened.tree):
        with pytest.raises(KeyError, match=r"Main\.nothing"):
            question("Main.nothing")
    project.write("tcb.toml", "jobs = 0")
    with pytest.raises(CannotCheckError, match="jobs"):
        opened.check()
