"""The cache folder: checksummed bytes under keys. A fault in it costs time and one warning."""

from __future__ import annotations

import os

from xxhash import xxh3_64_digest, xxh3_64_intdigest

from typecheck_build.engine.cache.build import source_fingerprint
from typecheck_build.engine.outcome import Notice
from typecheck_build.hints import TYPE_CHECKING, Final
from typecheck_build.project.settings import CACHE_FOLDER, CACHE_MEGABYTES

if TYPE_CHECKING:
    from typecheck_build.engine.cache.database import Database

# All data lies in this subfolder, since the cache folder may hold files of the user's.
OWN_FOLDER: Final = "tcb-1"
DATABASE_FILE: Final = "cache.db"
JOURNAL_FILE: Final = "cache.db-journal"
DRAFT_SUFFIX: Final = ".tmp"
MARKERS: Final = {
    "CACHEDIR.TAG": b"Signature: 8a477f597d28d172789f06886806bc55\n# Derived data of tcb.\n",
    ".gitignore": b"# Derived data of tcb.\n*\n",
}
_CHECKSUM_SIZE: Final = 8
_LARGEST_LIMIT: Final = 1 << 60  # so that it fits a record


def seal(key: str, value: bytes) -> bytes:
    """The checksum also covers the key and the build, so a value is refused under any other."""
    return _checksum(key, value) + value


def unseal(key: str, sealed: bytes) -> bytes | None:
    value = sealed[_CHECKSUM_SIZE:]
    return value if _checksum(key, value) == sealed[:_CHECKSUM_SIZE] else None


def _checksum(key: str, value: bytes) -> bytes:
    return xxh3_64_digest(value, xxh3_64_intdigest(key.encode(), source_fingerprint()))


def remove(path: str) -> None:
    """Ignores a missing file, which another run may have removed first."""
    try:  # noqa: SIM105 - importing `contextlib` would slow a run that finds no change
        os.unlink(path)
    except FileNotFoundError:
        pass


class Store:
    """A key-value store with buffered writes. With no folder, it stores nothing."""

    def __init__(
        self, folder: str | None, megabytes: int = CACHE_MEGABYTES, is_writable: bool = True
    ) -> None:
        self.folder = folder
        self.size_limit = min(megabytes << 20, _LARGEST_LIMIT)
        self.database: Database | None = None
        self.is_readable = folder is not None and os.path.exists(self.path(DATABASE_FILE))
        self.is_writable = is_writable and folder is not None
        self.is_frozen = not self.is_writable  # it also stops taking writes after a fault
        self.is_in_burst = False
        self.has_restarted = False
        self.needs_trimming = False
        self.unwritten: dict[str, bytes] = {}
        self.unwritten_size = 0
        self.notice: Notice | None = None

    def path(self, name: str = "") -> str:
        assert self.folder is not None
        return os.path.join(self.folder, OWN_FOLDER, name)

    def can_read(self) -> bool:
        """Whether there is a database, and it opens."""
        self.get("")
        return self.is_readable

    def get(self, key: str) -> bytes | None:
        if not self.is_readable:
            return None
        try:
            database = self.open()
            if self.is_in_burst:
                database.keep_lock()
            sealed = database.get(key)
        except Exception as error:
            self.is_readable = False
            self.recover(error)
            return None
        return None if sealed is None else unseal(key, sealed)

    def begin_burst(self) -> None:
        """Reads share one lock until `end_burst`, since locking costs more than reading.

        No run can write meanwhile, not even this one, so a burst must be short.
        """
        self.is_in_burst = True

    def end_burst(self) -> None:
        self.is_in_burst = False
        if self.database is not None:
            self.database.release_lock()

    def put(self, key: str, value: bytes) -> None:
        if not self.is_frozen:
            self.unwritten[key] = value
            self.unwritten_size += len(value)

    def take_unwritten(self) -> dict[str, bytes]:
        entries, self.unwritten, self.unwritten_size = self.unwritten, {}, 0
        return entries

    def flush(self) -> None:
        """Writes in one short transaction, since other runs may be waiting."""
        entries = [(key, seal(key, value)) for key, value in self.take_unwritten().items()]
        while entries and not self.is_frozen:
            try:
                database = self.open()
                database.put(entries)
                self.needs_trimming |= database.size() > self.database_limit()
                return
            except Exception as error:
                self.recover(error)

    def database_limit(self) -> int:
        """The database's share of the size limit. The snapshots get the rest."""
        return self.size_limit * 3 // 4

    def read_file(self, name: str) -> bytes | None:
        """A small file beside the database, for what must be read without opening that."""
        if self.folder is None:
            return None
        try:
            with open(self.path(name), "rb") as file:
                return unseal(name, file.read())
        except OSError:
            self.needs_trimming = self.is_readable  # one more project joins a cache that is in use
            return None

    def write_file(self, name: str, value: bytes) -> None:
        if self.is_frozen:
            return
        draft = self.path(f"{name}.{os.urandom(4).hex()}{DRAFT_SUFFIX}")
        try:
            self._make_folders()
            try:
                with open(draft, "xb") as file:
                    file.write(seal(name, value))
                os.replace(draft, self.path(name))
            except OSError:
                remove(draft)
                raise
        except OSError as error:
            self._give_up(error)

    def close(self) -> None:
        self.flush()
        self.disconnect()

    def open(self) -> Database:
        if self.database is None:
            from typecheck_build.engine.cache.database import Database

            self._make_folders()
            self.database = Database(self.path(DATABASE_FILE))
            self.database.prepare()
        return self.database

    def recover(self, error: Exception) -> None:
        """Makes way for a new database, once, if that would help. Otherwise stops writing."""
        from typecheck_build.engine.cache.database import first_fault

        fault, database = first_fault(error), self.database
        try:
            if database is None or self.has_restarted:
                self._give_up(fault)
            elif not database.is_current():
                self.has_restarted = True
            elif database.is_damaged(fault):
                self.has_restarted = True
                self.disconnect()  # Windows cannot remove a file that is open
                remove(self.path(JOURNAL_FILE))
                remove(database.path)
                self.notice = Notice("cache-damaged", path=str(self.folder))
            else:
                self._give_up(fault)
        except OSError as refusal:
            self._give_up(refusal)
        self.disconnect()

    def disconnect(self) -> None:
        if self.database is not None:
            self.database.disconnect()
            self.database = None

    def _make_folders(self) -> None:
        """Marks only the folders that are tcb's: one of the user's must not vanish from git."""
        if os.path.isdir(self.path()):
            return
        assert self.folder is not None
        is_ours = os.path.basename(self.folder) == CACHE_FOLDER or not os.path.isdir(self.folder)
        os.makedirs(self.path(), exist_ok=True)
        for folder in (self.folder, self.path()) if is_ours else (self.path(),):
            for name, text in MARKERS.items():
                try:
                    with open(os.path.join(folder, name), "xb") as file:
                        file.write(text)
                except FileExistsError:
                    continue

    def _give_up(self, fault: BaseException) -> None:
        self.is_frozen = True
        self.notice = Notice("cache-unusable", path=str(self.folder), cause=cause_of(fault))


def cause_of(fault: BaseException) -> str:
    return getattr(fault, "strerror", None) or str(fault)
