"""Measuring, trimming and emptying a cache folder. Nothing here touches a file of the user's."""

from __future__ import annotations

import os
import re
import time
from contextlib import suppress
from typing import Final, NamedTuple

from typecheck_build.engine.cache.entries import Entries
from typecheck_build.engine.cache.store import (
    DATABASE_FILE,
    DRAFT_SUFFIX,
    JOURNAL_FILE,
    MARKERS,
    Store,
    remove,
    unseal,
)

_SNAPSHOT: Final = re.compile(r"run-[0-9a-f]{16}")
_DRAFT: Final = re.compile(rf"{_SNAPSHOT.pattern}\.[0-9a-f]+{re.escape(DRAFT_SUFFIX)}")
_DRAFT_SECONDS: Final = 60  # a younger one may belong to a run that is still alive


class Usage(NamedTuple):
    size: int
    entries: int | None  # None if the database cannot be read
    snapshots: int


def usage(store: Store) -> Usage:
    try:
        entries = len(Entries(store.open())) if store.is_readable else 0
    except Exception:
        entries = None
    store.close()
    return Usage(size_of(store), entries, len(_files(store, _SNAPSHOT)))


def size_of(store: Store) -> int:
    return sum(status.st_size for status in _data_files(store).values())


def trim(store: Store) -> None:
    """Brings the cache under its limit, oldest first, with room to spare for the next runs."""
    store.needs_trimming = False
    try:
        _trim(store)
    except Exception as error:
        store.recover(error)
    store.close()


def _trim(store: Store) -> None:
    for name, status in _files(store, _DRAFT).items():
        if abs(time.time() - status.st_mtime) > _DRAFT_SECONDS:
            remove(store.path(name))
    room = store.size_limit - store.database_limit()
    snapshots = _files(store, _SNAPSHOT)
    for name in sorted(snapshots, key=lambda name: -snapshots[name].st_mtime_ns):
        room -= snapshots[name].st_size
        if room < 0:
            remove(store.path(name))
    if os.path.exists(store.path(DATABASE_FILE)) and store.open().size() > store.database_limit():
        Entries(store.open()).shrink_to(store.size_limit // 2)


def prune(store: Store) -> None:
    """Drops what this build cannot use, which is what fails its checksum, and then trims."""
    for name in _files(store, _SNAPSHOT):
        if store.read_file(name) is None:
            remove(store.path(name))
    try:
        if store.is_readable:
            Entries(store.open()).keep_only(lambda key, sealed: unseal(key, sealed) is not None)
    except Exception as error:
        store.recover(error)
    if not store.is_frozen:
        trim(store)
    if store.is_frozen and store.notice is not None:
        raise OSError(store.notice.facts["cause"])


def clean(store: Store) -> None:
    assert store.folder is not None
    for name in _data_files(store):
        remove(store.path(name))
    for folder in (os.path.dirname(store.path()), store.folder):
        markers = [name for name in MARKERS if _is_marker(folder, name)]
        for name in markers:
            remove(os.path.join(folder, name))
        if markers or folder != store.folder:
            with suppress(OSError):  # it holds something else, or is a link
                os.rmdir(folder)


def _is_marker(folder: str, name: str) -> bool:
    try:
        with open(os.path.join(folder, name), "rb") as file:
            return file.read(len(MARKERS[name]) + 1) == MARKERS[name]
    except OSError:
        return False


def _data_files(store: Store) -> dict[str, os.stat_result]:
    database = re.compile(f"{re.escape(DATABASE_FILE)}|{re.escape(JOURNAL_FILE)}")
    return {**_files(store, database), **_files(store, _SNAPSHOT), **_files(store, _DRAFT)}


def _files(store: Store, pattern: re.Pattern[str]) -> dict[str, os.stat_result]:
    found = {}
    for name in os.listdir(store.path()) if os.path.isdir(store.path()) else []:
        if pattern.fullmatch(name):
            with suppress(FileNotFoundError):
                found[name] = os.lstat(store.path(name))
    return found
