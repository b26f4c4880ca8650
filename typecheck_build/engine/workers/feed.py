"""All that workers must know besides their tasks. A batch carries what its worker has not had."""

from __future__ import annotations

from importlib import import_module

from librt.strings import read_i64_le

from typecheck_build.checker.fingerprint import packed_numbers
from typecheck_build.engine.cache.build import class_name
from typecheck_build.engine.cache.interface_reader import is_opaque
from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.incremental.program_encoding import encode_modules
from typecheck_build.engine.incremental.source import Source
from typecheck_build.engine.workers.shared_file import SharedFile
from typecheck_build.hints import Final, final, i64
from typecheck_build.languages.protocol import Language
from typecheck_build.project.settings import Settings

# The kinds of entry.
LANGUAGE: Final = 0  # another run begins
MODULES: Final = 1
INTERFACES: Final = 2  # unless they are in the shared file
TEXT: Final = 3
SHARED_MODULES: Final = 4  # where they lie in the shared file

# A place is four numbers: a module's index, and its interface's fingerprint, offset and size.
_PLACE_SIZE: Final = 32

# A forked worker inherits these, so it also finds a class that cannot be imported.
_LANGUAGES: Final[dict[str, type[Language]]] = {}


@final
class Feed:
    """An append-only log of the language, module graph and interfaces, replayed by each worker."""

    def __init__(self, program: Program, shares_files: bool, shared: SharedFile | None) -> None:
        self.program = program
        self.shares_files = shares_files
        self.shared = shared
        self.entries: list[bytes] = []
        self.places: list[bytes] = []  # of the interfaces in the shared file
        self.has_interface: list[bool] = []
        self.entries.append(_encode_language(program.language))
        program.read_shared = None if shared is None else shared.read

    def text_for(self, source: Source) -> list[bytes]:
        """A module's text if a worker cannot read it, or else nothing."""
        is_on_disk = self.shares_files and source.file.location not in self.program.files.unsaved
        if is_on_disk:
            return []
        return [source.data() if source.digest else source.files.read(source.file.location)]

    def add_imports(self, importers: list[Module]) -> None:
        """Adds the interfaces of all that some modules reach, since aliases may lead to any."""
        modules = self.program.modules
        self.add_graph()
        reached = list(importers)
        for importer in reached:
            for link in importer.links:
                if link >= 0 and not self.has_interface[link]:
                    self.has_interface[link] = True
                    reached.append(modules[link])
        if len(reached) > len(importers):
            self.add_interfaces(reached[len(importers) :])

    def add_graph(self) -> None:
        if self.has_interface:
            return
        self.has_interface = [False] * len(self.program.modules)
        encoded = encode_modules(self.program)
        offset = -1 if self.shared is None else self.shared.append(encoded)
        writer = _entry(MODULES if offset < 0 else SHARED_MODULES)
        if offset < 0:
            writer.blob(encoded)
        else:
            writer.number(offset)
            writer.number(len(encoded))
        self.entries.append(writer.finish())

    def add_interfaces(self, modules: list[Module]) -> None:
        interfaces = [module.encoded_interface() for module in modules]
        offset = -1 if self.shared is None else self.shared.append(b"".join(interfaces))
        if offset >= 0:
            for position, module in enumerate(modules):
                self.add_place(module, offset, len(interfaces[position]))
                offset += len(interfaces[position])
        else:
            writer = _entry(INTERFACES)
            for position, module in enumerate(modules):
                writer.number(module.index)
                writer.number(module.state.interface)
                writer.blob(interfaces[position])
            self.entries.append(writer.finish())
        for position, module in enumerate(modules):
            if is_opaque(interfaces[position]):
                self.add_text(module)

    def add_place(self, module: Module, offset: int, size: int) -> None:
        """Its interface lies in the shared file, and those of its imports are in the feed."""
        self.has_interface[module.index] = True
        module.state.place = (offset, size)
        self.places.append(packed_numbers([module.index, module.state.interface, offset, size]))

    def add_text(self, module: Module) -> None:
        for text in self.text_for(module.source):
            writer = _entry(TEXT)
            writer.number(module.index)
            writer.blob(text)
            self.entries.append(writer.finish())


def decode_places(places: bytes, program: Program) -> None:
    for at in range(0, i64(len(places)), _PLACE_SIZE):
        state = program.modules[read_i64_le(places, at)].state
        state.publish(read_i64_le(places, at + 8), b"")
        state.place = (read_i64_le(places, at + 16), read_i64_le(places, at + 24))


def _entry(kind: int) -> Writer:
    writer = Writer()
    writer.number(kind)
    return writer


def _encode_language(language: Language) -> bytes:
    name = class_name(language)
    _LANGUAGES[name] = type(language)
    writer = _entry(LANGUAGE)
    writer.text(name)
    writer.number(int(language.settings.generalize_lets))
    return writer.finish()


def decode_language(reader: Reader) -> Language:
    name = reader.text()
    kind: object = _LANGUAGES.get(name)
    if kind is None:
        module, _, qualified_name = name.partition(":")
        kind = import_module(module)
        for part in qualified_name.split("."):
            kind = getattr(kind, part)
    assert isinstance(kind, type) and issubclass(kind, Language)
    settings = Settings()
    settings.generalize_lets = bool(reader.number())
    return kind(settings)
