"""One module's part of the graph of declarations. Its loops are hot, and so compiled."""

from __future__ import annotations

from typecheck_build.checker.symbols import TYPE
from typecheck_build.engine.index.references import OWN, ModuleIndex
from typecheck_build.hints import Final, final
from typecheck_build.languages.names.source_map import Entry, ImportLine

_OUTSIDE: Final = -1  # in place of a node, for what the project does not declare


@final
class ModuleNodes:
    """The nodes of the module's declarations are numbered from `first` up to `end`."""

    def __init__(self, index: ModuleIndex, first: int) -> None:
        self.index = index
        self.first = first
        self.end = first + len(index.declarations)
        self.by_key = {each.key(): first + at for at, each in enumerate(index.declarations)}
        self.targets: list[int] = []  # the node of each reference

    def link(self, imported: dict[str, ModuleNodes]) -> list[list[int]]:
        """The successors of each node. `imported` has those imports that are the project's own."""
        for reference in self.index.references:
            home = self if reference.home == OWN else imported.get(reference.home)
            node = None if home is None else home.by_key.get(reference.owner)
            self.targets.append(_OUTSIDE if node is None else node)
        targets = self.targets
        return [[targets[at] for at in used if targets[at] != _OUTSIDE] for used in self.index.uses]

    def listed(self, entries: list[Entry] | None) -> list[int]:
        """What an `exposing` list of this module's names stands for. None stands for all."""
        if entries is None:
            return list(range(self.first, self.end))
        names = {entry.name for entry in entries}
        found: list[int] = []
        for at, each in enumerate(self.index.declarations):
            constructors = each.constructors if self.index.lists_constructors else []
            if each.name in names or any(entry.name in names for entry in constructors):
                found.append(self.first + at)
        return found

    def references_from(self, nodes: set[int]) -> list[int]:
        """The numbers of the references that its declarations among `nodes` make."""
        is_made = [False] * len(self.targets)
        for at, used in enumerate(self.index.uses):
            if self.first + at in nodes:
                for number in used:
                    is_made[number] = True
        return [number for number in range(len(is_made)) if is_made[number]]

    def foreign_targets(self, numbers: list[int]) -> list[int]:
        """The nodes of other modules that these references lead to."""
        nodes = [self.targets[number] for number in numbers]
        return [node for node in nodes if node != _OUTSIDE and not self.first <= node < self.end]

    def with_their_types(self, nodes: set[int]) -> set[int]:
        """Its declarations among `nodes`, and its types that they mention, however indirectly."""
        waiting = [node for node in range(self.first, self.end) if node in nodes]
        found = set(waiting)
        while waiting:
            for number in self.index.uses[waiting.pop() - self.first]:
                target = self.targets[number]
                is_own = self.first <= target < self.end
                if (
                    is_own
                    and self.index.references[number].namespace == TYPE
                    and target not in found
                ):
                    found.add(target)
                    waiting.append(target)
        return found


@final
class _Taken:
    """What is used of one imported module."""

    def __init__(self) -> None:
        self.qualifiers: set[str] = set()  # with "" for names that have none
        self.names: set[str] = set()  # the entries that would expose those names
        self.owners: set[str] = set()  # the keys of their declarations


@final
class ImportUses:
    """What some of a module's references, given by number, take from its imports."""

    def __init__(self, index: ModuleIndex, numbers: list[int]) -> None:
        self.taken = {line.module: _Taken() for line in index.imports}
        for number in numbers:
            each = index.references[number]
            taken = self.taken.get(each.home)
            if taken is None:
                continue
            taken.qualifiers.add(each.qualifier)
            if not each.qualifier:
                taken.owners.add(each.owner)
                if index.lists_constructors or each.name == each.owner[1:]:
                    taken.names.add(each.name)

    def needs(self, line: ImportLine) -> bool:
        qualifiers, entries = self.taken[line.module].qualifiers, line.entries
        if line.qualifier in qualifiers:
            return True
        if entries is None:
            return "" in qualifiers
        return len(self.idle_entries(line)) < len(entries)

    def idle_entries(self, line: ImportLine) -> list[Entry]:
        taken = self.taken[line.module]
        return [
            entry
            for entry in line.entries or []
            if not (
                TYPE + entry.name in taken.owners if entry.is_open else entry.name in taken.names
            )
        ]
