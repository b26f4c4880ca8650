"""Deciding what must be checked. This is the only place where a module's result is reused."""

from __future__ import annotations

from typecheck_build.checker.fingerprint import hash_bytes
from typecheck_build.engine.cache.interface_reader import StoredInterface
from typecheck_build.engine.cache.results import INTERFACE, ITEMS, LOOKUPS, ModuleResult
from typecheck_build.engine.incremental.lookups import delimited, includes_any
from typecheck_build.engine.incremental.module_query import Findings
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
class Planner:
    """Decides each module once its imports' interfaces are known, and updates its state."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.results = program.results
        self.importers: list[list[Module]] = [[] for _ in program.modules]
        self.waiting: list[int] = []  # for each module, the imports whose interfaces are unknown
        self.ready: list[Module] = []
        self.is_published = [False] * len(program.modules)
        self.reused: list[Module] = []
        # The interfaces that this run replaced, in case it has no store to find them in.
        self.replaced: dict[int, bytes] = {}
        self.changes: dict[tuple[int, int], list[bytes] | None] = {}
        for module in program.modules:
            module.state.expire()
            count = 0
            for link in module.links:
                if link >= 0:
                    self.importers[link].append(module)
                    count += 1
            self.waiting.append(count)
            if not count:
                self.ready.append(module)

    def advance(self) -> list[Check]:
        """Settles every module that needs no check and waits for none. Returns the next checks."""
        checks: list[Check] = []
        while self.ready:
            module = self.ready.pop()
            links = module.link_fingerprints()
            key = module.key(links)
            decision = self.decide(module, key, links)
            if isinstance(decision, Check):
                checks.append(decision)
                continue
            if isinstance(decision, Reuse):
                self.remember_interface(module)
                module.state.replace(key, decision.result, {})
                module.state.is_stored = decision.is_latest
            else:
                module.state.confirm()
            if not module.state.is_stored:
                self.store(module)
            self.reused.append(module)
            self.wake_importers(module)
        return checks

    def take_reused(self) -> list[Module]:
        """The modules that needed no check, since the last call."""
        reused, self.reused = self.reused, []
        return reused

    def decide(self, module: Module, key: int, links: list[int]) -> Decision:
        """Asks the cheapest question first."""
        state, digest = module.state, module.source.digest
        summary = state.summary
        # A summary lacks the diagnostics, so those must be in memory if there are any.
        if summary and summary.key == key and (state.result or not summary.has_diagnostics):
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

    def publish(self, module: Module, interface: bytes) -> None:
        """The module's interface is made, though its bodies may not be checked yet."""
        if not self.is_published[module.index]:
            self.is_published[module.index] = True
            self.remember_interface(module)
            module.state.publish(hash_bytes(interface), interface)
            self.wake_importers(module)

    def settle(self, module: Module, findings: Findings) -> None:
        """The module is checked."""
        result = findings.result
        self.publish(module, findings.parts[result.parts[INTERFACE]])
        module.state.replace(module.key(result.links), result, findings.parts)
        # A crash may be the machine's doing, so the next run tries again.
        self.store(module, findings.encoded_result, not findings.has_crashed)

    def store(self, module: Module, encoded: bytes = b"", with_result: bool = True) -> None:
        state = module.state
        result, summary = state.result, state.summary
        state.is_stored = not self.results.store.is_frozen
        if state.is_stored and result is not None and summary is not None:
            for name, digest in result.parts.items():
                if digest in state.parts:
                    self.results.put_part(name, digest, state.parts[digest])
            if with_result:
                self.results.put(module.identity, summary.key, encoded or result.encode())

    def wake_importers(self, module: Module) -> None:
        for importer in self.importers[module.index]:
            self.waiting[importer.index] -= 1
            if not self.waiting[importer.index]:
                self.ready.append(importer)

    def remember_interface(self, module: Module) -> None:
        summary, parts = module.state.summary, module.state.parts
        if summary is not None and summary.interface in parts:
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
