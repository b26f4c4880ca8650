"""The editor's own copy of a checked program."""

from __future__ import annotations

from contextlib import suppress

from typecheck_build.analysis.editor.baseline import Baseline, Checked
from typecheck_build.analysis.editor.exports import Exports
from typecheck_build.checker.fingerprint import hash_bytes
from typecheck_build.engine.cache.records import DamagedError
from typecheck_build.engine.cache.result_store import ResultStore
from typecheck_build.engine.cache.store import Store
from typecheck_build.engine.incremental.declarations import make_interface
from typecheck_build.engine.incremental.program import ImportFault, Module, Program
from typecheck_build.engine.incremental.source import Source
from typecheck_build.engine.incremental.state import ModuleState
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files
from typecheck_build.project.layout import ModuleFile, Project

_FAILED = -1  # the link of an unresolved import; only a real check reports why


class Mirror:
    """A program built from a baseline's interfaces, as a worker's is from those that it is sent.

    For a module that the check did not reach, the interface is made from its text on first use.
    """

    def __init__(self, baseline: Baseline) -> None:
        self.baseline = baseline
        self.program = Program(baseline.language, Files(), ResultStore(Store(None), 0))
        self.program.faults.append(ImportFault("", "", []))
        self.modules: dict[str, Module] = {}  # by location, as are the next three
        self.copied: dict[str, Checked] = {}
        self.exports: dict[str, Exports] = {}
        self.importable: dict[str, dict[str, ModuleFile]] = {}
        self.declaring: set[str] = set()
        self._layout: Project | None = None
        self._copy()

    def follow(self, baseline: Baseline) -> None:
        if baseline is self.baseline:
            return
        if baseline.layout is not self.baseline.layout:
            self._layout, self.importable = None, {}
            for location, module in list(self.modules.items()):
                if module.file.is_own and location not in baseline.modules:
                    del self.modules[location]
                    self.copied.pop(location, None)
        self.baseline = baseline
        self._copy()

    def layout(self) -> Project:
        if self._layout is None:
            baseline = self.baseline
            files = Files(baseline.unsaved)
            self._layout = baseline.language.project(baseline.root, files, baseline.with_tests)
        return self._layout

    def detached(self, file: ModuleFile, data: bytes | None) -> Module:
        """A module of `data`, or of the file on disk, that can import but cannot be imported."""
        source = self._source(file, data)
        source.read(will_be_checked=False)
        checked = self.copied.get(file.location)
        if checked is not None and checked.joined_imports == source.joined_imports:
            links = self._links(checked)
        else:
            links = [self._link(name, file) for name in source.imports()]
        return Module(self.program, source, links, ModuleState())

    def module(self, file: ModuleFile) -> Module | None:
        """None if it cannot be read or declared, or if it imports itself."""
        location = file.location
        if location not in self.modules and location not in self.declaring:
            self.declaring.add(location)
            try:
                module = self.detached(file, None)
                self._put(module.source, module.links, make_interface(module.scope()))
                module.source.release()
            except DamagedError:
                raise
            except Exception:  # a check would report it, and the other modules are still of use
                return None
            finally:
                self.declaring.remove(location)
        return self.modules.get(location)

    def exports_of(self, module: Module) -> Exports:
        exports = self.exports.get(module.file.location)
        if exports is None or exports.fingerprint != module.state.interface:
            exports = Exports(module.own_interface(), module.state.interface)
            self.exports[module.file.location] = exports
        return exports

    def importable_by(self, importer: ModuleFile) -> dict[str, ModuleFile]:
        """By name, the modules that `importer` could import without closing a cycle."""
        if importer.location not in self.importable:
            above = {importer.location}
            for location, checked in self.baseline.modules.items():
                if not above.isdisjoint(checked.targets):
                    above.add(location)
            layout, found = self.layout(), {}
            with suppress(ProjectError):  # a folder that cannot be listed
                found = {
                    name: layout.find(name, importer) for name in layout.module_names(importer)
                }
            self.importable[importer.location] = {
                name: files[0]
                for name, files in found.items()
                if len(files) == 1 and files[0].location not in above
            }
        return self.importable[importer.location]

    def _copy(self) -> None:
        for location, checked in self.baseline.modules.items():
            if self.copied.get(location) is not checked:
                self.copied[location] = checked
                source = self._source(checked.file, None)
                source.digest, source.joined_imports = checked.digest, checked.joined_imports
                self._put(source, self._links(checked), checked.interface)

    def _source(self, file: ModuleFile, data: bytes | None) -> Source:
        data = self.baseline.unsaved.get(file.location) if data is None else data
        files = Files(None if data is None else {file.location: data})
        return Source(file, self.program.language, files)

    def _put(self, source: Source, links: list[int], interface: bytes) -> None:
        state = ModuleState()
        state.publish(hash_bytes(interface), interface)
        self.modules[source.file.location] = self.program.put(source, links, state)

    def _links(self, checked: Checked) -> list[int]:
        modules = self.modules
        return [modules[each].index if each in modules else _FAILED for each in checked.targets]

    def _link(self, name: str, importer: ModuleFile) -> int:
        found = self.layout().find(name, importer)
        module = self.module(found[0]) if len(found) == 1 else None
        return _FAILED if module is None else module.index
