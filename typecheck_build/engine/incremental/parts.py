"""The named parts of a module's result. To cache another fact, add a function and its name here.

Each part is made by the process that checked the module, and read with `Module.part`. It may depend
on the module's text and on what it looks up through the module's scope, and on nothing else.
"""

from __future__ import annotations

from typecheck_build.engine.cache.results import (
    INTERFACE,
    ITEMS,
    LOOKUPS,
    ItemResult,
    encode_items,
)
from typecheck_build.engine.incremental.declarations import Declarations
from typecheck_build.engine.incremental.program import Module
from typecheck_build.hints import Callable, Final, final


@final
class CheckedModule:
    """What a part is made from. `items` are in the order of the text, and a package has none."""

    def __init__(self, module: Module, declarations: Declarations, items: list[ItemResult]) -> None:
        self.module = module
        self.declarations = declarations
        self.items = items


def _interface(checked: CheckedModule) -> bytes:
    return checked.declarations.interface


def _items(checked: CheckedModule) -> bytes:
    return encode_items(checked.items)


def _lookups(checked: CheckedModule) -> bytes:
    return checked.module.lookups.encode()


def index_parts(checked: CheckedModule) -> dict[str, bytes]:
    """A plain check does without these. `analysis.index` adds them to a result that lacks them."""
    from typecheck_build.engine.index.references import make_index
    from typecheck_build.engine.index.storage import REFERENCES

    if not checked.module.file.is_own:
        return {}
    results = {result.name: result for result in checked.items}
    return {REFERENCES: make_index(checked.module, results).encode()}


PARTS: Final[dict[str, Callable[[CheckedModule], bytes]]] = {
    INTERFACE: _interface,
    ITEMS: _items,
    LOOKUPS: _lookups,  # last, since making another part may look names up
}
