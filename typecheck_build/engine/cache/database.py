"""The SQLite file, in the layout of `diskcache`. Imported only by a run that finds a change.

A check needs two statements, and importing `diskcache` takes longer than all the rest of a rerun.
So a check runs those itself, and `entries.py` brings in the library for upkeep.
"""

from __future__ import annotations

import _sqlite3 as sqlite3  # the package around it also imports `datetime`, a twentieth of a rerun
import os
import time

from typecheck_build.hints import Final

BUSY_SECONDS: Final = 2.0
_FORMAT: Final = 0x74636201  # "tcb" and a version
# The library's own tables come with triggers that only keep statistics, and that fail on a SQLite
# built without double-quoted strings.
_TABLES: Final = [
    "CREATE TABLE Settings (key TEXT NOT NULL UNIQUE, value)",
    "CREATE TABLE Cache (rowid INTEGER PRIMARY KEY, key BLOB, raw INTEGER, store_time REAL,"
    " expire_time REAL, access_time REAL, access_count INTEGER DEFAULT 0, tag BLOB,"
    " size INTEGER DEFAULT 0, mode INTEGER DEFAULT 0, filename TEXT, value BLOB)",
    "CREATE UNIQUE INDEX Cache_key_raw ON Cache(key, raw)",
]
_GET: Final = "SELECT value FROM Cache WHERE key = ? AND raw = 1"
_PUT: Final = (
    "INSERT OR REPLACE INTO Cache (key, value, raw, mode, store_time) VALUES (?, ?, 1, 1, {})"
)
# Faults of the surroundings, which a new database would meet as well.
_OUTSIDE_FAULTS: Final = {
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_LOCKED,
    sqlite3.SQLITE_NOMEM,
    sqlite3.SQLITE_PERM,
}


class Database:
    """One connection. It stores and returns raw bytes, and obeys nothing that the file says."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.connection = sqlite3.connect(
            path, timeout=BUSY_SECONDS, isolation_level=None, check_same_thread=False
        )
        self.inode = os.stat(path).st_ino

    def prepare(self) -> None:
        """Writes only to a new file. The journal is SQLite's default, which readers never touch."""
        execute = self.connection.execute
        execute("PRAGMA synchronous = OFF")  # what a power cut damages fails its checksum
        if self._pragma("user_version") == _FORMAT:
            return
        if not self._pragma("page_count"):
            execute("PRAGMA page_size = 8192")  # half the system calls of the default
            execute("PRAGMA auto_vacuum = FULL")
        execute("BEGIN IMMEDIATE")
        if self._pragma("user_version") != _FORMAT:
            if execute("SELECT name FROM sqlite_master").fetchall():
                raise sqlite3.DatabaseError("the database has another format")
            for statement in [*_TABLES, f"PRAGMA user_version = {_FORMAT}"]:
                execute(statement)
        execute("COMMIT")

    def get(self, key: str) -> bytes | None:
        for (value,) in self.connection.execute(_GET, (key,)).fetchall():
            if isinstance(value, bytes):
                return value
        return None

    def keep_lock(self) -> None:
        """The next read keeps its shared lock until `release_lock`."""
        if not self.connection.in_transaction:
            self.connection.execute("BEGIN")

    def release_lock(self) -> None:
        try:  # noqa: SIM105 - importing `contextlib` would slow a rerun
            self.connection.rollback()
        except sqlite3.Error:
            pass  # the next statement meets the same fault, and reports it

    def put(self, entries: list[tuple[str, bytes]]) -> None:
        """In one transaction, which closing the connection undoes if it fails."""
        self.connection.execute("BEGIN IMMEDIATE")
        self.connection.executemany(_PUT.format(time.time()), entries)
        self.connection.execute("COMMIT")

    def disconnect(self) -> None:
        try:  # noqa: SIM105 - importing `contextlib` would slow a rerun
            self.connection.close()
        except sqlite3.Error:
            pass

    def size(self) -> int:
        return self._pragma("page_count") * self._pragma("page_size")

    def is_current(self) -> bool:
        """Whether the path still leads to the file that is open. Another run may replace it."""
        try:
            return os.stat(self.path).st_ino == self.inode
        except OSError:
            return False

    def is_damaged(self, fault: BaseException) -> bool:
        code = getattr(fault, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_READONLY:  # which one flipped byte of the header also causes
            return os.access(self.path, os.W_OK) and os.access(os.path.dirname(self.path), os.W_OK)
        return code not in _OUTSIDE_FAULTS and not isinstance(fault, OSError)

    def _pragma(self, name: str) -> int:
        return int(self.connection.execute(f"PRAGMA {name}").fetchone()[0])


def first_fault(error: BaseException) -> BaseException:
    """`diskcache` hides what SQLite said behind a `Timeout`, or behind a rollback that fails."""
    while isinstance(error.__context__, sqlite3.Error):
        error = error.__context__
    return error
