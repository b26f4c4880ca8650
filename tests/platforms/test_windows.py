"""What differs on Windows, simulated on any other system."""

import ctypes
import errno
import io
import json
import multiprocessing
import os
import sys
import time
from types import SimpleNamespace

import pytest
from support.platforms import on_posix
from support.stored import database_of, snapshot_of

from typecheck_build.cli import terminal
from typecheck_build.engine.cache.database import Database
from typecheck_build.engine.workers import processes, spawning
from typecheck_build.project import files
from typecheck_build.project.layout import is_within
from typecheck_build.project.roots import find_targets
from typecheck_build.report.formats import FORMATS, render

pytestmark = on_posix

WRONG = "wrong : Int\nwrong = True\n"


class WindowsSys:
    platform = "win32"

    def __getattr__(self, name):
        return getattr(sys, name)


@pytest.fixture(autouse=True)
def windows(monkeypatch):
    """Only these modules see it, since the standard library would go looking for Windows."""
    for module in (processes, spawning, terminal):
        monkeypatch.setattr(module, "sys", WindowsSys())
    monkeypatch.setattr(terminal, "_BROKEN_STREAMS", [])


class PipeConnection:
    """It has the methods of a `Connection`, and is none."""

    def __init__(self, connection):
        self.connection = connection

    def __getattr__(self, name):
        return getattr(self.connection, name)


@pytest.mark.parametrize(("most", "workers"), [(61, 2), (1, 1)])
def test_pool(tcb, monkeypatch, most, workers):
    def pipe():
        ours, theirs = multiprocessing.Pipe()
        return PipeConnection(ours), theirs

    monkeypatch.setattr(multiprocessing.get_context("spawn"), "Pipe", pipe)
    monkeypatch.setattr(spawning, "_CAPACITY", 0)
    monkeypatch.setattr(spawning, "_MOST_WINDOWS_WORKERS", most)
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["spawn"])
    monkeypatch.delattr(os, "fork")
    tcb.module("Main", WRONG + "".join(f"x{n} : Int\nx{n} = {n}\n" for n in range(900)))
    outcome = tcb.check(jobs=2)
    assert [each.item for each in outcome.diagnostics] == ["Main.wrong"]
    assert outcome.workers == workers


def test_damaged_database_is_replaced_though_an_open_file_cannot_be_removed(tcb, monkeypatch):
    opened, connect, disconnect, unlink = {}, Database.__init__, Database.disconnect, os.unlink

    def unlink_if_closed(path):
        if path in opened.values():
            raise PermissionError(errno.EACCES, "The file is in use")
        unlink(path)

    def tracked_connect(database, path):
        connect(database, path)
        opened[database] = path

    def tracked_disconnect(database):
        disconnect(database)
        del opened[database]

    monkeypatch.setattr(Database, "__init__", tracked_connect)
    monkeypatch.setattr(Database, "disconnect", tracked_disconnect)
    monkeypatch.setattr(os, "unlink", unlink_if_closed)
    tcb.module("Main", WRONG)
    tcb.check()
    database_of(tcb).write_bytes(b"junk" * 1000)
    snapshot_of(tcb).unlink()
    assert [notice.variant for notice in tcb.check().notices] == ["cache-damaged"]
    tcb.module("Main", f"{WRONG}new : Int\nnew = 1\n")
    assert tcb.rechecked() == ["Main.new"]


def test_edit_that_keeps_size_and_mtime_where_ctime_is_the_creation_time(tcb, monkeypatch):
    def stat(*arguments, plain=os.stat, **options):
        status = plain(*arguments, **options)
        return os.stat_result(status, {"st_mtime_ns": status.st_mtime_ns, "st_ctime_ns": 1})

    file = tcb.module("Main", "one : Int\none = 1234\n")
    times = (time.time() - 60,) * 2
    os.utime(file, times)
    tcb.check(cache_dir=str(tcb.root / "other"))  # imports all that a check needs
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")  # a compiled module holds on to the real `sys`
        patch.setattr(os, "stat", stat)
        assert tcb.errors() == []
        tcb.edit("Main", "1234", "True")
        os.utime(file, times)
        assert tcb.errors() == [("Main.one", "type-mismatch")]


@pytest.fixture
def other_drive(tmp_path, monkeypatch):
    """A folder that `os.path` treats as a drive of its own."""
    drive = tmp_path / "D"
    drive.mkdir()

    def splitdrive(path):
        top = str(drive) if is_within(os.fspath(path), str(drive)) else ""
        return top, os.fspath(path)[len(top) :]

    def on_one_drive(paths):
        if len({splitdrive(os.path.abspath(path))[0] for path in paths}) > 1:
            raise ValueError("the paths are on different drives")
        return paths

    relpath, commonpath = os.path.relpath, os.path.commonpath
    monkeypatch.setattr(os.path, "splitdrive", splitdrive)
    monkeypatch.setattr(os.path, "commonpath", lambda paths: commonpath(on_one_drive(paths)))
    monkeypatch.setattr(os.path, "relpath", lambda a, b=".": relpath(*on_one_drive([a, b])))
    return drive


def test_source_folder_on_another_drive(tcb, other_drive):
    tcb.write("tcb.toml", f"sources = {json.dumps(['src', str(other_drive)])}\n")
    tcb.module("Main", "import Far\n\none : Int\none = Far.wrong\n")
    far = tcb.write(other_drive / "Far.tcb", WRONG)
    for outcome in (tcb.check(), tcb.check(), tcb.check(far)):
        assert [each.path for each in outcome.diagnostics] == [str(far)]
        assert all(str(far) in "".join(render(outcome, format)) for format in FORMATS)
        assert far.as_uri() in render(outcome, "sarif")[0]


def test_loose_files_on_two_drives_are_two_projects(tmp_path, other_drive):
    paths = [tmp_path / "Near.tcb", other_drive / "Far.tcb"]
    for path in paths:
        path.touch()
    targets, _ = find_targets([str(path) for path in paths], False, files.Files())
    assert targets == {str(path.parent): [str(path)] for path in paths}


@pytest.mark.parametrize(("is_console", "modes"), [(True, [0x7]), (False, [])])
def test_colour_is_switched_on_in_a_console(monkeypatch, is_console, modes):
    """An old console refuses, and so does NUL, which also claims to be a terminal."""

    def get_mode(handle, mode):
        mode.contents.value = 0x3
        return is_console and handle.value == 77

    def set_mode(handle, mode):
        asked.append(mode)
        return True

    asked = []
    kernel = SimpleNamespace(GetConsoleMode=get_mode, SetConsoleMode=set_mode)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle={1: 77}.get))
    for name in ("NO_COLOR", "TERM"):
        monkeypatch.delenv(name, raising=False)
    stream = SimpleNamespace(isatty=lambda: True, fileno=lambda: 1)
    assert (terminal.wants_color("auto", stream), asked) == (is_console, modes)
    assert (terminal.wants_color("always", stream), asked) == (True, modes * 2)


@pytest.mark.parametrize(("chosen", "encoding"), [("", "utf-8"), ("cp1252", "cp1252")])
def test_redirected_output_is_utf8_unless_the_user_chose(monkeypatch, chosen, encoding):
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    terminal.sys.stdout = stream = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    terminal.sys.stderr = None
    terminal.prepare_streams()
    terminal.write("é")
    assert stream.buffer.getvalue() == "é".encode(encoding)


def test_a_closed_pipe_is_an_invalid_argument():
    def refuse(text):
        raise OSError(errno.EINVAL, "Invalid argument")

    terminal.sys.stdout = stream = SimpleNamespace(write=refuse)
    terminal.write("report")
    assert terminal.has_lost_reader(stream)
