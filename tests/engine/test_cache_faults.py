"""Whatever happens to the cache, the diagnostics are right and there is one warning at most."""

import os
import pickle
import random
import shutil
import sqlite3
import struct
import subprocess
import time
from contextlib import closing

import pytest
from support.platforms import on_linux, on_posix
from support.project import TCB
from support.stored import database_of, forge, forge_snapshot, snapshot_of, sql

from typecheck_build.engine.cache import database
from typecheck_build.engine.cache.records import Writer
from typecheck_build.engine.cache.results import decode_items, decode_module, encode_items

ERRORS = [("Main.wrong", "type-mismatch")]


@pytest.fixture
def cached(tcb):
    for n in range(8):
        tcb.module(f"Part{n}", f"value : Int\nvalue = {n}\n")
    tcb.module(
        "Main", "import Part0\n\nright : Int\nright = 0\n\nwrong : Bool\nwrong = Part0.value\n"
    )
    assert tcb.errors() == ERRORS
    return tcb


def edit(project):
    """So that the snapshot does not answer."""
    project.edit("Main", "right = ", "right = 1")


def warnings(project, **options):
    outcome = project.check(**options)
    assert [(each.item, each.problem.code) for each in outcome.diagnostics] == ERRORS
    assert len(outcome.notices) <= 1
    return [notice.variant for notice in outcome.notices]


def assert_caches_again(project):
    edit(project)
    outcome = project.check()
    assert ([each.item for each in outcome.checked], outcome.notices) == (["Main.right"], [])


def test_flipped_bytes(cached):
    chance = random.Random(5)
    sound = {path: path.read_bytes() for path in (database_of(cached), snapshot_of(cached))}
    for attempt in range(60):
        for path, data in sound.items():
            damaged = bytearray(data)
            # Most of a small database is empty space, and its header matters most.
            places = [at for at, byte in enumerate(data) if byte] if attempt % 3 else range(100)
            for at in chance.sample(places, chance.choice([1, 5, 50])):
                damaged[at] ^= 1 << chance.randrange(8)
            path.write_bytes(damaged)
        assert warnings(cached) in ([], ["cache-damaged"])


def foreign_database(data):
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute("CREATE TABLE Cache (other)")
        return connection.serialize()


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: data[:50],
        lambda data: b"junk" * 1000,
        lambda data: data[:18] + b"\x07" + data[19:],
        foreign_database,
    ],
    ids=["half", "stump", "junk", "marked-read-only", "foreign"],
)
def test_damaged_database_is_rebuilt(cached, damage):
    database_of(cached).write_bytes(damage(database_of(cached).read_bytes()))
    snapshot_of(cached).write_bytes(b"")
    cached.edit("Main", "right = 0", "right = 1")
    assert warnings(cached) == ["cache-damaged"]
    edit(cached)
    assert warnings(cached) == []
    assert_caches_again(cached)


def test_planted_pickle_is_never_loaded(cached, tmp_path):
    class Bomb:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "exploded"),)

    victim = cached.write("victim", pickle.dumps(Bomb()))
    snapshot_of(cached).write_bytes(victim.read_bytes())
    for filename in (None, str(victim)):
        sql(
            cached,
            "UPDATE Cache SET mode = 4, value = ?, filename = ?",
            victim.read_bytes(),
            filename,
        )
        edit(cached)
        assert warnings(cached) == []
    assert victim.exists()
    assert not (tmp_path / "exploded").exists()


def test_stored_settings_are_not_obeyed(cached, tmp_path):
    planted = {"_directory": str(tmp_path), "sqlite_query_only": 1, "disk_x": 1, "size_limit": 0}
    for setting in {**planted, "eviction_policy": "?", "cull_limit": 99}.items():
        sql(cached, "INSERT OR REPLACE INTO Settings VALUES (?, ?)", *setting)
    assert_caches_again(cached)
    assert_caches_again(cached)


@pytest.mark.parametrize("name", ["$HOME", pytest.param("a?b#c %20", marks=on_posix)])
def test_cache_path_is_taken_as_written(cached, name, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.chdir(cached.root)
    before = set(tmp_path.rglob("*"))
    cached.check(cache_dir=name)
    edit(cached)
    assert cached.rechecked(cache_dir=name) == ["Main.right"]
    assert all(
        path.is_relative_to(cached.root / name) for path in set(tmp_path.rglob("*")) - before
    )


@pytest.mark.parametrize(("lock", "checked"), [("IMMEDIATE", 1), ("EXCLUSIVE", 10)])
def test_busy_database(cached, lock, checked, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.02)
    edit(cached)
    with closing(sqlite3.connect(database_of(cached), isolation_level=None)) as rival:
        rival.execute(f"BEGIN {lock}")
        outcome = cached.check()
    assert (len(outcome.checked), len(outcome.diagnostics)) == (checked, 1)
    assert [notice.facts["cause"] for notice in outcome.notices] == ["database is locked"]
    assert_caches_again(cached)


def test_cache_folder_is_a_file(cached):
    assert warnings(cached, cache_dir=str(cached.write("taken", "mine"))) == ["cache-unusable"]


def test_cache_is_deleted_during_a_run(cached):
    edit(cached)
    cached.module("Extra", "".join(f"x{n} : Int\nx{n} = 1\n" for n in range(1500)))
    warnings(cached, progress=lambda *_: shutil.rmtree(cached.root / ".tcb_cache", True))
    assert warnings(cached) == []


def run_limited(project, limit, size):
    resource = pytest.importorskip("resource")
    return subprocess.run(
        [*TCB, "check", "--explain"],
        cwd=project.root,
        preexec_fn=lambda: resource.setrlimit(getattr(resource, limit), (size, size)),
        capture_output=True,
        text=True,
        check=False,
    )


def test_full_disk(cached):
    edit(cached)
    run = run_limited(cached, "RLIMIT_FSIZE", 100)
    assert (run.returncode, run.stderr.count("warning:")) == (1, 1)
    assert "Checked 1 item" in run.stdout
    assert_caches_again(cached)


@on_linux  # others do not enforce the limit
def test_no_room_for_a_large_stack(cached):
    edit(cached)
    run = run_limited(cached, "RLIMIT_AS", 400 << 20)
    assert (run.returncode, run.stderr) == (1, "")


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid() == 0, reason="needs a POSIX user")
def test_read_only_cache_is_still_read(cached):
    edit(cached)
    paths = [database_of(cached).parent, database_of(cached)]
    for path in paths:
        path.chmod(0o555)
    outcome = cached.check()
    for path in paths:
        path.chmod(0o755)
    assert [each.item for each in outcome.checked] == ["Main.right"]
    assert [notice.variant for notice in outcome.notices] == ["cache-unusable"]


def spoil_diagnostics(data):
    result = decode_module(data)
    result.diagnostics = [b"junk"]
    return result.encode()


def spoiling(field):
    def spoil(data):
        items = decode_items(data)
        for item in items:
            if getattr(item, field):
                setattr(item, field, [b"junk"] if field == "problems" else b"junk")
        return encode_items(items)

    return spoil


def spoil_inputs(data):
    """The table of inputs is the first text, and this leaves it with one name too few."""
    count, _, _ = struct.unpack_from("<III", data)
    start = struct.calcsize(f"<III{count}q")
    return data[:start] + data[start:].replace(b"\0", b"_", 1)


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(
    ("prefix", "spoil"),
    [
        ("latest/", spoil_diagnostics),
        ("items/", lambda data: b"junk"),
        ("items/", spoil_inputs),
        *[("items/", spoiling(field)) for field in ("problems", "scheme")],
    ],
    ids=["diagnostics", "items", "inputs", "problems", "scheme"],
)
def test_damage_behind_a_checksum_that_holds(elm, prefix, spoil, jobs):
    elm.module("Base", "value = ()\n")
    elm.module("Main", "import Base\n\nwrong : Bool\nwrong = ()\n\nspare = ()\n")
    elm.check()
    forge(elm, prefix, spoil)
    elm.edit("Main", "wrong : ", "\nwrong : ")
    elm.module("New", "import Base\n\nright : ()\nright = Base.value\n")
    assert warnings(elm, jobs=jobs, pool_threshold=0) == ["cache-damaged"]
    elm.edit("Main", "wrong : ", "\nwrong : ")
    assert warnings(elm) == []


def test_snapshot_that_names_no_path(cached):
    workspace = cached.workspace()
    workspace.check([])
    observations = workspace.snapshot.observations
    workspace.snapshot.observations = {"f\ud800": next(iter(observations.values()))}
    for data in (workspace.snapshot.encode(), Writer().finish()):
        forge_snapshot(cached, data)
        assert warnings(cached) == []


def start(project):
    command = [*TCB, "check", "--output-format=concise"]
    pipe = subprocess.PIPE
    return subprocess.Popen(command, cwd=project.root, stdout=pipe, stderr=pipe, text=True)


def test_four_runs_at_once(cached):
    shutil.rmtree(cached.root / ".tcb_cache")
    runs = [start(cached) for _ in range(4)]
    reports, errors = zip(*[run.communicate() for run in runs], strict=True)
    assert len(set(reports)) == 1
    assert "type-mismatch" in reports[0]
    assert all(text.count("\n") <= 1 for text in errors)
    assert_caches_again(cached)


@pytest.mark.parametrize("delay", [0, 0.002, 0.02])
def test_kill_while_writing(cached, delay):
    shutil.rmtree(cached.root / ".tcb_cache")
    with start(cached) as run:
        while run.poll() is None and not database_of(cached).exists():
            time.sleep(0.0005)
        time.sleep(delay)
        run.kill()
    assert warnings(cached) == []
    edit(cached)
    assert warnings(cached) == []
    assert_caches_again(cached)


def test_a_rerun_holds_no_lock_while_it_checks(cached):
    def lock_it(done, total):
        (path,) = cached.root.rglob("cache.db")
        with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as connection:
            connection.execute("BEGIN EXCLUSIVE")
            locked.append(done)

    locked = []
    edit(cached)
    assert cached.check(progress=lock_it).notices == []
    assert locked
