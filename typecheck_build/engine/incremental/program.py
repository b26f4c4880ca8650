"""The modules of one run, tied together by their imports. Each does its work on first demand."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import final

from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.checker.symbols import TYPE, TypeName
from typecheck_build.checker.types import ERROR_SCHEME, AliasDefinition, Scheme
from typecheck_build.engine.cache.records import DamagedError
from typecheck_build.engine.cache.result_store import ResultStore
from typecheck_build.engine.cache.results import Interface, ItemResult, ModuleResult, decode_items
from typecheck_build.engine.cache.type_encoding import decode_scheme
from typecheck_build.engine.incremental.inference import Inference
from typecheck_build.engine.outcome import Checked
from typecheck_build.languages.protocol import Context, Item, Language, Outline, Scope
from typecheck_build.project.decoding import Decoded
from typecheck_build.project.files import Files
from typecheck_build.project.layout import ModuleFile


@final
class Source:
    """A file known by its digest. Most runs never need the text of most files."""

    def __init__(self, file: ModuleFile, digest: int, language: Language, files: Files) -> None:
        self.file = file
        self.digest = digest
        self.language = language
        self.files = files
        self._decoded: Decoded | None = None
        self._outline: Outline | None = None
        self._items: list[Item] | None = None

    def data(self) -> bytes:
        return self.files.read(self.file.location)

    def decoded(self) -> Decoded:
        if self._decoded is None:
            self._decoded = self.language.decode(self.data())
        return self._decoded

    def imports(self) -> list[str]:
        names = self.language.skim(self.file, self.data())
        if names is None:
            names = [entry.module for entry in self.outline().imports()]
        return list(dict.fromkeys(names))

    def load(self) -> None:
        """After this it needs no file."""
        if self._decoded is None:
            self.data()

    def outline(self) -> Outline:
        if self._outline is None:
            self._outline = self.language.outline(self.file, self.decoded().text)
        return self._outline

    def items(self) -> list[Item]:
        if self._items is None:
            self._items = self.outline().items()
        return self._items

    def item_at(self, offset: int) -> Item | None:
        """The item whose text holds `offset`."""
        items = self.items()
        after = bisect_right(items, offset, key=_start)
        return items[after - 1] if after and offset < items[after - 1].end else None

    def items_between(self, start: int, end: int) -> list[Item]:
        """Those that start in this stretch of the text."""
        items = self.items()
        return items[bisect_left(items, start, key=_start) : bisect_left(items, end, key=_start)]


def _start(item: Item) -> int:
    return item.start


@final
class Link:
    """Where one import leads. `code`, `variant` and `names` describe its fault, if it has one."""

    def __init__(self, target: Module | None, code: str, variant: str, names: list[str]) -> None:
        self.target = target
        self.code = code
        self.variant = variant
        self.names = names

    def fingerprint(self) -> int:
        """Of the fault, or of the target's interface, which must be known."""
        if self.target is None:
            return hash_text(" ".join([self.code, self.variant, *self.names]))
        return self.target.fingerprint


@final
class Module(Context):
    def __init__(self, program: Program, source: Source, links: dict[str, Link]) -> None:
        self.program = program
        self.source = source
        self.file = source.file
        self.links = links
        self.link = Link(self, "", "", [])  # shared by all that import it without fault
        self.index = 0
        self.fingerprint = 0  # of its interface, once that is known
        self.interface: Interface | None = None
        self.result: ModuleResult | None = None  # true now
        self.baseline: ModuleResult | None = None  # true once, and perhaps still in part
        self.encoded_items: bytes | None = None  # of `result`, or else of `baseline`
        self.inferred_results: dict[str, ItemResult] | None = None
        self._scope: Scope | None = None

    def scope(self) -> Scope:
        if self._scope is None:
            self._scope = self.program.language.scope(self.file, self.source.outline(), self)
        return self._scope

    def imported(self, module: str) -> Scope | None:
        link = self.links.get(module)
        return None if link is None or link.target is None else link.target.scope()

    def inferred(self, item: str) -> Scheme:
        result = self.infer().get(item)
        if result is None:
            return ERROR_SCHEME
        return decode_scheme(result.scheme, self.program.find_alias)

    def link_fingerprints(self) -> list[int]:
        return [link.fingerprint() for link in self.links.values()]

    def set_interface(self, interface: Interface) -> None:
        self.interface = interface
        self.fingerprint = interface.fingerprint

    def stored_items(self) -> dict[str, ItemResult]:
        stored = self.result or self.baseline
        if self.encoded_items is None and stored is not None:
            self.encoded_items = self.program.memory.items(stored)
        if self.encoded_items is None:
            return {}
        return {result.name: result for result in decode_items(self.encoded_items)}

    def infer(self) -> dict[str, ItemResult]:
        """The results of the unannotated items."""
        if self.inferred_results is None:
            self.inferred_results = {}
            if self.result is None or self.result.inferred_count:
                self._infer(self.inferred_results)
        return self.inferred_results

    def _infer(self, results: dict[str, ItemResult]) -> None:
        if self.result is not None:
            results.update({k: old for k, old in self.stored_items().items() if old.scheme})
            if results:
                return
        items = [item for item in self.source.items() if not item.is_annotated]
        if items:
            inference = Inference(self.scope(), self.program.dialect, self.stored_items(), results)
            inference.run(items)
            # With nothing stored, every item counts as checked, once, when its job finishes.
            if self.result is not None or self.baseline is not None:
                self.program.checked.extend(inference.checked)


@final
class Program:
    def __init__(self, language: Language, memory: ResultStore) -> None:
        self.language = language
        self.dialect = language.dialect()
        self.memory = memory
        self.modules: list[Module] = []  # each after all that it imports
        self.by_name: dict[str, list[Module]] = {}
        self.checked: list[Checked] = []

    def add(self, module: Module) -> None:
        module.program = self
        module.index = len(self.modules)
        self.modules.append(module)
        self.by_name.setdefault(module.file.name, []).append(module)

    def own_modules(self) -> list[Module]:
        return [module for module in self.modules if module.file.is_own]

    def make_self_contained(self) -> None:
        """Reads all that a worker might ask of the files or the store, since it may use neither."""
        for module in self.modules:
            module.source.load()
            if module.result is not None:
                module.infer()

    def find_alias(self, package: str, module: str, name: str, fingerprint: int) -> AliasDefinition:
        """The alias that a stored scheme refers to. The scheme's inputs vouch that it exists."""
        # A file that is no module is given a name by its scope.
        for candidate in self.by_name.get(module, []) + self.by_name.get("", []):
            if candidate.scope().home.package == package:
                symbol = candidate.scope().lookup(TYPE, name)
                if isinstance(symbol, TypeName) and symbol.fingerprint == fingerprint:
                    assert symbol.definition is not None
                    return symbol.definition
        raise DamagedError
