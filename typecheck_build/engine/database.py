"""`diskcache`, held to raw bytes. Imported only when a run needs more than its snapshot."""

from __future__ import annotations

from typing import Any

from diskcache import Cache, Disk
from diskcache.core import MODE_RAW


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


def open_database(folder: str, size_limit: int) -> Any:
    return Cache(
        folder,
        timeout=2,
        disk=RawDisk,
        size_limit=size_limit,
        cull_limit=0,  # culling on every write doubles its cost
        sqlite_synchronous=0,  # an entry that a power cut damages fails its checksum
    )
