"""A program's modules and imports as bytes: for the snapshot, and for workers."""

from __future__ import annotations

from typecheck_build.engine.cache.records import DamagedError, Reader, Writer
from typecheck_build.engine.incremental.program import ImportFault, Program
from typecheck_build.engine.incremental.state import ModuleState, Summary
from typecheck_build.project.layout import ModuleFile


def encode_modules(program: Program) -> bytes:
    """Column by column, so that each column is packed by one call."""
    modules, writer = program.modules, Writer()
    writer.number(len(program.faults))
    for fault in program.faults:
        writer.text(fault.code)
        writer.text(fault.variant)
        writer.texts(fault.names)
    writer.names([module.file.name for module in modules])
    writer.names([module.file.path for module in modules])
    writer.names([module.file.location for module in modules])
    writer.names([module.file.package for module in modules])
    offset = len(program.faults)
    writer.indexes([link + offset for module in modules for link in module.links])
    for module in modules:
        writer.number(int(module.file.is_own))
        writer.number(module.source.digest)
        writer.number(module.source.size)
        writer.text(module.source.joined_imports)
        writer.number(int(module.source.defines_main))
        writer.number(len(module.links))
    return writer.finish()


def decode_modules(data: bytes, program: Program) -> None:
    """Fills a program that has no modules yet. Sources that it has already read are kept."""
    reader = Reader(data)
    for _ in range(reader.count()):
        program.faults.append(ImportFault(reader.text(), reader.text(), reader.texts()))
    names, paths = reader.names(), reader.names()
    locations, packages = reader.names(), reader.names()
    if not len(names) == len(paths) == len(locations) == len(packages):
        raise DamagedError
    all_links, offset, start = reader.indexes(), len(program.faults), 0
    for index, name in enumerate(names):
        file = ModuleFile(
            name, paths[index], locations[index], packages[index], reader.below(2) > 0
        )
        source, digest = program.source(file), reader.number()
        if source.digest != digest:
            source.release()
        source.digest, source.size, source.joined_imports = digest, reader.number(), reader.text()
        source.defines_main = reader.number() > 0
        end = start + reader.below(len(all_links) - start + 1)
        links = [all_links[at] - offset for at in range(start, end)]
        if any(link >= index for link in links):
            raise DamagedError
        program.add(source, links, ModuleState())
        start = end


def encode_summaries(program: Program) -> bytes:
    """Of a program whose modules are all fresh."""
    writer = Writer()
    for module in program.modules:
        summary = module.state.summary
        assert summary is not None
        writer.number(summary.key)
        writer.number(summary.interface)
        writer.number(summary.item_count)
        writer.number(int(summary.has_diagnostics))
    return writer.finish()


def decode_summaries(data: bytes, program: Program) -> None:
    reader = Reader(data)
    for module in program.modules:
        summary = Summary(reader.number(), reader.number(), reader.number(), reader.number() > 0)
        module.state = ModuleState(summary)
