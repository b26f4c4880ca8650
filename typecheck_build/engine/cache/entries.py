"""The database as a `diskcache.Cache`, for counting, sifting and evicting its entries."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Callable

from diskcache import Cache, Disk
from diskcache.core import MODE_RAW

from typecheck_build.engine.cache.database import Database


class RawDisk(Disk):  # type: ignore[misc]
    """The stock class unpickles whatever a row claims to be a pickle. This one never does."""

    def put(self, key: object) -> tuple[object, bool]:
        return key, True

    def get(self, key: object, raw: bool) -> object:
        return key

    def fetch(self, mode: int, filename: object, value: object, read: bool) -> bytes | None:
        return value if mode == MODE_RAW and isinstance(value, bytes) else None

    def remove(self, file_path: object) -> None:
        """No value is ever kept in a file, so a row that names one is not to be obeyed."""


class Entries(Cache):  # type: ignore[misc]
    """A `Cache` on our own connection, which is why the library's version is pinned.

    The stock constructor expands `$VAR` and `~` in its path, obeys settings that it finds in the
    file, writes whenever it opens, and waits a minute for a lock.
    """

    statistics = 0
    eviction_policy = "least-recently-stored"
    _con: sqlite3.Connection = None  # type: ignore[assignment]  # hides the property that connects

    def __init__(self, database: Database) -> None:
        self.database = database
        self._con = database.connection
        self._disk = RawDisk(os.curdir)
        self._txn_id = None

    def __len__(self) -> int:
        """The stock method trusts a counter in the file."""
        return sum(1 for _ in self)

    def keep_only(self, is_wanted: Callable[[str, bytes], bool]) -> None:
        with self.transact():
            for key in list(self):
                value = self.get(key)
                if not (isinstance(key, str) and value and is_wanted(key, value)):
                    self.delete(key)

    def shrink_to(self, size: int) -> None:
        """Drops the entries that were stored longest ago. Storing one again moves it to the end."""
        while (excess := self.database.size() - size) > 0:
            dropped = 0
            with self.transact():
                for key in list(self):
                    excess -= len(self.get(key) or b"") + len(str(key))
                    dropped += self.delete(key)
                    if excess < 0:
                        break
            if not dropped:
                return
