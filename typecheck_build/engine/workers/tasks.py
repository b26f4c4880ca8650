"""The things that a worker can be asked to do. `worker.py` reads what these write."""

from __future__ import annotations

from typecheck_build.engine.cache.interface_reader import is_opaque
from typecheck_build.engine.cache.records import Writer
from typecheck_build.engine.cache.result_store import ResultStore
from typecheck_build.engine.incremental.declarations import Declarations
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.incremental.source import Source
from typecheck_build.hints import Final, final

READ: Final = 0
DECLARE: Final = 1
ITEMS: Final = 2
CONCLUDE: Final = 3
STORE: Final = 4

HERE: Final = 0  # the lane of the parent. Workers count from 1.
DECLARING_SHARE: Final = 4  # checking a module takes about this many times as long as declaring it
_STORING_SIZE: Final = 100_000


class Task:
    """A unit of work. Its size is the characters of source that would take as long to check."""

    def __init__(self, kind: int, size: int, rank: int, home: int) -> None:
        self.kind = kind
        self.size = size
        self.rank = rank  # the size of the longest chain of work that starts with it
        self.home = home  # the lane that has already outlined its module
        self.repeated = 0  # the work that any other lane would have to do again
        self.goes_alone = False
        self.losses = 0  # how often its worker died
        self.after: list[int] = []  # the batches whose answers it needed, for a trace

    def write(self, writer: Writer) -> None:
        raise NotImplementedError


@final
class StoreEntries(Task):
    """Write to the database all that a store has yet to write. The task takes that from it."""

    def __init__(self, results: ResultStore, parked: list[int], home: int) -> None:
        super().__init__(STORE, _STORING_SIZE, _STORING_SIZE, home)
        self.repeated = 3 * _STORING_SIZE  # for loading SQLite
        self.results = results
        self.entries = results.store.take_unwritten()
        self.packed = results.take_packed()
        self.parked = parked  # more results, as offsets and sizes in the shared file

    def write(self, writer: Writer) -> None:
        writer.text(str(self.results.store.folder))
        writer.number(self.results.store.size_limit)
        writer.names(list(self.entries))
        for value in self.entries.values():
            writer.blob(value)
        writer.number(self.results.salt)
        writer.blobs(self.packed)
        writer.numbers(self.parked)


class SourceTask(Task):
    """A task that needs the text of a module."""

    def __init__(self, kind: int, source: Source, size: int, rank: int, home: int) -> None:
        super().__init__(kind, size, rank, home)
        self.source = source


@final
class Read(SourceTask):
    """Hash a file and find its imports."""

    def __init__(self, source: Source, size: int, will_be_checked: bool) -> None:
        super().__init__(READ, source, size, 0, HERE)
        self.will_be_checked = will_be_checked

    def write(self, writer: Writer) -> None:
        file = self.source.file
        writer.names([file.name, file.path, file.location, file.package])
        writer.number(int(file.is_own))
        writer.number(int(self.will_be_checked))


@final
class PendingModule:
    """A module whose result is being put together from the answers to its tasks."""

    def __init__(self, module: Module, previous: bytes | None, home: int) -> None:
        self.module = module
        self.previous = previous  # the results of its items from an earlier check
        self.home = home
        self.is_indexed = False
        self.may_park = False  # its result need not pass through the parent
        self.declarations: Declarations | None = None
        self.item_results: list[bytes] = []
        self.lookups: list[bytes] = []
        self.open_tasks = 0
        self.answered: list[int] = []  # the batches that did the others, for a trace
        # It killed a worker, so its items are checked apart and the parent concludes it.
        self.is_salvaged = False


class ModuleTask(SourceTask):
    """One step of checking a module. It carries all that a worker needs to take that step."""

    def __init__(self, kind: int, pending: PendingModule, size: int, rank: int) -> None:
        super().__init__(kind, pending.module.source, size, rank, pending.home)
        self.pending = pending
        declaring = self.source.size // DECLARING_SHARE  # about half of which is outlining
        self.repeated = declaring // 2 if pending.declarations is None else declaring

    def write(self, writer: Writer) -> None:
        writer.number(self.pending.module.index)
        writer.blob(self.pending.previous or b"")


@final
class Declare(ModuleTask):
    """Make the interface, and list the items that must be checked, in stretches of some size."""

    def __init__(self, pending: PendingModule, size: int, rank: int, stretch_size: int) -> None:
        super().__init__(DECLARE, pending, size, rank)
        self.stretch_size = stretch_size

    def write(self, writer: Writer) -> None:
        super().write(writer)
        writer.number(self.stretch_size)


@final
class CheckItems(ModuleTask):
    """Check one stretch of a module that is too large for one worker."""

    def __init__(self, pending: PendingModule, size: int, names: list[str]) -> None:
        super().__init__(ITEMS, pending, size, size)
        self.goes_alone = True
        self.names = names

    def write(self, writer: Writer) -> None:
        super().write(writer)
        writer.names(self.names)


@final
class Conclude(ModuleTask):
    """Do whatever is left of a module, which is often all of it, and make its result."""

    def __init__(self, pending: PendingModule, size: int, rank: int) -> None:
        super().__init__(CONCLUDE, pending, size, rank)
        self.goes_alone = len(pending.item_results) > 0  # merging stretches takes a while

    def write(self, writer: Writer) -> None:
        super().write(writer)
        pending = self.pending
        writer.blobs(pending.item_results)
        writer.blobs(pending.lookups)
        # Declarations that may have killed a worker, or have failed, are not made again.
        declared = pending.declarations
        if declared is not None and not (pending.is_salvaged or is_opaque(declared.interface)):
            declared = None
        writer.blobs([] if declared is None else [declared.interface, *declared.problems])
        writer.number(int(pending.is_indexed))
        writer.number(int(pending.declarations is not None))
        writer.number(int(pending.may_park))
