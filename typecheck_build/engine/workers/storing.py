"""Filling a new cache from a worker, so that the parent is free to hand out tasks."""

from __future__ import annotations

from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.cache.result_store import ResultStore
from typecheck_build.engine.cache.store import Store
from typecheck_build.engine.workers.shared_file import SharedFile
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
        self.is_delegated = self.store.is_writable and not self.store.is_readable
        self.is_busy = False
        self.lane = HERE  # that wrote last
        self.enough = _FIRST_BYTES
        self.parked: list[int] = []  # the offset and the size of each result in the shared file
        self.parked_size = 0

    def add_parked(self, parked: list[int]) -> None:
        for at in range(0, len(parked), 2):
            self.parked_size += parked[at + 1]
        self.parked += parked

    def take_parked(self) -> list[int]:
        parked, self.parked, self.parked_size = self.parked, [], 0
        return parked

    def is_left_to_workers(self) -> bool:
        return self.is_delegated and self.store.database is None

    def write_if_due(self) -> None:
        """The parent writes what has gathered, if that is enough."""
        self.results.unpack()
        if self.store.unwritten_size >= _MOST_BYTES:
            self.store.flush()

    def next_task(self, remaining: int) -> StoreEntries | None:
        """The task that writes what has gathered, if that is enough."""
        store, results = self.store, self.results
        # Writes shrink with the `remaining` work, since nothing runs beside the last one.
        least = min(self.enough, remaining // 2 + _FIRST_BYTES) if remaining else 1
        if self.is_busy or store.unwritten_size + results.packed_size + self.parked_size < least:
            return None
        self.is_busy, self.enough = True, min(4 * self.enough, _MOST_BYTES)
        return StoreEntries(results, self.take_parked(), self.lane)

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
        self.add_parked(task.parked)

    def finish(self, shared: SharedFile | None) -> None:
        """Takes over what is still parked. An interrupted run loses that, which costs time only."""
        for packed in [] if shared is None else shared.read_parked(self.take_parked()):
            self.results.put_packed(packed)


def store_entries(reader: Reader, writer: Writer, shared: SharedFile | None) -> None:
    """The worker's side of `StoreEntries`."""
    store = Store(reader.text(), reader.number() >> 20)
    for key in reader.names():
        store.put(key, reader.blob())
    results = ResultStore(store, reader.number())
    results.packed, parked = reader.blobs(), reader.numbers()
    if shared is not None:
        results.packed += shared.read_parked(parked)
    results.unpack()
    store.close()
    writer.number(int(store.notice is None and (shared is not None or not parked)))
    writer.number(int(store.needs_trimming))
