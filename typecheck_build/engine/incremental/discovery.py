"""Following imports from the entries, and ordering the modules that they reach."""

from __future__ import annotations

from typing import Final, final

from typecheck_build.checker.components import components, is_cycle, shortest_cycle
from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.checker.suggestions import near_names
from typecheck_build.engine.cache.snapshot import Header
from typecheck_build.engine.incremental.program import Link, Module, Program, Source
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import FILE, Files
from typecheck_build.project.layout import ModuleFile, Project

_SILENT: Final = Link(None, "", "", [])


@final
class _Node:
    def __init__(self, source: Source, imports: list[str]) -> None:
        self.source = source
        self.imports = imports
        self.targets: dict[str, int] = {}
        self.faults: dict[str, Link] = {}
        self.module: Module | None = None


@final
class Discovery:
    """`headers` spares reading unchanged files. `earlier` holds the last run's modules by path."""

    def __init__(
        self,
        program: Program,
        project: Project,
        files: Files,
        headers: dict[str, Header],
        earlier: dict[str, Module],
    ) -> None:
        self.program = program
        self.project = project
        self.files = files
        self.earlier_headers = headers
        self.earlier = earlier
        self.headers: dict[str, Header] = {}
        self.nodes: list[_Node] = []
        self.numbers: dict[str, int] = {}

    def run(self, entries: list[ModuleFile]) -> None:
        for file in sorted(entries, key=lambda file: file.path):
            self.number(file)
        followed = 0
        while followed < len(self.nodes):
            self.follow(self.nodes[followed])
            followed += 1
        edges = [list(node.targets.values()) for node in self.nodes]
        for component in components(edges):
            if is_cycle(component, edges):
                self.cut(component, edges)
            for number in component:
                self.build(self.nodes[number])

    def number(self, file: ModuleFile) -> int:
        number = self.numbers.get(file.path)
        if number is None:
            number = self.numbers[file.path] = len(self.nodes)
            source = _source(self.program, self.files, file, self.earlier.get(file.path))
            header = self.earlier_headers.get(file.path)
            digest = hash_text(f"{source.digest} {file.package}")
            if header is None or header.digest != digest:
                header = Header(digest, source.imports())
            self.headers[file.path] = header
            self.nodes.append(_Node(source, header.imports))
        return number

    def follow(self, node: _Node) -> None:
        importer = node.source.file
        for name in node.imports:
            found = self.project.find(name, importer)
            if len(found) == 1:
                node.targets[name] = self.number(found[0])
                continue
            imports = node.source.outline().imports()
            is_written = any(entry.module == name and not entry.is_implicit for entry in imports)
            node.faults[name] = _SILENT
            if is_written and not importer.is_own:
                raise ProjectError("broken-package", path=importer.location, module=name)
            if found and importer.is_own:
                self.follow_ambiguous(node, name, found, is_written)
            elif is_written:
                near = near_names(name, self.project.module_names(importer))
                node.faults[name] = Link(None, "unknown-module", "import", near)

    def follow_ambiguous(
        self, node: _Node, name: str, found: list[ModuleFile], is_written: bool
    ) -> None:
        """A clash with an implicit import is reported once, in the module that causes it."""
        rivals = [file for file in found if file.is_own]
        if is_written or not rivals or any(file.path == node.source.file.path for file in rivals):
            places = sorted([file.path if file.is_own else file.package for file in found])
            node.faults[name] = Link(None, "ambiguous-name", "module", places)
        else:
            for file in found:
                number = self.number(file)
                if not file.is_own:
                    node.targets[name] = number

    def cut(self, component: list[int], edges: list[list[int]]) -> None:
        """Drops every import inside a cycle, and blames one of them."""
        members = sorted(component, key=lambda number: self.nodes[number].source.file.path)
        first = self.nodes[members[0]]
        if not first.source.file.is_own:
            file = first.source.file
            raise ProjectError("broken-package", path=file.location, module=file.name)
        cycle = shortest_cycle(members[0], edges)
        names = [self.nodes[number].source.file.name for number in cycle]
        inside = set(component)
        for number in members:
            node = self.nodes[number]
            for name in [name for name, target in node.targets.items() if target in inside]:
                is_blamed = node is first and node.targets[name] == cycle[1 % len(cycle)]
                fault = Link(None, "import-cycle", "cycle", names) if is_blamed else _SILENT
                node.faults[name] = fault
                del node.targets[name]

    def build(self, node: _Node) -> None:
        links: dict[str, Link] = {}
        for name in node.imports:
            number = node.targets.get(name)
            target = None if number is None else self.nodes[number].module
            links[name] = node.faults[name] if target is None else target.link
        earlier = self.earlier.get(node.source.file.path)
        node.module = _add_module(self.program, node.source, links, earlier)


def retrace(program: Program, files: Files, earlier: list[Module]) -> bool:
    """Takes the last run's modules again, if only their texts changed, and no import in them.

    Most edits are like that, and finding the modules afresh would be most of their cost.
    """
    if not files.is_unchanged({FILE + module.file.location for module in earlier}):
        return False
    sources = [_source(program, files, module.file, module) for module in earlier]
    for index, module in enumerate(earlier):
        if sources[index] is not module.source:
            has_fault = any(link.target is None for link in module.links.values())
            if has_fault or sources[index].imports() != list(module.links):
                return False
    renewed: dict[Link, Link] = {}
    for index, module in enumerate(earlier):
        links = {name: renewed.get(link, link) for name, link in module.links.items()}
        renewed[module.link] = _add_module(program, sources[index], links, module).link
    return True


def _source(program: Program, files: Files, file: ModuleFile, earlier: Module | None) -> Source:
    digest = files.digest(file.location)
    if earlier is None or earlier.source.digest != digest or not earlier.file.is_same(file):
        return Source(file, digest, program.language, files)
    earlier.source.files = files
    return earlier.source


def _add_module(
    program: Program, source: Source, links: dict[str, Link], earlier: Module | None
) -> Module:
    if earlier is not None and earlier.source is source and _leads_alike(earlier, links):
        module = earlier
    else:
        module = Module(program, source, links)
        if not module.file.is_own:
            module.fingerprint = _package_fingerprint(module)
        elif earlier is not None and earlier.file.is_same(module.file):
            module.baseline = earlier.result
            module.encoded_items = earlier.encoded_items
    program.add(module)
    return module


def _leads_alike(earlier: Module, links: dict[str, Link]) -> bool:
    """Whether all that `earlier` has worked out still holds, which keeps a long-lived run quick."""
    if earlier.file.is_own and earlier.result is None:
        return False
    for name, link in links.items():
        old = earlier.links[name]
        if old is not link and not _is_same_fault(link, old):
            return False
    return True


def _is_same_fault(link: Link, other: Link) -> bool:
    are_faults = link.target is None and other.target is None
    return are_faults and link.fingerprint() == other.fingerprint()


def _package_fingerprint(module: Module) -> int:
    """Packages seldom change, so all of their text stands in for their interface."""
    file = module.file
    return hash_text(
        f"{file.package} {file.name} {module.source.digest} {module.link_fingerprints()}"
    )
