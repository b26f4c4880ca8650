"""A module whose result is being put together, and the tasks that it waits for."""

from __future__ import annotations

from typing import Final, final

from typecheck_build.checker.problems import Problem
from typecheck_build.engine.cache.results import Inputs, ItemResult, ModuleResult
from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.engine.incremental.module_query import (
    Declarations,
    Findings,
    conclude,
    failed_declarations,
)
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.outcome import Checked
from typecheck_build.languages.protocol import Item

# What a task asks for.
MODULE: Final = 0  # all of it, so that the parent never looks inside
DECLARATIONS: Final = 1
ITEMS: Final = 2  # those that start in a stretch of its text

_OVERHEAD: Final = 100  # what a task costs beyond its text, in characters


@final
class Task:
    def __init__(self, job: PendingModule, kind: int, start: int, end: int) -> None:
        self.job = job
        self.kind = kind
        self.start = start
        self.end = end
        self.size = _OVERHEAD + end - start

    def slices(self, size: int) -> list[Task]:
        """A large module in even stretches, which takes no knowledge of where its items lie."""
        if self.kind != MODULE:
            return [self]
        step = self.end // (self.size // size + 1) + 1
        starts = range(0, self.end, step)
        stretches = [Task(self.job, ITEMS, at, min(at + step, self.end)) for at in starts]
        return self.replace([Task(self.job, DECLARATIONS, 0, 0), *stretches])

    def singles(self) -> list[Task]:
        """The same work with a task an item, to find the one that kills a worker."""
        items = self.job.module.source.items_between(self.start, self.end)
        if self.kind != MODULE and len(items) < 2:
            return [self]
        tasks = [item_task(self.job, item) for item in items]
        if self.kind == MODULE:
            tasks.append(Task(self.job, DECLARATIONS, 0, 0))
        return self.replace(tasks)

    def replace(self, tasks: list[Task]) -> list[Task]:
        self.job.waiting += len(tasks) - 1
        return tasks

    def give_up(self, problem: Problem) -> None:
        job = self.job
        job.waiting -= 1
        if self.kind != ITEMS:
            job.declare(failed_declarations(job.module, problem))
        inputs, problems = Inputs([], []).encode(), [encode_problem(problem)]
        for item in job.module.source.items_between(self.start, self.end):
            job.results[item.name] = ItemResult(item.name, 0, 0, inputs, [], problems, b"")


def finish_ready(jobs: list[PendingModule]) -> list[PendingModule]:
    """Finishes those that can be, and returns the others."""
    others: list[PendingModule] = []
    for job in jobs:
        if job.can_finish():
            job.finish()
        else:
            others.append(job)
    return others


def item_task(job: PendingModule, item: Item) -> Task:
    task = Task(job, ITEMS, item.start, item.start + 1)
    task.size += item.end - item.start
    return task


@final
class PendingModule:
    def __init__(self, module: Module) -> None:
        self.module = module
        self.tasks: list[Task] = []
        self.waiting = 0
        # Either the parts arrive, or a worker that had the whole module has put them together.
        self.declarations: Declarations | None = None
        self.results: dict[str, ItemResult] = {}
        self.findings: Findings | None = None

    def add(self, task: Task) -> None:
        self.tasks.append(task)
        self.waiting += 1

    def declare(self, declarations: Declarations) -> None:
        self.declarations = declarations
        self.module.set_interface(declarations.interface)

    def receive(self, findings: Findings) -> None:
        self.findings = findings
        self.module.set_interface(findings.interface)

    def can_finish(self) -> bool:
        """Its result names the interfaces of its imports, which other workers may still owe."""
        if self.waiting:
            return False
        for link in self.module.links.values():
            if link.target is not None and not link.target.fingerprint:
                return False
        return True

    def finish(self) -> None:
        module, findings = self.module, self.findings
        if findings is None:
            assert self.declarations is not None
            findings = conclude(module, self.declarations, self.results)
        memory = module.program.memory
        module.encoded_items = findings.items
        module.result = ModuleResult(
            module.source.digest,
            module.link_fingerprints(),
            module.fingerprint,
            memory.remember_items(findings.items),
            len(findings.names),
            findings.inferred_count,
            findings.diagnostics,
        )
        memory.remember_interface(findings.interface)
        # A crash may be the machine's doing, so the next run tries again.
        if not findings.has_crashed:
            memory.remember(module.file, module.result)
        if module.baseline is None:
            module.program.checked.extend([Checked(name, "unknown") for name in findings.names])
