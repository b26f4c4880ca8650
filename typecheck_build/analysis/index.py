"""Reading a module's index. A part that its result lacks is made now, and then cached with it.

Everything here needs a deep stack.
"""

from __future__ import annotations

from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.index.maps import source_map
from typecheck_build.engine.index.positions import decode_positions, encode_positions
from typecheck_build.engine.index.references import ModuleIndex, Reference, decode_index, make_index
from typecheck_build.engine.index.storage import POSITIONS, REFERENCES, add_part, kept_part
from typecheck_build.languages.names.source_map import Occurrence


def index_of(module: Module, known: dict[str, Reference] | None = None) -> ModuleIndex:
    """To save time and memory, give many calls the same `known`, which is empty at first."""
    return decode_index(encoded_index(module), {} if known is None else known)


def encoded_index(module: Module) -> bytes:
    data = kept_part(module, REFERENCES)
    if data is None:
        data = make_index(module, module.stored_items()).encode()
        add_part(module, REFERENCES, data)
        module.forget_scope()  # or a search would leave the scope of every module behind
        module.source.release()
    return data


def occurrence_groups(module: Module, word: str) -> list[list[Occurrence]]:
    """Of the names that have `word` in them. Those of one group all mean the same."""
    return decode_positions(encoded_positions(module), word)


def encoded_positions(module: Module) -> bytes:
    data = kept_part(module, POSITIONS)
    if data is None:
        data = encode_positions(source_map(module))
        add_part(module, POSITIONS, data)
        module.source.release()  # or a search would leave the outline of every module behind
    return data
