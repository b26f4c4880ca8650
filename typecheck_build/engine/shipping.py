"""A program as bytes, for a worker that inherits no memory and may see no file."""

from __future__ import annotations

from importlib import import_module

from typecheck_build.engine.codec import Reader, Writer
from typecheck_build.engine.memory import Memory
from typecheck_build.engine.program import Link, Module, Program, Source
from typecheck_build.engine.results import decode_items, encode_items
from typecheck_build.engine.store import Store
from typecheck_build.languages.files import Files
from typecheck_build.languages.layout import ModuleFile
from typecheck_build.languages.protocol import Language
from typecheck_build.languages.settings import Settings


def make_self_contained(program: Program) -> None:
    """Reads all that a worker might ask of the files or the store, since it may use neither."""
    for module in program.modules:
        module.source.decoded()
        if module.file.is_own:
            module.infer()


def pack(program: Program) -> bytes:
    writer = Writer()
    kind = type(program.language)
    writer.texts([kind.__module__, kind.__qualname__])
    writer.number(program.language.settings.generalize_lets)
    writer.number(len(program.modules))
    for module in program.modules:
        file = module.file
        writer.texts([file.name, file.path, file.location, file.package])
        writer.number(file.is_own)
        writer.blob(module.source.files.read(file.location))
        writer.texts(list(module.links))
        targets = [link.target for link in module.links.values()]
        writer.numbers([-1 if target is None else target.index for target in targets])
        writer.blob(encode_items(list(module.infer().values()) if file.is_own else []))
    return writer.finish()


def unpack(data: bytes) -> Program:
    reader = Reader(data)
    program = Program(_language(reader), Memory(Store(None), 0))
    files = Files()
    for _ in range(reader.count()):
        name, path, location, package = reader.texts()
        file = ModuleFile(name, path, location, package, bool(reader.number()))
        files.unsaved[location] = reader.blob()
        links = {
            name: Link(None, "", "", []) if index < 0 else program.modules[index].link
            for name, index in zip(reader.texts(), reader.numbers(), strict=True)
        }
        source = Source(file, files.digest(location), program.language, files)
        module = Module(program, source, links)
        inferred = decode_items(reader.blob())
        if file.is_own:
            module.inferred_results = {result.name: result for result in inferred}
        program.add(module)
    return program


def _language(reader: Reader) -> Language:
    module, qualified_name = reader.texts()
    kind: object = import_module(module)
    for name in qualified_name.split("."):
        kind = getattr(kind, name)
    assert isinstance(kind, type) and issubclass(kind, Language)
    settings = Settings()
    settings.generalize_lets = bool(reader.number())
    return kind(settings)
