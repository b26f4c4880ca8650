"""A program as bytes, for a worker that inherits no memory and may see no file."""

from __future__ import annotations

from importlib import import_module

from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.cache.result_store import ResultStore
from typecheck_build.engine.cache.results import decode_items, encode_items
from typecheck_build.engine.cache.store import Store
from typecheck_build.engine.incremental.program import Link, Module, Program, Source
from typecheck_build.languages.protocol import Language
from typecheck_build.project.files import Files
from typecheck_build.project.layout import ModuleFile
from typecheck_build.project.settings import Settings


def pack(program: Program) -> bytes:
    writer = Writer()
    kind = type(program.language)
    writer.texts([kind.__module__, kind.__qualname__])
    writer.number(int(program.language.settings.generalize_lets))
    writer.number(len(program.modules))
    for module in program.modules:
        file = module.file
        writer.texts([file.name, file.path, file.location, file.package])
        writer.number(int(file.is_own))
        writer.blob(module.source.data())
        writer.texts(list(module.links))
        for link in module.links.values():
            writer.number(-1 if link.target is None else link.target.index)
            if link.target is None:
                writer.texts([link.code, link.variant, *link.names])
        writer.blob(encode_items(list((module.inferred_results or {}).values())))
    return writer.finish()


def unpack(data: bytes) -> Program:
    reader = Reader(data)
    program = Program(_language(reader), ResultStore(Store(None), 0))
    files = Files()
    for _ in range(reader.count()):
        name, path, location, package = reader.texts()
        file = ModuleFile(name, path, location, package, bool(reader.number()))
        files.unsaved[location] = reader.blob()
        links = {name: _link(reader, program) for name in reader.texts()}
        source = Source(file, files.digest(location), program.language, files)
        module = Module(program, source, links)
        inferred = decode_items(reader.blob())
        if inferred:
            module.inferred_results = {result.name: result for result in inferred}
        program.add(module)
    return program


def _link(reader: Reader, program: Program) -> Link:
    index = reader.number()
    if index >= 0:
        return program.modules[index].link
    code, variant, *names = reader.texts()
    return Link(None, code, variant, names)


def _language(reader: Reader) -> Language:
    module, qualified_name = reader.texts()
    kind: object = import_module(module)
    for name in qualified_name.split("."):
        kind = getattr(kind, name)
    assert isinstance(kind, type) and issubclass(kind, Language)
    settings = Settings()
    settings.generalize_lets = bool(reader.number())
    return kind(settings)
