"""All that a worker does: it takes a batch as bytes, and answers in bytes."""

from __future__ import annotations

from time import perf_counter_ns, thread_time_ns

from typecheck_build.engine.cache.interface_reader import is_opaque
from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.cache.result_store import ResultStore
from typecheck_build.engine.cache.results import decode_items, encode_items
from typecheck_build.engine.cache.store import Store
from typecheck_build.engine.incremental.declarations import Declarations
from typecheck_build.engine.incremental.findings import Findings
from typecheck_build.engine.incremental.module_query import ModuleCheck
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.incremental.program_encoding import decode_modules
from typecheck_build.engine.workers.feed import (
    LANGUAGE,
    MODULES,
    SHARED_MODULES,
    TEXT,
    decode_language,
    decode_places,
)
from typecheck_build.engine.workers.shared_file import SharedFile
from typecheck_build.engine.workers.storing import store_entries
from typecheck_build.engine.workers.tasks import DECLARE, DECLARING_SHARE, ITEMS, READ, STORE
from typecheck_build.hints import Final, final
from typecheck_build.languages.protocol import Item
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import FILE, Files
from typecheck_build.project.layout import ModuleFile

# The answer to a batch that raised. The parent then runs it, and so gets the exception itself.
REFUSED: Final = b""


@final
class Worker:
    """Runs tasks: on the run's own program in the parent, and elsewhere on a copy from the feed.

    What it keeps between batches only saves time, so any worker can take any task.
    """

    def __init__(self, program: Program | None = None, shared: SharedFile | None = None) -> None:
        self.shared = shared
        self._program = program
        self.checks: dict[int, ModuleCheck] = {}
        # Kept only to put off freeing its last item's tree until other work comes. A huge item is
        # often the end of the run, which then does not wait for that.
        self.stretched: ModuleCheck | None = None
        self.paths: list[str] = []  # of the last batch's tasks, for the log

    def program(self) -> Program:
        assert self._program is not None
        return self._program

    def answer(self, batch: bytes) -> bytes:
        try:
            return self.run(batch)
        except MemoryError:
            raise
        except Exception:
            return REFUSED

    def run(self, batch: bytes) -> bytes:
        started, spent = perf_counter_ns(), thread_time_ns()
        reader, writer = Reader(batch), Writer()
        for entry in reader.blobs():
            self.learn(Reader(entry))
        decode_places(reader.blob(), self.program())
        self.paths = []
        while not reader.is_at_end():
            kind, texts = reader.number(), reader.blobs()
            if kind == READ:
                self.read(texts, reader, writer)
            elif kind == STORE:
                store_entries(reader, writer, self.shared)
            else:
                self.take_step(kind, texts, reader, writer)
        writer.number(started)
        writer.number(perf_counter_ns())
        writer.number(thread_time_ns() - spent)
        return writer.finish()

    def learn(self, entry: Reader) -> None:
        """Takes in one entry of the feed."""
        kind = entry.number()
        if kind == LANGUAGE:
            self._program = Program(decode_language(entry), Files(), ResultStore(Store(None), 0))
            self._program.read_shared = None if self.shared is None else self.shared.read
            self.checks, self.stretched = {}, None
        elif kind == MODULES:
            decode_modules(entry.blob(), self.program())
        elif kind == SHARED_MODULES:
            assert self.shared is not None
            decode_modules(self.shared.read(entry.number(), entry.number()), self.program())
        elif kind == TEXT:
            self.take_text(self.program().modules[entry.number()].file, [entry.blob()])
        else:
            while not entry.is_at_end():
                self.program().modules[entry.number()].state.publish(entry.number(), entry.blob())

    def take_text(self, file: ModuleFile, texts: list[bytes]) -> None:
        self.paths.append(file.path)
        for text in texts:
            self.program().files.unsaved[file.location] = text

    def read(self, texts: list[bytes], reader: Reader, writer: Writer) -> None:
        name, path, location, package = reader.names()
        file = ModuleFile(name, path, location, package, reader.number() > 0)
        self.take_text(file, texts)
        source = self.program().source(file)
        try:
            source.read(reader.number() > 0)
        except ProjectError as error:
            writer.number(0)
            writer.texts([error.variant, *[text for fact in error.facts.items() for text in fact]])
            return
        writer.number(source.digest)
        writer.number(source.files.seen[FILE + location].stamp)
        writer.number(source.size)
        writer.text(source.joined_imports)
        writer.number(int(source.defines_main))

    def take_step(self, kind: int, texts: list[bytes], reader: Reader, writer: Writer) -> None:
        module, previous = self.program().modules[reader.number()], reader.blob()
        self.take_text(module.file, texts)
        check = self.checks.get(module.index)
        if check is None or check.is_new != (not previous):
            check = self.checks[module.index] = ModuleCheck(module, previous or None)
        if self.stretched is not None and self.stretched is not check:
            self.stretched.last_attempt = None
            self.stretched = None
        if kind == DECLARE:
            self.declare(check, reader.number(), writer)
        elif kind == ITEMS:
            names = set(reader.names())
            results = [check.check(item) for item in check.items() if item.name in names]
            writer.blob(encode_items(results))
            writer.blob(module.lookups.send())
            self.stretched = check
        else:
            self.conclude(check, reader, writer)

    def declare(self, check: ModuleCheck, stretch_size: int, writer: Writer) -> None:
        declarations = check.declare()
        stretches = _stretches(check.stale_items(), stretch_size, check.module.source.size)
        writer.blob(declarations.interface)
        writer.blobs(declarations.problems)
        writer.numbers(self.share_interface(declarations.interface))
        writer.blob(check.module.lookups.send())
        writer.number(len(stretches))
        for stretch in stretches:
            writer.number(_length(stretch))
            writer.names([item.name for item in stretch] if len(stretches) > 1 else [])

    def conclude(self, check: ModuleCheck, reader: Reader, writer: Writer) -> None:
        module = check.module
        for data in reader.blobs():
            check.results.update({result.name: result for result in decode_items(data)})
        for data in reader.blobs():
            module.lookups.add_encoded(data)
        declared = reader.blobs()
        if declared:
            check.declarations = Declarations(declared[0], declared[1:])
        is_indexed, is_published, may_park = [reader.number() > 0 for _ in range(3)]
        findings = check.conclude(is_indexed)
        if is_published:
            findings.interface = b""
        self.write_findings(findings, may_park, writer)
        del self.checks[module.index]
        # A cold run would otherwise hold the whole project. An edited module is soon asked again.
        if check.is_new and not is_opaque(check.declare().interface):
            module.release()

    def write_findings(self, findings: Findings, may_park: bool, writer: Writer) -> None:
        """What only the store and other workers need stays in the shared file, if there is room."""
        interface, size = findings.interface, len(findings.interface)
        is_parkable = may_park and not findings.summary.has_diagnostics
        parked = self.share(findings.packed) if is_parkable else []
        if parked and _is_shareable(interface):
            place = [parked[0] + parked[1] - size, size]  # a packed result ends with its interface
            findings.interface = b""
        else:
            place = self.share_interface(interface)
        if parked:
            findings.packed = b""
        findings.write(writer)
        writer.numbers(parked)
        writer.numbers(place)

    def share_interface(self, interface: bytes) -> list[int]:
        return self.share(interface) if _is_shareable(interface) else []

    def share(self, data: bytes) -> list[int]:
        """Its offset in the shared file and its size, or nothing if the parent must pass it on."""
        offset = -1 if self.shared is None else self.shared.append(data)
        return [] if offset < 0 else [offset, len(data)]


def _is_shareable(interface: bytes) -> bool:
    return len(interface) > 0 and not is_opaque(interface)


def _stretches(items: list[Item], size: int, module_size: int) -> list[list[Item]]:
    """Runs of neighbouring items, each of about `size` characters unless one item is larger.

    There is just one if a second worker would spend longer declaring the module than it saves.
    """
    stretches: list[list[Item]] = []
    room = 0
    for item in items:
        length = item.end - item.start
        if length > room:
            stretches.append([])
            room = size
        stretches[-1].append(item)
        room -= length
    lengths = [_length(stretch) for stretch in stretches]
    if len(stretches) > 1 and sum(lengths) - max(lengths) < module_size // DECLARING_SHARE:
        return [items]
    return stretches


def _length(items: list[Item]) -> int:
    return sum([item.end - item.start for item in items])
