"""Reading a module's index. A part that is not cached yet is computed and stored on first use.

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
    """`known` interns references: pass one dict to many calls to save time and memory."""
    return decode_index(encoded_index(module), {} if known is None else known)


def encoded_index(module: Module) -> bytes:
    data = kept_part(module, REFERENCES)
    if data is None:
        data = make_index(module, module.stored_items()).encode()
        add_part(module, REFERENCES, data)
        module.forget_scope()  # otherwise a search would keep every module's scope in memory
        module.source.release()
    return data


def occurrence_groups(module: Module, word: str) -> list[list[Occurrence]]:
    """The occurrences of names that contain `word`, grouped by what they refer to."""
    return decode_positions(encoded_positions(module), word)


def encoded_positions(module: Module) -> bytes:
    data = kept_part(module, POSITIONS)
    if data is None:
        data = encode_positions(source_map(module))
        add_part(module, POSITIONS, data)
        module.source.release()  # otherwise a search would keep every module's outline in memory
    return data
