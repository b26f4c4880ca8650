"""Deciding what must be checked. Each test below costs more than the last, and is asked less."""

from __future__ import annotations

from typing import final

from typecheck_build.engine.cache.records import DamagedError
from typecheck_build.engine.cache.results import Interface, ModuleResult
from typecheck_build.engine.incremental.item_query import monomorphic_keys, why_stale
from typecheck_build.engine.incremental.module_query import check_declarations
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.workers.pending import MODULE, PendingModule, Task, item_task


@final
class Planner:
    """`interfaces` holds the last run's by fingerprint, for runs that write nothing to disk."""

    def __init__(self, program: Program, interfaces: dict[int, Interface]) -> None:
        self.program = program
        self.memory = program.memory
        self.interfaces = interfaces
        self.jobs: dict[Module, PendingModule] = {}
        self.differences: dict[tuple[int, int], list[str] | None] = {}

    def plan(self) -> list[PendingModule]:
        for module in self.program.own_modules():
            if module.result is None:
                module.baseline = module.baseline or self.memory.latest(module.file)
                if module.baseline is None:
                    self.check_whole(module)
                else:
                    self.reuse(module, module.baseline)
        return list(self.jobs.values())

    def reuse(self, module: Module, baseline: ModuleResult) -> None:
        self.declare_imports(module)
        links = module.link_fingerprints()
        is_same_text = baseline.digest == module.source.digest
        if is_same_text and baseline.links == links:
            self.adopt(module, baseline)
            return
        result = self.memory.exact(module.file, module.source.digest, links)
        if result is None and is_same_text and self.is_unaffected(module, baseline, links):
            result = baseline.relinked(links)
        if result is None:
            self.check_stale(module)
        else:
            self.adopt(module, result)
            self.memory.remember(module.file, result)

    def adopt(self, module: Module, result: ModuleResult) -> None:
        if module.baseline is not None and module.baseline.items != result.items:
            module.encoded_items = None
        module.result = result
        module.fingerprint = result.interface
        module.interface = self.interfaces.get(result.interface)

    def declare_imports(self, module: Module) -> None:
        """Interfaces are left to the workers, unless a stored result has to be judged by them."""
        for link in module.links.values():
            target = link.target
            if target is not None and not target.fingerprint:
                self.jobs[target].declare(check_declarations(target))

    def is_unaffected(self, module: Module, baseline: ModuleResult, links: list[int]) -> bool:
        """Whether the module spells none of the names that changed in its imports."""
        # An error's suggestions draw on names that the text does not spell.
        if baseline.diagnostics or len(baseline.links) != len(links):
            return False
        for index, link in enumerate(module.links.values()):
            if baseline.links[index] != links[index]:
                names = self.changed_names(baseline.links[index], link.target)
                if names is None or "" in names:
                    return False
                text = module.source.decoded().text
                if any(_spells(text, name) for name in names):
                    return False
        return True

    def changed_names(self, old: int, module: Module | None) -> list[str] | None:
        if module is None:
            return None
        pair = (old, module.fingerprint)
        if pair not in self.differences:
            before = self.interfaces.get(old) or self.memory.interface(old)
            after = module.interface or self.memory.interface(module.fingerprint)
            try:
                self.differences[pair] = before.changed_names(after) if before and after else None
            except DamagedError:
                self.differences[pair] = None
        return self.differences[pair]

    def check_whole(self, module: Module) -> None:
        job = self.jobs[module] = PendingModule(module)
        # No text has more characters than bytes, and counting them would mean decoding it.
        job.add(Task(job, MODULE, 0, len(module.source.data())))

    def check_stale(self, module: Module) -> None:
        job = self.jobs[module] = PendingModule(module)
        job.results.update(module.infer())
        scope = module.scope()
        stored = module.stored_items()
        for item in module.source.items():
            if item.is_annotated:
                group = monomorphic_keys([item], self.program.dialect)
                reason = why_stale(scope, item, stored.get(item.name), group)
                if reason is None:
                    job.results[item.name] = stored[item.name]
                else:
                    job.add(item_task(job, item))
                    self.program.checked.append(reason)
        # Judging the items has resolved most of what this needs.
        job.declare(check_declarations(module))


def _spells(text: str, name: str) -> bool:
    """Whether `name` occurs in `text` other than inside a longer word."""
    is_word = name[0].isalpha()
    start = text.find(name)
    while start >= 0:
        end = start + len(name)
        if not is_word or not (text[start - 1 : start].isalpha() or text[end : end + 1].isalnum()):
            return True
        start = text.find(name, end)
    return False
