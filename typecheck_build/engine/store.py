"""The cache folder: checksummed bytes under keys. A fault in it costs time and one warning."""

from __future__ import annotations

import os
from typing import Any, Final

from xxhash import xxh3_64

from typecheck_build.engine.outcome import Notice

SIZE_LIMIT: Final = 256 << 20
DATABASE_FILE: Final = "cache.db"
_CHECKSUM_SIZE: Final = 8
_MARKERS: Final = {
    "CACHEDIR.TAG": "Signature: 8a477f597d28d172789f06886806bc55\n# Derived data of tcb.\n",
    ".gitignore": "# Derived data of tcb.\n*\n",
}


def seal(key: str, value: bytes) -> bytes:
    """The checksum covers the key too, so a value that lands under another key is refused."""
    checksum = xxh3_64(key.encode())
    checksum.update(value)
    return checksum.digest() + value


def unseal(key: str, sealed: bytes) -> bytes | None:
    value = sealed[_CHECKSUM_SIZE:]
    return value if seal(key, value) == sealed else None


class Store:
    """With no folder, it holds nothing."""

    def __init__(self, folder: str | None) -> None:
        self.folder = folder
        self.database: Any = None
        self.is_usable = folder is not None
        self.is_empty = folder is None or not os.path.exists(os.path.join(folder, DATABASE_FILE))
        self.unwritten: dict[str, bytes] = {}
        self.notice: Notice | None = None

    def get(self, key: str) -> bytes | None:
        if self.is_empty or not self.is_usable:
            return None
        try:
            sealed = self._open().get(key)
        except Exception as error:
            self._give_up(error)
            return None
        return None if sealed is None else unseal(key, sealed)

    def put(self, key: str, value: bytes) -> None:
        if self.is_usable:
            self.unwritten[key] = value

    def flush(self) -> None:
        """Writes in one short transaction, since other runs may be waiting."""
        entries, self.unwritten = self.unwritten, {}
        if not entries or not self.is_usable:
            return
        try:
            database = self._open()
            with database.transact():
                for key, value in entries.items():
                    database.set(key, seal(key, value))
        except Exception as error:
            self._give_up(error)

    def read_file(self, name: str) -> bytes | None:
        """A small file beside the database, for what must be read without opening that."""
        if self.folder is None:
            return None
        try:
            with open(os.path.join(self.folder, name), "rb") as file:
                return unseal(name, file.read())
        except OSError:
            return None

    def write_file(self, name: str, value: bytes) -> None:
        if self.folder is None or not self.is_usable:
            return
        path = os.path.join(self.folder, name)
        draft = f"{path}.{os.getpid()}.tmp"
        try:
            self._prepare(self.folder)
            with open(draft, "wb") as file:
                file.write(seal(name, value))
            os.replace(draft, path)
        except OSError as error:
            self._give_up(error)

    def close(self) -> None:
        self.flush()
        if self.database is not None:
            self.database.close()
            self.database = None

    def _open(self) -> Any:
        if self.database is None:
            from typecheck_build.engine.database import open_database

            assert self.folder is not None
            self._prepare(self.folder)
            self.database = open_database(self.folder, SIZE_LIMIT)
        return self.database

    def _prepare(self, folder: str) -> None:
        """Marks only a folder that it makes: one of the user's must not vanish from git."""
        if not os.path.isdir(folder) or not os.listdir(folder):
            os.makedirs(folder, exist_ok=True)
            for name, text in _MARKERS.items():
                with open(os.path.join(folder, name), "w") as file:
                    file.write(text)

    def _give_up(self, error: Exception) -> None:
        self.is_usable = False
        self.notice = Notice("cache-unusable", path=str(self.folder), cause=str(error))
