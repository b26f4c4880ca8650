"""Items that crash the checker, workers that die, and runs that are stopped."""

import json
import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest
from support.front_ends import TREACHEROUS_TCB, Treacherous, Wrapper, wait_until
from support.platforms import START_METHODS, on_linux, on_posix

from typecheck_build.engine.outcome import Options
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.elm.language import Elm
from typecheck_build.report.formats import render

WRONG = ("Main.wrong", "type-mismatch")


@pytest.fixture(autouse=True)
def signs(tmp_path, monkeypatch):
    folder = tmp_path / "signs"
    folder.mkdir()
    monkeypatch.setenv("SIGNS", str(folder))
    return folder


def write(project, *names):
    """Each named item lies in a batch of its own, among enough others to deserve a pool."""
    padding = f"{{- {'.' * 3000} -}}"
    items = [f"{name} : Int\n{name} = 1\n" for name in names]
    plain = [f"x{n} : Int\nx{n} = {padding} 1\n" for n in range(8)]
    text = [items[0], *plain, *items[1:], "wrong : Int\nwrong = True\n"]
    project.module("Main", "".join(text))


def errors(project, **options):
    chosen = Options(pool_threshold=0, **options)
    outcome = Workspace(str(project.root), lambda root, files: Treacherous, chosen).check([])
    return [(each.item, each.problem.code) for each in outcome.diagnostics]


@pytest.mark.parametrize("method", START_METHODS)
def test_lost_batch_is_retried(tcb, signs, method, monkeypatch):
    monkeypatch.setenv("TCB_START_METHOD", method)
    write(tcb, "diesOnce")
    assert errors(tcb, jobs=2) == [WRONG]
    assert (signs / "died").exists()


@pytest.mark.parametrize(("name", "jobs"), [("raises", 1), ("raises", 2), ("dies", 2)])
def test_crash_stays_in_its_item_and_is_not_stored(tcb, name, jobs):
    write(tcb, name)
    for _ in range(2):
        assert errors(tcb, jobs=jobs) == [(f"Main.{name}", "internal-error"), WRONG]


def test_fatal_item_of_a_small_module_is_found(tcb):
    tcb.module("Main", "dies : Int\ndies = 1\n\nwrong : Int\nwrong = True\n")
    assert errors(tcb, jobs=2) == [("Main.dies", "internal-error"), WRONG]


def test_fatal_declaration_spares_the_items(tcb):
    tcb.module("Main", "foreign diesWhenDeclared : Int\n\nwrong : Int\nwrong = True\n")
    assert errors(tcb, jobs=2) == [(None, "internal-error"), WRONG]


def test_crash_in_a_package_is_reported_and_not_stored(elm):
    class Brittle(Wrapper):
        wrapped = Elm
        is_broken = True

        def scope(self, file, outline, context):
            scope = super().scope(file, outline, context)
            if file.name == "Tuple" and self.is_broken:
                scope.exports = lambda: 1 / 0
            return scope

    def check():
        return Workspace(str(elm.root), lambda root, files: Brittle, Options(jobs=1)).check([])

    elm.module("Main", "one : Int\none = Tuple.first ( 1, 2 )\n")
    for _ in range(2):
        outcome = check()
        assert [(each.module, each.problem.code) for each in outcome.diagnostics] == [
            ("Tuple", "internal-error")
        ]
        assert "Tuple.elm" in "".join(render(outcome, "full"))
    Brittle.is_broken = False
    assert check().diagnostics == []


@on_linux
def test_no_worker_can_start(tcb, monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setenv("TCB_START_METHOD", "fork")
    monkeypatch.setattr(os, "fork", refuse)
    write(tcb, "plain")
    assert errors(tcb, jobs=2) == [WRONG]


@pytest.fixture
def start(tcb):
    """Starts the command as a terminal would, at the head of a process group."""
    runs = []

    def start(*arguments, method=""):
        runs.append(
            subprocess.Popen(
                [*TREACHEROUS_TCB, "check", *arguments],
                cwd=tcb.root,
                env={**os.environ, "TCB_START_METHOD": method},
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                start_new_session=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        )
        return runs[-1]

    yield start
    for run in runs:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(run.pid, signal.SIGKILL)


@on_posix
def test_crash_exits_101(tcb, start):
    write(tcb, "raises")
    run = start("--output-format=json")
    found = json.loads(run.communicate()[0])["diagnostics"]
    assert (run.returncode, [each["item"] for each in found]) == (
        101,
        ["Main.raises", "Main.wrong"],
    )


def living(group):
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, _, its_group = path.read_text().rpartition(")")[2].split()[:3]
            if int(its_group) == group and state != "Z":
                found.append(path.parent.name)
    return found


@on_linux
@pytest.mark.parametrize(
    ("busy", "jobs", "method"), [("sleeps", 1, "fork"), ("spins", 2, "fork"), ("spins", 2, "spawn")]
)
def test_interrupt(tcb, start, signs, busy, jobs, method):
    write(tcb, f"{busy}A", f"{busy}B")
    run = start(f"-j{jobs}", method=method)
    wait_until(lambda: len(os.listdir(signs)) == jobs)
    os.killpg(run.pid, signal.SIGINT)
    assert (run.communicate(timeout=30), run.returncode) == (("", ""), 130)
    wait_until(lambda: not living(run.pid))


@on_linux
def test_interrupt_while_workers_start(tcb, start):
    write(tcb, "spinsA", "spinsB")
    run = start("-j2", method="spawn")
    wait_until(lambda: len(living(run.pid)) > 2)
    os.killpg(run.pid, signal.SIGINT)
    assert (run.communicate(timeout=30), run.returncode) == (("", ""), 130)


@on_linux
@pytest.mark.parametrize("method", START_METHODS)
def test_workers_die_with_their_parent(tcb, start, signs, method):
    write(tcb, "spinsA", "spinsB")
    run = start("-j2", method=method)
    wait_until(lambda: len(os.listdir(signs)) == 2)
    run.kill()
    run.communicate(timeout=30)
    wait_until(lambda: not living(run.pid))
