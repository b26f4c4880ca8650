"""Following imports from the entries, and ordering the modules that they reach."""

from __future__ import annotations

from typecheck_build.checker.components import components, is_cycle, shortest_cycle
from typecheck_build.checker.suggestions import near_names
from typecheck_build.engine.commons import Commons
from typecheck_build.engine.incremental.program import ImportFault, Module, Program
from typecheck_build.engine.incremental.source import Source
from typecheck_build.engine.incremental.state import ModuleState
from typecheck_build.hints import Final, final
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.layout import ModuleFile, Project

_SILENT: Final = -1  # the link to the program's first fault, which has no code


@final
class Node:
    """A module that has been found. Its links are like a `Module`'s, but index the nodes."""

    def __init__(self, source: Source, state: ModuleState) -> None:
        self.source = source
        self.state = state
        self.links: list[int] = []
        # By position, the imports that only a test may have, and the link for any other module.
        self.test_imports: dict[int, int] = {}
        self.rivals: list[int] = []  # own modules that clash with one of its implicit imports
        self.may_need_tests = False  # it has an unknown import, and a test package is absent

    def targets(self) -> list[int]:
        """The links that lead to a node. Most often that is all of them, which needs no copy."""
        if all(link >= 0 for link in self.links):
            return self.links
        return [link for link in self.links if link >= 0]


@final
class Discovery:
    """Builds the module graph. It hands out sources to read, and follows their imports after.

    `earlier` holds the modules of the last run by path. An unchanged one need not be read.
    """

    def __init__(
        self,
        program: Program,
        project: Project,
        earlier: dict[str, Module],
        commons: Commons | None,
    ) -> None:
        self.commons = commons
        self.program = program
        self.project = project
        self.earlier = earlier
        self.nodes: list[Node] = []
        self.numbers: dict[str, int] = {}
        self.unread: list[Source] = []
        self.unfollowed: list[Node] = []
        self.failures: dict[str, ProjectError] = {}  # by path
        program.faults = [ImportFault("", "", [])]

    def start(self, entries: list[ModuleFile]) -> None:
        for file in sorted(entries, key=lambda file: file.path):
            self.number(file)

    def advance(self) -> list[Source]:
        """Follows the imports of all that is read. Returns the sources that must be read next."""
        while self.unfollowed:
            node = self.unfollowed.pop()
            try:
                self.follow(node)
            except ProjectError as error:
                self.fail(node.source, error)
        unread, self.unread = self.unread, []
        return unread

    def take(self, source: Source) -> None:
        """Queues a source that has been read, so that its imports are followed."""
        self.unfollowed.append(self.nodes[self.numbers[source.file.path]])

    def fail(self, source: Source, error: ProjectError) -> None:
        """Kept until the end, so that which failure is reported does not depend on timing."""
        self.failures[source.file.path] = error

    def refuse_test_imports(self, number: int) -> None:
        """Turns the test-only imports of a module into faults, since a program reaches it."""
        node = self.nodes[number]
        for position, link in node.test_imports.items():
            node.links[position] = link

    def finish(self, chosen: set[int]) -> None:
        """Adds the chosen modules to the program, each after its imports, which are chosen too."""
        failed = [path for path in self.failures if self.numbers[path] in chosen]
        if failed:
            raise self.failures[min(failed)]
        edges = [node.targets() if at in chosen else [] for at, node in enumerate(self.nodes)]
        indexes = [0] * len(self.nodes)
        for component in components(edges):
            if component[0] not in chosen:
                continue
            if is_cycle(component, edges):
                self.cut(component, edges)
            for number in component:
                node = self.nodes[number]
                indexes[number] = len(self.program.modules)
                links = [link if link < 0 else indexes[link] for link in node.links]
                self.program.add(node.source, links, node.state)

    def number(self, file: ModuleFile) -> int:
        number = self.numbers.get(file.path)
        if number is None:
            number = self.numbers[file.path] = len(self.nodes)
            self.nodes.append(self.node(file))
        return number

    def node(self, file: ModuleFile) -> Node:
        earlier = self.earlier.get(file.path)
        if earlier is None or not earlier.file.is_same(file):
            lent = None if self.commons is None else self.commons.lend(file, self.program)
            node = Node(self.program.source(file), lent or ModuleState())
        elif earlier.source.digest != self.program.files.recalled_digest(file.location):
            node = Node(self.program.source(file), earlier.state)
        else:
            earlier.source.joined_imports = earlier.joined_imports()
            self.program.sources[file.path] = earlier.source
            node = Node(earlier.source, earlier.state)
        if node.source.digest:
            self.unfollowed.append(node)
        else:
            self.unread.append(node.source)
        return node

    def follow(self, node: Node) -> None:
        importer = node.source.file
        for name in node.source.imports():
            found = self.project.find(name, importer)
            link = self.number(found[0]) if len(found) == 1 else self.unclear(node, name, found)
            node.links.append(link)

    def unclear(self, node: Node, name: str, found: list[ModuleFile]) -> int:
        """The link for an import that found no module, or several."""
        importer, imports = node.source.file, node.source.outline().imports()
        is_written = any(entry.module == name and not entry.is_implicit for entry in imports)
        if is_written and not importer.is_own:
            raise self.project.damaged(importer, name)
        if found and importer.is_own:
            return self.ambiguous(node, found, is_written)
        if not is_written:
            return _SILENT
        return self.unknown(node, name)

    def unknown(self, node: Node, name: str) -> int:
        project = self.project
        if link := project.broken_link_for(name):
            return self.fault("unknown-module", "link", [link])
        if source := project.test_source(name):
            fault = self.fault("unknown-module", "test-only", [source])
            node.test_imports[len(node.links)] = fault
            found = project.find_for_tests(name)
            return self.number(found[0]) if found else fault
        node.may_need_tests = len(project.absent_test_packages()) > 0
        near = near_names(name, project.module_names(node.source.file))
        return self.fault("unknown-module", "import", near)

    def ambiguous(self, node: Node, found: list[ModuleFile], is_written: bool) -> int:
        """A clash with an implicit import is reported once, in the module that causes it."""
        importer, rivals = node.source.file, [file for file in found if file.is_own]
        if is_written or not rivals or any(file.path == importer.path for file in rivals):
            places = sorted([file.path if file.is_own else file.package for file in found])
            return self.fault("ambiguous-name", "module", places)
        link = _SILENT
        for file in found:
            number = self.number(file)
            if file.is_own:
                node.rivals.append(number)
            else:
                link = number
        return link

    def fault(self, code: str, variant: str, names: list[str]) -> int:
        self.program.faults.append(ImportFault(code, variant, names))
        return -len(self.program.faults)

    def cut(self, component: list[int], edges: list[list[int]]) -> None:
        """Drops every import inside a cycle, and blames one of them."""
        members = sorted(component, key=lambda number: self.nodes[number].source.file.path)
        first = self.nodes[members[0]]
        if not first.source.file.is_own:
            raise self.project.damaged(first.source.file, first.source.file.name)
        cycle = shortest_cycle(members[0], edges)
        names = [self.nodes[number].source.file.name for number in cycle]
        blamed = first.links.index(cycle[1 % len(cycle)])
        inside = set(component)
        for number in members:
            node = self.nodes[number]
            node.links = [_SILENT if link in inside else link for link in node.links]
        first.links[blamed] = self.fault("import-cycle", "cycle", names)


def retrace(program: Program, changed: list[str]) -> list[Module] | None:
    """Updates the last run's program for some changed files, if that takes no discovery.

    That is so when each is the text of a module, with the same imports as before, and has neither
    gained nor lost a `main`. Finding the modules afresh would be most of the cost of such an edit.
    Returns the edited modules, or else None.
    """
    locations = set(changed)
    modules = [module for module in program.modules if module.file.location in locations]
    if len({module.file.location for module in modules}) < len(locations):
        return None
    for module in modules:
        source = Source(module.file, program.language, program.files)
        source.read(will_be_checked=False)
        if source.joined_imports != module.joined_imports() or module.import_faults():
            return None
        if source.defines_main != module.source.defines_main or _has_rivals(module):
            return None
        module.source = program.sources[module.file.path] = source
    return modules


def _has_rivals(module: Module) -> bool:
    """Whether an implicit import clashes with an own module. Writing it out makes that an error."""
    packaged = [target.file.name for target in module.targets() if not target.file.is_own]
    return any(each.file.is_own for name in packaged for each in module.program.named(name))
