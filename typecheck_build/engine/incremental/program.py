"""The modules of one run, tied together by their imports. Each does its work on first demand."""

from __future__ import annotations

from typecheck_build.checker.fingerprint import hash_bytes, hash_numbers, hash_text
from typecheck_build.checker.symbols import TYPE, TypeName
from typecheck_build.checker.types import ERROR_SCHEME, AliasDefinition, Scheme
from typecheck_build.engine.cache.interface_reader import NamedTypes, StoredInterface, is_opaque
from typecheck_build.engine.cache.records import DamagedError
from typecheck_build.engine.cache.result_store import ResultStore
from typecheck_build.engine.cache.results import (
    INTERFACE,
    ITEMS,
    ItemResult,
    ModuleResult,
    decode_items,
)
from typecheck_build.engine.cache.type_encoding import decode_scheme
from typecheck_build.engine.incremental.declarations import make_interface
from typecheck_build.engine.incremental.inference import Inference
from typecheck_build.engine.incremental.lookups import Lookups, RecordingInterface
from typecheck_build.engine.incremental.source import Source
from typecheck_build.engine.incremental.state import FRESH, ModuleState
from typecheck_build.hints import Callable, final
from typecheck_build.languages.interface import Interface
from typecheck_build.languages.protocol import Context, Language, Scope
from typecheck_build.project.files import Files
from typecheck_build.project.layout import ModuleFile


@final
class ImportFault:
    """Why an import leads nowhere. Without a `code`, the cause is reported somewhere else."""

    def __init__(self, code: str, variant: str, names: list[str]) -> None:
        self.code = code
        self.variant = variant
        self.names = names
        self.fingerprint = hash_text(" ".join([code, variant, *names]))


@final
class Module(Context):
    """One module: its text, where its imports lead, and what is known of its result."""

    def __init__(
        self, program: Program, source: Source, links: list[int], state: ModuleState
    ) -> None:
        self.program = program
        self.source = source
        self.file = source.file
        self._identity = 0
        self.index = len(program.modules)
        # For each import, the index of its module, or else -1 minus the index of its fault.
        self.links = links
        self.state = state
        self._lookups: Lookups | None = None
        self._links_by_name: dict[str, int] | None = None
        self._interface: StoredInterface | None = None
        self._interface_fingerprint = 0
        self._scope: Scope | None = None
        self._inference: Inference | None = None

    # Its imports.

    def target(self, name: str) -> Module | None:
        if self._links_by_name is None:
            names = self.import_names()
            self._links_by_name = {names[at]: link for at, link in enumerate(self.links)}
        link = self._links_by_name.get(name, -1)
        return None if link < 0 else self.program.modules[link]

    def targets(self) -> list[Module]:
        return [self.program.modules[link] for link in self.links if link >= 0]

    def target_names(self) -> list[str]:
        return [target.file.name for target in self.targets()]

    def import_names(self) -> list[str]:
        """One for each link. A decoded source lacks them if they are the names of the targets."""
        return self.source.imports() or self.target_names()

    def joined_imports(self) -> str:
        return self.source.joined_imports or "\0".join(self.target_names())

    def import_faults(self) -> dict[str, ImportFault]:
        if all(link >= 0 for link in self.links):
            return {}
        pairs = zip(self.source.imports(), self.links, strict=True)
        return {name: self.program.faults[-1 - link] for name, link in pairs if link < 0}

    def link_fingerprints(self) -> list[int]:
        """For each import, the fingerprint of its interface or of its fault."""
        modules, faults = self.program.modules, self.program.faults
        return [
            faults[-1 - link].fingerprint if link < 0 else modules[link].state.interface
            for link in self.links
        ]

    # What a front end asks.

    @property
    def lookups(self) -> Lookups:
        if self._lookups is None:
            self._lookups = Lookups()
        return self._lookups

    def scope(self) -> Scope:
        if self._scope is None:
            self._scope = self.program.language.scope(self.file, self.source.outline(), self)
        return self._scope

    def imported(self, module: str) -> Scope | None:
        self.lookups.is_everything = True  # what it asks of a scope cannot be recorded
        target = self.target(module)
        return None if target is None else target.scope()

    def interface(self, module: str) -> Interface | None:
        target = self.target(module)
        return None if target is None else RecordingInterface(target.own_interface(), self.lookups)

    def inferred(self, item: str) -> Scheme:
        result = self.infer().results.get(item)
        return ERROR_SCHEME if result is None else decode_scheme(result.scheme, self.find_alias)

    def infer(self, previous: dict[str, ItemResult] | None = None) -> Inference:
        """Infers the unannotated items, reusing valid results from `previous` or the store."""
        if self._inference is None:
            items = [item for item in self.source.items() if not item.is_annotated]
            if previous is None:
                previous = self.stored_items() if items else {}
            self._inference = Inference(self.scope(), self.program.dialect, previous)
            if items:
                self._inference.run(items)
        return self._inference

    def find_alias(self, package: str, module: str, name: str, fingerprint: int) -> AliasDefinition:
        """As `Program.find_alias`, for a scheme that may mention an alias of this module."""
        home = self.scope().home
        if (home.package, home.module) == (package, module):
            return _declared_alias(self.scope(), name, fingerprint)
        return self.program.find_alias(package, module, name, fingerprint)

    def forget_scope(self) -> None:
        """Drops all that was worked out from the interfaces of its imports."""
        if self._scope is not None:
            self._scope = self._inference = self._lookups = None

    def release(self) -> None:
        """Frees its text and its scope, which nothing else may hold."""
        if self._scope is not None:
            self._scope.close()
        self.forget_scope()
        self._links_by_name = None
        self.source.release()

    # Its result.

    @property
    def identity(self) -> int:
        """A hash of its package, name and path, which edits do not change."""
        if not self._identity:
            self._identity = hash_text(f"{self.file.package} {self.file.name} {self.file.path}")
        return self._identity

    def key(self, link_fingerprints: list[int]) -> int:
        """A hash of all that its result depends on."""
        return hash_numbers([self.identity, self.source.digest, *link_fingerprints])

    def result(self) -> ModuleResult | None:
        """This run's result. None before it is known, or if the store has lost it."""
        state = self.state
        if state.status != FRESH or state.summary is None:
            return None
        return state.result or self.program.results.exact(state.summary.key)

    def part(self, name: str, result: ModuleResult | None = None) -> bytes | None:
        """One part of `result`, or else of the result that holds."""
        result = result or self.result()
        digest = None if result is None else result.parts.get(name)
        if digest is None:
            return None
        data = self.state.parts.get(digest)
        return self.program.results.part(name, digest) if data is None else data

    def stored_items(self) -> dict[str, ItemResult]:
        data = self.part(ITEMS)
        return {} if data is None else {result.name: result for result in decode_items(data)}

    def own_interface(self) -> StoredInterface:
        if self._interface is None or self._interface_fingerprint != self.state.interface:
            program, data = self.program, self.encoded_interface()
            self._interface = StoredInterface(data, program.find_alias, program.named_types)
            self._interface_fingerprint = self.state.interface
        return self._interface

    def encoded_interface(self) -> bytes:
        """If the store has lost it, it is made again from the text."""
        fingerprint, results = self.state.interface, self.program.results
        at_hand = self.state.parts.get(fingerprint) or self.shared_interface()
        data = at_hand or results.part(INTERFACE, fingerprint)
        if data is None:
            data = make_interface(self.scope())
            if hash_bytes(data) != fingerprint:
                raise DamagedError
            results.put_part(INTERFACE, fingerprint, data)
        self.state.parts[fingerprint] = data
        return data

    def shared_interface(self) -> bytes:
        """Empty unless it is in the workers' shared file, and that is still open."""
        read, (offset, size) = self.program.read_shared, self.state.place
        return read(offset, size) if read is not None and size else b""


@final
class Program:
    """All the modules that a request reaches, with the language and the store that they share."""

    def __init__(self, language: Language, files: Files, results: ResultStore) -> None:
        self.language = language
        self.dialect = language.dialect()
        self.files = files
        self.results = results
        self.sources: dict[str, Source] = {}  # by path, including those that are yet to be read
        self.modules: list[Module] = []  # each after all that it imports
        self.faults: list[ImportFault] = []
        self.named_types: NamedTypes = {}
        self.read_shared: Callable[[int, int], bytes] | None = None  # by offset and size
        self.encoded_graph = b""  # made once, so no module may be added after that
        self._by_name: dict[str, list[Module]] | None = None

    def source(self, file: ModuleFile) -> Source:
        source = self.sources.get(file.path)
        if source is None:
            source = self.sources[file.path] = Source(file, self.language, self.files)
        return source

    def add(self, source: Source, links: list[int], state: ModuleState) -> None:
        self.modules.append(Module(self, source, links, state))

    def put(self, source: Source, links: list[int], state: ModuleState) -> Module:
        """For an editor's copy, which outlives runs. It replaces the module of the same file."""
        module, namesakes = Module(self, source, links, state), self.named(source.file.name)
        for earlier in [each for each in namesakes if each.file.location == source.file.location]:
            module.index = earlier.index
            namesakes.remove(earlier)
        self.modules[module.index : module.index + 1] = [module]
        self.named_types.clear()
        assert self._by_name is not None
        self._by_name[source.file.name] = [*namesakes, module]
        return module

    def resume(self, files: Files, results: ResultStore) -> None:
        """Readies the program of an earlier run for this one."""
        self.files, self.results = files, results
        self.named_types.clear()  # or it would keep every version of an alias
        for module in self.modules:
            module.source.files = files
            module.forget_scope()

    def own_modules(self) -> list[Module]:
        return [module for module in self.modules if module.file.is_own]

    def named(self, name: str) -> list[Module]:
        """Packages may share a module's name."""
        if self._by_name is None:
            self._by_name = {}
            for module in self.modules:
                self._by_name.setdefault(module.file.name, []).append(module)
        return self._by_name.get(name, [])

    def find_alias(self, package: str, module: str, name: str, fingerprint: int) -> AliasDefinition:
        """The alias that a stored type refers to. It exists unless the store is damaged."""
        for home in self.named(module):
            if not home.state.interface:
                continue  # a namesake in another package
            if not is_opaque(home.encoded_interface()):
                definition = home.own_interface().alias(name)
                if definition is not None and definition.fingerprint == fingerprint:
                    return definition
            elif home.scope().home.package == package:
                return _declared_alias(home.scope(), name, fingerprint)
        raise DamagedError


def _declared_alias(scope: Scope, name: str, fingerprint: int) -> AliasDefinition:
    symbol = scope.lookup(TYPE, name)
    if not isinstance(symbol, TypeName) or symbol.definition is None:
        raise DamagedError
    if symbol.fingerprint != fingerprint:
        raise DamagedError
    return symbol.definition
