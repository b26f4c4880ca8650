"""Deciding what must be checked. This is the only place where a module's result is reused."""

from __future__ import annotations

from typecheck_build.engine.cache.interface_reader import StoredInterface
from typecheck_build.engine.cache.results import INTERFACE, ITEMS, LOOKUPS, ModuleResult
from typecheck_build.engine.incremental.findings import Findings
from typecheck_build.engine.incremental.lookups import delimited, includes_any
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.hints import Final, final

_MOST_NAMES_SOUGHT: Final = 200  # after more changes than this, checking the items is quicker


class Decision:
    """What a module needs, given the interfaces of its imports."""


@final
class Keep(Decision):
    """Its inputs are those of the last run, so the summary of that run stands."""


@final
class Reuse(Decision):
    """A stored result is valid. Unless `is_latest`, it is stored again as the module's latest."""

    def __init__(self, result: ModuleResult, is_latest: bool) -> None:
        self.result = result
        self.is_latest = is_latest


@final
class Check(Decision):
    """Check the items whose results in `previous` no longer hold, or without those, all of it."""

    def __init__(self, module: Module, previous: bytes | None) -> None:
        self.module = module
        self.previous = previous


_KEEP: Final = Keep()


@final
class _Node:
    """A module in the planner's graph."""

    def __init__(self, module: Module, may_differ: bool) -> None:
        self.module = module
        self.importers: list[_Node] = []
        self.waiting = 0  # for the interfaces of this many imports
        self.is_published = False
        # False while its text and its imports' interfaces are known to be those of the last run.
        self.may_differ = may_differ


@final
class Planner:
    """Decides each module once its imports' interfaces are known, and updates its state."""

    def __init__(self, program: Program, edited: list[Module] | None) -> None:
        """`edited` has the modules whose text changed, if the last run's graph still holds."""
        self.program = program
        self.results = program.results
        self.nodes = [_Node(module, edited is None) for module in program.modules]
        self.ready: list[_Node] = []
        # The interfaces that this run replaced, in case it has no store to find them in.
        self.replaced: dict[int, bytes] = {}
        self.changes: dict[tuple[int, int], list[bytes] | None] = {}
        for module in edited or []:
            self.nodes[module.index].may_differ = True
        for node in self.nodes:
            node.module.state.expire()
            for link in node.module.links:
                if link >= 0:
                    self.nodes[link].importers.append(node)
                    node.waiting += 1
            if not node.waiting:
                self.ready.append(node)

    def advance(self) -> tuple[list[Module], list[Check]]:
        """Decides each module that waits for none. Returns those that it reused, and the checks."""
        if not self.ready:
            return [], []
        self.results.store.begin_burst()
        try:
            return self.decide_ready()
        finally:
            self.results.store.end_burst()

    def decide_ready(self) -> tuple[list[Module], list[Check]]:
        reused: list[Module] = []
        checks: list[Check] = []
        while self.ready:
            module = self.ready.pop().module
            decision = self.decide(module)
            if isinstance(decision, Check):
                checks.append(decision)
                continue
            if isinstance(decision, Reuse):
                self.note_interface(module, decision.result.parts[INTERFACE])
                module.state.reuse(module.key(decision.result.links), decision.result)
                module.state.is_stored = decision.is_latest
            else:
                module.state.confirm()
            if not module.state.is_stored:
                self.store(module)
            reused.append(module)
            self.wake_importers(module)
        return reused, checks

    def decide(self, module: Module) -> Decision:
        """Asks the cheapest question first."""
        state, digest = module.state, module.source.digest
        summary = state.summary
        if summary is None and not self.results.store.is_readable:
            return Check(module, None)
        # A summary lacks the diagnostics, so those must be in memory if there are any.
        kept = summary if summary and (not summary.has_diagnostics or state.result) else None
        if kept and not self.nodes[module.index].may_differ:
            return _KEEP
        links = module.link_fingerprints()
        key = module.key(links)
        if kept and kept.key == key:
            return _KEEP
        previous = state.result or self.results.latest(module.identity)
        if previous is None:
            return Check(module, None)
        if previous.digest == digest and previous.links == links:
            return Reuse(previous, True)
        if previous.digest == digest and self.is_unaffected(module, previous, links):
            return Reuse(previous.relinked(links), False)
        # Unsaved text is hardly ever in the store, and asking would open the database.
        exact = self.results.exact(key) if self.results.store.is_writable else None
        if exact is not None:
            return Reuse(exact, False)
        return Check(module, module.part(ITEMS, previous))

    def publish(self, module: Module, fingerprint: int, interface: bytes) -> None:
        """The module's interface is made, though its bodies may not be checked yet."""
        node = self.nodes[module.index]
        if not node.is_published:
            node.is_published = True
            self.note_interface(module, fingerprint)
            module.state.publish(fingerprint, interface)
            self.wake_importers(module)

    def settle(self, module: Module, findings: Findings) -> None:
        """The module is checked."""
        state = module.state
        self.publish(module, findings.summary.interface, findings.interface)
        state.renew(findings.summary, findings.packed)
        state.is_stored = not self.results.store.is_frozen
        # A crash may be the machine's doing, so the next run tries again.
        if findings.packed and not findings.has_crashed:
            self.results.put_packed(findings.packed)

    def store(self, module: Module) -> None:
        """Stores a result that was reused, and that the store may lack under its present key."""
        state = module.state
        state.is_stored = not self.results.store.is_frozen
        result, summary = state.result if state.is_stored else None, state.summary
        if result is not None and summary is not None:
            for name, digest in result.parts.items():
                if digest in state.parts:
                    self.results.put_part(name, digest, state.parts[digest])
            self.results.put(module.identity, summary.key, result.encode())

    def wake_importers(self, module: Module) -> None:
        for importer in self.nodes[module.index].importers:
            importer.waiting -= 1
            if not importer.waiting:
                self.ready.append(importer)

    def note_interface(self, module: Module, fingerprint: int) -> None:
        """Marks the importers if the interface has changed. Call it before the state changes."""
        summary, parts = module.state.summary, module.state.parts
        if summary is not None and summary.interface != fingerprint:
            for importer in self.nodes[module.index].importers:
                importer.may_differ = True
            if summary.interface in parts:
                self.replaced[summary.interface] = parts[summary.interface]

    def is_unaffected(self, module: Module, previous: ModuleResult, links: list[int]) -> bool:
        """Whether the module looked up none of the names that have changed in its imports."""
        lookups = module.part(LOOKUPS, previous)
        if lookups is None or len(previous.links) != len(links):
            return False
        for position, link in enumerate(module.links):
            if previous.links[position] != links[position]:
                names = None if link < 0 else self.changed_names(previous.links[position], link)
                if names is None or includes_any(lookups, names):
                    return False
        return True

    def changed_names(self, old: int, link: int) -> list[bytes] | None:
        """The names that differ between interface `old` and a module's own. None if unknown."""
        module = self.program.modules[link]
        pair = (old, module.state.interface)
        if pair not in self.changes:
            self.changes[pair] = None
            data = self.replaced.get(old) or self.results.part(INTERFACE, old)
            if data is not None:
                before, after = StoredInterface(data, module.find_alias), module.own_interface()
                names = before.changed_names(after)
                if before.is_whole == after.is_whole and len(names) <= _MOST_NAMES_SOUGHT:
                    self.changes[pair] = [delimited(name) for name in names]
        return self.changes[pair]
