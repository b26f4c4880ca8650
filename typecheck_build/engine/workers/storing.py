"""Filling a new cache from a worker, so that the parent is free to hand out tasks."""

from __future__ import annotations

from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.cache.result_store import ResultStore
from typecheck_build.engine.cache.store import Store
from typecheck_build.engine.workers.tasks import HERE, StoreEntries
from typecheck_build.hints import Final, final

# The first write is early and small, since it also loads SQLite and makes the database.
_FIRST_BYTES: Final = 32 << 10
_MOST_BYTES: Final = 1 << 20


@final
class Storing:
    """Decides who writes to the database, and when. Only one write is under way at a time.

    The parent writes if it also reads the database. It also repeats a worker's failed write, so
    that it can report the fault.
    """

    def __init__(self, results: ResultStore) -> None:
        self.results = results
        self.store = results.store
        self.is_delegated = not self.store.is_readable
        self.is_busy = False
        self.lane = HERE  # that wrote last
        self.enough = _FIRST_BYTES

    def next_task(self, has_workers: bool, remaining: int) -> StoreEntries | None:
        """Writes what has gathered if that is enough, or returns the task that will."""
        store, size = self.store, self.results.unwritten_size()
        if not (self.is_delegated and has_workers) or store.database is not None:
            self.results.unpack()
            if size >= _MOST_BYTES:
                store.flush()
            return None
        # Writes shrink with the `remaining` work, since nothing runs beside the last one.
        if self.is_busy or size <= min(
            self.enough, remaining // 2 + (_FIRST_BYTES if remaining else 0)
        ):
            return None
        self.is_busy, self.enough = True, min(4 * self.enough, _MOST_BYTES)
        return StoreEntries(self.results, self.lane)

    def take(self, task: StoreEntries, answer: Reader | None, lane: int) -> None:
        """There is no answer if the worker died."""
        self.is_busy, self.lane = False, lane
        if answer is not None:
            is_written, needs_trimming = answer.number(), answer.number()
            self.store.needs_trimming |= needs_trimming > 0
            if is_written:
                return
        self.is_delegated = False
        for key, value in task.entries.items():
            self.store.put(key, value)
        for packed in task.packed:
            self.results.put_packed(packed)


def store_entries(reader: Reader, writer: Writer) -> None:
    """The worker's side of `StoreEntries`."""
    store = Store(reader.text(), reader.number() >> 20)
    for key in reader.names():
        store.put(key, reader.blob())
    results = ResultStore(store, reader.number())
    results.packed = reader.blobs()
    results.unpack()
    store.close()
    writer.number(int(store.notice is None))
    writer.number(int(store.needs_trimming))
