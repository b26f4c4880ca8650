"""All that workers must know besides their tasks. A batch carries what its worker has not had."""

from __future__ import annotations

from importlib import import_module

from typecheck_build.engine.cache.build import class_name
from typecheck_build.engine.cache.interface_reader import is_opaque
from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.incremental.program_encoding import encode_modules
from typecheck_build.engine.incremental.source import Source
from typecheck_build.hints import Final, final
from typecheck_build.languages.protocol import Language
from typecheck_build.project.settings import Settings

# The kinds of entry. The subject of the last two is the index of a module.
LANGUAGE: Final = 0  # another run begins
MODULES: Final = 1
INTERFACE: Final = 2
TEXT: Final = 3

# A forked worker inherits these, so it also finds a class that cannot be imported.
_LANGUAGES: Final[dict[str, type[Language]]] = {}


@final
class Feed:
    """It only grows, so a count of entries says what a worker has had."""

    def __init__(self, program: Program, shares_files: bool) -> None:
        self.program = program
        self.shares_files = shares_files
        self.heads: list[int] = []  # the kind and the subject of each entry
        self.entries: list[bytes] = []
        self.has_interface: list[bool] = []
        self.add(LANGUAGE, 0, _encode_language(program.language))

    def add(self, kind: int, subject: int, data: bytes) -> None:
        self.heads.append(kind)
        self.heads.append(subject)
        self.entries.append(data)

    def write(self, writer: Writer, start: int) -> None:
        writer.numbers(self.heads[2 * start :])
        writer.blobs(self.entries[start:])

    def text_for(self, source: Source) -> list[bytes]:
        """A module's text if a worker cannot read it, or else nothing."""
        is_on_disk = self.shares_files and source.file.location not in self.program.files.unsaved
        if is_on_disk:
            return []
        return [source.data() if source.digest else source.files.read(source.file.location)]

    def add_imports(self, importer: Module) -> None:
        """Adds the interfaces of all that a module reaches, since aliases may lead to any."""
        modules = self.program.modules
        if not self.has_interface:
            self.has_interface = [False] * len(modules)
            self.add(MODULES, 0, encode_modules(self.program))
        stack = [importer]
        while stack:
            for link in stack.pop().links:
                if link >= 0 and not self.has_interface[link]:
                    self.add_interface(modules[link])
                    stack.append(modules[link])

    def add_interface(self, module: Module) -> None:
        self.has_interface[module.index] = True
        data = module.encoded_interface()
        self.add(INTERFACE, module.index, data)
        if is_opaque(data):
            for text in self.text_for(module.source):
                self.add(TEXT, module.index, text)


def _encode_language(language: Language) -> bytes:
    name = class_name(language)
    _LANGUAGES[name] = type(language)
    writer = Writer()
    writer.text(name)
    writer.number(int(language.settings.generalize_lets))
    return writer.finish()


def decode_language(data: bytes) -> Language:
    reader = Reader(data)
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
