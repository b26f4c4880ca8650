"""`tcb check` as a user runs it."""

import json

import pytest

from typecheck_build.cli.main import COMMANDS
from typecheck_build.engine.cache.build import is_compiled


@pytest.fixture
def two(project):
    project.module("Good", "one : Int\none = 1\n")
    project.module("Deep.Bad", "import Good\n\ntwo : Bool\ntwo = Good.one\n")
    return project


def test_version_says_which_build(run, tmp_path):
    status, out, _ = run(tmp_path, "--version")
    assert (status, out.split()[-1]) == (0, "compiled" if is_compiled() else "interpreted")


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(run, tmp_path, command):
    status, out, _ = run(tmp_path, command, "--help")
    assert status == 0
    assert f"tcb {command}" in out.partition("examples:")[2]


def test_json(run, two):
    status, out, _ = run(two.root, "check", "--output-format", "json", "--explain")
    report = json.loads(out)
    (found,) = report["diagnostics"]
    assert (status, found["item"], found["code"]) == (1, "Deep.Bad.two", "type-mismatch")
    assert (found["path"], found["column"]) == (f"src/Deep/Bad{two.suffix}", 7)
    assert [entry["item"] for entry in report["checked"]] == ["Deep.Bad.two", "Good.one"]
    assert (report["stats"]["files"], report["stats"]["items_checked"]) == (2, 2)


def test_verifying_is_its_own_reason(run, two):
    run(two.root, "check")
    out = run(two.root, "check", "--verify-cache", "--explain")[1]
    assert "checked Good.one: the cache is being verified" in out


def test_a_path_means_its_modules_and_their_imports(run, two):
    assert run(two.root, "check", f"src/Good{two.suffix}")[0] == 0
    assert run(two.root, "check", "src/Deep")[0] == 1
    assert run(two.root.parent, "check", two.root.name)[0] == 1


def test_entries_narrow_the_project(run, two):
    two.write("tcb.toml", f'sources = ["src"]\nentries = ["src/Good{two.suffix}"]\n')
    assert run(two.root, "check")[0] == 0


def test_cache_goes_where_it_is_told(run, two, tmp_path):
    run(two.root, "check", "--no-cache")
    run(two.root, "check", "--cache-dir", str(tmp_path / "kept"))
    assert not (two.root / ".tcb_cache").exists()
    assert (tmp_path / "kept" / "CACHEDIR.TAG").exists()


def test_a_tilde_in_the_cache_folder_is_home(run, two, tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    two.write("tcb.toml", 'sources = ["src"]\ncache-dir = "~/set"\n')
    run(two.root, "check")
    run(two.root, "check", "--cache-dir=~/flag")
    assert (tmp_path / "set").is_dir() and (tmp_path / "flag").is_dir()


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["check", "Absent"], "Absent"),
        (["check", "-j", "0"], "whole number"),
        (["check", "--trace", "no/such/folder"], "no/such/folder"),
        (["chekc"], "chekc"),
        ([], "COMMAND"),
        (["cache"], "required: action\n"),
        (["impact"], "required: MODULE.name\n"),
    ],
)
def test_what_cannot_be_done_is_named(run, two, arguments, named):
    status, _, err = run(two.root, *arguments)
    assert status == 2
    assert named in err


def test_unknown_setting_names_the_nearest(run, two):
    two.write("tcb.toml", 'source = ["src"]\n')
    status, _, err = run(two.root, "check")
    assert status == 2
    assert "`sources`" in err


def test_nothing_to_check(run, tmp_path):
    assert run(tmp_path, "check")[0] == 2


@pytest.mark.parametrize("path", [".", "Main.elm"])
def test_elm_without_its_project_file_says_so(run, tmp_path, path):
    (tmp_path / "Main.elm").write_text("module Main exposing (..)\n")
    status, _, err = run(tmp_path, "check", path)
    assert status == 2
    assert "elm.json" in err
