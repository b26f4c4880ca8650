"""`tcb unused`. Each patch must apply, leave a sound project, and leave nothing more to find."""

import json
import shutil
import subprocess
from contextlib import chdir, redirect_stderr, redirect_stdout
from io import StringIO

import pytest
from support.project import APPLICATION, TCB

from typecheck_build.cli.main import main

MAIN = """
main : Program () () ()
main =
    Platform.worker
        { init = \\_ -> ( always () USED, Cmd.none )
        , update = \\_ model -> ( model, Cmd.none )
        , subscriptions = \\_ -> Sub.none
        }
"""


def program(project, imports="", used="1", more="", exposing="main"):
    if project.suffix == ".tcb":
        return project.module("Main", f"{imports}\nmain : Int\nmain = {used}\n{more}")
    return project.module("Main", f"{imports}\n{MAIN.replace('USED', used)}{more}", exposing)


def configure(project, **changes):
    changes = {key.replace("_", "-"): value for key, value in changes.items()}
    project.write("elm.json", json.dumps({**APPLICATION, **changes}, indent=2))


def command(project, *arguments):
    """Runs it in this process, which has networkx loaded already."""
    out, err = StringIO(), StringIO()
    with chdir(project.root), redirect_stdout(out), redirect_stderr(err):
        status = main(list(arguments))
    return subprocess.CompletedProcess(arguments, status, out.getvalue(), err.getvalue())


def unused(project, *flags):
    run = command(project, "unused", "--output-format", "json", *flags)
    found = [f"{each['kind']} {each['name']}" for each in json.loads(run.stdout)["unused"]]
    assert run.returncode == (1 if found else 0)
    return found


def clean(project):
    if shutil.which("git") is None:
        pytest.skip("git is not installed")
    patch = subprocess.run([*TCB, "unused", "--diff"], cwd=project.root, capture_output=True).stdout
    subprocess.run(["git", "apply"], input=patch, cwd=project.root, check=True)
    assert project.errors() == []
    assert [each for each in unused(project) if not each.startswith("dependency")] == []


def test_nothing_unused(project):
    program(project)
    run = command(project, "unused")
    assert (run.returncode, run.stdout) == (0, "Nothing is unused in 1 file.\n")
    assert command(project, "unused", "--diff").stdout == ""


def test_dead_cycles_and_what_only_they_use(project):
    project.module("Only", "one : Int\none = 1\n")
    project.module("Orphan", "import Lib\ntwo : Int\ntwo = Lib.pong 1\n")
    lib = """
    import Only

    type Kept = Kept Inner | Spare
    type alias Inner = Int
    type Gone = Gone

    live : Int
    live = (\\_ -> 1) Spare

    ping : Int -> Int
    ping n = (\\_ -> pong Only.one) Gone

    pong : Int -> Int
    pong n = ping n
    """
    project.module("Lib", lib)
    program(project, "import Lib exposing (live, ping)", "live")
    assert unused(project) == [
        "import Only",
        "type Lib.Gone",
        "value Lib.ping",
        "value Lib.pong",
        "import Lib.ping",
        "module Only",
        "module Orphan",
    ]
    assert unused(project) == unused(project, "--no-cache", "-j2")
    clean(project)
    assert not project.file("Orphan").exists()


def test_an_index_made_after_a_plain_check_is_the_same_and_passes_verification(project):
    project.module("Lib", "type T = T\nf : T -> Int\nf _ = 1\ng : Int\ng = 2\n")
    program(project, "import Lib exposing (g)", "g")
    command(project, "check")
    assert unused(project) == unused(project) == ["type Lib.T", "value Lib.f"]
    assert command(project, "check", "--verify-cache").returncode == 0
    project.edit("Lib", "g = 2", "g = f T")
    assert unused(project) == []


def test_the_place_of_a_finding(elm):
    program(elm, more="\nspare : Int\nspare = 1\n")
    found = json.loads(command(elm, "unused", "--output-format", "json").stdout)
    place = {"path": "src/Main.elm", "line": 12, "column": 1}
    assert found == {"unused": [{"kind": "value", "name": "Main.spare", **place}]}


@pytest.mark.parametrize("format", ["full", "concise", "github", "sarif", "elm"])
def test_formats(elm, format):
    program(elm, more="\nspare : Int\nspare = 1\n")
    run = command(elm, "unused", "--output-format", format)
    assert run.returncode == 1
    assert "`Main.spare` is unused" in run.stdout + run.stderr
    if format in ("sarif", "elm"):
        json.loads(run.stdout or run.stderr)


LIB = """
module Lib exposing
    ( Config, Color(..), gone
    , inner, outer
    )

{-| A library.

@docs Config, gone, Color
@docs inner
@docs outer

-}

import Dict exposing (Dict) -- for `gone`
import Set as S exposing (Set, empty)


type alias Config =
    Int


type Color
    = Red


{-| Its doc comment goes with it.
-}
gone : Dict Int Int
gone =
    Dict.empty


inner : Int
inner =
    S.size S.empty


outer : Config
outer =
    inner


-- So does this line.
last =
    Red
"""
TIDY = """module Lib exposing
    ( Config
    , outer
    )

{-| A library.

@docs Config
@docs outer

-}

import Set as S


type alias Config =
    Int


inner : Int
inner =
    S.size S.empty


outer : Config
outer =
    inner
"""


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_the_patch_keeps_the_layout(elm, ending):
    elm.write("src/Lib.elm", LIB.strip().replace("\n", ending))
    program(elm, "import Lib", "Lib.outer")
    found = unused(elm)
    assert [each for each in found if each.startswith("export")] == ["export Lib.inner"]
    assert {"import Dict", "import Set.Set", "import Set.empty"} < set(found)
    clean(elm)
    assert elm.file("Lib").read_bytes().decode() == TIDY.replace("\n", ending)


def test_a_constructor_does_not_keep_a_type_of_its_name(elm):
    elm.module("Lib", "type Box = Other\ntype Crate = Box\n")
    program(elm, "import Lib exposing (Box, Crate(..))", "Box")
    assert unused(elm) == ["type Lib.Box", "import Lib.Box"]
    clean(elm)


def test_the_last_port_takes_the_keyword_along(elm):
    ports = "port module Ports exposing (one, send)\n\nport send : Int -> Cmd msg\n\none = 1\n"
    elm.module("Ports", ports)
    program(elm, "import Ports", "Ports.one")
    clean(elm)
    assert elm.file("Ports").read_text() == "module Ports exposing (one)\n\none = 1\n"


def test_an_exposing_list_is_never_left_empty(elm):
    program(elm, more="\nspare = 1\n", exposing="spare")
    clean(elm)
    assert elm.file("Main").read_text().startswith("module Main exposing (main)")


def test_a_project_in_a_subfolder_of_a_repository(tcb):
    tcb.write("src/Empty.tcb", "")
    tcb.write("src/Marked.tcb", "\ufeffa : Int\na = 1\nb : Int\nb = 2\n")
    program(tcb, "import Marked", "Marked.b")
    if shutil.which("git"):
        subprocess.run(["git", "init", "-q"], cwd=tcb.root.parent, check=True)
    clean(tcb)
    assert tcb.file("Marked").read_bytes().decode() == "\ufeffb : Int\nb = 2\n"


def test_a_package_keeps_what_it_exposes(elm):
    facts = {"name": "me/lib", "summary": "", "license": "MIT", "version": "1.0.0"}
    ranges = {"elm/core": "1.0.0 <= v < 2.0.0", "elm/json": "1.0.0 <= v < 2.0.0"}
    package = {"type": "package", **facts, "elm-version": "0.19.0 <= v < 0.20.0"}
    lists = {"exposed-modules": ["Api"], "dependencies": ranges, "test-dependencies": {}}
    elm.write("elm.json", json.dumps({**package, **lists}))
    elm.module("Api", "import Inside\nshown = Inside.a\nhidden = 1\n", "shown")
    elm.module("Inside", "a = 1\nb = 2\n")
    elm.module("Lost", "c = 1\n")
    assert unused(elm) == [
        "dependency elm/json",
        "value Api.hidden",
        "value Inside.b",
        "module Lost",
    ]


def test_a_dependency_that_only_unused_code_imports(elm):
    direct = {**APPLICATION["dependencies"]["direct"], "elm/time": "1.0.0"}
    configure(elm, dependencies={"direct": direct, "indirect": {}})
    program(elm, "import Time", more="\nspare : Time.Posix -> Int\nspare _ = 1\n")
    assert unused(elm)[0] == "dependency elm/time"
    assert "does not remove `elm/time`" in command(elm, "unused", "--diff").stderr
    clean(elm)


def test_tests_are_roots(elm):
    elm.module("Lib", "a = 1\nb = 2\nc = 3\n")
    elm.write("tests/Check.elm", "module Check exposing (t)\nimport Lib\nt = Lib.a\nu = Lib.c\n")
    elm.module("LibTest", "import Lib\nimport Test\nt = Test.test Lib.b\n")
    program(elm)
    assert unused(elm) == ["value Lib.c", "value Check.u"]


@pytest.mark.parametrize("has_folder", [False, True])
def test_a_test_among_the_sources_is_a_root(elm, has_folder):
    configure(elm, test_dependencies={"direct": {"elm/time": "1.0.0"}, "indirect": {}})
    elm.module("Lib", "a = 1\nb = 2\n")
    elm.module("Clock", "import Time\nzero = Time.millisToPosix 0\n")
    elm.module("LibTest", "import Clock\nimport Lib\nt = ( Clock.zero, Lib.a )\n")
    if has_folder:
        elm.write("tests/Check.elm", "module Check exposing (t)\nt = 1\n")
    program(elm)
    assert unused(elm) == ["value Lib.b"]


@pytest.mark.parametrize("folder", ["../elsewhere", ".generated", "made"])
def test_a_folder_with_other_users_is_left_alone(elm, folder):
    configure(elm, source_directories=["src", folder])
    elm.write("tcb.toml", 'unused-ignore = ["made"]\n')
    imports = "import Lib exposing (listed)\nimport Idle\n"
    elm.write(f"{folder}/Gen.elm", f"module Gen exposing (..)\n{imports}x = Lib.a\n")
    elm.module("Lib", "a = 1\nb = 2\nlisted = 3\n", "a, b, listed")
    elm.module("Idle", "c = 1\n")
    program(elm)
    assert unused(elm) == ["value Lib.b"]
    clean(elm)


def test_entries_do_not_hide_the_other_modules(tcb):
    tcb.write("tcb.toml", 'sources = ["src"]\nentries = ["src/Lib.tcb"]\n')
    tcb.module("Lib", "a : Int\na = 1\n")
    tcb.module("Lost", "b : Int\nb = 1\n")
    assert unused(tcb) == ["module Lost"]


def test_it_cannot_tell_with_errors(project):
    program(project, used="missing")
    run = command(project, "unused")
    assert run.returncode == 2
    assert "unknown-name" in run.stdout
    assert "cannot tell" in run.stderr
    assert command(project, "unused", "--diff").stdout == ""


def test_a_broken_module_that_nothing_reaches_is_just_unused(project):
    project.module("Old", "import Gone\nx : Int\nx = (\n")
    program(project)
    assert unused(project) == ["module Old"]


def test_it_cannot_tell_without_a_root(project):
    project.module("Lib", "a : Int\na = 1\n")
    run = command(project, "unused")
    assert (run.returncode, run.stdout) == (2, "")
    assert "`main`" in run.stderr
