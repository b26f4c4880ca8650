"""Reaching into a project's cache."""

import sqlite3
from contextlib import closing
from pathlib import Path

from typecheck_build.engine.cache.snapshot import snapshot_name
from typecheck_build.engine.cache.store import DATABASE_FILE, Store, seal, unseal


def store_of(project):
    return Store(str(project.root / ".tcb_cache"))


def database_of(project):
    return Path(store_of(project).path(DATABASE_FILE))


def snapshot_of(project):
    return Path(store_of(project).path(snapshot_name(str(project.root))))


def sql(project, statement, *parameters):
    with closing(sqlite3.connect(database_of(project), isolation_level=None)) as connection:
        return connection.execute(statement, parameters).fetchall()


def forge(project, prefixes, change):
    """Changes the entries under some keys, and gives them checksums that hold."""
    rows = [
        row for row in sql(project, "SELECT key, value FROM Cache") if row[0].startswith(prefixes)
    ]
    assert rows
    for key, sealed in rows:
        forged = seal(key, change(unseal(key, sealed)))
        sql(project, "UPDATE Cache SET value = ? WHERE key = ?", forged, key)


def forge_snapshot(project, data):
    store_of(project).write_file(snapshot_of(project).name, data)
