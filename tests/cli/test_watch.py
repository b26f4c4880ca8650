"""`tcb check --watch`, as a subprocess. Each step waits for the report that it should cause."""

import json
import os
import shutil
import signal
import subprocess

import pytest
from support.platforms import on_posix
from support.project import APPLICATION, TCB
from support.watcher import Watcher

from typecheck_build.report.watching import CLEAR_SCREEN

pytest.importorskip("watchfiles")

GOOD, BAD = "x : Int\nx = 1\n", "x : Int\nx = True\n"


@pytest.fixture
def watch():
    watchers = []

    def start(project, format="json", *flags):
        watchers.append(Watcher(project, "--output-format", format, *flags))
        return watchers[-1]

    yield start
    for watcher in watchers:
        watcher.process.kill()
        watcher.process.wait()


def set_sources(project, *folders):
    if project.suffix == ".elm":
        project.write("elm.json", json.dumps({**APPLICATION, "source-directories": folders}))
    else:
        project.write("tcb.toml", f"sources = {json.dumps(folders)}\n")


def test_it_follows_every_kind_of_change(watch, project):
    project.module("Main", GOOD)
    project.module("Other", GOOD)
    watcher = watch(project)
    watcher.sees()
    project.module("Main", BAD)  # at once, so before the watcher is up
    assert watcher.sees("src/Main")["stats"]["items_checked"] == 1

    draft = project.write("src/draft~", project.file("Main").read_text().replace("True", "2"))
    os.replace(draft, project.file("Main"))
    watcher.sees()

    project.module("Deep.Down.New", BAD)
    watcher.sees("src/Deep/Down/New")
    project.module("Deep.Down.New", GOOD)
    project.module("Main", f"import Deep.Down.New\n\n{GOOD}")
    watcher.sees()
    (project.root / "src/Deep").rename(project.root / "away")
    watcher.sees("src/Main")
    (project.root / "away").rename(project.root / "src/Deep")
    watcher.sees()

    shutil.rmtree(project.root / "src")  # as a branch switch does
    project.module("Branch", BAD)
    watcher.sees("src/Branch")
    project.module("Branch", GOOD)
    watcher.sees()


@on_posix
def test_ctrl_c_ends_it(watch, tcb):
    tcb.module("Main", GOOD)
    watcher = watch(tcb)
    watcher.sees()
    watcher.process.send_signal(signal.SIGINT)
    assert watcher.process.wait(60) == 130


@pytest.mark.parametrize(("format", "stream"), [("concise", "stdout"), ("elm", "stderr")])
def test_it_ends_with_its_reader(elm, format, stream):
    elm.module("Main", BAD)
    command = [*TCB, "check", "--watch", "--output-format", format]
    with subprocess.Popen(command, cwd=elm.root, **{stream: subprocess.PIPE}) as run:
        try:
            with getattr(run, stream) as reports:
                assert b"Main.elm" in reports.readline()
            if os.name != "posix":  # where only a write shows that the reader has gone
                os.replace(elm.write("draft", f"module Main exposing (x)\n{BAD}"), elm.file("Main"))
            assert run.wait(60) == 1
        finally:
            run.kill()


def test_it_outlives_a_broken_project_and_follows_its_folders(watch, project):
    project.module("Main", GOOD)
    project.write("elm.json" if project.suffix == ".elm" else "tcb.toml", "{ broken")
    watcher = watch(project)
    watcher.until("is not valid")
    set_sources(project, "src", "../outside/lib")
    watcher.until("lib does not exist")
    header = "module Lib exposing (..)\n" * (project.suffix == ".elm")
    library = project.write(f"../outside/lib/Lib{project.suffix}", header + GOOD)
    watcher.sees()
    library.write_text(header + BAD)
    watcher.until("type-mismatch")
    library.unlink()
    library.symlink_to(project.root / "target")
    watcher.until("cannot read")
    project.write("target", header + GOOD)
    watcher.sees()


def test_the_last_of_many_quick_edits_is_reported(watch, tcb):
    tcb.module("Main", GOOD)
    watcher = watch(tcb)
    for number in range(300):
        tcb.module("Main", f"x : Int\nx = {number}\n")
        if number == 0:
            watcher.sees()
    tcb.module("Main", BAD)
    watcher.sees("src/Main")


def test_its_cache_and_other_files_cause_no_report(watch, tcb):
    tcb.module("Main", GOOD)
    watcher = watch(tcb, "json", "--cache-dir", "src/cache")
    for text, errors in ((GOOD, 0), (BAD, 1), (GOOD, 0)):
        os.replace(tcb.write("draft", text), tcb.file("Main"))
        assert len(json.loads(watcher.line())["diagnostics"]) == errors
        tcb.write(f"src/.Main.{errors}.swp", "")


def test_each_json_format_gives_one_line_a_check(watch, elm):
    elm.module("Main", BAD)
    sarif, compiler, full = (watch(elm, format) for format in ("sarif", "elm", "full"))
    sarif.until("Found 1 error")
    assert len(json.loads(sarif.line())["runs"][0]["results"]) == 1
    assert len(json.loads(compiler.line())["errors"]) == 1
    full.until("Watching for changes")
    os.replace(elm.write("draft", f"module Main exposing (x)\n{GOOD}"), elm.file("Main"))
    assert json.loads(compiler.line()) == {"type": "compile-errors", "errors": []}
    full.until("No errors")


def test_the_first_error_stays_on_a_small_screen(tcb):
    pty = pytest.importorskip("pty")
    tcb.module("Main", "".join(BAD.replace("x", f"x{n}") for n in range(30)))
    screen, terminal = pty.openpty()
    size = {**os.environ, "TERM": "xterm", "COLUMNS": "100", "LINES": "24"}
    command = [*TCB, "check", "--watch", "--color", "never"]
    with subprocess.Popen(command, cwd=tcb.root, env=size, stdout=terminal, stderr=terminal) as run:
        os.close(terminal)
        shown = b""
        try:
            while b"Watching for changes" not in shown:
                shown += os.read(screen, 4096)
        finally:
            run.kill()
            os.close(screen)
    lines = shown.decode().rpartition(CLEAR_SCREEN)[2].splitlines()
    assert len(lines) < 24
    assert "(in Main.x0)" in lines[1]
    assert lines[-2] == "Found 30 errors in 1 file."
