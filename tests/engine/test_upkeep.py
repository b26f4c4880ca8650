"""The size limit, and `tcb cache`."""

import os

import pytest
from support.stored import database_of, snapshot_of, sql, store_of

from typecheck_build.cli.main import main
from typecheck_build.engine.cache.snapshot import snapshot_name
from typecheck_build.engine.cache.store import Store
from typecheck_build.engine.cache.upkeep import size_of, trim


@pytest.fixture
def cached(tcb, monkeypatch):
    monkeypatch.chdir(tcb.root)
    tcb.module("Main", "one : Int\none = 1\n")
    tcb.check()
    return tcb


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*")}


def test_oldest_entries_make_room(tmp_path):
    for number in range(40):
        store = Store(str(tmp_path), megabytes=1)
        store.read_file(snapshot_name(str(number)))
        store.put(str(number), os.urandom(60_000))
        store.write_file(snapshot_name(str(number)), os.urandom(30_000))
        store.close()
        trim(store)
        assert size_of(store) <= 1 << 20
    assert (store.get("0"), len(store.get("39"))) == (None, 60_000)
    store.close()


def test_info(cached, capsys):
    cached.write("tcb.toml", "max-cache-mb = 3\n")
    assert main(["cache", "info"]) == 0
    rows = dict(line.split(maxsplit=1) for line in capsys.readouterr().out.splitlines())
    assert rows["folder:"] == str(cached.root / ".tcb_cache")
    assert (rows["limit:"], rows["entries:"], rows["snapshots:"]) == ("3.0 MiB", "10", "1")


@pytest.mark.parametrize("action", ["info", "prune", "clean"])
def test_absent_or_junk_cache(cached, action):
    assert main(["cache", action, "--cache-dir", "absent"]) == 0
    assert not (cached.root / "absent").exists()
    database_of(cached).write_text("junk" * 100)
    assert main(["cache", action]) == 0
    assert database_of(cached).exists() == (action == "info")


def test_prune_keeps_only_what_can_be_used(cached):
    folder = database_of(cached).parent
    wanted = files_under(folder)
    (folder / snapshot_name("another")).write_text("junk")
    os.utime(cached.write(f"{snapshot_of(cached)}.0a1b2c3d.tmp", "half"), (1, 1))
    sql(cached, "INSERT INTO Cache (key, raw, value) VALUES ('foreign', 1, x'00')")
    assert main(["cache", "prune"]) == 0
    assert files_under(folder) == wanted
    assert sql(cached, "SELECT count(*) FROM Cache") == [(10,)]


def test_clean_leaves_no_trace(cached):
    assert {"CACHEDIR.TAG", ".gitignore"} <= files_under(cached.root / ".tcb_cache")
    assert main(["cache", "clean"]) == 0
    assert not (cached.root / ".tcb_cache").exists()


def test_clean_spares_a_file_that_was_put_there(cached):
    note = cached.write(store_of(cached).path("notes.txt"), "mine")
    assert main(["cache", "clean"]) == 0
    assert files_under(cached.root / ".tcb_cache") == {"tcb-1", f"tcb-1/{note.name}"}


@pytest.mark.parametrize("names", [[], ["cache.db", ".gitignore", "run-0123456789abcdef", "a/b"]])
def test_a_folder_of_the_users_own(cached, names):
    folder = cached.root / "mine"
    folder.mkdir()
    paths = [cached.write(folder / name, "mine") for name in names]
    before = files_under(folder)
    assert cached.check(cache_dir=str(folder)).notices == []
    for action in ("prune", "clean"):
        assert main(["cache", action, "--cache-dir", "mine"]) == 0
    assert folder.exists()
    assert files_under(folder) == before
    assert all(path.read_text() == "mine" for path in paths)
