"""`diskcache`, held to raw bytes. Imported only when a run needs more than its snapshot."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Callable
from contextlib import suppress
from typing import Final

from diskcache import Cache, Disk
from diskcache.core import MODE_RAW

BUSY_SECONDS: Final = 2.0
_FORMAT: Final = 0x74636201  # "tcb" and a version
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


class RawDisk(Disk):  # type: ignore[misc]
    """The stock class unpickles whatever a row claims to be a pickle. This one never does."""

    def put(self, key: str) -> tuple[str, bool]:
        return key, True

    def get(self, key: object, raw: bool) -> object:
        return key

    def store(self, value: bytes, read: bool, key: object = None) -> tuple[int, int, None, bytes]:
        return 0, MODE_RAW, None, value

    def fetch(self, mode: int, filename: object, value: object, read: bool) -> bytes | None:
        return value if mode == MODE_RAW and isinstance(value, bytes) else None

    def remove(self, file_path: object) -> None:
        """No value is ever kept in a file, so a row that names one is not to be obeyed."""


class Database(Cache):  # type: ignore[misc]
    """A `Cache` on a connection of our own.

    The stock one expands `$VAR` and `~` in its path, obeys settings that it finds in the file,
    writes whenever it opens, and waits a minute for a lock.
    """

    statistics = tag_index = cull_limit = 0
    eviction_policy = "least-recently-stored"
    _con: sqlite3.Connection = None  # type: ignore[assignment]  # hides the property that connects

    def __init__(self, path: str) -> None:
        self.path = path
        self._con = sqlite3.connect(path, timeout=BUSY_SECONDS, isolation_level=None)
        self._disk = RawDisk(os.curdir)
        self._txn_id = None
        self.inode = os.stat(path).st_ino

    def prepare(self) -> None:
        """Writes only to a new file. The journal is SQLite's default, which readers never touch."""
        self._con.execute("PRAGMA synchronous = OFF")  # what a power cut damages fails its checksum
        if self._pragma("user_version") == _FORMAT:
            return
        if not self._pragma("page_count"):
            self._con.execute("PRAGMA auto_vacuum = FULL")
        self._con.execute("BEGIN IMMEDIATE")
        if self._pragma("user_version") != _FORMAT:
            if self._con.execute("SELECT name FROM sqlite_master").fetchall():
                raise sqlite3.DatabaseError("the database has another format")
            super().__init__(os.curdir, disk=RawDisk)  # makes the tables
            self._con.execute(f"PRAGMA user_version = {_FORMAT}")
        self._con.execute("COMMIT")

    def reset(self, key: str, value: object = None, update: bool = True) -> None:
        """Every setting passes through here, and none is taken."""

    def disconnect(self) -> None:
        with suppress(sqlite3.Error):
            self._con.close()

    def size(self) -> int:
        return self._pragma("page_count") * self._pragma("page_size")

    def entries(self) -> int:
        return int(self._con.execute("SELECT count(*) FROM Cache").fetchone()[0])

    def keep_only(self, is_wanted: Callable[[str, bytes], bool]) -> None:
        rows = self._con.execute("SELECT rowid, CAST(key AS BLOB), CAST(value AS BLOB) FROM Cache")
        self._delete(
            [
                row
                for row, key, value in rows
                if not (key and value and is_wanted(key.decode(errors="replace"), value))
            ]
        )

    def shrink_to(self, size: int) -> None:
        """Drops the entries that were stored longest ago."""
        while self.size() > size:
            query = "SELECT rowid, ifnull(length(value), 0) FROM Cache ORDER BY store_time"
            rows = self._con.execute(query).fetchall()
            if not rows:
                return
            # Pages hold more than values, so each byte of a value stands for its share of them.
            excess = sum(length for _, length in rows) * (1 - size / self.size())
            doomed = []
            for row, length in rows:
                doomed.append(row)
                excess -= length
                if excess < 0:
                    break
            self._delete(doomed)
            if self.entries() >= len(rows):
                return  # another run is filling it, and will shrink it in turn

    def _delete(self, rows: list[int]) -> None:
        with self.transact():
            self._con.executemany("DELETE FROM Cache WHERE rowid = ?", [(row,) for row in rows])

    def _pragma(self, name: str) -> int:
        return int(self._con.execute(f"PRAGMA {name}").fetchone()[0])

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


def first_fault(error: BaseException) -> BaseException:
    """`diskcache` hides what SQLite said behind a `Timeout`, or behind a rollback that fails."""
    while isinstance(error.__context__, sqlite3.Error):
        error = error.__context__
    return error
