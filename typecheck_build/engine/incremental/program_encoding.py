"""A program's modules and imports as bytes: for the snapshot, and for workers."""

from __future__ import annotations

from typecheck_build.engine.cache.records import DamagedError, Reader, Writer, packed_words, word_at
from typecheck_build.engine.incremental.program import ImportFault, Program
from typecheck_build.engine.incremental.state import ModuleState, read_summary
from typecheck_build.hints import i64
from typecheck_build.project.layout import ModuleFile


def encode_modules(program: Program) -> bytes:
    writer = Writer()
    program.encoded_graph = program.encoded_graph or _encode_graph(program)
    writer.blob(program.encoded_graph)
    for module in program.modules:
        writer.number(module.source.digest)
        writer.number(module.source.size)
    return writer.finish()


def _encode_graph(program: Program) -> bytes:
    """All that an edit to a body leaves as it is."""
    modules, writer = program.modules, Writer()
    writer.number(len(program.faults))
    for fault in program.faults:
        writer.text(fault.code)
        writer.text(fault.variant)
        writer.texts(fault.names)
    offset = len(program.faults)
    writer.blob(packed_words([link + offset for module in modules for link in module.links]))
    for module in modules:
        file = module.file
        writer.text(file.name)
        writer.text(file.path)
        writer.text(file.location)
        writer.text(file.package)
        writer.number(int(file.is_own))
        # The names of imports would be most of the graph, and nearly all follow from the links.
        imports = module.source.joined_imports
        is_implied = not imports or imports == "\0".join(module.target_names())
        writer.text("" if is_implied else imports)
        writer.number(int(module.source.defines_main))
        writer.number(len(module.links))
    return writer.finish()


def decode_modules(data: bytes, program: Program) -> None:
    """Fills a program that has no modules yet. Sources that it has already read are kept."""
    sources = Reader(data)
    encoded_graph = sources.blob()
    graph = Reader(encoded_graph)
    for _ in range(graph.count()):
        program.faults.append(ImportFault(graph.text(), graph.text(), graph.texts()))
    targets, all_links = list(range(-len(program.faults), 0)), graph.blob()
    start: i64 = 0
    while not graph.is_at_end():
        file = ModuleFile(
            graph.text(), graph.text(), graph.text(), graph.text(), graph.below(2) > 0
        )
        source, digest = program.source(file), sources.number()
        if source.digest != digest:
            source.release()
        source.digest, source.size = digest, sources.number()
        source.joined_imports, source.defines_main = graph.text(), graph.number() > 0
        end = start + graph.below(len(all_links) // 4 - start + 1)
        try:
            links = [targets[word_at(all_links, at)] for at in range(start, end)]
        except IndexError:  # a module comes after all that it imports
            raise DamagedError from None
        targets.append(len(program.modules))
        program.add(source, links, ModuleState())
        start = end
    program.encoded_graph = encoded_graph


def encode_summaries(program: Program) -> bytes:
    """Of a program whose modules are all fresh."""
    writer = Writer()
    for module in program.modules:
        summary = module.state.summary
        assert summary is not None
        summary.write(writer)
    return writer.finish()


def decode_summaries(data: bytes, program: Program) -> None:
    reader = Reader(data)
    for module in program.modules:
        module.state.summary = read_summary(reader)
        module.state.expire()
